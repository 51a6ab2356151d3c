"""One Nelder-Mead iteration: Kelley's Algorithm 1.1, with projection onto the box."""

import numpy as np

from ..evaluation.objective import Objective
from ..options import Options
from ..space.box import Box
from ..space.point import Point
from ..space.simplex import Simplex
from ..types import Array, Kind
from .events import Event


class NelderMead:
    """Makes the Nelder-Mead moves. The letters (b) to (f) are the steps of Kelley's algorithm.

    Each trial lies on the line x(δ) = (1 + δ) x̄ - δ x_worst, where x̄ is the centroid.
    """

    def __init__(self, objective: Objective, box: Box, options: Options) -> None:
        self._objective = objective
        self._shrinkage = options.shrinkage
        deltas = {
            "reflect": options.reflection,
            "expand": options.reflection * options.expansion,
            "contract_outside": options.reflection * options.contraction,
            "contract_inside": -options.contraction,
        }
        # 1 + δ, δ and n are stored as arrays, which NumPy multiplies twice as fast as numbers.
        ones = np.ones(len(box.low))
        self._coefficients = {
            role: ((1 + d) * ones, d * ones, abs(d)) for role, d in deltas.items()
        }
        self._n = box.dimension * ones

    def centroid(self, simplex: Simplex) -> Array:
        """Return x̄, the mean of every vertex but the worst."""
        return np.add.reduce(simplex.x[:-1]) / self._n

    def move(self, simplex: Simplex) -> Event:
        """Reflect, expand, contract or shrink once, and return the step with its new simplex."""
        centroid = self.centroid(simplex)
        best, second_worst, worst = simplex.values[0], simplex.values[-2], simplex.values[-1]
        x_worst = simplex.points[-1].x

        _, f_reflected, _ = reflected = self._trial("reflect", centroid, x_worst)
        if f_reflected < best:  # (c)
            _, f_expanded, _ = expanded = self._trial("expand", centroid, x_worst)
            if f_expanded < f_reflected:
                return Event("expand", simplex.with_worst_replaced(*expanded), centroid)
        if f_reflected < second_worst:  # (b)
            return Event("reflect", simplex.with_worst_replaced(*reflected), centroid)
        if f_reflected < worst:  # (d)
            _, f_contracted, _ = contracted = self._trial("contract_outside", centroid, x_worst)
            if f_contracted <= f_reflected:
                return Event("contract_outside", simplex.with_worst_replaced(*contracted), centroid)
        else:  # (e)
            _, f_contracted, _ = contracted = self._trial("contract_inside", centroid, x_worst)
            if f_contracted < worst:
                return Event("contract_inside", simplex.with_worst_replaced(*contracted), centroid)
        return Event("shrink", self._shrink(simplex), centroid)  # (f)

    def _trial(
        self, role: Kind, centroid: Array, worst: Array
    ) -> tuple[Point, float, float | None]:
        """Evaluate x(δ). Return the point, its value, and the factor by which it would scale the
        volume.

        The factor is None where it is not known.
        """
        one_plus_delta, delta, stretch = self._coefficients[role]
        x = one_plus_delta * centroid - delta * worst  # x(δ)
        point, value = self._objective.evaluate(role, x)
        # Taking x(δ) multiplies the volume by |δ|, unless a bound has moved the point.
        return point, value, stretch if point.x.tobytes() == x.tobytes() else None

    def _shrink(self, simplex: Simplex) -> Simplex:
        """Move every vertex towards the best one. Kelley's printed formula has the wrong sign."""
        best = simplex.points[0]
        targets = best.x + self._shrinkage * (simplex.x[1:] - best.x)
        moved = [self._objective.evaluate("shrink", x) for x in targets]
        return Simplex.sorted([(best, simplex.values[0]), *moved])
