"""The checks that need only a `RunSummary`, and so decide `success` and `message`."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..engine.evaluation.penalty import penalised
from ..engine.optimality.precision import same_value_tol
from ..engine.options import Options
from ..engine.space.point import Point
from . import remedies
from .finding import Finding, Kind
from .remedies import Remedy
from .summary import RunSummary
from .undetermined import undetermined
from .wording import DOUBTS

# An infeasible optimum supports the answer if it is within this share of the box from it,
_NEARBY = 0.02
# and its penalised value is below the answer's by at most this share of |f|.
_SMALL_GAP = 2e-3


def summary_findings(summary: RunSummary) -> list[Finding]:
    """Return the findings that `result.message` reports: failures, then remarks."""
    found = (unusable_answer(summary), doubted_as_too_wide(summary), without_effect(summary))
    return [*filter(None, found), *_doubted_optima(summary)]


def unusable_answer(summary: RunSummary) -> Finding | None:
    """Return the most basic reason why the answer cannot be used, if there is one."""
    return (
        _contradicted(summary)
        or _no_value(summary)
        or _infeasible(summary)
        or _unbounded(summary)
        or _stagnated(summary)
        or _low_penalty(summary)
        or _unconverged(summary)
    )


def ended_outside_constraints(summary: RunSummary) -> bool:
    """Whether the answer is unusable because the searches did not keep to the constraints."""
    return bool(_infeasible(summary) or _low_penalty(summary))


def doubted_as_too_wide(summary: RunSummary) -> Finding | None:
    """Did the engine refuse to confirm the best optimum because the box is too wide for εs1?"""
    optimum = summary.best_optimum
    if not optimum or optimum.doubt != "wide":
        return None
    return replace(too_wide(summary, optimum.point), serious=True, fails=True)


def too_wide(summary: RunSummary, point: Point) -> Finding:
    """Return the finding that εs1 of the box is too large a distance for a search near `point`."""
    box, small_tol = summary.box, summary.options.small_tol
    worst = int(np.argmax(box.width / np.maximum(abs(point.x), 1)))
    evidence = {
        "small_tol": small_tol,
        "is_tolerance_loose": small_tol > Options.small_tol,
        "distance": float(small_tol * box.width[worst]),
        "coordinate": float(point.x[worst]),
    }
    remedy = remedies.for_a_wide_box(summary)
    return Finding("wide", evidence, remedy, summary.options)


def without_effect(summary: RunSummary) -> Finding | None:
    """Does a variable, or a combination of variables, have no effect on f around the answer?"""
    x, values = summary.latest
    is_usable = (values[:, 1:] <= summary.options.feasibility_tol).all(axis=1)
    is_usable &= np.isfinite(values[:, 0])
    x, f, best = x[is_usable], values[is_usable, 0], summary.best.f
    # In a long run, the latest evaluations may not have come back to the answer's value.
    if summary.contradiction or not len(f) or f.min() > best + same_value_tol(best, f.max() - best):
        return None
    with np.errstate(all="ignore"):
        found = undetermined(x, f, summary.box)
    if not found:
        return None
    name = summary.variable_name
    evidence = {
        "idle": [name(index) for index in found.idle],
        "combinations": [[(name(at), times) for at, times in each] for each in found.combinations],
        "is_product": found.is_product,
    }
    return Finding("undetermined", evidence, {}, summary.options)


def _failure(summary: RunSummary, kind: Kind, remedy: Remedy, **evidence: Any) -> Finding:
    return Finding(kind, evidence, remedy, summary.options, serious=True, fails=True)


def _contradicted(summary: RunSummary) -> Finding | None:
    """Did the new evaluations show that the best earlier point's values are false?"""
    if not summary.contradiction:
        return None
    x, constraint, stored, measured = summary.contradiction
    name = "f" if constraint is None else summary.constraint_name(constraint)
    return _failure(
        summary, "contradicted", {}, x=x.tolist(), name=name, stored=stored, measured=measured
    )


def _no_value(summary: RunSummary) -> Finding | None:
    """Was f NaN or inf at every point?"""
    if summary.best.f < math.inf:
        return None
    ran_its_course = summary.termination in ("budget", "converged")
    remedy = remedies.larger_simplexes(summary) if ran_its_course else {}
    return _failure(summary, "no_value", remedy)


