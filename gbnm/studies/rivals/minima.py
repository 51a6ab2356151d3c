"""Which minima a side has reached, judged in one way for every method, whatever it claims.

The evaluations show where a side has closed in. They cannot show whether it has only stalled there,
as a gradient method does on any kink, so each such place is checked against the function.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...engine.space.box import Box
from ...engine.types import Array
from ...formatting import percent
from ...problems.problem import Problem
from ..observations import FOUND_WITHIN
from .trace import Trace

_CLOSE = 1e-3  # as a share of every side of the box
_SOON = 8  # evaluations are in quick succession if at most this many times n + 1 apart
_RING = 3e-3  # how far from a point its surroundings are checked, as a share of the box
_RING_POINTS = 400
DEFINITION = (
    "A side has reached a minimum when several of its evaluations in quick succession close in to "
    f"{percent(_CLOSE)} of the box around a point, and the ground rises around that point."
)


class Reached(NamedTuple):
    """The minima that a side has reached, in the order in which it reached them."""

    at: NDArray[np.int_]  # the count of evaluations at which each was reached
    x: Array  # a row for each


def minima_reached(problem: Problem, trace: Trace, tolerance: float) -> Reached:
    """Return the minima that meet `DEFINITION`, and at which no constraint exceeds `tolerance`."""
    box = Box(problem.bounds)
    axes = np.ascontiguousarray(box.to_unit(trace.x).T)  # a row for each axis is quicker
    values = np.nan_to_num(trace.feasible_values(tolerance), nan=np.inf)
    closed_at = _closed_at(axes)
    waiting = np.isfinite(closed_at) & np.isfinite(values)
    reached = []
    while box.dimension and waiting.any():
        lowest = np.where(waiting, values, np.inf).argmin()
        distance = abs(axes - axes[:, [lowest]]).max(axis=0)
        around, close = distance <= FOUND_WITHIN, distance <= _CLOSE
        best = np.where(close, values, np.inf).argmin()
        if _is_minimum(problem, box, trace.x[best], tolerance):
            reached.append((int(closed_at[waiting & close].min()), int(best)))
            waiting &= ~around  # anything this near is the same minimum
        waiting &= ~close
    at, rows = np.array(sorted(reached), dtype=int).reshape(-1, 2).T
    return Reached(at, trace.x[rows])


def _is_minimum(problem: Problem, box: Box, x: Array, tolerance: float) -> bool:
    """Whether no feasible point on a small ring around `x` is lower, and `x` is on no plateau."""
    centre = box.to_unit(x)
    ring = np.clip(centre + _RING * _directions(box.dimension), 0, 1)
    ring = ring[abs(ring - centre).max(axis=1) > _RING / 2]  # a bound pushes some back onto x
    f, g = problem.sample(np.vstack([x, box.from_unit(ring)]).T)
    rises = (f - f[0])[1:][((g <= tolerance).all(axis=0) & np.isfinite(f))[1:]]
    return bool((rises >= 0).all() and np.count_nonzero(rises) >= len(rises) / 2)


@cache
def _directions(n: int) -> Array:
    """Points on the surface of a cube: both ways along each axis, and a fixed random scatter."""
    scatter = np.random.default_rng(0).standard_normal((_RING_POINTS, n))
    return np.vstack([np.eye(n), -np.eye(n), scatter / abs(scatter).max(axis=1, keepdims=True)])


def _closed_at(axes: Array) -> Array:
    """For each point, the count of evaluations at which it had enough close neighbours, or ∞.

    Enough is n + 1, which is one more than the probes that measure a slope. In a corner of the
    box, a slope is all that it takes to show a minimum, so n will do.
    """
    n, count = axes.shape
    missing = n + 1 - ((axes == 0) | (axes == 1)).all(axis=0)
    reach = min(_SOON * (n + 1), count - 1)
    are_neighbours = {}
    for lag in range(1, reach + 1):
        gap = abs(axes[:, lag:] - axes[:, :-lag]).max(axis=0, initial=0.0)
        are_neighbours[lag] = gap <= _CLOSE
        missing[lag:] -= are_neighbours[lag]
    counts = np.arange(1, count + 1)
    closed_at = np.where(missing <= 0, counts, np.inf)
    for lag, flags in are_neighbours.items():
        missing[:-lag] -= flags
        closed_at = np.where(missing <= 0, np.minimum(closed_at, counts + lag), closed_at)
    return closed_at
