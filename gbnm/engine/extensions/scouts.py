"""Paying for a few single points, so as not to pay for a whole search in the wrong place."""

import math
from collections import deque

import numpy as np

from ..decision import Decision
from ..events import SearchEnd, SearchStart
from ..point import Point
from ..simplex import regular_vertices
from ..types import Array
from ..workspace import Workspace
from .other_starts import FEW_OPTIMA, OnRuggedGround

_MOST_REMEMBERED = 1000
_NEIGHBOURS = 1.5  # scouts in a ball of the critical radius, on average
_SMALLER = 0.35  # basins are small where there are many
_EQUAL = 1e-3  # of the best value
_MOSTLY = 0.6


class Scouts(OnRuggedGround):
    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self._scouts: deque[Point] = deque(maxlen=_MOST_REMEMBERED)
        self._ends: deque[Point] = deque(maxlen=_MOST_REMEMBERED)
        self._used: set[Point] = set()
        self._repeats = 0  # scouted searches in a row that ended at a known optimum
        self._turns_to_sit_out = 0

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        self._ends.append(end.event.simplex.points[0])
        if decision.facts.began_as == "scouted_restart":
            self._repeats = self._repeats + 1 if decision.facts.known else 0
            self._turns_to_sit_out = self._repeats
        return super().amend(decision, end)

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        if not (last and self.is_rugged):
            return None
        if self._turns_to_sit_out and not self._are_optima_equal():
            self._turns_to_sit_out -= 1  # low ground is used up, and φ finds the higher basins
            return None
        box, count = self.work.box, self.work.options.scouts
        places = box.from_unit(self.work.starts.rng.random((count, box.dimension)))
        return SearchStart("scouted_restart", places)

    def begin_search(self, start: SearchStart) -> SearchStart:
        if start.kind != "scouted_restart":
            return start
        size = self.work.starts.random_size()
        if self._are_optima_equal():
            origin, size = self._behind_a_hill(start.vertices), _SMALLER * size
        else:
            origin = self._lowest_of_its_area(start.vertices)
            size = min(size, _SMALLER * self._critical_radius())
        return start._replace(
            vertices=regular_vertices(origin.x, size, self.work.box), reused=origin
        )

    def _are_optima_equal(self) -> bool:
        """Then a low value says nothing, and only a new basin counts."""
        values = np.array([point.f for point in self.work.optima.points])
        if len(values) <= FEW_OPTIMA:
            return False
        return bool(np.isclose(values, values.min(), rtol=_EQUAL, atol=0).mean() > _MOSTLY)

    def _behind_a_hill(self, places: Array) -> Point:
        """Ursem's hill-valley test, with one point halfway to the nearest better optimum."""
        objective, optima = self.work.objective, self.work.optima
        known = np.array([point.x for point in optima.points])
        values = np.array(list(map(objective.penalty.value, optima.points)))
        for x in places:
            scout, value = objective.evaluate("scout", x)
            better = known[values < value]
            if not len(better):
                break
            nearest = better[np.linalg.norm(self.work.box.scale(better - x), axis=1).argmin()]
            if objective.evaluate("scout", (x + nearest) / 2)[1] > value:
                break
        return scout

    def _lowest_of_its_area(self, places: Array) -> Point:
        """As in multi-level single linkage: the best scout so far with no better point near it."""
        objective = self.work.objective
        self._scouts += [objective.evaluate("scout", x)[0] for x in places]
        points = [*self._scouts, *self._ends]
        unit = self.work.box.to_unit(np.array([point.x for point in points]))
        values = np.array(list(map(objective.penalty.value, points)))
        order = values[: len(self._scouts)].argsort().tolist()
        unused, radius = [i for i in order if points[i] not in self._used], self._critical_radius()

        def is_alone(i: int) -> bool:
            return not (np.linalg.norm(unit[values < values[i]] - unit[i], axis=1) < radius).any()

        origin = points[next(filter(is_alone, unused), unused[0])]
        self._used.add(origin)
        return origin

    def _critical_radius(self) -> float:
        n = self.work.box.dimension
        log_volume = math.log(_NEIGHBOURS / len(self._scouts))
        return math.exp((log_volume + math.lgamma(1 + n / 2)) / n) / math.sqrt(math.pi)
