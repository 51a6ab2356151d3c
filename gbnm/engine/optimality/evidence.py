"""Whether a point has earned its star. docs/method.md explains the rule.

A search that stops proves nothing, so every saved point is only *possible* until there is evidence
for every feasible direction. Two kinds of evidence count: a model that fits the evaluations around
the point and has its minimum there, or an independent search that ended at the same point. This
module makes no evaluation. It decides only what a point is called.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..kinds import RULES
from ..restarts.decision import Decision
from ..search.events import SearchEnd
from ..space.point import Point
from ..types import Doubt
from ..workspace import Workspace
from .doubts import Surroundings
from .local_fit import estimate_minimum
from .precision import Precision, same_value_tol

LONGEST_TRAIL = 3000  # how many of a search's latest evaluations are kept as evidence
_LEAST_JUMP = 1e-3  # of the tolerance on values: a smaller change is no jump, however sheer
_FEASIBLE_SIMPLEXES = 3  # a search is clear of the constraints if it met none in its last few


def check_minimum(decision: Decision, end: SearchEnd, work: Workspace) -> Decision:
    """Return the decision with "confirmed" as what is saved, if the point has earned it.

    Otherwise the decision gets the doubt that explains why not, if the evaluations show one. A
    doubt also takes the star from a known optimum, whose point this search is about to replace.
    """
    simplex, precision = end.event.simplex, Precision.of(work)
    best = simplex.points[0]
    if simplex.values[0] == math.inf:
        return decision
    earlier, had_star = None, False
    if decision.optimum is None:
        is_due = decision.saved != "nothing"
    else:
        known = work.optima.points[decision.optimum]
        had_star = work.optima.entries[decision.optimum].confirmed
        differs = precision.is_clearly_lower(best, known) or precision.is_clearly_lower(known, best)
        if differs:  # the evidence about one says nothing about the other, and the better is kept
            is_due = simplex.values[0] < work.optima.value(decision.optimum)
        else:
            is_due = not had_star and RULES[decision.rule] != "given_up"
        earlier = known if known.index < work.fresh_start <= best.index else None
    if not is_due:
        return decision
    with np.errstate(all="ignore"):
        trail = [*work.trail, *end.evidence]
        has_star, doubt = weigh(simplex.points, trail, earlier, decision, precision)
    if has_star:
        return decision._replace(saved="confirmed")
    return decision._replace(doubt=doubt or ("slope" if had_star else None))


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
    best, is_small = vertices[0], decision.facts.small
    surroundings = Surroundings(vertices, trail, precision.box, precision.same_point_tol)
    if surroundings.is_level():
        # A simplex that had to shrink on level ground was hemmed in, if undefined points are near.
        is_hemmed_in = is_small and decision.rule == "T5" and surroundings.is_near_undefined()
        return False, "undefined" if is_hemmed_in else "level"
    if best.f == -math.inf:
        return False, None
    estimate = estimate_minimum(best, trail, precision.box)
    if precision.confirms(estimate, best):
        return True, None
    obstacle = surroundings.obstacle()
    is_contradicted = obstacle or (estimate and not estimate.is_minimum)
    is_repeated = earlier and not is_contradicted and precision.agree(vertices, earlier)
    if is_repeated and _is_in_the_open(vertices, trail, precision):
        return True, None
    if obstacle == "noisy" and surroundings.do_vertices_agree():
        obstacle = None
    least_jump = _LEAST_JUMP * same_value_tol(best.f, precision.typical_f)
    if obstacle == "jump" and surroundings.largest_change_nearby() < least_jump:
        obstacle = None
    if not is_small and decision.rule != "settled":
        return False, obstacle
    if is_small and obstacle != "undefined" and surroundings.is_coarse():
        return False, "wide"
    return False, obstacle or ("slope" if estimate and best.is_feasible(0.0) else None)


def _is_in_the_open(
    vertices: Sequence[Point], trail: Sequence[Point], precision: Precision
) -> bool:
    """Whether a search ended clear of the bounds and the constraints.

    Only there does it count that two searches agree, since a constraint gathers them as a bound
    does.
    """
    latest = trail[-_FEASIBLE_SIMPLEXES * len(vertices) :]
    return precision.is_clear_of_bounds(vertices[0].x) and all(
        point.is_feasible(0.0) for point in latest
    )
