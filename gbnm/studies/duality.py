"""The dual and optimal value functions of Appendix B (Constrained), by search on a fine grid."""

from dataclasses import dataclass

import numpy as np

from ..engine.types import Array
from ..problems.published import ROSENBROCK


@dataclass(frozen=True, eq=False)
class Example:
    """A problem with one variable and one constraint, sampled at `x`."""

    title: str
    x: Array
    f: Array
    g: Array

    def penalised(self, weight: float, power: int = 1) -> Array:
        """(B.1) with power 1; the quadratic penalty with power 2."""
        return self.f + weight * np.maximum(0, self.g) ** power

    def minimiser(self, weight: float, power: int = 1) -> int:
        """Its place in the samples."""
        return int(self.penalised(weight, power).argmin())

    def dual(self, weights: Array) -> Array:
        """(B.4)"""
        return np.array([self.penalised(weight).min() for weight in weights])

    def optimal_value(self, slacks: Array) -> Array:
        """(B.9): the least f where g <= y."""
        order = self.g.argsort()
        allowed = np.searchsorted(self.g[order], slacks + 1e-12, side="right")
        return np.append(np.inf, np.minimum.accumulate(self.f[order]))[allowed]

    def is_saddle_multiplier(self, weight: float, ordinary: bool) -> bool:
        """(B.8): the line of slope -λ through y = 0 stays under the optimal value function.

        For the linear penalty that function is infinite at y < 0 (B.10), so only y >= 0 counts.
        """
        slacks = self.g if ordinary else self.g[self.g >= 0]
        line = self.optimal_value(np.zeros(1)) - weight * slacks
        return bool((self.optimal_value(slacks) >= line - 1e-9).all())


def _valley() -> Example:
    """The constraint involves x alone, so every minimum of L has y = x²."""
    x = np.arange(5_000, 26_001) / 10_000
    f, (g,) = ROSENBROCK.sample(np.array([x, x**2]))
    return Example("Constrained Rosenbrock", x, f, g)


def _dome() -> Example:
    x = np.arange(2_001) / 1_000
    return Example("min −x² for x ≤ 1, on [0, 2]", x, -(x**2), x - 1)


VALLEY = _valley()
DOME = _dome()
MULTIPLIER = 0.5  # of VALLEY's constraint
