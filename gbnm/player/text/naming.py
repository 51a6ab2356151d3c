"""Points and penalties in the names that the run gives to its variables and constraints."""

import numpy as np

from ...engine.types import Array
from ...formatting import number, point
from ...problems.problem import variable_names
from ...runs.run import RunData


def named_point(run: RunData, x: Array, digits: int = 3, most: int = 4, room: int = 70) -> str:
    """At most `most` coordinates or, with names, as many as fit in `room` characters."""
    names = run.labels.variables
    # Names that only count the variables would add nothing.
    if names in (variable_names(len(x)), tuple(f"x{i + 1}" for i in range(len(x)))):
        return point(x.tolist(), digits, most)
    parts = [f"{name} = {number(value, digits)}" for name, value in zip(names, x, strict=True)]
    lengths = np.cumsum([len(part) + len(", ") for part in parts])
    shown = parts[: max(1, int((lengths <= room).sum()))]
    return f"({', '.join(shown if shown == parts else [*shown, '…'])})"


def named_penalties(run: RunData, weights: Array) -> str:
    """Of many, only the largest."""
    if len(weights) == 1 and not run.labels.constraint_names:
        return number(weights[0], 2)
    told = [
        f"{number(weight, 2)} for {name}"
        for name, weight in zip(run.constraint_names, weights, strict=True)
    ]
    return " and ".join(told) if len(told) <= 2 else f"as much as {told[np.argmax(weights)]}"
