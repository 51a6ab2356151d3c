"""Gradient steps: finishing each search by a quasi-Newton method, which also earns its star.

A simplex is good at finding a basin and bad at reaching its bottom: in a valley or along a
constraint it grows thin, and crawls. So once it has closed in, or has had its share of evaluations,
it gives way to a stencil, a tiny simplex whose differences are the gradient, as in Kelley's paper.
"""

import math
from statistics import median_high

import numpy as np

from ...optimality.local_fit import MOST_VARIABLES
from ...optimality.precision import DIGITS_OF_F, Precision, same_value_tol
from ...search.events import Event, SearchEnd, SearchStart
from ...space.point import Point
from ...space.simplex import Simplex, fit_in_box
from ...types import Rule
from ...workspace import Workspace
from ..coordinates import Coordinates
from ..hooks import Extension
from ..model.model_steps import ModelSteps
from .finishing import Finishing, Request, Requests
from .quasi_newton import QuasiNewton, first_factor

# The simplex gives way once it has shrunk by this factor, or after so many evaluations a vertex:
# at the start of a search, after a cloud, and after gradient steps have failed.
_SHRINKAGE = 60
_TURN, _TURN_AFTER_CLOUD, _TURN_AFTER_FAILURE = 16, 3, 30

NEGLIGIBLE_GAIN = 1e-8  # of what a search has descended; one that ties with the best stops there
_STALLED_BELOW = 1e-7  # of |f|: a search is over if a round of moves and gradient steps gains less
_GAINS_TO_CATCH_UP = 3  # a stuck search is given up if it trails by this many of its last gains

# The best point always gets a check of its curvature. Others get one while checks have cost less
# than this many evaluations, plus this share of the run.
_FREE_FOR_CHECKS, _SHARE_FOR_CHECKS = 24, 0.02


