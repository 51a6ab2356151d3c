"""Checks on the names that a caller gives to variables and constraints."""

from collections import Counter
from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from ..engine.space.point import Point


class ConstraintCountError(ValueError):
    """`constraint_names` does not have one name for each value that the constraints return.

    Unlike the other errors here, this shows only at the first evaluation.
    """


def _checked_names(argument: str, given: Any) -> tuple[str, ...]:
    """`given` as a tuple of different, non-blank strings. A lone string counts as one name.

    `argument` is what an error calls it.
    """
    if given is None:
        return ()
    # A dict's keys count as a Set too, but they have an order. Only they have a `mapping`.
    is_unordered = isinstance(given, Set) and not hasattr(given, "mapping")
    if is_unordered or isinstance(given, Mapping | bytes) or not np.iterable(given):
        raise ValueError(f"{argument} must be a list of strings, not {given!r}")
    names = [given] if isinstance(given, str) else list(given)
    for place, name in enumerate(names):
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f"{argument}[{place}] must be a string with some text, not {name!r}")
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{argument} has {str(name)!r} {count} times; each must be different")
    return tuple(map(str, names))


def names_of_variables(given: Any, count: int) -> tuple[str, ...]:
    """The checked names of `count` variables, or () if none are given."""
    names = _checked_names("names", given)
    if given is not None and len(names) != count:
        raise ValueError(f"names must have one name for each of {count} bounds, not {len(names)}")
    return names


def names_of_constraints(given: Any, functions: int) -> tuple[str, ...]:
    """The checked names of the constraints, or () if none are given.

    Each of the `functions` may return several values, so there may be more names than functions.
    `check_count` makes the exact check once a point has been evaluated.
    """
    names = _checked_names("constraint_names", given)
    if names and not functions:
        raise ValueError("constraint_names is given, but there are no constraints")
    if 0 < len(names) < functions:
        raise ValueError(
            f"constraint_names must have one name for each of {functions} constraints, "
            f"not {len(names)}"
        )
    return names


def check_count(constraint_names: tuple[str, ...], point: Point) -> None:
    """Raise `ConstraintCountError` if there are names, but not one for each value at `point`.

    The message gives the evaluation, which may have been expensive.
    """
    if constraint_names and len(constraint_names) != len(point.g):
        raise ConstraintCountError(
            f"constraint_names must have one name for each of the {len(point.g)} values that the "
            f"constraints return, not {len(constraint_names)}. The evaluation that showed it: "
            f"x = {point.x.tolist()}, f = {point.f}, g = {list(point.g)}"
        )
