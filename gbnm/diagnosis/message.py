"""The `Result` of a run, with `success` and `message` taken from its diagnosis."""

from collections.abc import Sequence

import numpy as np

from ..engine.optimizer import Optimizer
from ..engine.result import Result
from .termination import Found, RunSummary, troubles

ENDINGS = {
    "budget": "Finished: the whole budget was used.",
    "converged": "The search converged.",
    "stagnated": "The search stagnated.",
    "fixed": "The bounds fix every variable.",
    "callback": "The callback stopped the run.",
    None: "The run is not finished.",
}


def verdict(account: RunSummary) -> tuple[bool, str]:
    """Whether the answer can be used, and what to tell the user."""
    found = troubles(account)
    success = not any(trouble.fails for trouble in found)
    lead = [ENDINGS[account.termination]] if success or account.termination == "callback" else []
    return success, " ".join([*lead, *(trouble.text(account.options) for trouble in found)])


def summarise(optimizer: Optimizer, constraint_names: Sequence[str] = ()) -> RunSummary:
    work, objective = optimizer.work, optimizer.objective
    assert objective.best
    return RunSummary(
        work.box,
        work.options,
        objective.max_evals,
        optimizer.termination,
        objective.best,
        objective.vertices[0],
        list(map(Found, work.optima.points, work.optima.doubts)),
        objective.penalty.weights,
        constraint_names,
    )


def result_of(optimizer: Optimizer, constraint_names: Sequence[str] = ()) -> Result:
    account = summarise(optimizer, constraint_names)
    best, (success, message) = account.best, verdict(account)
    return Result(
        x=best.x.copy(),
        fun=best.f,
        feasible=account.is_feasible(best),
        success=success,
        message=message,
        nfev=optimizer.objective.nfev,
        penalties=np.array(optimizer.objective.penalty.weights),
        optima=optimizer.work.optima.best_first(),
    )
