"""The dual and optimal value functions of Appendix B (Constrained), by search on a fine grid."""

from dataclasses import dataclass

import numpy as np

from ..engine.types import Array
from ..problems.published import ROSENBROCK

# Margins for rounding error, so that a sample exactly on a boundary counts as inside it.
_SLACK_ROUNDING = 1e-12
_VALUE_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Example:
    """A problem with one variable and one constraint, sampled at `x`."""

    title: str
    x: Array
    f: Array
    g: Array

    def penalised(self, weight: float, power: int = 1) -> Array:
        """The penalised function at each sample: (B.1) with power 1, quadratic with power 2."""
        return self.f + weight * np.maximum(0, self.g) ** power

    def minimiser(self, weight: float, power: int = 1) -> int:
        """The index of the sample at which the penalised function is lowest."""
        return int(self.penalised(weight, power).argmin())

    def dual(self, weights: Array) -> Array:
        """The dual function (B.4): the minimum of the penalised function at each weight."""
        return np.array([self.penalised(weight).min() for weight in weights])

    def optimal_value(self, slacks: Array) -> Array:
        """The optimal value function (B.9): the least f where g <= y, for each slack y."""
        order = self.g.argsort()
        allowed = np.searchsorted(self.g[order], slacks + _SLACK_ROUNDING, side="right")
        return np.append(np.inf, np.minimum.accumulate(self.f[order]))[allowed]

    def is_saddle_multiplier(self, weight: float, ordinary: bool) -> bool:
        """Whether `weight` is a saddle point multiplier (B.8).

        It is if the line of slope -λ through y = 0 stays under the optimal value function.
        `ordinary` asks about the ordinary Lagrangian. For the linear penalty that function is
        infinite at y < 0 (B.10), so only y >= 0 counts.
        """
        slacks = self.g if ordinary else self.g[self.g >= 0]
        line = self.optimal_value(np.zeros(1)) - weight * slacks
        return bool((self.optimal_value(slacks) >= line - _VALUE_ROUNDING).all())


def _valley() -> Example:
    """Constrained Rosenbrock along the floor of its valley, y = x².

    The constraint involves x alone, so every minimum of the penalised function lies on that floor.
    """
    x = np.arange(5_000, 26_001) / 10_000
    f, (g,) = ROSENBROCK.sample(np.array([x, x**2]))
    return Example("Constrained Rosenbrock", x, f, g)


def _dome() -> Example:
    """A concave example, for which the ordinary Lagrangian has no saddle point."""
    x = np.arange(2_001) / 1_000
    return Example("min −x² for x ≤ 1, on [0, 2]", x, -(x**2), x - 1)


VALLEY = _valley()
DOME = _dome()
MULTIPLIER = 0.5  # the Lagrange multiplier of VALLEY's constraint
