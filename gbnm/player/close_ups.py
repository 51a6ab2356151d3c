"""Samples the landscape around each shot that the grid of the whole box is too coarse for.

Close up, most functions are nearly quadratic, and the player's interpolation is exact for those.
So most close-ups need only 3 or 5 samples a side, and the scene can carry them all.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.types import Array
from ..problems.problem import Problem
from ..runs.estimate import EstimatedProblem
from ..runs.run import RunData
from . import grids
from .jumps import Probe, split_at_jumps
from .records.scene import CloseUps
from .shots import Shot

_ENOUGH_CELLS = 20  # of the whole box's grid across a shot, which then needs no close-up
_COVER = 1.3  # a close-up's side, divided by its shot's; a glide shows some of the surroundings
_FIRST_SIZE, _LARGEST_SIZE = 9, 33  # samples a side; each refinement halves the cells
_ESTIMATE_SIZE = 17  # enough to outline the part of an estimate that is known
_TOLERANCE = 0.004  # how far a contour may be from its true place, as a share of the close-up
_ROUNDING = 16 * np.finfo(float).eps  # an error below this share of a value is not worth refining
_MOST_SHOTS, _MOST_ESTIMATES = 4000, 200  # later shots get no close-up
_BUDGET = 5000  # samples in all close-ups, beyond which none is refined
_BUDGET_PER_STEP = 4  # further samples, so that a long run's close-ups are no coarser


class _CloseUp(NamedTuple):
    values: Array  # f and each g, by row and column
    error: float  # how far its contours may be from their true places, as a share of its side
    has_jump: bool = False  # then `values` ends with the two further lattices that describe it


def close_ups(
    run: RunData, problem: Problem, axes: tuple[int, ...], shots: list[Shot], cell: float
) -> CloseUps:
    """Return the close-ups of a run's shots. `cell` is the side of a cell of the whole box's grid.

    Above two variables each is a slice through the best vertex of its shot's last step.
    """
    first, _, _, side = map(np.array, zip(*shots, strict=True))
    ends = np.append(first[1:], run.step_count)
    through = run.tables["evaluations"]["x"][run.tables["steps"]["vertices"][ends - 1, 0]]
    windows = np.array([shot._replace(side=_COVER * shot.side).window for shot in shots]).clip(0, 1)
    is_slice = len(run.bounds) > 2
    is_inside = (windows[:, ::2] < windows[:, 1::2]).all(axis=1)
    is_needed = is_inside & (is_slice | (side < _ENOUGH_CELLS * cell))

    def sample(rows: list[int], size: int) -> Array:
        return grids.lattices(problem.sample, run.bounds, axes, through[rows], windows[rows], size)

    def probe(rows: NDArray[np.intp], shares: Array) -> Array:
        places = windows[rows, ::2] + shares * (windows[rows, 1::2] - windows[rows, ::2])
        spots = np.repeat(places, 2, axis=1)
        return grids.lattices(problem.sample, run.bounds, axes, through[rows], spots, 1)[:, 0, 0, 0]

    found: dict[int, _CloseUp] = {}
    if isinstance(problem, EstimatedProblem):
        # An estimate is fitted to the window that it is asked for, so each takes a call of its own.
        for row in [] if is_slice else np.flatnonzero(is_needed)[:_MOST_ESTIMATES].tolist():
            values = sample([row], _ESTIMATE_SIZE)[0]
            if np.isfinite(values[0]).any():
                found[row] = _CloseUp(values, np.inf)
    elif rows := np.flatnonzero(is_inside)[:_MOST_SHOTS].tolist():
        found = dict(zip(rows, _thinned(sample(rows, _FIRST_SIZE)), strict=True))
        found |= _with_jumps(found, probe)
        # Even where the whole box's grid is fine enough for the rest, it shows a jump as stairs.
        found = {row: each for row, each in found.items() if is_needed[row] or each.has_jump}
        budget = _BUDGET + _BUDGET_PER_STEP * run.step_count
        size = _FIRST_SIZE
        while size < _LARGEST_SIZE and (rows := _worth_refining(found, size, ends - first, budget)):
            size = 2 * size - 1
            found.update(zip(rows, _thinned(sample(rows, size)), strict=True))
    return _record(found, windows)


def _with_jumps(found: dict[int, _CloseUp], probe: Probe) -> dict[int, _CloseUp]:
    """Return better close-ups in place of those that are rough only because f has a jump."""
    rows = np.array([row for row, each in found.items() if each.error > _TOLERANCE])
    if not len(rows):
        return {}
    lattices = np.array([found[row].values for row in rows])
    split = split_at_jumps(lattices[:, 0], lambda index, shares: probe(rows[index], shares))
    if not split:
        return {}
    parts = [np.vstack([each[:1], lattices[i, 1:], each[1:]]) for i, each in split.items()]
    return {
        int(rows[i]): each._replace(has_jump=True)
        for i, each in zip(split, _thinned(np.array(parts)), strict=True)
        if each.error <= _TOLERANCE
    }


def _worth_refining(
    found: dict[int, _CloseUp], size: int, lengths: Array, budget: float
) -> list[int]:
    """Return the rough close-ups of a size that the budget can refine, the most needed first."""
    spent = sum(each.values[0].size for each in found.values())
    room = max(0, int((budget - spent) / ((2 * size - 1) ** 2 - size**2)))
    rough = [
        row
        for row, (values, error, _) in found.items()
        if error > _TOLERANCE and values.shape[-1] == size
    ]
    return sorted(rough, key=lambda row: -found[row].error * lengths[row])[:room]


def _thinned(lattices: Array) -> list[_CloseUp]:
    """Return each lattice with as few of its samples as reproduce all of them."""
    errors = _errors(lattices, 1)
    # Halving the cells at least halves the error, and nothing finer is there to measure it by.
    kept = [_CloseUp(*each) for each in zip(lattices, errors / 2, strict=True)]
    rows, halvings = np.flatnonzero(errors <= _TOLERANCE), 1
    while len(rows):
        stride = 2**halvings
        for row in rows:
            kept[row] = _CloseUp(lattices[row, :, ::stride, ::stride], 0.0)
        if 2 * stride == lattices.shape[-1] - 1:
            break
        halvings += 1
        rows = rows[_errors(lattices[rows], halvings) <= _TOLERANCE]
    return kept


def _errors(lattices: Array, halvings: int) -> Array:
    """Return how far each lattice's contours move if its samples are halved so many times.

    The distance is a share of the lattice's side: the error in a value, divided by the slope there.
    """
    guess = lattices[..., :: 2**halvings, :: 2**halvings]
    with np.errstate(all="ignore"):
        for _ in range(2 * halvings):
            guess = _with_midpoints(guess).swapaxes(-1, -2)
        rise = np.zeros_like(lattices)
        for values, steepest in ((lattices, rise), (lattices.mT, rise.mT)):
            differences = abs(np.diff(values))
            np.fmax(steepest[..., 1:], differences, out=steepest[..., 1:])
            np.fmax(steepest[..., :-1], differences, out=steepest[..., :-1])
        cells = (abs(guess - lattices) - _ROUNDING * abs(lattices)) / rise
    is_defined = np.isfinite(lattices)
    cells = np.where(np.isfinite(guess) == is_defined, np.fmax(cells, 0).clip(max=1), 1)
    # A constraint that holds throughout is not drawn.
    cells[:, 1:][(lattices[:, 1:] < 0).all(axis=(2, 3))] = 0
    return cells.max(axis=(1, 2, 3)) / (lattices.shape[-1] - 1)


def _with_midpoints(values: Array) -> Array:
    """Return the values with one between each two, along the last axis.

    They are interpolated as the player does it (assets/player/drawing/interpolation.js).
    """
    bends = np.diff(values, 2)
    if bends.shape[-1] > 1:
        before, after = bends[..., :-1], bends[..., 1:]
        inner = np.where(before * after > 0, 2 * before * after / (before + after), 0)
        bends = np.concatenate([inner[..., :1], inner, inner[..., -1:]], axis=-1)
    finer = np.repeat(values, 2, axis=-1)[..., :-1]
    finer[..., 1::2] = (values[..., :-1] + values[..., 1:]) / 2 - bends / 8
    return finer


def _record(found: dict[int, _CloseUp], windows: Array) -> CloseUps:
    """Return the close-ups as the player receives them."""
    rows = sorted(found)
    columns = [column.ravel() for row in rows for column in found[row].values]
    lengths = np.array([len(column) for column in columns], dtype=int)
    values = np.concatenate([[], *columns])
    # Measured from the value nearest to 0, 32 bits lose nothing that 64 would show.
    starts = np.cumsum(lengths) - lengths
    low, high = (extreme.reduceat(values, starts) for extreme in (np.fmin, np.fmax))
    base = np.nan_to_num(np.clip(0, low, high), posinf=0, neginf=0)
    offsets = values - np.repeat(base, lengths)
    sizes, limits = abs(offsets[np.isfinite(offsets) & (offsets != 0)]), np.finfo(np.float32)
    fits = ((limits.tiny < sizes) & (sizes < limits.max)).all()
    return CloseUps(
        shot=np.array(rows, dtype=int),
        window=windows[rows],
        size=np.array([found[row].values.shape[-1] for row in rows], dtype=int),
        is_rough=np.array([found[row].error > _TOLERANCE for row in rows], dtype=bool),
        has_jump=np.array([found[row].has_jump for row in rows], dtype=bool),
        base=base,
        offsets=offsets.astype(np.float32) if fits else offsets,
    )
