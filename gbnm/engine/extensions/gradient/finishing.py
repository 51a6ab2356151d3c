"""The evaluations that finish a search: stencils, line searches and a check of the curvature.

The methods here are generators. Each yields a `Request` and is sent the evaluated points, so that
it can tell whether the search is over before anything more is evaluated.
"""

import math
from collections.abc import Callable, Generator
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np

from ...optimality.local_fit import estimate_minimum
from ...optimality.precision import Precision
from ...space.point import Point
from ...types import Array, Kind
from ...workspace import Workspace
from ..coordinates import straightest
from .quasi_newton import NewtonStep, QuasiNewton

# A change under this share of |f| may be rounding. A step along constraints aims a little inside
# them, which costs up to the second share.
ROUNDING, _ROUNDING_ON_CONSTRAINTS = 1e-13, 1e-10

# Over an edge of a stencil, the curvature adds this share of the last step's gain to f. The edge
# is at most the second share of that step's length, or else the shortest length.
_STENCIL_RISE, _STENCIL_LENGTH, _SHORTEST_STENCIL = 1e-7, 1e-3, 1e-8
# The stencil that measures the curvature must rise well clear of rounding, yet stay so close that
# f is quadratic over it. These are its least rise as a share of |f|, and its range of lengths.
_CURVATURE_RISE, _CURVATURE_LENGTHS = 1e-9, (1e-6, 1e-4)
_MOST_CURVATURE_CHECKS = 3

_ARMIJO = 1e-4  # a step must gain this share of what its slope promises
_MOST_TRIALS = 7  # in one line search
_MOST_GROWTH = 10  # a step is first tried at no more than this many times the last one's length
_WORTH_EXTENDING = 3  # it is tried longer if the minimum seems this many times as far
_OVERCORRECTION = 0.03  # a correction for the constraints' curvature aims this much further inside
_ITERATIONS_PER_PATH = 15  # after this many, the coordinates are chosen again


class Request(NamedTuple):
    """Points to evaluate, as one step of the given kind."""

    kind: Kind
    places: Array
    predicted: float | None = None  # the value that the model expects


Result = TypeVar("Result")
Requests = Generator[Request, list[Point], Result]


