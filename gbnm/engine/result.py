"""The answer of a run."""

from dataclasses import dataclass

from .optima import Optimum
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
