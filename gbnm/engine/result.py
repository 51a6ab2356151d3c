"""The answer of a run, and the words that go with it."""

from dataclasses import dataclass

from .optima import Optimum
from .troubles import Account, troubles
from .types import Array


@dataclass(frozen=True, eq=False)
class Result:
    """`x` is the best feasible point evaluated or, if there was none, the least infeasible."""

    x: Array
    fun: float
    feasible: bool
    success: bool
    message: str
    nfev: int
    penalties: Array  # the final λ
    optima: tuple[Optimum, ...]  # best first


ENDINGS = {
    "budget": "Finished: the whole budget was used.",
    "converged": "The search converged.",
    "stagnated": "The search stagnated.",
    "fixed": "The bounds fix every variable.",
    "callback": "The callback stopped the run.",
    None: "The run is not finished.",
}


def verdict(account: Account) -> tuple[bool, str]:
    """Whether the answer can be used, and what to tell the user."""
    found = troubles(account)
    success = not any(trouble.fails for trouble in found)
    lead = [ENDINGS[account.ending]] if success or account.ending == "callback" else []
    return success, " ".join([*lead, *(trouble.text(account.options) for trouble in found)])
