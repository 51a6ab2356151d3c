"""Checks on what the caller passes in, and on what the caller's functions return."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .box import Box
from .options import Options
from .types import Array, Function


def options(given: Any) -> Options:
    if given is None or isinstance(given, Options):
        return given or Options()
    raise ValueError(f"options must be gbnm.Options(...) or Options.tuned(), not {given!r}")


def callables(constraints: Any) -> tuple[Function, ...]:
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
    """As in SciPy, a scalar `lb` and `ub` hold for every variable of the start."""
    box, start = Box(bounds), initial_simplex if x0 is None else x0
    if len(box.low) > 1 or not hasattr(bounds, "lb") or start is None:
        return box
    shape = np.array(start, dtype=object, ndmin=1).shape  # `first_vertices` explains a bad one
    return Box([(box.low[0], box.high[0])] * max(shape[-1], 1))


def first_vertices(x0: Any, initial_simplex: Any, box: Box) -> Array | None:
    """What the caller fixed of the first simplex: all of it, one vertex, or nothing."""
    n = len(box.low)
    if x0 is not None and initial_simplex is not None:
        raise ValueError("give x0 or initial_simplex, not both")
    if initial_simplex is not None:
        return _points_in_box("initial_simplex", initial_simplex, (box.dimension + 1, n), box)
    return None if x0 is None else _points_in_box("x0", x0, (n,), box)[None]


def _points_in_box(name: str, given: Any, shape: tuple[int, ...], box: Box) -> Array:
    try:
        points = np.array(given, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be an array of numbers, not {given!r}") from None
    if points.shape != shape:
        raise ValueError(f"{name} must have shape {shape} for these bounds, not {points.shape}")
    outside = np.argwhere(~((points >= box.low) & (points <= box.high)))
    if len(outside):
        place, axis = tuple(outside[0].tolist()), outside[0][-1]
        raise ValueError(
            f"{name}{list(place)} = {points[place]:g} lies outside its bounds "
            f"({box.low[axis]:g}, {box.high[axis]:g})"
        )
    return points


def generator(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed must be None or an integer of at least 0, not {seed!r}") from None


def numbers(name: str, returned: Any) -> list[float]:
    """What a caller's function returned, as a flat list of floats. Masked ones are NaN."""
    if isinstance(returned, float):
        return [float(returned)]
    try:
        array = np.asarray(_unmasked(returned))
        # Python objects such as Fraction convert one by one; None, text and complex must not.
        if array.dtype.kind in "biufO":
            return [float(each) for each in array.ravel().tolist()]
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must return real numbers, but returned {returned!r}")


def _unmasked(value: Any) -> Any:
    """NumPy would drop a mask and read whatever lies under it, often 0."""
    if isinstance(value, list | tuple):
        return [each if isinstance(each, float) else _unmasked(each) for each in value]
    if isinstance(value, np.ma.MaskedArray):
        value = np.where(np.ma.getmaskarray(value), np.nan, value.data)
    if isinstance(value, np.ndarray) and value.dtype.kind == "O":
        return _unmasked(value.ravel().tolist())
    return value


def constraint_values(returned: Any) -> list[float]:
    # False would count as 0, which is feasible: the very opposite of what `x <= 2` means.
    if not isinstance(returned, float) and has_truth_value(returned):
        raise ValueError(
            "constraints must return numbers that are <= 0 where feasible, not True or False: "
            "write a - b in place of a <= b"
        )
    return numbers("constraints", returned)


def has_truth_value(returned: Any) -> bool:
    items = returned if isinstance(returned, list | tuple) else [returned]
    return any(isinstance(item, bool) or getattr(item, "dtype", "f8") == "bool" for item in items)


def one_number(name: str, returned: Any) -> float:
    values = numbers(name, returned)
    if len(values) != 1:
        raise ValueError(f"{name} must return one number, but returned {len(values)}")
    return values[0]
