"""Early endings: giving up a search that will find nothing new, or nothing good enough to list.

The papers run every search to its end, and most of the budget goes on optima that are known
already. Giving up such searches is the idea of clustering methods, such as Rinnooy Kan and Timmer's
multi-level single linkage (1987).
"""

import math

import numpy as np

from ..restarts.decision import Decision
from ..search.events import Event, SearchEnd, SearchStart
from ..space.simplex import Simplex
from ..workspace import Workspace
from .coordinates import Coordinates
from .hooks import Extension
from .model.local_model import FittedQuadratic
from .model.model_steps import ModelSteps

# A search is on the slope of a known optimum if the quadratic fitted there predicts its values to
# within this share of its height above that optimum, and of its spread.
_MISFIT = 0.25
_NEAREST_OPTIMA = 2  # how many are asked

# A search rarely gains more than this many spreads of a small simplex's values, or this many times
# what a gradient step expects.
MAX_GAIN_IN_SPREADS, MAX_GAIN_IN_STEPS = 5, 50

# A search that cannot win is finished for the list, if fewer than WORTH_LISTING have ended lower.
# But once such searches have taken this share of the run and come to nothing, none is.
WORTH_LISTING, _SHARE_FOR_LISTING = 6, 0.04


class EarlyEndings(Extension):
    """Ends a search as "abandoned" (`abandon_tol`) or as "outclassed" (`explore_tol`)."""

    def __init__(self, work: Workspace, model_steps: ModelSteps | None) -> None:
        super().__init__(work)
        self._model_steps = model_steps
        self._quadratics: dict[int, FittedQuadratic] = {}  # by the optimum that each was fitted at
        self._outclassed: list[float] = []  # the lowest values at which searches were given up
        self._wasted = 0  # evaluations of searches that were kept on for the list, in vain

    def begin_search(self, start: SearchStart) -> None:
        work, optima = self.work, self.work.optima
        self._coordinates = Coordinates(work.box, start.sizes)
        self._places = np.array([point.x for point in optima.points])
        values = [each.fun for each in optima.entries if each.feasible]
        self._incumbent = min(values, default=math.inf)
        ranked = sorted([*values, *self._outclassed, *[math.inf] * WORTH_LISTING])
        self._last_listed = ranked[WORTH_LISTING - 1]
        self._trailing_since: int | None = None  # when it was first seen to be unable to win
        # A small nearby restart is meant to look closely, so the tolerances shrink with it.
        self._scale = 1.0
        if start.kind == "nearby_restart":
            edge = float(work.box.distance(start.vertices[1], start.vertices[0]))
            self._scale = min(1.0, edge / work.options.max_start_size)

    def review(self, event: Event, before: Simplex) -> None:
        if event.kind == "stencil":
            self._value_at_stencil = event.simplex.values[0]

    def end_search(self, event: Event, end: SearchEnd | None) -> SearchEnd | None:
        if end or event.decision or event.kind in ("oriented_restart", "cloud"):
            return end
        options = self.work.options
        if options.abandon_tol and (optimum := self._known_optimum(event.simplex)) is not None:
            return SearchEnd(event, rule="abandoned", optimum=optimum)
        if options.explore_tol and self._is_outclassed(event):
            return SearchEnd(event, rule="outclassed")
        return None

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        if self._trailing_since and decision.rule == "outclassed":
            self._wasted += self.work.objective.nfev - self._trailing_since
        if decision.rule == "outclassed" and decision.optimum is None:
            self._outclassed = sorted([*self._outclassed, simplex.values[0]])[:WORTH_LISTING]
        fit = self._model_steps.model.fit if self._model_steps else None
        if not fit or decision.optimum is None or decision.saved == "nothing":
            return
        # The model stops where gradient steps begin, which may be far from the optimum.
        if self._coordinates.distance(fit.origin, simplex.x[0]) < self.work.options.abandon_tol:
            self._quadratics.setdefault(decision.optimum, fit)

    def _known_optimum(self, simplex: Simplex) -> int | None:
        """Return the saved optimum that the search is falling into, if there is one."""
        if not len(self._places):
            return None
        optima, tolerance = self.work.optima, self._scale * self.work.options.abandon_tol
        distances = self._coordinates.distance(self._places, simplex.x[0])
        for index in distances.argsort()[:_NEAREST_OPTIMA].tolist():
            entry = optima.entries[index]
            if simplex.values[0] < entry.fun or not entry.feasible:
                continue
            if entry.fun <= self._incumbent and not entry.confirmed:
                continue  # a second search that ends at the best point may earn it its star
            distance = distances[index]
            is_near = distance <= tolerance and self._coordinates.size(simplex.x) < tolerance
            if is_near or distance == 0 or self._is_on_slope_of(index, simplex):
                return index
        return None

    def _is_on_slope_of(self, optimum: int, simplex: Simplex) -> bool:
        """Whether the quadratic that was fitted at `optimum` predicts the simplex's values."""
        quadratic = self._quadratics.get(optimum)
        if quadratic is None or simplex.points[0].g:
            return False
        with np.errstate(all="ignore"):
            errors = quadratic.values(simplex.x) - simplex.values
            height = simplex.values[0] - self.work.optima.value(optimum)
            spread = simplex.values[-1] - simplex.values[0]
            return bool(abs(errors[0]) < _MISFIT * height and np.ptp(errors) < _MISFIT * spread)

    def _is_outclassed(self, event: Event) -> bool:
        """Whether the search cannot beat the best optimum, and is not worth finishing either."""
        lowest, nfev = self._lowest_in_reach(event), self.work.objective.nfev
        if not lowest > self._incumbent:
            return False
        self._trailing_since = self._trailing_since or nfev
        return lowest > self._last_listed or self._wasted > _SHARE_FOR_LISTING * nfev

    def _lowest_in_reach(self, event: Event) -> float:
        """Return a hopeful guess at the search's final value, or -inf if it is too soon to tell."""
        values = event.simplex.values
        if event.kind == "gradient" and event.predicted is not None:
            return values[0] - MAX_GAIN_IN_STEPS * (self._value_at_stencil - event.predicted)
        is_small = (
            self._coordinates.size(event.simplex.x) < self._scale * self.work.options.explore_tol
        )
        if is_small and event.kind not in ("stencil", "curvature"):
            return values[0] - MAX_GAIN_IN_SPREADS * (values[-1] - values[0])
        return -math.inf