def _infeasible(summary: RunSummary) -> Finding | None:
    """Did every point violate a constraint?"""
    best = summary.best
    if summary.is_feasible(best):
        return None
    remedy: Remedy
    if summary.termination == "fixed":
        obstacle, remedy = "fixed", {}
    elif max(best.violations) < Options.feasibility_tol:  # the default would have accepted it
        obstacle = "no_room"
        remedy = remedies.changing(summary, feasibility_tol=Options.feasibility_tol)
    else:
        obstacle, remedy = "penalty", remedies.tuned_preset(summary)
    evidence = _violation_evidence(summary, best)
    return _failure(summary, "infeasible", remedy, obstacle=obstacle, **evidence)


def _unbounded(summary: RunSummary) -> Finding | None:
    """Did f reach -inf?"""
    return _failure(summary, "unbounded", {}) if summary.best.f == -math.inf else None


def _stagnated(summary: RunSummary) -> Finding | None:
    """Did Kelley's oriented restarts give up?"""
    if summary.termination != "stagnated":
        return None
    is_scaled = summary.options.decrease_test == "scaled"
    change = {"restarts": True} if is_scaled else {"decrease_test": "scaled"}
    return _failure(summary, "stagnated", remedies.changing(summary, **change))


def _low_penalty(summary: RunSummary) -> Finding | None:
    """Were the searches drawn outside the constraints, so that they merely passed the answer?"""
    if summary.optima:
        ends = [saved.point for saved in summary.optima]
    else:
        ends = [summary.last] if summary.termination == "budget" else []
    outside = [point for point in ends if not summary.is_feasible(point)]
    if not outside or any(_supports_answer(summary, point) for point in ends):
        return None
    lowest = min(outside, key=lambda point: penalised(point, summary.penalties))
    if len(outside) < len(ends) and penalised(lowest, summary.penalties) >= summary.best.f:
        return None
    return _failure(
        summary,
        "low_penalty",
        remedies.tuned_preset(summary),
        is_earlier=summary.is_best_earlier,
        has_converged=bool(summary.optima),
        max_evals=summary.max_evals,
        **_violation_evidence(summary, lowest),
    )


def _unconverged(summary: RunSummary) -> Finding | None:
    """Did the budget or the caller end the run before any search had saved an optimum?"""
    if summary.optima or summary.termination in ("error", "unfinished"):
        return None  # an interruption is a finding of its own
    if summary.termination != "budget":
        return _failure(summary, "stopped", {})
    remedy = remedies.further_progress(summary)
    return _failure(summary, "budget", remedy, max_evals=summary.max_evals)


def _violation_evidence(summary: RunSummary, point: Point) -> dict[str, Any]:
    """Return what `point` violates, and the λ of the constraint that it violates most."""
    return {
        "violations": summary.violations(point),
        "penalty": float(summary.penalties[int(np.argmax(point.violations))]),
        "auto_penalty": summary.options.auto_penalty,
    }


def _supports_answer(summary: RunSummary, end: Point) -> bool:
    """Whether a search that ended at `end` shows the answer to be a constrained minimum.

    λ rises to its limit from below, so a search may end just outside the constraints. Its
    penalised value is then a lower bound on the constrained minimum there.
    """
    best = summary.best
    distance = summary.box.distance(end.x, best.x)
    gap = best.f - penalised(end, summary.penalties)
    is_same = distance <= summary.options.same_point_tol / 2
    return bool(is_same or (distance <= _NEARBY and gap <= _SMALL_GAP * abs(best.f)))


def _doubted_optima(summary: RunSummary) -> Iterator[Finding]:
    """Yield a note for each doubt that stands against some optimum, unless it is a failure."""
    best_optimum = summary.best_optimum
    for doubt in DOUBTS:
        count = sum(saved.doubt == doubt for saved in summary.optima)
        includes_best = bool(best_optimum and best_optimum.doubt == doubt)
        if not count or (includes_best and doubt == "wide"):
            continue
        evidence = {
            "doubt": doubt,
            "count": count,
            "includes_best": includes_best,
            "is_constrained": bool(summary.penalties),
        }
        yield Finding("doubted", evidence, {}, summary.options)
