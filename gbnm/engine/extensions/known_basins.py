"""Giving up a search that is falling into a known optimum."""

import numpy as np

from ..decision import Decision, Facts
from ..events import Event, SearchEnd, SearchStart
from ..simplex import Simplex
from ..workspace import Workspace
from .hooks import Extension
from .model import Bowl
from .model_steps import ModelSteps
from .ruler import Ruler

_MISFIT = 0.25  # of the simplex's height above the optimum, and of its spread
_NEAREST_BOWLS = 2


class KnownBasins(Extension):
    def __init__(self, work: Workspace, model: ModelSteps | None) -> None:
        super().__init__(work)
        self._model = model
        self._bowls: dict[int, Bowl] = {}  # by optimum: the model of the search that found it
        self._falling_into: int | None = None

    def begin_search(self, start: SearchStart) -> SearchStart:
        self._ruler = Ruler(self.work.box, start)
        self._places = np.array([point.x for point in self.work.optima.points])
        return start

    def end_early(self, event: Event) -> SearchEnd | None:
        is_due = self.work.options.abandon_tol and event.kind not in ("oriented_restart", "cloud")
        if not (is_due and len(self._places)):
            return None
        self._falling_into = self._known_optimum(event.simplex)
        return None if self._falling_into is None else SearchEnd(event, ended_by=self)

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        if end.ended_by is self:
            facts = Facts(decision.facts.began_as, known=True)
            return Decision(
                "abandoned", "nothing", "probabilistic_restart", facts, self._falling_into
            )
        is_new = decision.optimum is None and decision.saved != "nothing"
        if is_new and self._model and self._model.fit.bowl and self._model.fit.is_trusted:
            self._bowls[len(self.work.optima.points)] = self._model.fit.bowl
        return decision

    def _known_optimum(self, simplex: Simplex) -> int | None:
        optima, tolerance = self.work.optima, self.work.options.abandon_tol
        best, value = simplex.points[0], simplex.values[0]
        distances = self._ruler.distance(self._places, best.x)
        for index in distances.argsort()[:_NEAREST_BOWLS].tolist():
            if value < optima.value(index) or optima.points[index] is best:
                continue
            is_near = distances[index] <= tolerance and self._ruler.size(simplex.x) < tolerance
            if is_near or distances[index] == 0 or self._lies_in_bowl(simplex, index):
                return index
        # The bounds would put the next model step on the very point, to be paid for again.
        outlook = self._model and self._model.look_ahead(simplex)
        if outlook and (repeats := np.flatnonzero((self._places == outlook.x).all(axis=1))).size:
            return int(repeats[0])
        return None

    def _lies_in_bowl(self, simplex: Simplex, index: int) -> bool:
        """The optimum's own quadratic foretells the simplex's values, so this is its slope."""
        bowl = self._bowls.get(index)
        if bowl is None or len(bowl.models.c) > 1:
            return False
        errors = bowl.values(simplex.x) - simplex.values
        height = simplex.values[0] - self.work.optima.value(index)
        spread = simplex.values[-1] - simplex.values[0]
        return bool(abs(errors[0]) < _MISFIT * height and np.ptp(errors) < _MISFIT * spread)
