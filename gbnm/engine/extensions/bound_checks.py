"""Whether a bound really holds a point: one small step inwards, in place of the small test."""

import numpy as np

from ..decision import Decision
from ..events import Event, SearchEnd, SearchStart
from ..simplex import Simplex
from ..types import Array, Rule
from .hooks import Extension
from .ruler import Ruler

_NEAR = 0.02  # a simplex this small is checked, and a check stands for this distance
_STEP = 1e-3


class BoundChecks(Extension):
    def begin_search(self, start: SearchStart) -> SearchStart:
        self._ruler = Ruler(self.work.box, start)
        self._checked_at: Array | None = None
        self._held = np.zeros(len(self.work.box.low), dtype=bool)  # the axes that passed
        return start

    def propose(self, simplex: Simplex) -> Event | None:
        x, objective = simplex.x[0], self.work.objective
        inwards = self.work.box.inwards(x)
        if not inwards.any() or self._is_held(x):
            return None
        if not (self._is_corner(x) or self._ruler.size(simplex.x) < _NEAR):
            return None
        axes, value = np.flatnonzero(inwards), simplex.values[0]
        steps = np.diag(_STEP * inwards * np.nan_to_num(self._ruler.units(x), posinf=0))[axes]
        probes = [objective.evaluate("probe", x + step) for step in steps]
        self._checked_at, self._held = x, inwards != 0
        for point, found in probes:
            if found < value:
                self._checked_at = None
                simplex = simplex.with_worst_replaced(point, found, None)
        return Event("probe", simplex)

    def end_early(self, event: Event) -> SearchEnd | None:
        """In a corner there is nowhere else to look, unless constraints hide a way."""
        best = event.simplex.points[0]
        if event.kind != "probe" or best.g or not self.work.options.bound_checks:
            return None
        return (
            SearchEnd(event, ended_by=self)
            if self._is_corner(best.x) and self._is_held(best.x)
            else None
        )

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        simplex, facts = end.event.simplex, decision.facts
        if end.ended_by is self and facts.known:
            return decision._replace(rule="held")
        if not facts.on_bound or facts.known or not self._is_held(simplex.x[0]):
            return decision
        has_closed_in = self._ruler.size(simplex.x) < self.work.options.same_point_tol
        if end.ended_by is self or (decision.rule in ("T4", "T6") and has_closed_in):
            rule: Rule = "held" if end.ended_by is self or decision.rule == "T6" else "T4"
            return Decision(rule, "confirmed", "probabilistic_restart", facts, decision.optimum)
        return decision

    def _is_corner(self, x: Array) -> bool:
        return np.count_nonzero(self.work.box.inwards(x)) == self.work.box.dimension

    def _is_held(self, x: Array) -> bool:
        if self._checked_at is None or self._ruler.distance(self._checked_at, x) > _NEAR:
            return False
        return bool(self._held[self.work.box.inwards(x) != 0].all())
