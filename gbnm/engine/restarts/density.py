"""The Parzen density of past searches and the probabilistic restart (1-6), in the unit box."""

import math
from typing import NamedTuple

import numpy as np

from ..space.box import Box
from ..types import Array, frozen

_PAIRS_AT_ONCE = 250_000  # keeps the table of distances small, whatever Nr and the memory
_LEAST_EXPONENT = -60  # smaller terms add nothing to a sum, and exp is slow when it underflows


def log_density(points: Array, memory: Array, alpha: float) -> Array:
    """Return log p of (1) at each of `points`, for Gaussians centred on the rows of `memory`.

    The logarithm is needed because p underflows at small α or in many dimensions, where every
    candidate would then tie.
    """
    count, n = memory.shape
    if count == 0:
        return np.zeros(len(points))
    log_sums = np.empty(len(points))
    rows = max(1, _PAIRS_AT_ONCE // count)
    for first in range(0, len(points), rows):
        block = points[first : first + rows]
        squared = np.vecdot(block, block)[:, None] - 2 * block @ memory.T
        squared += np.vecdot(memory, memory)
        exponents = squared / (-2 * alpha)  # (2), with σ² = α from (4)
        peak = exponents.max(axis=1)
        terms = np.exp(np.maximum(exponents - peak[:, None], _LEAST_EXPONENT))
        log_sums[first : first + rows] = peak + np.log(terms.sum(axis=1))
    return log_sums - math.log(count) - n / 2 * math.log(2 * math.pi * alpha)  # (1)


def mass_in_box(memory: Array, alpha: float) -> float:
    """Return M of (5), the integral of p over the box.

    Each Gaussian is a product over the axes, so the integral has a closed form in erf.
    """
    erf = np.vectorize(math.erf)
    scale = math.sqrt(2 * alpha)
    return float(((erf((1 - memory) / scale) + erf(memory / scale)) / 2).prod(axis=1).mean())


class Densities(NamedTuple):
    """The papers' densities, sampled on a grid."""

    p: Array  # the density of the remembered points, (1)
    bounded: Array  # p̃ = p / M, which integrates to 1 over the box, (5)
    peak: float  # H, the maximum of p̃
    phi: Array  # φ, the density of what is still unexplored, (6)


def densities(grid: Array, memory: Array, alpha: float) -> Densities:
    """Return p, p̃, H and φ on a grid over the unit box. They are for display: a restart needs only
    p.
    """
    uniform = np.ones(len(grid))
    if len(memory) == 0:
        return Densities(0 * uniform, 0 * uniform, 0.0, uniform)
    p = np.exp(log_density(grid, memory, alpha))
    bounded = p / mass_in_box(memory, alpha)  # (5)
    peak = float(bounded.max())
    # (6): the box has volume 1 and p̃ integrates to 1, so the denominator is H - 1.
    phi = (peak - bounded) / (peak - 1) if peak > 1 + 1e-9 else uniform
    return Densities(p, bounded, peak, phi)


class Candidates(NamedTuple):
    """The Nr points of a probabilistic restart. The lowest p, so the highest φ, wins."""

    x: Array
    log_density: Array  # log p in the unit box
    winner: int


class Memory:
    """The remembered points xi of (1), which restarts keep away from.

    Points are only ever added, so snapshots can share its rows without copying them.
    """

    def __init__(self, box: Box) -> None:
        self._box = box
        self._rows = np.empty((16, len(box.low)))
        self.points = frozen(self._rows[:0])

    def add(self, x: Array) -> None:
        """Remember one more point, doubling the storage when it is full."""
        count = len(self.points)
        if count == len(self._rows):
            self._rows = np.concatenate([self._rows, np.empty_like(self._rows)])
        self._rows[count] = x
        self.points = frozen(self._rows[: count + 1])

    def draw(self, n_candidates: int, alpha: float, rng: np.random.Generator) -> Candidates:
        """Draw Nr uniform candidates, and pick the one where the density p is lowest."""
        unit = rng.random((n_candidates, self._box.dimension))
        log_p = log_density(unit, self._box.to_unit(self.points), alpha)
        return Candidates(frozen(self._box.from_unit(unit)), frozen(log_p), int(log_p.argmin()))
