"""The stacks of plies that the Laminates page lists, and their table."""

from typing import NamedTuple

import numpy as np

from ...engine.result import Result
from ...engine.types import Array
from ...problems.laminates import Design
from ...runs.stops import stop_name


class Stack(NamedTuple):
    """A laminate, given by the angle in degrees of each ± pair of plies, outermost first."""

    name: str
    angles: Array


def stacks_of(design: Design, result: Result) -> list[Stack]:
    """The stacks to list: the run's best, then each saved optimum, then the paper's design."""
    optima = [
        Stack(f"{stop_name(optimum).capitalize()} {i + 1}", optimum.x)
        for i, optimum in enumerate(result.optima)
    ]
    return [
        Stack("Best found", result.x),
        *optima,
        Stack("Published, as rounded", np.array(design.published, dtype=float)),
    ]


def stack_table(design: Design, listed: list[Stack], tolerance: float) -> list[dict[str, object]]:
    """A row for each stack, with its objective, its constrained quantities and feasibility."""
    return [
        {
            "Design": name,
            "Stack": "[" + "/".join(f"±{angle:.1f}" for angle in angles) + "]s",
            _titled(design.goal, design.unit): f"{-design.scale * design.problem.fun(angles):.4f}",
            **{
                _titled(limit.name, limit.unit): f"{limit.measure(angles):.4f}"
                for limit in design.limits
            },
            "Feasible": "yes"
            if all(limit(angles) <= tolerance for limit in design.limits)
            else "no",
        }
        for name, angles in listed
    ]


def _titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
