"""Two reasons to leave a search before it converges."""

from ..additions import Additions
from ..decision import Decision, Facts
from ..events import Event, SearchEnd
from ..simplex import Simplex
from ..types import Rule, Saved

# Closing in on a minimum rarely gains more than this many spreads of the simplex's values.
SPREADS_OF_HOPE = 10


class Shortcuts(Additions):
    def end_early(self, event: Event) -> SearchEnd | None:
        is_move = event.kind != "oriented_restart"
        return SearchEnd(event, by=self) if is_move and self._shortcut(event.simplex) else None

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        if end.by is self and (found := self._shortcut(end.event.simplex)):
            rule, optimum = found
            facts = Facts(decision.facts.began_as, known=optimum is not None)
            saved: Saved = "possible" if optimum is None else "nothing"
            return Decision(rule, saved, "probabilistic_restart", facts, optimum)
        if decision.rule == "T4" and not decision.facts.on_bound and self._is_polished(end):
            return decision._replace(saved="confirmed")
        return decision

    def _is_polished(self, end: SearchEnd) -> bool:
        """With a coarse tolerance, εs1 is only the limit of polishing, and flatness comes first.

        A simplex that has closed in to a single point has found an optimum then, not a plateau.
        """
        options, size = self.work.options, self.work.examiner.size(end.event.simplex)
        return options.explore_tol > 0 and size < options.same_point_tol

    def _shortcut(self, simplex: Simplex) -> tuple[Rule, int | None] | None:
        """The rule that ends the search, if any, and the known optimum that it has come to."""
        options, optima, record = self.work.options, self.work.optima, self.work.objective.best
        assert record
        best, value, size = simplex.points[0], simplex.values[0], self.work.examiner.size(simplex)
        if size < options.abandon_tol:
            known = optima.find(best.x, within=options.abandon_tol)
            is_other = known is not None and optima.points[known] is not best
            if known is not None and is_other and value >= optima.value(known):
                return "abandoned", known
        hopeless = value - record.f > SPREADS_OF_HOPE * (simplex.values[-1] - value)
        if size < options.explore_tol and hopeless and record.is_feasible(options.feasibility_tol):
            return "outclassed", optima.find(best.x, within=size)
        return None
