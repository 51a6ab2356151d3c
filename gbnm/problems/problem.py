"""A problem: what the engine needs, and what a page says about it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..engine.types import Array, Function


@dataclass(frozen=True, eq=False)
class Problem:
    """A function with its bounds and constraints, and what the pages need to present it.

    `fun` and each constraint take one point, or many as an array of shape (n, ...).
    """

    key: str  # its name in an address, and in `PROBLEMS`
    title: str
    formula: str  # LaTeX
    description: str  # a sentence under the title, on what the problem shows
    bounds: tuple[tuple[float, float], ...]
    fun: Function  # always minimised
    constraints: tuple[Function, ...] = ()  # each gives one number, at most 0 where it holds
    minima: tuple[tuple[float, ...], ...] = ()  # known local minima, a global one first
    all_minima_known: bool = True  # `minima` lists every local minimum, even those on a bound
    penalties: float | tuple[float, ...] = 0.0  # the starting λ under the papers' preset
    penalty_step: float = 0.001  # s under the papers' preset
    least_budget: int = 0  # the Explorer opens with at least this many evaluations
    initial_simplex: tuple[tuple[float, ...], ...] | None = None  # None draws one at random
    maximise: bool = False  # `fun` is minus the quantity that people care about
    variables: tuple[str, ...] = ()  # their names, if not the usual ones
    grid_size: int = 129  # samples along each side of a picture; fine detail needs more

    @property
    def names(self) -> tuple[str, ...]:
        """The variables' names: the problem's own, or else the usual ones."""
        return self.variables or variable_names(len(self.bounds))

    @property
    def best_value(self) -> float | None:
        """f at the global minimum, or None if no minimum is known."""
        return float(self.fun(np.array(self.minima[0]))) if self.minima else None

    @cached_property
    def minimum_values(self) -> Array:
        """f at each of `minima`."""
        return np.array([self.fun(np.array(each)) for each in self.minima], dtype=float)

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
    """The usual names of `count` variables: x and y, or x1, x2 and so on if there are more."""
    return ("x", "y")[:count] if count <= 2 else tuple(f"x{i + 1}" for i in range(count))
