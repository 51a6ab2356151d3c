"""Points and penalties in the names that the run gives to its variables and constraints."""

import numpy as np

from ...engine.types import Array
from ...formatting import number, point
from ...problems.problem import variable_names
from ...runs.run import RunData


def named_point(run: RunData, x: Array, digits: int = 3, most: int = 4, room: int = 70) -> str:
    """Write a point for a sentence, with its variables' names if they have any of their own.

    Without names, it shows at most `most` coordinates. With names, it shows as many as fit in
    `room` characters.
    """
    names = run.labels.variables
    # Names that only count the variables would add nothing.
    if names in (variable_names(len(x)), tuple(f"x{i + 1}" for i in range(len(x)))):
        return point(x.tolist(), digits, most)
    parts = [f"{name} = {number(value, digits)}" for name, value in zip(names, x, strict=True)]
    lengths = np.cumsum([len(part) + len(", ") for part in parts])
    shown = parts[: max(1, int((lengths <= room).sum()))]
    return f"({', '.join(shown if shown == parts else [*shown, '…'])})"


def named_penalties(run: RunData, weights: Array) -> str:
    """Write the weights λ with their constraints' names. Of three or more, give the largest."""
    if len(weights) == 1 and not run.labels.constraint_names:
        return number(weights[0], 2)
    parts = [
        f"{number(weight, 2)} for {name}"
        for name, weight in zip(run.constraint_names, weights, strict=True)
    ]
    return " and ".join(parts) if len(parts) <= 2 else f"as much as {parts[np.argmax(weights)]}"
