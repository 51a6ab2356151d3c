"""Steps that a search's model proposes between the Nelder-Mead moves."""

from ..events import Event, SearchStart
from ..simplex import Simplex
from ..types import Array, Kind
from ..workspace import Workspace
from .charts import LogChart
from .hooks import Extension
from .model import MANY_VARIABLES, LocalModel, Proposal

_RECHART_EVERY = 4  # steps a variable
_MOVE_EVERY = 4  # failures in a row
_ROUGH_GROUND = 0.12  # a lower share of model steps succeeds there, and moves do better


class ModelSteps(Extension):
    """A step that fails is followed by a move or a survey, either of which spreads the points."""

    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self.fit = LocalModel(work.box, None)
        work.objective.listeners.append(lambda point: self.fit.remember(point))

    def begin_search(self, start: SearchStart) -> SearchStart:
        self.fit = LocalModel(self.work.box, start.sizes)
        self._is_due = False
        self._failures = self._steps = 0
        self._outlook: tuple[Simplex, Proposal | None] | None = None
        return start

    def look_ahead(self, simplex: Simplex) -> Proposal | None:
        """What the next model step would try, if one is due."""
        if self._is_due and not (self._outlook and self._outlook[0] is simplex):
            self._outlook = (
                simplex,
                self.fit.propose(simplex, self.work.objective.penalty.weights),
            )
        return self._outlook[1] if self._is_due and self._outlook else None

    def propose(self, simplex: Simplex) -> Event | None:
        self._try_logarithms(simplex)
        proposal, was_due = self.look_ahead(simplex), self._is_due
        self._outlook, self._is_due = None, True
        if not was_due and self._should_survey():
            return self._try("survey", self.fit.least_known(simplex.x[0]), simplex)[0]
        if proposal is None or not proposal.is_worth_trying:
            return None
        event, value = self._try("model", proposal.x, simplex)
        event.predicted, gain = simplex.values[0] - proposal.gain, simplex.values[0] - value
        self.fit.judge(proposal, gain)
        self._is_due = gain > 0
        self._failures = 0 if gain > 0 else self._failures + 1
        return event

    def _try_logarithms(self, simplex: Simplex) -> None:
        box = self.work.box
        self._steps += 1
        if (
            self.work.options.scaled_restarts
            and self._steps % (_RECHART_EVERY * box.dimension) == 0
            and box.dimension < MANY_VARIABLES  # the model has points to spare
            and not simplex.points[0].g
        ):
            fit = self.fit.recharted(LogChart(box, simplex.x[0]))
            if fit is not self.fit:
                self.fit, self._outlook, self._failures = fit, None, 0

    def _should_survey(self) -> bool:
        """Moves spread the points well enough in few variables, but not in logarithms."""
        if not (self.work.options.survey_steps and self._failures % _MOVE_EVERY):
            return False
        is_smooth = self.fit.success_rate > _ROUGH_GROUND
        return isinstance(self.fit.chart, LogChart) or (
            is_smooth and self.work.box.dimension >= MANY_VARIABLES
        )

    def _try(self, kind: Kind, x: Array, simplex: Simplex) -> tuple[Event, float]:
        point, value = self.work.objective.evaluate(kind, x)
        return Event(kind, simplex.with_point_if_better(point, value)), value
