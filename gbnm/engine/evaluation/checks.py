"""Checks on what the caller passes in, and on what the caller's functions return."""

import inspect
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..options import Options
from ..space.box import Box, ambiguity_of, every_digit
from ..types import Array, Function

# A start may miss the box by a rounding error: that of a 32-bit float as a share of the bound, and
# that of a little arithmetic as a share of the range. The last share of the range is never one.
_SINGLE_PRECISION, _ROUNDING_OF_A_RANGE, _LARGEST_MOVE = 2.0**-22, 1e-15, 1e-3


def warn_caller(message: str, category: type[Warning] = UserWarning) -> None:
    """Issue a warning that points at the user's own line: the first outside gbnm and SciPy."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("gbnm", "scipy"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def options(given: Any) -> Options:
    """Return the caller's options, or the defaults for None."""
    if given is None or isinstance(given, Options):
        return given or Options()
    raise ValueError(f"options must be gbnm.Options(...) or Options.tuned(), not {given!r}")


def callables(constraints: Any) -> tuple[Function, ...]:
    """Return the constraint functions as a tuple, given none, one or an iterable of them."""
    if constraints is None:
        return ()
    if callable(constraints):
        return (constraints,)
    if np.iterable(constraints) and not isinstance(constraints, str | Mapping):
        constraints = list(constraints)
        if all(map(callable, constraints)):
            return tuple(constraints)
    raise ValueError(
        "constraints must be a callable or a list of callables, feasible where <= 0; "
        f"got {constraints!r}"
    )


def box_for(bounds: Any, x0: Any, initial_simplex: Any) -> Box:
    """Return the box for the caller's bounds, with a warning if they may have been misread.

    As in SciPy, a scalar `lb` and `ub` hold for every variable of the start.
    """
    box, start = Box(bounds), initial_simplex if x0 is None else x0
    if warning := ambiguity_of(bounds):
        warn_caller(warning)
    if len(box.low) > 1 or not hasattr(bounds, "lb") or start is None:
        return box
    shape = np.array(start, dtype=object, ndmin=1).shape  # `first_vertices` explains a bad one
    return Box([(box.low[0], box.high[0])] * max(shape[-1], 1))


def first_vertices(x0: Any, initial_simplex: Any, box: Box) -> Array | None:
    """Return the vertices that the caller gave for the first simplex: all, one, or None."""
    n = len(box.low)
    if x0 is not None and initial_simplex is not None:
        raise ValueError("give x0 or initial_simplex, not both")
    if initial_simplex is not None:
        return _points_in_box("initial_simplex", initial_simplex, (box.dimension + 1, n), box)
    return None if x0 is None else _points_in_box("x0", x0, (n,), box)[None]


def _points_in_box(name: str, given: Any, shape: tuple[int, ...], box: Box) -> Array:
    """Return the argument `name` as an array, if it has this shape and lies in the box.

    A coordinate that only rounding has put outside is moved onto its bound.
    """
    try:
        points = np.array(given, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be an array of numbers, not {given!r}") from None
    if points.shape != shape:
        raise ValueError(f"{name} must have shape {shape} for these bounds, not {points.shape}")
    nearest = box.project(points)
    rounding = _SINGLE_PRECISION * abs(nearest) + _ROUNDING_OF_A_RANGE * box.width
    allowed = np.where(box.width > 0, np.minimum(rounding, _LARGEST_MOVE * box.width), rounding)
    outside = np.argwhere(~(abs(points - nearest) <= allowed))
    if len(outside):
        place, axis = tuple(outside[0].tolist()), outside[0][-1]
        raise ValueError(
            f"{name}{list(place)} = {every_digit(points[place])} lies outside its bounds "
            f"({every_digit(box.low[axis])}, {every_digit(box.high[axis])})"
        )
    return nearest


def generator(seed: Any) -> np.random.Generator:
    """Return the run's random generator for the caller's seed."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed must be None or an integer of at least 0, not {seed!r}") from None


def numbers(name: str, returned: Any) -> list[float]:
    """Return what a caller's function gave as a flat list of floats. Masked values become NaN."""
    if isinstance(returned, float):
        return [float(returned)]
    try:
        array = np.asarray(unmasked(returned))
        # Python objects such as Fraction convert one by one; None, text and complex must not.
        if array.dtype.kind in "biufO":
            return [float(each) for each in array.ravel().tolist()]
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must return real numbers, but returned {returned!r}")


def unmasked(value: Any) -> Any:
    """Replace masked values by NaN, at any depth.

    Left alone, NumPy would drop the mask and read whatever lies under it, which is often 0.
    """
    if isinstance(value, list | tuple):
        return [each if isinstance(each, float) else unmasked(each) for each in value]
    if isinstance(value, np.ma.MaskedArray):
        value = np.where(np.ma.getmaskarray(value), np.nan, value.data)
    if isinstance(value, np.ndarray) and value.dtype.kind == "O":
        return unmasked(value.tolist())
    return value


def constraint_values(returned: Any) -> list[float]:
    """Return what a constraint gave as a flat list of floats, refusing True and False."""
    # False would count as 0, which is feasible: the very opposite of what `x <= 2` means.
    if not isinstance(returned, float) and has_truth_value(returned):
        raise ValueError(
            "constraints must return numbers that are <= 0 where feasible, not True or False: "
            "write a - b in place of a <= b"
        )
    return numbers("constraints", returned)


def check_constraint_count(x: Array, f: float, g: Sequence[float], expected: int) -> None:
    """Raise a ValueError unless there are as many values in `g` as at the points before.

    The message gives the evaluation, which may have been expensive.
    """
    if len(g) != expected:
        raise ValueError(
            f"constraints returned {len(g)} values at {x}, but {expected} before, at the earlier "
            f"points. The evaluation that showed it: x = {x.tolist()}, f = {f}, g = {list(g)}"
        )


def has_truth_value(returned: Any) -> bool:
    """Whether there is a True or False anywhere in a value, sequence, array or table."""
    if isinstance(returned, float | str | bytes):
        return False
    if isinstance(returned, Sequence):
        # Item by item, because NumPy would turn a True that stands among numbers into 1.0.
        return any(map(has_truth_value, returned))
    try:
        array = np.asarray(returned)
    except (TypeError, ValueError):
        return False  # `numbers` explains what is wrong with it
    if array.dtype.kind == "O":
        # NumPy wraps an object that it does not know, such as a Fraction, as the only item.
        return any(has_truth_value(item) for item in array.flat if item is not returned)
    return array.dtype.kind == "b"


def one_number(name: str, returned: Any) -> float:
    """Return the single number that a caller's function gave, in whatever container."""
    values = numbers(name, returned)
    if len(values) != 1:
        raise ValueError(f"{name} must return one number, but returned {len(values)}")
    return values[0]
