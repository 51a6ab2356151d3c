"""Where restarts go when no search runs between them (Constrained, Fig. 3)."""

from typing import NamedTuple

import numpy as np

from ..engine.restarts.density import Candidates, Memory
from ..engine.space.box import Box
from ..engine.types import Array

REACH = 0.1  # of the box: one standard deviation of a remembered point's Gaussian at the papers' α
_COVERAGE_GRID_SIZE = 61  # points along each side


class Coverage(NamedTuple):
    """How evenly a set of starts fills the unit square."""

    covered: float  # the share of the box within REACH of a start
    largest_gap: float  # the greatest distance from any point to its nearest start


def unit_grid(dimension: int, size: int) -> Array:
    """A regular grid on the unit cube, with a row for each point. The first axis runs fastest."""
    axes = np.meshgrid(*[np.linspace(0, 1, size)] * dimension)
    return np.stack(axes, axis=-1).reshape(-1, dimension)


def draw_candidates(remembered: Array, n_candidates: int, alpha: float, seed: int) -> Candidates:
    """Draw the candidates for one restart in the unit cube, given the remembered points."""
    memory = Memory(Box([(0, 1)] * remembered.shape[1]))
    for point in remembered:
        memory.add(point)
    return memory.draw(n_candidates, alpha, np.random.default_rng(seed))


def start_pattern(count: int, n_candidates: int, alpha: float, seed: int) -> Array:
    """`count` starts in the unit square, the first at its centre."""
    memory, rng = Memory(Box([(0, 1)] * 2)), np.random.default_rng(seed)
    memory.add(np.array([0.5, 0.5]))
    while len(memory.points) < count:
        candidates = memory.draw(n_candidates, alpha, rng)
        memory.add(candidates.x[candidates.winner])
    return memory.points


def coverage(starts: Array) -> Coverage:
    """Measure, on a fine grid, how well the starts cover the unit square."""
    gaps = np.linalg.norm(unit_grid(2, _COVERAGE_GRID_SIZE)[:, None] - starts, axis=2).min(axis=1)
    return Coverage(float((gaps <= REACH).mean()), float(gaps.max()))
