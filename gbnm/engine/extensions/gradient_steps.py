"""Gradient steps: finishing a search with finite differences, and earning its star."""

import math
from collections.abc import Generator, Iterator
from itertools import combinations

import numpy as np

from ..events import Event, SearchEnd, SearchStart
from ..optimality.evidence import Precision
from ..optimality.local_fit import MOST_VARIABLES, estimate_minimum
from ..point import Point
from ..simplex import Simplex, fit_in_box
from ..types import Array
from ..workspace import Workspace
from .coordinates import coordinates_for
from .hooks import Extension
from .model_steps import ModelSteps
from .quasi_newton import QuasiNewton

SHRINK = 20
PATIENCE = 10
AGAIN = 30
FLOOR = 1e-4
GAP = 1e-5
SHARE = 0.1
TRIES = 7
GROW = 10
RISE = 1e-7
EXTEND = 3

Steps = Generator[Event, None, bool]


class GradientSteps(Extension):
    def __init__(self, work: Workspace, model_steps: ModelSteps | None) -> None:
        super().__init__(work)
        self._model_steps = model_steps
        self._spent_on_stars = 0

    def begin_search(self, start: SearchStart) -> None:
        work = self.work
        self._coordinates = coordinates_for(work.box, start.sizes)
        best = work.objective.best
        self._incumbent = best if best and best.is_feasible(work.options.feasibility_tol) else None
        self._first: tuple[float, float] | None = None
        self._due_at = work.objective.nfev + PATIENCE * (work.box.dimension + 1)
        self._steps: Iterator[Event] | None = None
        self._stalled_at: Point | None = None
        self._evidence: list[Point] = []

    def propose(self, simplex: Simplex) -> Event | None:
        work = self.work
        if self._steps is None:
            size = work.tests.size(simplex)
            self._first = self._first or (size, simplex.values[-1])
            is_small = size * SHRINK < self._first[0] and not self._stalled_at
            if not (is_small or work.objective.nfev >= self._due_at):
                return None
            if not simplex.points[0].is_defined:
                return None
            self._steps = self._finish(simplex)
        event = next(self._steps, None)
        if event is None:
            self._steps = None
        return event

    def end_search(self, event: Event, end: SearchEnd | None) -> SearchEnd | None:
        if event.kind in ("stencil", "gradient", "curvature"):
            return (
                SearchEnd(event, rule=self._rule, evidence=self._evidence) if self._rule else None
            )
        if end and not self._stalled_at and end.small and self.work.options.small_tol < 1e-6:
            self._due_at = 0
            return None if event.simplex.points[0].is_defined else end
        return end

    def _finish(self, simplex: Simplex) -> Iterator[Event]:
        work = self.work
        self._rule = None
        self._simplex = simplex
        best = simplex.points[0]
        coordinates = self._coordinates
        size = float(abs(coordinates.offsets(simplex.x, best.x)).max()) or 1e-3
        self._newton = QuasiNewton(work.box, coordinates, best, self._first_factor(simplex, size))
        self._length, self._gain = size, _spread(simplex)
        try:
            yield from self._descend()
        except np.linalg.LinAlgError:
            pass
        work.objective.penalty.hold(None)
        self._due_at = work.objective.nfev + AGAIN * (work.box.dimension + 1)
        point, before = self._newton.point, self._stalled_at
        self._stalled_at = point
        value = work.objective.penalty.value
        if before and value(before) - value(point) <= 1e-12 * abs(point.f):
            self._rule = "stalled"
        elif self._gap() > 100 * self._gain and work.options.explore_tol:
            self._rule = "outclassed"
        # Hand back a sound simplex.
        x = point.x
        shift = np.zeros(work.box.dimension)
        reach = abs(work.box.scale(coordinates.moved(x, shift + max(self._length, 1e-9)) - x))
        vertices = x + work.box.unscale(np.diag(fit_in_box(x, reach, work.box)))
        yield Event("stencil", work.objective.simplex(vertices, point))

    def _gap(self) -> float:
        return self._newton.point.f - self._incumbent.f if self._incumbent else -math.inf

    def _descend(self) -> Iterator[Event]:
        work, newton = self.work, self._newton
        objective, penalty = work.objective, work.objective.penalty
        checks, checked_at = 0, math.inf
        while True:
            point = newton.point
            with np.errstate(all="ignore"):
                rise = max(1e-13 * abs(point.f), RISE * self._gain)
                edges, _ = newton.stencil(rise, max(1e-3 * self._length, 1e-8))
            if not np.isfinite(edges).all():
                return
            stencil = [objective.evaluate("stencil", x)[0] for x in self._places(edges)]
            simplex = Simplex.sorted((each, penalty.value(each)) for each in [point, *stencil])
            event = Event("stencil", simplex)
            is_defined = all(each.is_defined for each in stencil)
            try:
                with np.errstate(all="ignore"):
                    newton.learn_gradients(stencil)
                    step = newton.step(self._caps())
                is_defined = is_defined and np.isfinite(step.w).all()
            except np.linalg.LinAlgError:
                is_defined = False
            if not is_defined:
                yield event
                return
            while True:
                newton.multipliers = step.multipliers
                penalty.hold(step.multipliers)
                reduction = newton.predicted_reduction(step.w, np.array(penalty.weights))
                is_converged = self._is_converged(step.w, reduction)
                if not is_converged:
                    yield event
                    event = yield from self._line_search(step, reduction, event.simplex)
                    if newton.point is not point:
                        yield event
                        break
                    is_converged = self._is_converged(step.w, 1e-4 * reduction)
                # No step is left.
                if self._has_star() or (is_converged and not self._is_worth_a_star()):
                    yield self._ending(event)
                if not is_converged and not self._is_worth_a_star():
                    yield event
                    return
                if checks >= 3:
                    yield self._ending(event) if is_converged else event
                    return
                yield event
                checks += 1
                event, misfit = self._measure_curvature()
                if not misfit < 0.05:
                    if self._has_star():
                        yield self._ending(event)
                    yield event
                    return
                with np.errstate(all="ignore"):
                    step = newton.step(self._caps())

    def _ending(self, event: Event) -> Event:
        self._rule = "settled"
        point, penalty = self._newton.point, self.work.objective.penalty
        return event

    def _caps(self) -> Array | None:
        work = self.work
        return None if work.options.auto_penalty else np.array(work.objective.penalty.weights)

    def _places(self, edges: Array) -> Array:
        return self._newton.coordinates.moved(self._newton.point.x, edges)

    def _is_converged(self, w: Array, reduction: float) -> bool:
        work, newton = self.work, self._newton
        point = newton.point
        if not point.is_feasible(work.options.feasibility_tol) and work.options.auto_penalty:
            return False
        tolerance = (1e-10 if newton.multipliers.any() else 1e-13) * abs(point.f)
        gap = self._gap()
        if gap > -math.inf and work.options.explore_tol:
            tolerance = max(tolerance, GAP * gap)
            tie = 1e-9 * min(abs(self._first[1] - point.f), work.tests.typical_magnitude)
            if gap > -tie and any(each.confirmed for each in work.optima.best_first()[:1]):
                tolerance = max(tolerance, tie)
        moved = newton.coordinates.distance(newton.place(w), point.x)
        return bool(reduction <= tolerance or moved <= work.options.small_tol)

    def _has_star(self) -> bool:
        if not self._evidence:
            return False
        point = self._newton.point
        with np.errstate(all="ignore"):
            estimate = estimate_minimum(point, [*self.work.trail, *self._evidence], self.work.box)
            return Precision.of(self.work).confirms(estimate, point)

    def _is_worth_a_star(self) -> bool:
        work, point = self.work, self._newton.point
        if work.box.dimension > MOST_VARIABLES:
            return False
        known = work.optima.find(point.x)
        precision = Precision.of(work)
        if not self._incumbent or precision.is_clearly_lower(point, self._incumbent):
            return True
        if known is not None and work.optima.entries[known].confirmed:
            return False
        if not precision.is_clearly_lower(self._incumbent, point):
            if not any(each.confirmed for each in work.optima.best_first()[:1]):
                return True
        return self._spent_on_stars <= SHARE * work.objective.nfev

    def _measure_curvature(self) -> tuple[Event, float]:
        work, newton = self.work, self._newton
        point = newton.point
        with np.errstate(all="ignore"):
            # The rise over 1e-6 along the flattest direction, unless rounding calls for more.
            units = newton.coordinates.units(point.x)
            unit = abs(
                newton.coordinates.offsets(point.x + 1e-6 * np.nan_to_num(units, posinf=0), point.x)
            )
            flattest = 1 / np.linalg.norm(newton.Z / unit[:, None], 2)
            edges, is_inward = newton.stencil(max(1e-9 * abs(point.f), flattest**2 / 2), 1e-4)
        face = edges[~is_inward]
        k = len(face)
        pairs = [(a + b) * 0.7 for a, b in combinations(face, 2)]
        halves = [*(face * 0.5), -0.4 * face.sum(axis=0) / math.sqrt(k)] if k else []
        shifts = np.array(
            [*edges[is_inward], *edges[is_inward] / 2, *face, *-face, *pairs, *halves]
        )
        self._evidence = points = [
            work.objective.evaluate("curvature", x)[0] for x in self._places(shifts)
        ]
        self._spent_on_stars += len(points)
        value = work.objective.penalty.value
        inward = 2 * int(is_inward.sum())
        vertices = [point, *points[: inward // 2], *points[inward : inward + k]]
        event = Event("curvature", Simplex.sorted((each, value(each)) for each in vertices))
        if not all(each.is_defined for each in points):
            return event, math.inf
        try:
            with np.errstate(all="ignore"):
                return event, newton.learn_hessian(face, points[inward:]) if k else 0.0
        except np.linalg.LinAlgError:
            return event, math.inf

    def _line_search(
        self, step, reduction: float, simplex: Simplex
    ) -> Generator[Event, None, Event]:
        work, newton = self.work, self._newton
        objective = work.objective
        value_of = objective.penalty.value
        start = value_of(newton.point)
        length = float(abs(newton.Z @ step.w).max())
        t = min(1.0, GROW * self._length / (length + 1e-300))
        bend = np.zeros(len(step.w))
        reached = step.bounds_reached
        best, event, is_corrected = newton.point, None, False
        best_t = 0.0
        for attempt in range(TRIES):
            if event:
                yield event
            w = t * step.w + t * t * bend
            point, value = objective.evaluate("gradient", newton.place(w, reached * (t >= 1)))
            simplex = Simplex.sorted((each, value_of(each)) for each in simplex.points)
            simplex = simplex.with_point_if_better(point, value)
            event = Event("gradient", simplex, predicted=start - reduction * (t - t * t / 2))
            is_better = value < min(start - 1e-4 * t * reduction, value_of(best))
            had_best = best is not newton.point
            if is_better:
                best, best_t = point, t
            if point.is_defined and not is_corrected and not point.is_feasible(0.0):
                is_corrected = True
                with np.errstate(all="ignore"):
                    errors = newton.constraint_errors(point) / t**2
                    corrected = newton.step(self._caps(), errors + 0.03 * abs(errors))
                if 0 < t * np.linalg.norm(corrected.w - step.w) < 2 * np.linalg.norm(step.w):
                    bend, reached = corrected.w - step.w, corrected.bounds_reached
                    continue
            if had_best and not is_better:
                break
            # The minimum of the parabola through the two values, with the slope at the start.
            excess = value - start + t * reduction
            t_best = reduction * t * t / (2 * excess) if excess > 0 else math.inf
            if is_better:
                is_held = step.multipliers.any() or reached.any()
                if t_best < EXTEND * t or (is_held and t >= 1):
                    break
                t = min(t_best, 4 * t, 1.0 if is_held else math.inf)
            else:
                t = min(max(t_best, 0.1 * t), 0.5 * t)
                if t * reduction < 1e-13 * abs(start):
                    break
        if best is not newton.point:
            self._length, self._gain = best_t * length, start - value_of(best)
            newton.move_to(best)
        assert event
        return event

    def _first_factor(self, simplex: Simplex, size: float) -> Array:
        typical = (_spread(simplex) or 1.0) / size**2
        n = self.work.box.dimension
        hessian = self._model_steps.model.hessian if self._model_steps else np.zeros((n, n))
        curvatures, axes = np.linalg.eigh(hessian)
        largest = abs(curvatures).max()
        floor = FLOOR * max(typical, largest) if largest else typical
        return axes / np.sqrt(np.maximum(abs(curvatures), floor))


def _spread(simplex: Simplex) -> float:
    values = [point.f for point in simplex.points if math.isfinite(point.f)]
    return max(values) - min(values)
