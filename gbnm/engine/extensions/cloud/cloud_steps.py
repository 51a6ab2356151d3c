"""Cloud steps: on a rough landscape, where a simplex is caught by every ripple, CMA-ES leads."""

import math

from ...optimality.precision import Precision
from ...restarts.decision import Decision
from ...search.events import Event, SearchStart
from ...space.point import Point
from ...space.simplex import Simplex
from ...workspace import Workspace
from ..hooks import Extension
from .cloud import Cloud

# In a smooth bowl, the spread of a simplex's values falls as the square of its size. A search finds
# the landscape rough if it has fallen by less than this power, once the size has shrunk so far.
_ROUGH_POWER, _SHRINKAGE_TO_JUDGE = 1.45, 20
_ROUGH_SHARE = 0.35  # of the searches must find it so; on a smooth landscape one in ten does

# The clouds' share of the evaluations. It halves with each one that fails to reach the best value.
_MOST_SHARE, _LEAST_SHARE = 0.7, 0.05
_NARROW = 0.02  # of the box: a cloud this small has chosen its basin


class CloudSteps(Extension):
    """Begins some searches with a cloud. The simplex collects its best points, and then goes on."""

    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self._judged = self._found_rough = 0  # searches
        self._spent = self._failures = 0
        self._ends: list[Point] = []  # where clouds have led

    def begin_search(self, start: SearchStart) -> None:
        objective = self.work.objective
        share = max(_LEAST_SHARE, _MOST_SHARE * 0.5**self._failures)
        self._is_due = (
            start.kind in ("probabilistic_restart", "nearby_restart")
            and self._found_rough > _ROUGH_SHARE * self._judged
            and self._spent <= share * objective.nfev
        )
        self._incumbent = objective.best
        self._cloud: Cloud | None = None
        self._first: tuple[float, float] | None = None  # the simplex's size and spread
        self._is_rough: bool | None = None  # what this search has found, if anything yet
        self._may_judge = True

    def propose(self, simplex: Simplex) -> Event | None:
        """Take a generation of the cloud, if this search has one. Constraints rule it out."""
        if simplex.points[0].g or not math.isfinite(simplex.values[0]):
            return None
        if self._may_judge and not self._cloud:
            self._judge_spread(simplex)
        if not self._is_due:
            return None
        self._cloud = self._cloud or Cloud(self.work, simplex.x[0])
        for point, value in self._cloud.step():
            simplex = simplex.with_point_if_better(point, value)
        self._is_due = self._is_promising(self._cloud, simplex.values[0])
        return Event("cloud", simplex)

    def review(self, event: Event, before: Simplex) -> None:
        if event.kind == "stencil":  # its size and spread say nothing about the landscape
            self._may_judge = False
        elif (
            event.kind == "rebuild"
        ):  # gradient steps have failed, and again the first search reacts
            self._is_rough = True
            self._is_due = not self._cloud and self._incumbent is None

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        """Count what this search found out about the landscape, and whether its cloud paid."""
        work, best = self.work, simplex.points[0]
        if decision.doubt == "level":
            self._is_rough = True
        self._judged += self._is_rough is not None
        self._found_rough += bool(self._is_rough)
        if self._cloud:
            self._spent += work.objective.nfev - work.fresh_start
            is_new, incumbent = not decision.facts.known, self._incumbent
            self._ends += [best] * is_new
            trails = incumbent and Precision.of(work).trails(best, incumbent)
            has_paid = is_new and not trails and not self._cloud.is_smooth
            self._failures = 0 if has_paid else self._failures + 1

    def _judge_spread(self, simplex: Simplex) -> None:
        """Apply the power law. The run's first search turns to a cloud as soon as it fails."""
        size, spread = self.work.tests.size(simplex), simplex.values[-1] - simplex.values[0]
        if self._first is None:
            self._first = (size, spread) if size > 0 and spread < math.inf else None
        elif size * _SHRINKAGE_TO_JUDGE <= self._first[0]:
            self._may_judge = False
            self._is_rough = spread > self._first[1] * (size / self._first[0]) ** _ROUGH_POWER
            self._is_due = self._is_rough and self._incumbent is None

    def _is_promising(self, cloud: Cloud, value: float) -> bool:
        """Whether the cloud should go on: it can still win, and is on its way to somewhere new."""
        gap = value - self._incumbent.f if self._incumbent else 0.0
        if cloud.is_smooth or cloud.is_stuck or gap > cloud.spread:
            return False
        box, cma = self.work.box, cloud.cma
        reach = 2 * cma.size * math.sqrt(box.dimension)
        return cma.size >= _NARROW or not any(
            end.f <= value and math.dist(box.to_unit(end.x), cma.m) < reach for end in self._ends
        )
