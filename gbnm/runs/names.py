"""Checks on the names that a caller gives to variables and constraints."""

from collections import Counter
from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from ..engine.point import Point


class Miscounted(ValueError):
    """Only the first evaluation shows how many values the constraints return."""


def checked_names(argument: str, given: Any) -> tuple[str, ...]:
    """A lone string is one name."""
    if given is None:
        return ()
    is_unordered = isinstance(given, Set) and not hasattr(given, "mapping")  # a dict's keys are not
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
    names = checked_names("names", given)
    if given is not None and len(names) != count:
        raise ValueError(f"names must have one name for each of {count} bounds, not {len(names)}")
    return names


def names_of_constraints(given: Any, functions: int) -> tuple[str, ...]:
    names = checked_names("constraint_names", given)
    if names and not functions:
        raise ValueError("constraint_names is given, but there are no constraints")
    if 0 < len(names) < functions:
        raise ValueError(
            f"constraint_names must have one name for each of {functions} constraints, "
            f"not {len(names)}"
        )
    return names


def check_count(constraint_names: tuple[str, ...], point: Point) -> None:
    if constraint_names and len(constraint_names) != len(point.g):
        raise Miscounted(
            f"constraint_names must have one name for each of the {len(point.g)} values that the "
            f"constraints return, not {len(constraint_names)}. The evaluation that showed it: "
            f"x = {point.x.tolist()}, f = {point.f}, g = {list(point.g)}"
        )
