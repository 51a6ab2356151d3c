"""Cloud steps: on a rough landscape, where a simplex is caught by every ripple, CMA-ES leads."""

import math

from ..decision import Decision
from ..events import Event, SearchStart
from ..point import Point
from ..simplex import Simplex
from ..workspace import Workspace
from .cloud import Cloud
from .hooks import Extension

_ROUGH_POWER, _SHRINKAGE_TO_JUDGE = 1.45, 20
_ROUGH_SHARE = 0.35
_TERRACE = 1e-3
_MOST_SHARE, _LEAST_SHARE = 0.7, 0.1
_TIE = 1e-6
_NARROW = 0.02
_RESTARTS = ("probabilistic_restart", "nearby_restart")
MANY = 1000


class CloudSteps(Extension):
    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self._votes: list[bool] = []
        self._spent = self._failures = 0
        self._bottoms: list[Point] = []

    @property
    def _is_rough(self) -> bool:
        return (
            sum(self._votes) > _ROUGH_SHARE * len(self._votes)
            or len(self.work.optima.points) >= MANY
        )

    def begin_search(self, start: SearchStart) -> None:
        objective = self.work.objective
        share = max(_LEAST_SHARE, _MOST_SHARE * 0.5**self._failures)
        is_affordable = self._spent <= share * objective.nfev
        self._is_due = self._is_rough and is_affordable and start.kind in _RESTARTS
        self._incumbent = objective.best
        self._cloud: Cloud | None = None
        self._first: tuple[float, float] | None = None
        self._is_judged = False
        self._began = objective.nfev

    def propose(self, simplex: Simplex) -> Event | None:
        if simplex.points[0].g or not math.isfinite(simplex.values[0]):
            return None
        if not self._cloud and self._is_first_on_rough_ground(simplex):
            self._is_due = True
        if not self._is_due:
            return None
        self._cloud = self._cloud or Cloud(self.work, simplex.x[0])
        for point, value in self._cloud.step():
            simplex = simplex.with_point_if_better(point, value)
        self._is_due = self._has_a_future(self._cloud, simplex.values[0])
        return Event("cloud", simplex)

    def review(self, event: Event, before: Simplex) -> None:
        if event.kind == "stencil":
            self._is_judged = True

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        incumbent = self._incumbent
        if decision.doubt == "level" or decision.rule == "stalled":
            self._votes.append(True)
        if self._cloud:
            self._spent += self.work.objective.nfev - self._began
            is_new = not decision.facts.known
            if is_new:
                self._bottoms.append(simplex.points[0])
            tie = _TIE * max(abs(simplex.values[0]), self._first[1] if self._first else 0)
            has_paid = incumbent is None or (is_new and simplex.values[0] <= incumbent.f + tie)
            self._failures = 0 if has_paid and not self._cloud.is_smooth else self._failures + 1

    def _is_first_on_rough_ground(self, simplex: Simplex) -> bool:
        if self._is_judged:
            return False
        size, spread = self.work.tests.size(simplex), simplex.values[-1] - simplex.values[0]
        if self._first is None and size > 0 and spread < math.inf:
            self._first = (size, spread)
        if self._first is None or size * _SHRINKAGE_TO_JUDGE > self._first[0]:
            return False
        self._is_judged = True
        self._votes.append(spread > self._first[1] * (size / self._first[0]) ** _ROUGH_POWER)
        return self._is_rough and self._incumbent is None

    def _has_a_future(self, cloud: Cloud, value: float) -> bool:
        gap = value - self._incumbent.f if self._incumbent else 0
        if cloud.is_smooth or cloud.is_stuck or gap > cloud.spread:
            return False
        box, cma = self.work.box, cloud.cma
        reach = 2 * cma.size * math.sqrt(box.dimension)
        return cma.size >= _NARROW or not any(
            bottom.f <= value and math.dist(box.to_unit(bottom.x), cma.m) < reach
            for bottom in self._bottoms
        )
