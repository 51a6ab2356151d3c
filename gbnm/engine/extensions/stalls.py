"""Ending a search that stands still against its constraints, where a simplex is slow to flatten."""

import math

from ..decision import Decision
from ..events import Event, SearchEnd, SearchStart
from ..point import Point
from .hooks import Extension
from .ruler import Ruler

_PATIENCE = 10  # evaluations a vertex
_TRIFLE = 1e-9  # of the value
_CREEP, _PATIENCE_WITH_CREEP = 1e-4, 30  # of the box; evaluations a vertex
_UPHELD = 1e-7  # of the value: the most that a test may gain and yet confirm its start


class Stalls(Extension):
    """It may only be stuck in a crease, so a small test follows, and that must stall there too."""

    def begin_search(self, start: SearchStart) -> SearchStart:
        self._tested = start.reused if start.kind == "small_test" else None
        self._ruler = Ruler(self.work.box, start)
        self._value, self._since = math.inf, 0
        self._anchor: Point | None = None
        return start

    def end_early(self, event: Event) -> SearchEnd | None:
        objective, options, best = self.work.objective, self.work.options, event.simplex.points[0]
        leads = best is objective.best and best.is_feasible(options.feasibility_tol)
        if not (options.explore_tol and best.g and leads):
            return None
        if best.f < self._value - _TRIFLE * abs(best.f):
            self._value, self._since = best.f, objective.nfev
        if not self._anchor or self._ruler.distance(self._anchor.x, best.x) > _CREEP:
            self._anchor = best
        vertices = len(event.simplex.points)
        is_still = (
            objective.nfev - self._since > _PATIENCE * vertices
            or objective.nfev - self._anchor.index > _PATIENCE_WITH_CREEP * vertices
        )
        return SearchEnd(event, ended_by=self) if is_still else None

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        if end.ended_by is not self:
            return decision
        facts, known = decision.facts, decision.optimum
        if facts.known:
            return Decision("stalled", "nothing", "probabilistic_restart", facts, known)
        if self._is_upheld(end.event.simplex.points[0]):
            return Decision("stalled", "confirmed", "probabilistic_restart", facts, known)
        return Decision("stalled", "nothing", "small_test", facts, known)

    def _is_upheld(self, best: Point) -> bool:
        return bool(self._tested and self._tested.f - best.f <= _UPHELD * abs(best.f))