class GradientSteps(Extension):
    """Decides when a search changes to gradient steps, and turns their requests into steps."""

    def __init__(self, work: Workspace, model_steps: ModelSteps | None) -> None:
        super().__init__(work)
        self._model_steps = model_steps
        self._spent_on_checks = 0

    def begin_search(self, start: SearchStart) -> None:
        work, best = self.work, self.work.objective.best
        self._coordinates = Coordinates(work.box, start.sizes)
        is_feasible = best and best.is_feasible(work.options.feasibility_tol)
        self._incumbent = best if is_feasible and work.options.explore_tol else None
        # From the best earlier point, the simplex's work of finding a basin has been done.
        self._wait(0 if work.earlier and start.kind == "start" else _TURN)
        self._first: Simplex | None = None
        self._last: Event | None = None
        self._request: Request | None = None
        self._stuck_at: Point | None = None  # where gradient steps last failed
        self._rule: Rule | None = None  # set once the search is over

    def propose(self, simplex: Simplex) -> Event | None:
        """Evaluate the next request, if gradient steps are under way or due to begin."""
        self._first = self._first or simplex
        if self._request is None and self._is_due(simplex, self._first):
            self._requests = self._finish(simplex, self._first)
            self._send(None)
        if self._request is None:
            return None
        objective, (kind, places, predicted) = self.work.objective, self._request
        origin = self._finishing.newton.point
        points = [objective.evaluate(kind, x)[0] for x in places]
        self._send(points)
        if kind == "curvature":
            self._spent_on_checks += len(points)
            return Event(kind, simplex)
        vertices = [*simplex.points, *points] if kind == "gradient" else [origin, *points]
        vertices = sorted(vertices, key=objective.penalty.value)[: len(simplex.points)]
        simplex = Simplex.sorted((vertex, objective.penalty.value(vertex)) for vertex in vertices)
        return Event(kind, simplex, predicted=predicted)

    def review(self, event: Event, before: Simplex) -> None:
        self._last = event
        if event.kind == "cloud":  # the simplex's turn comes after it
            self._wait(_TURN_AFTER_CLOUD)

    def end_search(self, event: Event, end: SearchEnd | None) -> SearchEnd | None:
        """End the search when gradient steps have finished it, and not before they have tried."""
        if not self.work.options.gradient_steps:
            return end
        if self._rule:
            return SearchEnd(event, rule=self._rule, evidence=self._finishing.evidence)
        if self._request or event.kind == "rebuild":
            return None  # a stencil is small and flat by design
        values = event.simplex.values
        has_slope = end and (end.small or values[0] < values[-1])
        if has_slope and not self._stuck_at and event.simplex.points[0].is_defined:
            self._wait(0)
            return None
        return end

    def _wait(self, evaluations_a_vertex: int) -> None:
        work = self.work
        self._due_at = work.objective.nfev + evaluations_a_vertex * (work.box.dimension + 1)

    def _is_due(self, simplex: Simplex, first: Simplex) -> bool:
        work, last = self.work, self._last
        if not (work.options.gradient_steps and simplex.points[0].is_defined):
            return False
        if last and last.decision:  # it has announced one of Kelley's oriented restarts
            return False
        if work.objective.nfev >= self._due_at:
            return True
        is_model_gaining = (
            last and last.kind == "model" and simplex.points[0].index + 1 == work.objective.nfev
        )
        if self._stuck_at or is_model_gaining:
            return False
        return work.tests.size(simplex) * _SHRINKAGE < work.tests.size(first)

    def _send(self, points: list[Point] | None) -> None:
        """Hand over the evaluated points, and take the next request or the rule that ends it."""
        with np.errstate(all="ignore"):
            try:
                self._request = self._requests.send(points)  # type: ignore[arg-type]
            except StopIteration as stop:
                self._request, self._rule = None, stop.value

    def _finish(self, simplex: Simplex, first: Simplex) -> Requests[Rule | None]:
        """Run the gradient steps. Return the rule that ends the search, or None if it goes on."""
        work, best = self.work, simplex.points[0]
        size = float(abs(self._coordinates.offsets(simplex.x, best.x)).max())
        size = size or work.options.small_test_size  # the bounds can press a simplex to a point
        spread = median_high(each.f for each in simplex.points if each.is_defined) - best.f
        height = min(abs(first.values[-1] - best.f), work.tests.typical_magnitude)
        self._tie = NEGLIGIBLE_GAIN * height
        if self._incumbent:  # in a very wide box the height says nothing
            self._tie = min(self._tie, same_value_tol(self._incumbent.f, height))
        self._flat_tol = work.tests.measure(simplex).flat_tol
        hessian = self._model_steps.model.hessian if self._model_steps else None
        factor = first_factor(work.box.dimension, abs(spread) or abs(best.f) or 1.0, size, hessian)
        newton = QuasiNewton(work.box, self._coordinates, best, factor)
        self._finishing = Finishing(work, newton, size, abs(spread), self._negligible_gain)
        try:
            if (yield from self._finishing.run(self._deserves_check)):
                return "settled"
        except np.linalg.LinAlgError:
            pass  # values or steps have overflowed, which is one more way to be stuck
        return (yield from self._hand_back())

    def _hand_back(self) -> Requests[Rule | None]:
        """After gradient steps have failed, as at a kink, lay a sound simplex or else give up."""
        work, finishing = self.work, self._finishing
        point, before, penalty = finishing.newton.point, self._stuck_at, work.objective.penalty
        self._stuck_at = point
        self._wait(_TURN_AFTER_FAILURE)
        gain = penalty.value(before) - penalty.value(point) if before else math.inf
        if gain <= _STALLED_BELOW * abs(point.f):
            return "stalled"
        if self._incumbent and point.f - self._incumbent.f > _GAINS_TO_CATCH_UP * finishing.gain:
            return "outclassed"
        penalty.follow(None)
        lengths = max(finishing.length, 1e-9) / finishing.newton.coordinates.slopes(point.x)
        edges = np.diag(fit_in_box(point.x, lengths, work.box))
        yield Request("rebuild", point.x + work.box.unscale(edges))
        return None

    def _negligible_gain(self, point: Point) -> float:
        """A new best point is polished to the last digit, and others until they can be listed."""
        gap = point.f - self._incumbent.f if self._incumbent else -math.inf
        if gap < -self._tie:
            return self._flat_tol
        return max(self._flat_tol, self._tie, DIGITS_OF_F * min(gap, abs(point.f) / 10))

    def _deserves_check(self, point: Point, is_converged: bool) -> bool:
        """Whether to pay for a check of the curvature at `point`."""
        work, precision, incumbent = self.work, Precision.of(self.work), self._incumbent
        if work.box.dimension > MOST_VARIABLES:
            return False
        if not incumbent or precision.is_clearly_lower(point, incumbent):
            return True
        known = work.optima.find(point.x)
        if known is not None and work.optima.entries[known].confirmed:
            return False
        has_best_a_star = any(each.confirmed for each in work.optima.best_first()[:1])
        if not (has_best_a_star or precision.is_clearly_lower(incumbent, point)):
            return True
        allowance = _FREE_FOR_CHECKS + _SHARE_FOR_CHECKS * work.objective.nfev
        return is_converged and not self._finishing.evidence and self._spent_on_checks <= allowance
