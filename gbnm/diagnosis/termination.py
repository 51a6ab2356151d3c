"""What stands between a run and an answer that can be used, and what to try.

It needs no history, so `minimize` and the diagnosis of a recorded run reason alike.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..engine.box import Box
from ..engine.options import Options
from ..engine.penalty import penalised
from ..engine.point import Point
from ..engine.types import Doubt, Termination
from .remedies import (
    FINEST_TOL,
    Remedy,
    decade,
    in_python,
    larger_budget,
    made_tuned,
    sound_tolerances,
)

_NEARBY = 0.02  # of the box
_SMALL_GAP = 2e-3  # of |f|
_TUNED_BUDGET = 300  # for each variable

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


class RunSummary(NamedTuple):
    """How a run ended."""

    box: Box
    options: Options
    max_evals: int
    termination: Termination | None
    best: Point
    last: Point  # the best vertex of the last simplex
    optima: Sequence[Found]
    penalties: Sequence[float]
    constraint_names: Sequence[str] = ()

    def constraint(self, index: int) -> str:
        return self.constraint_names[index] if self.constraint_names else f"g{index + 1}"

    def is_feasible(self, point: Point) -> bool:
        return point.is_feasible(self.options.feasibility_tol)

    @property
    def leader(self) -> Found | None:
        """The best optimum."""

        def rank(saved: Found) -> tuple[bool, float]:
            return not self.is_feasible(saved.point), penalised(saved.point, self.penalties)

        return min(self.optima, key=rank, default=None)

    @property
    def is_crawling(self) -> bool:
        """Along a constraint, plain Nelder-Mead crawls however long it is given."""
        return any(self.penalties) and not self.options.model_steps

    def remedy(self, options: Options, max_evals: int = 0) -> Remedy:
        """Only what differs from the run."""
        remedy: Remedy = {"options": options} if options != self.options else {}
        return remedy | ({"max_evals": max_evals} if max_evals > self.max_evals else {})

    def with_options(self, **changes: Any) -> Remedy:
        return self.remedy(replace(self.options, **changes))

    def longer_run(self, **changes: Any) -> Remedy:
        """More budget, and no tolerance left that would waste it."""
        options = replace(sound_tolerances(self.options, self.box, self.best.x), **changes)
        return self.remedy(options, larger_budget(self.max_evals, self.box.dimension))

    def further_run(self, **changes: Any) -> Remedy:
        """For searches that stopped short."""
        return self.tuned_run() if self.is_crawling else self.longer_run(**changes)

    def larger_simplex_remedy(self) -> Remedy:
        """Large simplexes see past noise, steps and undefined ground."""
        return self.longer_run(
            min_start_size=max(self.options.min_start_size, 0.2),
            max_start_size=max(self.options.max_start_size, 0.5),
            restarts=True,
        )

    def tuned_run(self) -> Remedy:
        """The tuned preset or, if that is what ran, more of it."""
        if self.options.model_steps and self.options.auto_penalty:
            return self.longer_run()
        options = sound_tolerances(made_tuned(self.options), self.box, self.best.x)
        return self.remedy(options, _TUNED_BUDGET * self.box.dimension)


class Trouble(NamedTuple):
    kind: str
    cause: str
    fails: bool = False  # the answer cannot be used
    remedy: Remedy = {}
    hint: str = ""  # what to do that is no change of an argument

    def text(self, options: Options) -> str:
        hint = self.hint.replace("as the start", "as x0").replace(
            "the penalty step", "penalty_step"
        )
        advice = f"Try {in_python(self.remedy, options)}." if self.remedy else ""
        return " ".join(filter(None, (self.cause, advice, hint)))


def troubles(account: RunSummary) -> list[Trouble]:
    """The reason for a failure, if there is one, comes first."""
    failure = next(_failures(account), None)
    doubts = list(_doubts(account))
    return sorted([failure, *doubts] if failure else doubts, key=lambda each: not each.fails)


def _failures(account: RunSummary) -> Iterator[Trouble]:
    best = account.best
    if not best.f < math.inf:
        cause = "No finite value was found. f was NaN or inf everywhere that it was tried."
        hint = "Narrow the bounds to where it is defined, or give such a point as the start."
        remedy = (
            account.larger_simplex_remedy()
            if account.termination in ("budget", "converged")
            else {}
        )
        yield Trouble("no_value", cause, True, remedy, hint)
    if not account.is_feasible(best):
        yield _infeasible(account)
    if best.f == -math.inf:
        cause = "f reached -inf, so it has no finite minimum."
        yield Trouble("unbounded", cause, True, hint="Exclude that point with the bounds.")
    if account.termination == "stagnated":
        yield _stagnated(account)
    if not account.optima:
        yield _unconverged(account)
    if passed := _merely_passed(account):
        yield passed


def violated(account: RunSummary, point: Point, most: int = 3) -> str:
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


def _infeasible(account: RunSummary) -> Trouble:
    cause = f"No feasible point was found. The nearest violates {violated(account, account.best)}."
    if account.termination == "fixed":
        return Trouble("infeasible", cause, True, hint="The bounds fix every variable.")
    if max(account.best.violations) < Options.feasibility_tol:
        remedy = account.with_options(feasibility_tol=Options.feasibility_tol)
        hint = "The constraints may leave no room, as two that make an equality do."
        return Trouble("infeasible", cause, True, remedy, hint)
    hint = "Check too that the bounds include feasible points."
    if not account.options.auto_penalty:
        hint += " To stay with the papers' method, raise the penalty step."
    if not account.options.auto_penalty:
        cause += f" {_reached(account, account.best)}"
    return Trouble("infeasible", cause, True, account.tuned_run(), hint)


def _stagnated(account: RunSummary) -> Trouble:
    cause = (
        "The search stagnated. Three oriented restarts did not restore sufficient decrease. "
        "f may not be smooth here, or merely steep."
    )
    is_scaled = account.options.decrease_test == "scaled"
    change = {"restarts": True} if is_scaled else {"decrease_test": "scaled"}
    return Trouble("stagnated", cause, True, account.with_options(**change))


def _unconverged(account: RunSummary) -> Trouble:
    if account.termination != "budget":
        cause = "The run was stopped before any search had converged on an optimum."
        return Trouble("stopped", cause, True)
    spent = (
        f"The budget of {account.max_evals:,} evaluations ran out before any search had converged "
        "on an optimum."
    )
    last = account.last
    if not (account.is_feasible(last) or _vouches_for_answer(account, last)):
        cause = (
            f"{_too_low(account, last)} {spent} The search was still violating "
            f"{violated(account, last)}. {_reached(account, last)}"
        )
        return Trouble("low_penalty", cause, True, account.tuned_run())
    return Trouble("budget", f"No search had time to finish. {spent}", True, account.further_run())


def _merely_passed(account: RunSummary) -> Trouble | None:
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
        f"{_too_low(account, lure)} The searches ended infeasible, violating "
        f"{violated(account, lure)}, so the best point is merely a feasible one that they passed. "
        f"{_reached(account, lure)}"
    )
    return Trouble("low_penalty", cause, True, account.tuned_run())


def _too_low(account: RunSummary, point: Point) -> str:
    name = account.constraint(int(np.argmax(point.violations)))
    if account.options.auto_penalty:
        return f"The searches did not settle inside {name}."
    return f"λ is too low for {name}."


def _reached(account: RunSummary, point: Point) -> str:
    worst = int(np.argmax(point.violations))
    return f"λ of {account.constraint(worst)} reached {account.penalties[worst]:.3g}."


def _vouches_for_answer(account: RunSummary, optimum: Point) -> bool:
    """λ rises to its limit from below, so an optimum may lie just outside the constraints.

    Its L is then a lower bound on the constrained minimum there.
    """
    best = account.best
    distance = account.box.distance(optimum.x, best.x)
    gap = best.f - penalised(optimum, account.penalties)
    is_same = distance <= account.options.same_point_tol / 2
    return bool(is_same or (distance <= _NEARBY and gap <= _SMALL_GAP * abs(best.f)))


def _doubts(account: RunSummary) -> Iterator[Trouble]:
    leader = account.leader
    if not leader:
        return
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
        if doubt == leader.doubt == "wide":
            yield too_coarse(account, leader.point)
        elif doubt == leader.doubt == "slope":
            yield Trouble(doubt, cause, remedy=finer_run(account))
        else:
            yield Trouble(doubt, cause, hint=HINTS.get(doubt, ""))


HINTS = {
    "undefined": "If you can, state where f is defined as a constraint.",
    "noisy": "Average f over repeats, or fix its random seed.",
}


def too_coarse(account: RunSummary, optimum: Point) -> Trouble:
    box, small_tol = account.box, account.options.small_tol
    axis = int(np.argmax(box.width / np.maximum(abs(optimum.x), 1)))
    headline = "The box is too wide for εs1."
    if small_tol > Options.small_tol:
        headline = "εs1 is too loose, or the box too wide for it."
    cause = (
        f"{headline} A simplex counts as small at {small_tol:g} of the box, which is "
        f"{small_tol * box.width[axis]:.3g} in a variable whose best value is "
        f"{optimum.x[axis]:.3g}, so a search can stop far from any minimum."
    )
    hint = "Narrower bounds help too, if you know where to look."
    remedy = finer_run(account)
    if small_tol <= Options.small_tol and not account.is_crawling:  # each search has far to go
        remedy["max_evals"] = larger_budget(account.max_evals, box.dimension, times=10)
    return Trouble("wide", cause, True, remedy, hint)


def finer_run(account: RunSummary) -> Remedy:
    """For a search that stopped short. Going on takes more budget."""
    options = account.options
    sound = sound_tolerances(options, account.box, account.best.x)
    finer = max(decade(options.small_tol / 1000), FINEST_TOL)
    return account.further_run(small_tol=min(sound.small_tol, finer), restarts=True)