class Finishing:
    """Takes quasi-Newton steps until nothing is left to gain, or until they fail.

    `negligible_gain` says, for a point, how little is not worth another step.
    """

    def __init__(
        self,
        work: Workspace,
        newton: QuasiNewton,
        length: float,
        gain: float,
        negligible_gain: Callable[[Point], float],
    ) -> None:
        self._work, self.newton = work, newton
        self.length, self.gain = length, gain  # of the last step; estimates until there is one
        self._negligible_gain = negligible_gain
        self._linear = newton.coordinates
        self.evidence: list[Point] = []  # the latest check of the curvature

    def run(self, deserves_check: Callable[[Point, bool], bool]) -> Requests[bool]:
        """Finish the search, and return whether it converged.

        `deserves_check` is given the point and whether it seems converged, and says whether to pay
        for a check of the curvature. Such a check either earns the star, or corrects the Hessian so
        that the descent can go on, or shows that f is not smooth.
        """
        is_converged = yield from self._descend()
        for _ in range(_MOST_CURVATURE_CHECKS):
            is_deserved = deserves_check(self.newton.point, is_converged)
            gain = self._gain_at_a_star() if is_deserved or self.evidence else math.inf
            if gain <= self._tolerance() or (self.evidence and gain < math.inf):
                return True
            if not is_deserved:
                break
            is_smooth = yield from self._check_curvature()
            gain = self._gain_at_a_star()
            if gain <= self._tolerance() or not is_smooth:
                return gain < math.inf
            is_converged = yield from self._descend()
        return is_converged

    def _descend(self) -> Requests[bool]:
        """Alternate stencils and line searches. Return True if converged, and False if stuck."""
        newton, penalty = self.newton, self._work.objective.penalty
        path: list[Array] = []
        while True:
            path.append(newton.point.x)
            if len(path) == _ITERATIONS_PER_PATH:
                self._choose_coordinates(np.array(path))
                path = []
            size = abs(newton.point.f)
            rise = max(ROUNDING * size, _STENCIL_RISE * min(self.gain, size))
            edges, _ = newton.stencil(rise, max(_STENCIL_LENGTH * self.length, _SHORTEST_STENCIL))
            stencil = yield Request("stencil", newton.places(edges))
            if not all(point.is_defined for point in stencil):
                return False
            newton.learn_gradients(stencil)
            step = newton.step(self._multiplier_caps())
            newton.multipliers = step.multipliers
            penalty.follow(newton.least_penalties())
            reduction = newton.predicted_reduction(step.w, np.array(penalty.weights))
            if self._is_negligible(step.w, reduction):
                return True
            if not (yield from self._line_search(step, reduction)):
                return self._is_negligible(step.w, _ARMIJO * reduction)

    def _line_search(self, step: NewtonStep, reduction: float) -> Requests[bool]:
        """Try multiples t of the step, move to the best, and return whether any was good enough.

        `reduction` is the fall of L that the slope promises at t = 1. The first trial that violates
        a constraint bends the path by a second-order correction (Nocedal and Wright, section 15.6).
        """
        newton, value_of = self.newton, self._work.objective.penalty.value
        origin, start = newton.point, value_of(newton.point)
        length = float(abs(newton.Z @ step.w).max())
        t = min(1.0, _MOST_GROWTH * self.length / (length + 1e-300))
        bend, reached, is_corrected = np.zeros(len(step.w)), step.bounds_reached, False
        best, best_t = origin, 0.0
        for _ in range(_MOST_TRIALS):
            place = newton.place(t * step.w + t * t * bend, reached * (t >= 1))
            (trial,) = yield Request("gradient", place[None], start - reduction * (t - t * t / 2))
            value = value_of(trial)
            if value < min(start - _ARMIJO * t * reduction, value_of(best)):
                best, best_t = trial, t
            if trial.is_defined and not trial.is_feasible(0.0) and not is_corrected:
                is_corrected, corrected = True, self._corrected(trial, t)
                if 0 < t * np.linalg.norm(corrected.w - step.w) < 2 * np.linalg.norm(step.w):
                    bend, reached = corrected.w - step.w, corrected.bounds_reached
                    continue
            # The minimum of the parabola through both values, with the slope at the start.
            excess = value - start + t * reduction
            t_best = reduction * t * t / (2 * excess) if excess > 0 else math.inf
            is_held = step.multipliers.any() or reached.any()
            if best is origin:
                t = min(max(t_best, t / 10), t / 2)
                if t * reduction < self._tolerance():
                    break
            elif best is not trial:
                break
            elif t >= 1 and max(trial.g, default=0) > max(origin.g, default=0) / 20 > 0:
                t, bend = 2 * t, bend / 2  # a steep constraint is still far from met
            elif t_best >= _WORTH_EXTENDING * t and not (is_held and t >= 1):
                t = min(t_best, 4 * t, 1.0 if is_held else math.inf)
            else:
                break
        if best is origin:
            return False
        self.length, self.gain = best_t * length, start - value_of(best)
        newton.move_to(best)
        return True

    def _corrected(self, trial: Point, t: float) -> NewtonStep:
        """Return the step again, allowing for the constraints' curvature that `trial` has shown."""
        errors = self.newton.constraint_errors(trial) / t**2
        return self.newton.step(self._multiplier_caps(), errors + _OVERCORRECTION * abs(errors))

    def _check_curvature(self) -> Requests[bool]:
        """Evaluate enough points for a whole quadratic, and return whether one fits them.

        They lie both ways along each edge of a stencil, and between each pair of edges. Some more
        lie at half the distance, where a kink would show. Each bound gets two points inside it.
        """
        newton, (shortest, longest) = self.newton, _CURVATURE_LENGTHS
        rise = max(_CURVATURE_RISE * abs(newton.point.f), newton.least_rise(shortest))
        edges, is_inward = newton.stencil(rise, longest)
        face, inward = edges[~is_inward], edges[is_inward]
        on_face = [*face, *-face, *((a + b) / math.sqrt(2) for a, b in combinations(face, 2))]
        if len(face):
            on_face += [*face / 2, -face.mean(axis=0) * math.sqrt(len(face)) / 2]
        places = newton.places(np.array([*on_face, *inward, *inward / 2]))
        self.evidence = yield Request("curvature", places)
        if not all(point.is_defined for point in self.evidence):
            return False
        return not len(face) or newton.learn_hessian(face, self.evidence[: len(on_face)])

    def _choose_coordinates(self, path: Array) -> None:
        """Change to logarithms, or back, if the path so far is straighter that way."""
        coordinates = straightest(path, self._linear, self._work.box)
        self.length = float(abs(coordinates.offsets(path[-2], path[-1])).max())
        self.newton.change_coordinates(coordinates)

    def _gain_at_a_star(self) -> float:
        """Return what is left to gain if the evaluations confirm the point, and else infinity."""
        work, point = self._work, self.newton.point
        if work.options.auto_penalty and not point.is_feasible(work.options.feasibility_tol):
            return math.inf
        estimate = estimate_minimum(point, [*work.trail, *self.evidence], work.box)
        is_confirmed = estimate and Precision.of(work).confirms(estimate, point)
        return estimate.gain if estimate and is_confirmed else math.inf

    def _multiplier_caps(self) -> Array | None:
        """Return the papers' λ, under which L may prefer a violation, or None if λ follows μ."""
        work = self._work
        return None if work.options.auto_penalty else np.array(work.objective.penalty.weights)

    def _tolerance(self) -> float:
        newton = self.newton
        rounding = _ROUNDING_ON_CONSTRAINTS if newton.multipliers.any() else ROUNDING
        return max(rounding * abs(newton.point.f), self._negligible_gain(newton.point))

    def _is_negligible(self, w: Array, reduction: float) -> bool:
        """Whether a step is too short, or promises too little, to be worth taking."""
        options, newton = self._work.options, self.newton
        if options.auto_penalty and not newton.point.is_feasible(options.feasibility_tol):
            return False
        distance = newton.coordinates.distance(newton.place(w), newton.point.x)
        return bool(reduction <= self._tolerance() or distance <= options.small_tol)
