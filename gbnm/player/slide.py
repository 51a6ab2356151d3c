"""The path on which the lowest point of the penalised landscape slides as λ rises."""

import math
from collections.abc import Callable

import numpy as np

from ..engine.types import Array
from ..formatting import apart, point
from ..problems.problem import Problem
from ..runs.run import RunData
from . import grids
from .records.scene import LowestPoint

# From the coordinates of points, with a row for each λ, to L at those points.
_Penalised = Callable[..., Array]

_POINTS = 6
_SURVEY_SIZE = 33  # samples along each side of the first look at the box
_SAME_PLACE = 1e-3  # of the box: points closer than this would be drawn on top of each other
_NEARLY_THERE = 0.02  # of the first lowest point's violation
# A line is searched by sampling it at these offsets, and closing in on the lowest sample.
_OFFSETS = np.linspace(-1, 1, 13)
_WHOLE_BOX = 1 / 2
# Each search's reach and, for each of its rounds along x, how many are made along y. The error in
# y blurs the comparisons along x, so it must fall faster.
_SEARCHES = ((_WHOLE_BOX, (3, 4)), (1 / 32, (2, 4, 5)))


def slide(problem: Problem, run: RunData, step: int, axes: tuple[int, ...]) -> list[LowestPoint]:
    """Return the lowest point of L(x, λ) for a few λ, from the run's first to that of `step`.

    It is empty if s does not set λ, and above two variables, where a slice would miss those points.
    """
    last = run.tables["steps"]["penalties"][step]
    if not len(last) or run.options.auto_penalty or len(run.bounds) > 2:
        return []
    first = np.broadcast_to(run.options.penalties, last.shape)
    with np.errstate(all="ignore"):
        x, f, violations = _survey(problem, run)
        if not len(x):
            return []
        shares = _shares(f + violations @ first, violations @ (last - first))
        penalties = first + np.outer(shares, last - first)
        seeds = x[(f + penalties @ violations.T).argmin(axis=1)]
        lowest = lowest_points(problem, penalties, seeds)
    places = _distinct(grids.on_plane(lowest, run.bounds, axes).tolist())
    best = "highest" if problem.maximise else "lowest"
    began, ended = _written(first, last)
    words = [f"{best} at λ = {began}", *[""] * (len(places) - 2), f"{best} at λ = {ended}"]
    if len(places) == 1:
        words = [words[0] if began == ended else f"{best} from λ = {began} to {ended}"]
    return [LowestPoint(at, text) for at, text in zip(places, words, strict=True)]


def _distinct(places: list[list[float]]) -> list[list[float]]:
    """Return the last place, after those before it that are clear of it and of each other."""
    kept: list[list[float]] = []
    for place in places[:-1]:
        if all(math.dist(place, other) > _SAME_PLACE for other in (*kept, places[-1])):
            kept.append(place)
    return [*kept, places[-1]]


def _written(first: Array, last: Array) -> list[str]:
    """Return the two values of λ as text."""
    return apart(first[0], last[0]) if len(first) == 1 else [point(first), point(last)]


def _survey(problem: Problem, run: RunData) -> tuple[Array, Array, Array]:
    """Return x, f and the violations at the run's points and on a grid, where all are defined."""
    evaluations = run.tables["evaluations"]
    sides = [np.linspace(low, high, _SURVEY_SIZE) for low, high in run.bounds]
    grid = np.reshape(np.meshgrid(*sides), (len(sides), -1))
    grid_f, grid_g = problem.sample(grid)
    x, f = np.vstack([evaluations["x"], grid.T]), np.concatenate([evaluations["fun"], grid_f])
    violations = np.maximum(np.vstack([evaluations["constraints"], grid_g.T]), 0)
    is_defined = np.isfinite(f + violations.sum(axis=1))
    return x[is_defined], f[is_defined], violations[is_defined]


def _shares(start: Array, rise: Array) -> Array:
    """Return the shares of λ's rise to show, given each sample's first L and its rise.

    Once the lowest point has reached its last place, it stays. So most come before that.
    """
    winner = (start + rise).argmin()
    # Samples next to the winner are left out, since their order is decided by chance.
    overtaken = rise > rise[winner] + _NEARLY_THERE * rise[start.argmin()]
    crossings = (start[winner] - start[overtaken]) / (rise[overtaken] - rise[winner])
    settled = np.clip(np.nan_to_num(crossings).max(initial=0), 0, 1)
    return np.unique([*np.linspace(0, settled, _POINTS)[:-1], 1])


def lowest_points(problem: Problem, penalties: Array, seeds: Array) -> Array:
    """Return the lowest point of L for each row of `penalties`, given a promising point for each.

    A rough search of the whole box may better the seed, and a fine one finishes. Every λ is
    searched at once, which is what makes this cheap.
    """
    low, high = np.transpose(problem.bounds)

    def penalised(*coordinates: Array) -> Array:
        # A problem in one variable is searched as if that were y.
        points = np.stack(np.broadcast_arrays(*coordinates)[-len(low) :])
        f, g = problem.sample(points.reshape(len(low), -1))
        violations = np.maximum(g, 0).reshape(len(g), len(seeds), -1)
        values = f + (penalties.T[..., None] * violations).sum(axis=0).ravel()
        return np.where(np.isnan(values), np.inf, values).reshape(points.shape[1:])

    lowest, middle = seeds, np.broadcast_to((low + high) / 2, seeds.shape)
    for reach, rounds in _SEARCHES:
        centres = middle if reach == _WHOLE_BOX else lowest
        found = _close_in(penalised, centres, reach, rounds, low, high)
        is_lower = penalised(*found.T) < penalised(*lowest.T)
        lowest = np.where(is_lower[:, None], found, lowest)
    return lowest


def _close_in(
    penalised: _Penalised,
    centres: Array,
    reach: float,
    rounds: tuple[int, ...],
    low: Array,
    high: Array,
) -> Array:
    """Return the lowest point within `reach` of each centre, as a share of the box.

    Each sample along x is first minimised along y. Unlike a shrinking grid, that does not stall in
    a narrow valley, or at the kink along a constraint.
    """
    rows, columns = np.indices((len(centres), len(_OFFSETS)), sparse=True)
    shrink, each = _OFFSETS[1] - _OFFSETS[0], rows[:, 0]

    def line(middles: Array, axis: int, level: int) -> Array:
        span = reach * (high[axis] - low[axis]) * shrink**level
        samples: Array = (middles[..., None] + span * _OFFSETS).clip(low[axis], high[axis])
        return samples

    x = centres[:, 0]
    for level, rounds_along_y in enumerate(rounds):
        xs, y = line(x, 0, level), centres[:, -1:].repeat(len(_OFFSETS), axis=1)
        for y_level in range(rounds_along_y):
            ys = line(y, -1, y_level)
            values = penalised(xs[..., None], ys)
            y = ys[rows, columns, values.argmin(axis=2)]
        best = values.min(axis=2).argmin(axis=1)
        x = xs[each, best]
    return np.column_stack([x, y[each, best]])[:, -len(low) :]
