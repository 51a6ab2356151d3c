"""A problem: what the engine needs, and what a page says about it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..engine.types import Array, Function


@dataclass(frozen=True, eq=False)
class Problem:
    """`fun` and each constraint take one point, or many as an array of shape (n, ...)."""

    key: str
    title: str
    formula: str  # LaTeX
    lesson: str
    bounds: tuple[tuple[float, float], ...]
    fun: Function  # always minimised
    constraints: tuple[Function, ...] = ()  # each gives one number
    minima: tuple[tuple[float, ...], ...] = ()  # known local minima, a global one first
    all_minima_known: bool = True
    penalties: float | tuple[float, ...] = 0.0
    penalty_step: float = 0.001
    initial_simplex: tuple[tuple[float, ...], ...] | None = None
    maximise: bool = False  # `fun` is minus the quantity that people care about
    variables: tuple[str, ...] = ()
    grid_size: int = 129  # samples along each side of a picture; fine detail needs more

    @property
    def names(self) -> tuple[str, ...]:
        return self.variables or variable_names(len(self.bounds))

    @property
    def best_value(self) -> float | None:
        return float(self.fun(np.array(self.minima[0]))) if self.minima else None

    def arguments(self) -> dict[str, Any]:
        """The problem as arguments of `gbnm.minimize`."""
        return {
            "fun": self.fun,
            "bounds": self.bounds,
            "constraints": list(self.constraints),
            "initial_simplex": self.initial_simplex,
        }

    def sample(self, points: Array) -> tuple[Array, Array]:
        """f and every g at points of shape (n, count), for pictures."""
        count = points.shape[1]
        with np.errstate(all="ignore"):
            values = [np.broadcast_to(f(points), count) for f in (self.fun, *self.constraints)]
        table = np.array(values, dtype=float)
        return table[0], table[1:]


def variable_names(count: int) -> tuple[str, ...]:
    return ("x", "y")[:count] if count <= 2 else tuple(f"x{i + 1}" for i in range(count))
