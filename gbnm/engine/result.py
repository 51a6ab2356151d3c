"""The answer of a run, and the words that go with it."""

import math
from dataclasses import dataclass
from typing import Literal

from .optima import Optimum
from .options import Options
from .point import Point
from .types import Array

Ending = Literal["budget", "converged", "stagnated", "fixed", "callback"]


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


def verdict(
    best: Point, ending: Ending | None, optima: tuple[Optimum, ...], options: Options
) -> tuple[bool, str]:
    """Whether the run succeeded, and what to tell the user."""
    if not best.f < math.inf:
        return False, (
            "No finite value was found: fun gave NaN or inf everywhere that it was tried. "
            "Narrow the bounds to where it is defined, or pass such a point as x0."
        )
    if not best.is_feasible(options.feasibility_tol):
        return False, (
            f"No feasible point was found; the nearest violates a constraint by "
            f"{max(best.violations):.3g}. Check that the bounds include feasible points, where "
            "the constraints are <= 0. Then try auto_penalty=True, a larger penalty_step or "
            "max_evals, or a feasible x0."
        )
    if best.f == -math.inf:
        return False, "fun reached -inf, so it has no finite minimum. Exclude x with the bounds."
    if ending == "stagnated":
        return False, (
            "The search stagnated: three oriented restarts did not restore sufficient decrease. "
            "fun may not be smooth here; if it is merely steep, try decrease_test='scaled'."
        )
    if ending == "budget" and not options.restarts:
        return False, "The budget ran out before the search converged. Try a larger max_evals."
    message = {
        "budget": "Finished: the whole budget was used.",
        "converged": "The search converged.",
        "fixed": "The bounds fix every variable.",
        "callback": "The callback stopped the run.",
        None: "The run is not finished.",
    }[ending]
    if optima and not optima[0].feasible:
        message += " Every optimum is infeasible: raise penalty_step, or set auto_penalty."
    return True, message
