"""Polishing only what can win, and listing only what has been shown to be a minimum."""

import math

from ..decision import Decision, Facts
from ..events import Event, SearchEnd, SearchStart
from ..point import Point
from ..simplex import Simplex
from ..types import Rule, Saved
from ..workspace import Workspace
from .hooks import Extension
from .model_steps import ModelSteps
from .ruler import Ruler

# Closing in on a minimum rarely gains more than this many spreads of the simplex's values,
SPREADS_OF_HOPE = 5
_GAINS_OF_HOPE = 50  # or this many times what a trusted model expects.
_TRIFLE = 1e-8  # of what the search has gained
_TIE = 1e-6  # of the best value; so low a point is no slope, however narrow its valley
_WALLS = 10  # times its lag behind the best point

# Shares of εx
_SETTLED_SIZE, _SETTLED_STEP = 2, 0.05
_PROVEN_SIZE = 0.01  # where no model fits, a simplex must close in this far, and stay put
_SAME_UNPOLISHED = 1 / 6

_WORTH_LISTING = 8  # behind this many optima, a search is not kept on to prove itself,
_MOST_FOR_PROOFS = 0.1  # nor once long proofs have taken this share of the evaluations.
_FREE_FOR_A_PROOF = 6  # evaluations a vertex


class Shortcuts(Extension):
    def __init__(self, work: Workspace, model: ModelSteps | None) -> None:
        super().__init__(work)
        self._model = model
        self._outcome: tuple[Rule, Saved] | None = None
        self._spent_on_proofs = 0

    def begin_search(self, start: SearchStart) -> SearchStart:
        self._ruler = Ruler(self.work.box, start)
        self._rival = self.work.objective.best  # of the searches before this one
        self._anchor: Point | None = None  # the best vertex when the simplex fell under εx
        self._height: float | None = None  # the worst value of its first whole simplex
        self._calm_steps = 0
        return start

    def end_early(self, event: Event) -> SearchEnd | None:
        is_due = self.work.options.explore_tol and event.kind not in ("oriented_restart", "cloud")
        self._outcome = self._shortcut(event.simplex) if is_due else None
        return SearchEnd(event, ended_by=self) if self._outcome else None

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        simplex, options, facts = end.event.simplex, self.work.options, decision.facts
        if end.ended_by is self and self._outcome:
            (rule, saved), known = self._outcome, decision.optimum
            if rule == "outclassed":
                reach = _SAME_UNPOLISHED * options.explore_tol * self._ruler.units(simplex.x[0])
                known = self.work.optima.find(simplex.x[0], reach)
            facts = Facts(facts.began_as, known=known is not None, on_bound=facts.on_bound)
            saved = "nothing" if facts.known else saved
            return Decision(rule, saved, "probabilistic_restart", facts, known)
        # With a coarse tolerance, εs1 is only the limit of polishing, and flatness comes first.
        # A simplex that has closed in to a single point has found an optimum then, not a plateau.
        is_polished = decision.rule == "T4" and self._ruler.size(simplex.x) < options.same_point_tol
        return (
            decision._replace(saved="confirmed") if is_polished and not facts.on_bound else decision
        )

    def _shortcut(self, simplex: Simplex) -> tuple[Rule, Saved] | None:
        options, rival, value = self.work.options, self._rival, simplex.values[0]
        if self._height is None and simplex.values[-1] < math.inf:
            self._height = simplex.values[-1]
        if rival is None or self._height is None or not rival.is_feasible(options.feasibility_tol):
            return None
        lag, trifle = value - rival.f, _TRIFLE * (self._height - value)
        if rival.g:  # a penalty can make the first simplex arbitrarily high
            trifle = min(trifle, _TRIFLE * (abs(value) + abs(lag)))
        if lag < -trifle:  # it leads, so it is polished to the end
            return None
        size = self._ruler.size(simplex.x)
        gain, is_tie = self._gain_left(simplex, size), lag <= _TIE * abs(rival.f)
        if gain is not None and (
            is_tie or self._is_clear(simplex, lag if lag > trifle else math.inf)
        ):
            if gain <= trifle and simplex.points[0].is_feasible(options.feasibility_tol):
                return "settled", "confirmed"
            if lag > _GAINS_OF_HOPE * gain and not rival.g:  # in a crease it creeps on unseen
                return "outclassed", "possible"
        self._anchor = self._anchor or simplex.points[0] if size < options.explore_tol else None
        if self._anchor and lag > SPREADS_OF_HOPE * (simplex.values[-1] - value):
            saved = self._proof(simplex, size, lag, self._anchor)
            return ("outclassed", saved) if saved else None
        return None

    def _gain_left(self, simplex: Simplex, size: float) -> float | None:
        """Once the model has been right, and twice running sees its minimum a short step away."""
        model, tolerance = self._model, self.work.options.explore_tol
        if model is None or (outlook := model.look_ahead(simplex)) is None:
            return None
        is_close = self._ruler.distance(outlook.x, simplex.x[0]) < _SETTLED_STEP * tolerance
        is_calm = is_close and outlook.is_minimum and model.fit.is_trusted
        self._calm_steps = self._calm_steps + 1 if is_calm else 0
        return outlook.gain if self._calm_steps >= 2 and size < _SETTLED_SIZE * tolerance else None

    def _is_clear(self, simplex: Simplex, lag: float) -> bool:
        """Not in a valley. From points far up its walls, a bend in one looks like a bowl."""
        if self._model is None:
            return True
        best, fit = simplex.points[0], self._model.fit
        return fit.highest_value - best.f < _WALLS * lag and not fit.is_in_a_valley(best)

    def _proof(self, simplex: Simplex, size: float, lag: float, anchor: Point) -> Saved | None:
        """What a search that cannot win is saved as; None while it should go on to find out."""
        objective, tolerance = self.work.objective, self.work.options.explore_tol
        ahead = sum(point.f < simplex.values[0] for point in self.work.optima.points)
        if ahead >= _WORTH_LISTING:
            return "nothing"
        if objective.nfev - anchor.index > _FREE_FOR_A_PROOF * len(simplex.points):
            if self._spent_on_proofs > _MOST_FOR_PROOFS * objective.nfev:
                return "nothing"
            self._spent_on_proofs += len(objective.trials)
        if size >= _PROVEN_SIZE * tolerance or not self._is_clear(simplex, lag):
            return None
        has_stayed = self._ruler.distance(anchor.x, simplex.x[0]) < tolerance / 3
        return "possible" if has_stayed else "nothing"
