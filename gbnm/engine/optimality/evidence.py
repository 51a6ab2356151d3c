"""Whether a point has earned its star. docs/method.md explains the rule.

A search that stops proves nothing, so every saved point is only *possible* until there is evidence
for every feasible direction. Two kinds of evidence count: a model that fits the evaluations around
the point and has its minimum there, or an independent search that ended at the same point. This
module makes no evaluation and changes no step. It decides only what a point is called.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..box import COARSE, Box
from ..decision import Decision
from ..events import SearchEnd
from ..kinds import RULES
from ..point import Point
from ..types import Array, Doubt
from ..workspace import Workspace
from .doubts import Surroundings
from .local_fit import Estimate, estimate_minimum

LONGEST_TRAIL = 3000  # how many of a search's latest evaluations are kept as evidence
_DIGITS_OF_F = 1e-4  # a gain under this share of |f| is negligible
_DIGITS_OF_X = 1e-3  # and so is a move under this share of a variable's size
_NEAR_ZERO = 1e-6  # of the typical |f|: what may be left to gain where the minimum of f is 0


class Precision(NamedTuple):
    """How close to a minimum a point must be to stand for it."""

    box: Box
    same_point_tol: float
    typical_f: float  # the median |f| where searches started

    @classmethod
    def of(cls, work: Workspace) -> "Precision":
        return cls(work.box, work.optima.same_point_tol, work.tests.typical_magnitude)

    def confirms(self, estimate: Estimate | None, point: Point) -> bool:
        """Whether the model has a minimum so near that it is the same point, in x and in f.

        A relative tolerance on f means nothing where its minimum is 0. There, every variable must
        be right to three digits instead.
        """
        if not (estimate and estimate.is_minimum):
            return False
        box = self.box
        step, error = box.unscale(estimate.step), box.unscale(estimate.step_error)
        minimiser = point.x + step
        reach = np.minimum(self.same_point_tol * box.width, COARSE * np.maximum(abs(point.x), 1))
        if (abs(step) > reach).any():
            return False
        # A variable that the model cannot tell from 0 has no digits of its own.
        is_zero = abs(minimiser) <= error + 1e-6 * abs(step)
        sizes = np.where(is_zero, self._sizes(point.x), abs(minimiser))
        return estimate.gain <= _DIGITS_OF_F * abs(point.f) or bool(
            (abs(step) <= _DIGITS_OF_X * sizes).all()
            and estimate.gain <= _NEAR_ZERO * self.typical_f
        )

    def agree(self, vertices: Sequence[Point], other: Point) -> bool:
        """Whether a whole simplex and another point are the same, in x and in f."""
        points = [*vertices, other]
        places, values = np.array([each.x for each in points]), [each.f for each in points]
        scale = max(abs(other.f), min(self.typical_f, 1.0) * 10)
        return bool(
            (np.ptp(places, axis=0) <= _DIGITS_OF_X * self._sizes(other.x)).all()
            and np.ptp(values) <= _DIGITS_OF_F * scale
        )

    def is_clearly_lower(self, point: Point, other: Point) -> bool:
        """Whether `point` is so much lower that a star for one says nothing about the other."""
        scale = _DIGITS_OF_F * abs(other.f) + _NEAR_ZERO * min(self.typical_f, 1.0)
        return point.f < other.f - 2 * scale

    def _sizes(self, x: Array) -> Array:
        """Return each variable's magnitude, or 1 if that is more, or its range if that is less."""
        return np.maximum(abs(x), np.minimum(self.box.width, 1.0))


def check_minimum(decision: Decision, end: SearchEnd, work: Workspace) -> Decision:
    """Return the decision with "confirmed" as what is saved, if the point has earned it.

    Otherwise the point stays possible, and the decision gets the doubt that explains why, if any.
    """
    simplex = end.event.simplex
    best, optima, precision = simplex.points[0], work.optima, Precision.of(work)
    known = None if decision.optimum is None else optima.points[decision.optimum]
    if known is None:
        is_due = decision.saved != "nothing"
    elif optima.entries[decision.optimum or 0].confirmed:
        is_due = precision.is_clearly_lower(best, known)
    else:
        is_due = RULES[decision.rule] != "given_up" and not precision.is_clearly_lower(known, best)
    if not is_due or not math.isfinite(simplex.values[0]):
        return decision
    with np.errstate(all="ignore"):
        trail = [*work.trail, *end.evidence]
        is_independent = known is not None and known.index < work.fresh_start
        has_star, doubt = weigh(
            simplex.points, trail, known if is_independent else None, decision, precision
        )
    if has_star:
        return decision._replace(saved="confirmed")
    return decision._replace(doubt=doubt)


def weigh(
    vertices: Sequence[Point],
    trail: Sequence[Point],
    earlier: Point | None,
    decision: Decision,
    precision: Precision,
) -> tuple[bool, Doubt | None]:
    """Return whether the evidence confirms the best vertex and, if not, the doubt against it.

    `earlier` is where an independent search ended, if one ended at the same optimum.
    """
    best, box, tolerance = vertices[0], precision.box, precision.same_point_tol
    surroundings = Surroundings(vertices, trail, box)
    obstacle = surroundings.obstacle(tolerance)
    if obstacle == "level":
        return False, obstacle
    estimate = estimate_minimum(best, trail, box)
    if precision.confirms(estimate, best):
        return True, None
    # Searches can agree on a false point where a bound or a constraint gathers them.
    is_free = not box.touches(np.array([each.x for each in vertices])) and all(
        max(each.g, default=-1) < 0 for each in list(trail)[-3 * len(vertices) :]
    )
    is_open = is_free and not obstacle and not (estimate and not estimate.is_minimum)
    if earlier and is_open and precision.agree(vertices, earlier):
        return True, None
    if not decision.facts.small and decision.rule != "settled":
        return False, obstacle
    if decision.facts.small and surroundings.is_coarse() and obstacle != "undefined":
        return False, "wide"
    is_feasible = max(best.g, default=0) <= 0
    return False, obstacle or ("slope" if estimate and is_feasible else None)
