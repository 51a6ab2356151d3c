"""The list of local optima, which is the method's answer."""

import math
from dataclasses import dataclass

import numpy as np

from .box import COARSE, Box
from .decision import Decision
from .options import Options
from .penalty import Penalty
from .point import Point
from .types import Array, Doubt, frozen


@dataclass(frozen=True, slots=True, eq=False)
class Optimum:
    """A point where a search converged. One that is not `confirmed` is only possibly an optimum."""

    x: Array
    fun: float
    constraints: tuple[float, ...]
    feasible: bool
    confirmed: bool
    evaluation: int  # the evaluation that found it, counted from 0


class Optima:
    def __init__(self, box: Box, penalty: Penalty, options: Options) -> None:
        self._box = box
        self._penalty = penalty
        self._feasibility_tol = options.feasibility_tol
        # Two searches into one minimum end a few εs1 apart, and must count as the same.
        self.same_point_tol = max(options.same_point_tol, 10 * options.small_tol)
        self._heeds_own_size = options.scaled_restarts
        self.points: list[Point] = []
        self.entries: tuple[Optimum, ...] = ()  # in order of discovery
        self.doubts: list[Doubt | None] = []
        # Every place where a search has saved something, and its entry: a plateau has many places.
        self._x = np.empty((0, len(box.low)))
        self._entry_at: list[int] = []

    def find(self, x: Array, within: Array | None = None) -> int | None:
        """The saved optimum at `x`, if there is one. `within` is a distance along each axis."""
        if not self.points:
            return None
        if within is None and self._heeds_own_size:
            own = COARSE * np.maximum(abs(x), 1) * self.same_point_tol / Options.same_point_tol
            within = np.minimum(self.same_point_tol * self._box.width, own)
        if within is None:
            distances, limit = self._box.distance(self._x, x), self.same_point_tol
        else:
            distances, limit = (abs(self._x - x) / (within + 1e-300)).max(axis=1), 1.0
        nearest = int(distances.argmin())
        return self._entry_at[nearest] if distances[nearest] <= limit else None

    def are_same(self, x: Array, other: Array) -> bool:
        return bool(self._box.distance(x, other) <= self.same_point_tol)

    def value(self, index: int) -> float:
        return self._penalty.value(self.points[index])

    def add(self, point: Point, decision: Decision) -> int | None:
        if self._penalty.value(point) == math.inf:
            return None
        index = self._plateau_at(point.f) if decision.doubt == "level" else None
        if index is None:
            index = len(self.points)
            self.points.append(point)
            self.doubts.append(decision.doubt)
            self.entries += (self._entry(point, decision.saved == "confirmed"),)
        self._x = np.vstack([self._x, point.x])
        self._entry_at.append(index)
        return index

    def revisit(self, index: int, point: Point, decision: Decision) -> None:
        """Keep the better of the two points, and any confirmation."""
        self.points[index] = better = min(self.points[index], point, key=self._penalty.value)
        confirmed = decision.saved == "confirmed" or self.entries[index].confirmed
        self.doubts[index] = None if confirmed else decision.doubt or self.doubts[index]
        entry = self._entry(better, confirmed)
        self.entries = (*self.entries[:index], entry, *self.entries[index + 1 :])
        self._x[self._entry_at.index(index)] = better.x

    def _plateau_at(self, f: float) -> int | None:
        levels = (i for i, doubt in enumerate(self.doubts) if doubt == "level")
        return next((i for i in levels if self.points[i].f == f), None)

    def best_first(self) -> tuple[Optimum, ...]:
        """Feasible ones lead; within each group, by L at today's λ."""
        order = sorted(
            range(len(self.points)),
            key=lambda i: (not self.entries[i].feasible, self.value(i)),
        )
        return tuple(self.entries[i] for i in order)

    def _entry(self, point: Point, confirmed: bool) -> Optimum:
        feasible = point.is_feasible(self._feasibility_tol)
        return Optimum(frozen(point.x), point.f, point.g, feasible, confirmed, point.index)
