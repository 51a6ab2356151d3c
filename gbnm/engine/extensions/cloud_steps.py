"""When a cloud leads a search: on rough ground, where a simplex is caught by every ripple."""

import math

from ..decision import Decision
from ..events import Event, SearchEnd, SearchStart
from ..point import Point
from ..simplex import Simplex
from ..workspace import Workspace
from .cloud_walk import CloudWalk
from .hooks import Extension

# In a smooth bowl a simplex's spread falls as its size squared; on rough ground, by a lower power.
_ROUGH_POWER, _SHRINKAGE_TO_JUDGE = 1.45, 20
_ROUGH_SHARE = 0.35  # of the searches; on smooth ground one in ten is mistaken
_TERRACE = 1e-3  # a simplex that is flat at this size stands on one

# The clouds' share of the evaluations. It halves with each that fails to reach the best value.
_MOST_SHARE, _LEAST_SHARE = 0.7, 0.1
_TIE = 1e-6
_NARROW = 0.02  # of the box: a cloud has chosen its basin
_RESTARTS = ("probabilistic_restart", "nearby_restart", "scouted_restart")


class CloudSteps(Extension):
    """The simplex keeps the best points meanwhile, and goes on from them when the cloud is done."""

    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self._verdicts: list[bool] = []  # whether each search found its ground rough
        self._spent = self._failures = 0
        self._bottoms: list[Point] = []  # where clouds have led

    @property
    def _is_rough(self) -> bool:
        return sum(self._verdicts) > _ROUGH_SHARE * len(self._verdicts)

    def begin_search(self, start: SearchStart) -> SearchStart:
        objective = self.work.objective
        share = max(_LEAST_SHARE, _MOST_SHARE * 0.5**self._failures)
        is_affordable = self._spent <= share * objective.nfev
        self._is_due = self._is_rough and is_affordable and start.kind in _RESTARTS
        self._rival = objective.best  # of the searches before this one
        self._walk: CloudWalk | None = None
        self._first: tuple[float, float] | None = None  # size and spread
        self._is_judged = False
        return start

    def propose(self, simplex: Simplex) -> Event | None:
        if simplex.points[0].g or not math.isfinite(simplex.values[0]):
            return None
        if not self._walk and self._is_first_on_rough_ground(simplex):
            self._is_due = True
        if not self._is_due:
            return None
        self._walk = self._walk or CloudWalk(self.work, simplex.x[0])
        for point, value in self._walk.step():
            simplex = simplex.with_point_if_better(point, value)
        self._is_due = self._has_a_future(self._walk, simplex.values[0])
        return Event("cloud", simplex)

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        simplex, rival = end.event.simplex, self._rival
        if end.flat and self.work.tests.size(simplex) > _TERRACE:
            self._verdicts.append(True)
        if self._walk:
            self._spent += self.work.objective.nfev - self._walk.since
            is_new = decision.optimum is None
            if is_new:
                self._bottoms.append(simplex.points[0])
            tie = _TIE * max(abs(simplex.values[0]), self._first[1] if self._first else 0)
            has_paid = rival is None or (is_new and simplex.values[0] <= rival.f + tie)
            self._failures = 0 if has_paid and not self._walk.is_smooth else self._failures + 1
        return decision

    def _is_first_on_rough_ground(self, simplex: Simplex) -> bool:
        """Each search judges its ground once. Only the first turns to a cloud on the spot."""
        if self._is_judged:
            return False
        size, spread = self.work.tests.size(simplex), simplex.values[-1] - simplex.values[0]
        if self._first is None and size > 0 and spread < math.inf:
            self._first = (size, spread)
        if self._first is None or size * _SHRINKAGE_TO_JUDGE > self._first[0]:
            return False
        self._is_judged = True
        self._verdicts.append(spread > self._first[1] * (size / self._first[0]) ** _ROUGH_POWER)
        return self._is_rough and self._rival is None

    def _has_a_future(self, walk: CloudWalk, value: float) -> bool:
        if walk.is_smooth or walk.is_stuck or (self._rival and value - self._rival.f > walk.spread):
            return False
        box, cloud = self.work.box, walk.cloud
        reach = 2 * cloud.size * math.sqrt(box.dimension)
        return cloud.size >= _NARROW or not any(
            bottom.f <= value and math.dist(box.to_unit(bottom.x), cloud.centre) < reach
            for bottom in self._bottoms
        )
