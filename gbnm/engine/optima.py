"""The list of local optima, which is the method's answer."""

import math
from dataclasses import dataclass

import numpy as np

from .evaluation.penalty import Penalty
from .options import Options
from .restarts.decision import Decision
from .space.box import COARSE, Box
from .space.point import Point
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


def same_point_tol(options: Options) -> float:
    """Return the share of the box within which two points count as the same.

    It is at least 10 εs1, because two searches into one minimum end a few εs1 apart.
    """
    return max(options.same_point_tol, 10 * options.small_tol)


class Optima:
    """The optima saved so far. `points`, `entries` and `doubts` each have an item for every one."""

    def __init__(self, box: Box, penalty: Penalty, options: Options) -> None:
        self._box = box
        self._penalty = penalty
        self._feasibility_tol = options.feasibility_tol
        self.same_point_tol = same_point_tol(options)
        self._compares_at_own_scale = options.gradient_steps
        self.points: list[Point] = []
        self.entries: tuple[Optimum, ...] = ()  # in order of discovery
        self.doubts: list[Doubt | None] = []
        # Every place that a search has saved, and the index of its optimum. These differ from
        # `points` on a plateau, where many places share one optimum.
        self._x = np.empty((0, len(box.low)))
        self._entry_at: list[int] = []
        self._plateaus: set[int] = set()  # the optima that were saved on level ground

    def find(self, x: Array, within: Array | None = None) -> int | None:
        """Return the index of the saved optimum at `x`, or None.

        `within` gives a distance along each axis, to use in place of `same_point_tol`.
        """
        if not self.points:
            return None
        if within is None and self._compares_at_own_scale:
            # In a very wide box, a share of the box would merge minima that are far apart.
            own = COARSE * np.maximum(abs(x), 1) * self.same_point_tol / Options.same_point_tol
            within = np.minimum(self.same_point_tol * self._box.width, own)
        if within is None:
            distances, limit = self._box.distance(self._x, x), self.same_point_tol
        else:
            distances, limit = (abs(self._x - x) / (within + 1e-300)).max(axis=1), 1.0
        nearest = int(distances.argmin())
        return self._entry_at[nearest] if distances[nearest] <= limit else None

    def are_same(self, x: Array, other: Array) -> bool:
        """Whether two points are close enough to count as one."""
        return bool(self._box.distance(x, other) <= self.same_point_tol)

    def value(self, index: int) -> float:
        """Return an optimum's penalised value L at the current λ."""
        return self._penalty.value(self.points[index])

    def add(self, point: Point, decision: Decision) -> int | None:
        """Save a point and return its optimum's index, or None if its value is undefined or +inf.

        A point on a plateau that is already listed joins that entry.
        """
        if self._penalty.value(point) == math.inf:
            return None
        index = self._plateau_at(point.f) if decision.doubt == "level" else None
        if index is None:
            index = self.append(point, decision.saved == "confirmed", decision.doubt)
        else:
            self._add_place(point.x, index)
        if decision.doubt == "level":
            self._plateaus.add(index)
        return index

    def append(self, point: Point, confirmed: bool, doubt: Doubt | None = None) -> int:
        """List a point as a new optimum, and return its index."""
        index = len(self.points)
        self.points.append(point)
        self.doubts.append(doubt)
        self.entries += (self._entry(point, confirmed),)
        self._add_place(point.x, index)
        return index

    def _add_place(self, x: Array, index: int) -> None:
        self._x = np.vstack([self._x, x])
        self._entry_at.append(index)

    def revisit(self, index: int, point: Point, decision: Decision) -> None:
        """Update an optimum that a search has met again, keeping the better of the two points.

        It gains a star if the decision confirms it, and loses one if the decision has a doubt.
        """
        self.points[index] = better = min(self.points[index], point, key=self._penalty.value)
        keeps_star = self.entries[index].confirmed and not decision.doubt
        confirmed = decision.saved == "confirmed" or keeps_star
        self.doubts[index] = None if confirmed else decision.doubt or self.doubts[index]
        if decision.saved == "possible" and decision.doubt == "level":
            self._plateaus.add(index)
        entry = self._entry(better, confirmed)
        self.entries = (*self.entries[:index], entry, *self.entries[index + 1 :])
        self._x[self._entry_at.index(index)] = better.x

    def _plateau_at(self, f: float) -> int | None:
        """Return the index of the listed plateau whose value is exactly `f`, or None."""
        return min((i for i in self._plateaus if self.points[i].f == f), default=None)

    def best_first(self) -> tuple[Optimum, ...]:
        """Return the optima, feasible ones first, each group sorted by L at the current λ."""
        order = sorted(
            range(len(self.points)),
            key=lambda i: (not self.entries[i].feasible, self.value(i)),
        )
        return tuple(self.entries[i] for i in order)

    def _entry(self, point: Point, confirmed: bool) -> Optimum:
        feasible = point.is_feasible(self._feasibility_tol)
        return Optimum(frozen(point.x), point.f, point.g, feasible, confirmed, point.index)
