"""Plans the camera's shots: the squares of the box on which it holds still for a few steps.

The whole run is known, so each shot is made to last as long as it can. If the camera fitted every
step, an expansion and a contraction would look alike, and nobody would see the simplex shrink.
"""

from typing import NamedTuple

import numpy as np

from ..engine.kinds import STARTS
from ..runs.run import RunData
from . import grids
from .records.scene import HeldTest, Shots

LEAST_SPAN = 0.11  # of a shot; the camera closes in before the simplex gets smaller than this
_HEADROOM = 1.25  # a shot's side, divided by that of all that happens in it
_LOOSEST_HEADROOM = 1.8  # the same where the simplex allows it, which leaves room for labels
_SMALLEST_SIDE = 1e-13  # below this, neighbouring pixels are the same floating-point number
_MOST_OUTSIDE = 0.2  # the share of a shot's side that may lie beyond a bound for no reason


class Shot(NamedTuple):
    """A square of the unit square, and the first step that is shown in it."""

    first: int
    x: float
    y: float
    side: float

    @property
    def window(self) -> tuple[float, float, float, float]:
        """Its left, right, bottom and top."""
        half = self.side / 2
        return self.x - half, self.x + half, self.y - half, self.y + half


def plan_shots(run: RunData, axes: tuple[int, ...], tests: dict[int, HeldTest]) -> list[Shot]:
    """Return the shots that show every step, in order. `tests` are those that ended a search."""
    low, high, span = _subjects(run, axes, tests)
    # A restart has nothing to do with the step before, and a test is seen best on its own.
    is_cut = np.isin(run.tables["steps"]["kind"], STARTS)
    is_cut[list(tests)] = True
    shots: list[Shot] = []
    first, frame, least = 0, [*low[0], *high[0]], span[0]
    for step in range(1, run.step_count + 1):
        if step < run.step_count and not is_cut[step]:
            wider = [*map(min, frame[:2], low[step]), *map(max, frame[2:], high[step])]
            smaller = min(least, span[step]) or max(
                least, span[step]
            )  # a point has no size to show
            if _extent(wider) * _HEADROOM * LEAST_SPAN <= smaller:
                frame, least = wider, smaller
                continue
        shots.append(_shot(first, frame, least, shots[-1].side if shots else 1))
        if step < run.step_count:
            first, frame, least = step, [*low[step], *high[step]], span[step]
    return shots


def shots_record(shots: list[Shot]) -> Shots:
    """Return the shots as the player receives them."""
    first, x, y, side = map(np.array, zip(*shots, strict=True))
    return Shots(first=first, centre=np.column_stack([x, y]), side=side.astype(float))


def _subjects(
    run: RunData, axes: tuple[int, ...], tests: dict[int, HeldTest]
) -> tuple[list[list[float]], list[list[float]], list[float]]:
    """Return for each step the two corners around all that it draws, and its simplex's span.

    A move draws the simplex before and after it, and its trials where they were aimed. A step that
    ends a search draws its simplex in the tolerance.
    """
    steps, evaluations = run.tables["steps"], run.tables["evaluations"]
    vertices = grids.on_plane(evaluations["x"], run.bounds, axes)[steps["vertices"]]
    low, high = vertices.min(axis=1), vertices.max(axis=1)
    span = (high - low).max(axis=1)

    is_move = ~np.isin(steps["kind"], STARTS)
    is_move[[0, *tests]] = False
    moves = np.flatnonzero(is_move)
    low[moves] = np.minimum(low[moves], vertices[moves - 1].min(axis=1))
    high[moves] = np.maximum(high[moves], vertices[moves - 1].max(axis=1))
    aims = grids.on_plane(evaluations["unprojected"][: steps["nfev"][-1]], run.bounds, axes)
    step_of = np.searchsorted(steps["nfev"], np.arange(len(aims)), side="right")
    tried = is_move[step_of] & np.isfinite(aims).all(axis=1)
    np.minimum.at(low, step_of[tried], aims[tried])
    np.maximum.at(high, step_of[tried], aims[tried])

    for step, test in tests.items():
        if test.name == "size":
            low[step] = vertices[step, 0] - steps["small_tol"][step]
            high[step] = vertices[step, 0] + steps["small_tol"][step]
    return low.tolist(), high.tolist(), span.tolist()


def _extent(frame: list[float]) -> float:
    """Return the longer side of a rectangle that is given by two corners."""
    left, bottom, right, top = frame
    return max(right - left, top - bottom)


def _shot(first: int, frame: list[float], least_span: float, side_before: float) -> Shot:
    """Return the shot around a rectangle, in which the smallest simplex has that span."""
    extent = _extent(frame)
    loose = min(extent * _LOOSEST_HEADROOM, least_span / LEAST_SPAN, 1)
    # A simplex that has become a single point gives no scale.
    side = max(extent * _HEADROOM, loose, _SMALLEST_SIDE) if extent else side_before
    left, bottom, right, top = frame
    return Shot(first, _centre(left, right, side), _centre(bottom, top, side), side)


def _centre(low: float, high: float, side: float) -> float:
    """Return a shot's centre on one axis: around `low` and `high`, and as far inside as fits."""
    middle, inset = (low + high) / 2, min((0.5 - _MOST_OUTSIDE) * side, 0.5)
    slack = max(side / _HEADROOM - (high - low), 0) / 2
    inside = min(max(middle, inset), 1 - inset)
    return min(max(inside, middle - slack), middle + slack)
