"""What stands between a run and an answer that can be used, and what to try.

It needs no history, so `minimize` and the diagnosis of a recorded run reason alike.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from .box import Box
from .options import Options
from .penalty import penalised
from .point import Point
from .remedies import Remedy, in_python, made_tuned
from .types import Doubt

Ending = Literal["budget", "converged", "stagnated", "fixed", "callback"]

_NEARBY = 0.02  # of the box
_SMALL_GAP = 2e-3  # of |f|
_MORE_BUDGET = 4  # times

DOUBTS: dict[str, str] = {
    "undefined": "the search ended against undefined ground, where a simplex can stick",
    "jump": "the search ended against a jump in f, where a simplex can stick",
    "level": "f is level there",
    "noisy": "f is noisy: it varies nearly as much close by as further out",
    "wide": "the box is too wide for εs1, so the simplex counted as small too soon",
    "slope": "the points around it do not show the ground rising on every side, so εs1 may be too "
    "loose for this box",
}


class Found(NamedTuple):
    point: Point
    doubt: Doubt | None


class Account(NamedTuple):
    """How a run ended."""

    box: Box
    options: Options
    max_evals: int
    ending: Ending | None
    best: Point
    last: Point  # the best vertex of the last simplex
    optima: Sequence[Found]
    penalties: Sequence[float]
    constraint_names: Sequence[str] = ()

    def constraint(self, index: int) -> str:
        return self.constraint_names[index] if self.constraint_names else f"g{index + 1}"

    def is_feasible(self, point: Point) -> bool:
        return point.is_feasible(self.options.feasibility_tol)

    def with_options(self, **changes: Any) -> Remedy:
        return {"options": replace(self.options, **changes)}

    def more_budget(self) -> Remedy:
        return {"max_evals": max(_MORE_BUDGET * self.max_evals, 100 * self.box.dimension)}


class Trouble(NamedTuple):
    kind: str
    cause: str
    fails: bool = False  # the answer cannot be used
    remedy: Remedy = {}
    hint: str = ""  # what to do that is no change of an argument

    def text(self, options: Options) -> str:
        advice = f"Try {in_python(self.remedy, options)}." if self.remedy else ""
        return " ".join(filter(None, (self.cause, advice, self.hint)))


def troubles(account: Account) -> list[Trouble]:
    """The reason for a failure, if there is one, comes first."""
    failure = next(_failures(account), None)
    doubts = list(_doubts(account))
    return sorted([failure, *doubts] if failure else doubts, key=lambda each: not each.fails)


def _failures(account: Account) -> Iterator[Trouble]:
    best = account.best
    if not best.f < math.inf:
        cause = "No finite value was found: f was NaN or inf everywhere that it was tried."
        hint = "Narrow the bounds to where it is defined, or start at such a point (x0)."
        yield Trouble("no_value", cause, True, hint=hint)
    if not account.is_feasible(best):
        yield _infeasible(account)
    if best.f == -math.inf:
        cause = "f reached -inf, so it has no finite minimum."
        yield Trouble("unbounded", cause, True, hint="Exclude that point with the bounds.")
    if account.ending == "stagnated":
        yield _stagnated(account)
    if not account.optima:
        yield _unconverged(account)
    if passed := _merely_passed(account):
        yield passed


def violated(account: Account, point: Point, most: int = 3) -> str:
    """Such as "g2 by 0.3 and g1 by 0.01", worst first."""
    excess = point.violations
    tolerance = account.options.feasibility_tol
    order = sorted((i for i, g in enumerate(excess) if g > tolerance), key=lambda i: -excess[i])
    parts = [
        account.constraint(i) + (f" by {excess[i]:.3g}" if excess[i] < math.inf else " (undefined)")
        for i in order[:most]
    ]
    parts += [f"{len(order) - most} more"] * (len(order) > most)
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))


def _firmer_constraints(account: Account) -> Remedy:
    options = account.options
    if not options.model_steps:
        return {"options": made_tuned(options)}
    return (
        account.more_budget() if options.auto_penalty else account.with_options(auto_penalty=True)
    )


def _infeasible(account: Account) -> Trouble:
    cause = f"No feasible point was found; the nearest violates {violated(account, account.best)}."
    if max(account.best.violations) < Options.feasibility_tol:
        remedy = account.with_options(feasibility_tol=Options.feasibility_tol)
        hint = "The constraints may leave no room, as two that make an equality do."
        return Trouble("infeasible", cause, True, remedy, hint)
    hint = "Check too that the bounds include feasible points, where every g is <= 0."
    if not account.options.auto_penalty:
        hint = f"A larger penalty_step may do as well. {hint}"
    return Trouble("infeasible", cause, True, _firmer_constraints(account), hint)


def _stagnated(account: Account) -> Trouble:
    cause = (
        "The search stagnated: three oriented restarts did not restore sufficient decrease. "
        "f may not be smooth here, or merely steep."
    )
    is_scaled = account.options.decrease_test == "scaled"
    change = {"restarts": True} if is_scaled else {"decrease_test": "scaled"}
    return Trouble("stagnated", cause, True, account.with_options(**change))


def _unconverged(account: Account) -> Trouble:
    if account.ending != "budget":
        cause = "The run was stopped before any search had converged on an optimum."
        return Trouble("stopped", cause, True)
    cause = (
        f"The budget of {account.max_evals:,} evaluations ran out before any search had converged "
        "on an optimum."
    )
    last = account.last
    if not (account.is_feasible(last) or _vouches_for_answer(account, last)):
        cause += (
            f" The search was still violating {violated(account, last)}. {_reached(account, last)}"
        )
        return Trouble("low_penalty", cause, True, _firmer_constraints(account))
    return Trouble("budget", cause, True, account.more_budget())


def _merely_passed(account: Account) -> Trouble | None:
    """The searches end outside the constraints, and the answer is only a point on their way."""
    best, weights = account.best, account.penalties
    points = [saved.point for saved in account.optima]
    outside = [point for point in points if not account.is_feasible(point)]
    if not outside or any(_vouches_for_answer(account, point) for point in points):
        return None
    lure = min(outside, key=lambda point: penalised(point, weights))
    if len(outside) < len(points) and penalised(lure, weights) >= best.f:
        return None
    cause = (
        f"The searches ended infeasible, violating {violated(account, lure)}, so the best point is "
        f"merely a feasible one that they passed. {_reached(account, lure)}"
    )
    return Trouble("low_penalty", cause, True, _firmer_constraints(account))


def _reached(account: Account, point: Point) -> str:
    worst = int(np.argmax(point.violations))
    return f"λ of {account.constraint(worst)} reached only {account.penalties[worst]:.3g}."


def _vouches_for_answer(account: Account, optimum: Point) -> bool:
    """λ rises to its limit from below, so an optimum may lie just outside the constraints.

    Its L is then a lower bound on the constrained minimum there.
    """
    best = account.best
    distance = account.box.distance(optimum.x, best.x)
    gap = best.f - penalised(optimum, account.penalties)
    is_same = distance <= account.options.same_point_tol / 2
    return bool(is_same or (distance <= _NEARBY and gap <= _SMALL_GAP * abs(best.f)))


def _doubts(account: Account) -> Iterator[Trouble]:
    if not account.optima:
        return
    leader = min(
        account.optima,
        key=lambda saved: (
            not account.is_feasible(saved.point),
            penalised(saved.point, account.penalties),
        ),
    )
    for doubt, reason in DOUBTS.items():
        count = sum(saved.doubt == doubt for saved in account.optima)
        if not count:
            continue
        subject = f"{count} optima are" if count > 1 else "One optimum is"
        if leader.doubt == doubt:
            subject = (
                f"The best optimum and {count - 1} more are" if count > 1 else "The best optimum is"
            )
        cause = f"{subject} only possible: {reason}."
        if doubt in ("wide", "slope") and leader.doubt == doubt:
            remedy = finer_tolerances(account, leader.point)
            yield Trouble(doubt, cause, doubt == "wide", remedy, "Or narrow the bounds.")
        else:
            yield Trouble(doubt, cause, hint=_HINTS.get(doubt, ""))


_HINTS = {
    "undefined": "If you can, state where f is defined as a constraint.",
    "noisy": "Average f over repeats, or fix its random seed.",
}


def finer_tolerances(account: Account, around: Point) -> Remedy:
    """Fine enough for five digits of each variable."""
    box, options = account.box, account.options
    share = float(box.scale(np.maximum(abs(around.x), 1)).min())
    power = math.floor(math.log10(min(1e-5 * share, max(options.small_tol, 1e-16) / 1000)))
    small_tol = min(options.small_tol, float(f"1e{max(power, -14)}"))
    same_point_tol = min(options.same_point_tol, float(f"1e{max(power + 3, -8)}"))
    remedy = account.with_options(small_tol=small_tol, same_point_tol=same_point_tol)
    return remedy if remedy["options"] != options else {}
