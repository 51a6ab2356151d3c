"""Early endings: giving up a search that can find nothing new, or nothing good."""

import numpy as np

from ..decision import Decision
from ..events import Event, SearchEnd, SearchStart
from ..simplex import Simplex
from ..workspace import Workspace
from .coordinates import coordinates_for
from .hooks import Extension
from .local_model import FittedQuadratic
from .model_steps import ModelSteps

MAX_GAIN_IN_SPREADS = 5
WORTH_LISTING = 8
_MISFIT = 0.25
_NEAREST_OPTIMA = 2


class EarlyEndings(Extension):
    def __init__(self, work: Workspace, model_steps: ModelSteps | None) -> None:
        super().__init__(work)
        self._model_steps = model_steps
        self._quadratics: dict[int, FittedQuadratic] = {}  # by the optimum that each was fitted at

    def begin_search(self, start: SearchStart) -> None:
        optima = self.work.optima
        self._coordinates = coordinates_for(self.work.box, start.sizes)
        self._places = np.array([point.x for point in optima.points])
        feasible = sorted(each.fun for each in optima.entries if each.feasible)
        self._incumbent = feasible[0] if feasible else np.inf
        self._last_listed = (
            feasible[WORTH_LISTING - 1] if len(feasible) >= WORTH_LISTING else np.inf
        )

    def end_search(self, event: Event, end: SearchEnd | None) -> SearchEnd | None:
        if end or not len(self._places) or event.kind in ("oriented_restart", "cloud"):
            return end
        options, simplex = self.work.options, event.simplex
        if options.abandon_tol and (optimum := self._known_optimum(simplex)) is not None:
            return SearchEnd(event, rule="abandoned", optimum=optimum)
        if options.explore_tol and event.kind not in ("stencil", "gradient", "curvature"):
            hope = simplex.values[0] - MAX_GAIN_IN_SPREADS * (
                simplex.values[-1] - simplex.values[0]
            )
            if hope > self._last_listed and self._coordinates.size(simplex.x) < options.explore_tol:
                return SearchEnd(event, rule="outclassed")
        return None

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        fit = self._model_steps and self._model_steps.model.fit
        if fit and decision.optimum is not None and decision.rule == "settled":
            self._quadratics.setdefault(decision.optimum, fit)

    def _known_optimum(self, simplex: Simplex) -> int | None:
        optima, tolerance = self.work.optima, self.work.options.abandon_tol
        best, value = simplex.points[0], simplex.values[0]
        distances = self._coordinates.distance(self._places, best.x)
        for index in distances.argsort()[:_NEAREST_OPTIMA].tolist():
            entry = optima.entries[index]
            if value < entry.fun or optima.points[index] is best or not entry.feasible:
                continue
            if entry.fun <= self._incumbent and not entry.confirmed:
                continue  # a second search that ends there is evidence
            is_near = (
                distances[index] <= tolerance and self._coordinates.size(simplex.x) < tolerance
            )
            if is_near or distances[index] == 0 or self._is_on_its_slope(simplex, index):
                return index
        return None

    def _is_on_its_slope(self, simplex: Simplex, index: int) -> bool:
        quadratic = self._quadratics.get(index)
        if quadratic is None or simplex.points[0].g:
            return False
        errors = quadratic.values(simplex.x) - simplex.values
        height = simplex.values[0] - self.work.optima.value(index)
        spread = simplex.values[-1] - simplex.values[0]
        return bool(abs(errors[0]) < _MISFIT * height and np.ptp(errors) < _MISFIT * spread)
