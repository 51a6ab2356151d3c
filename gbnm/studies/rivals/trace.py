"""All that a race knows of either side: its evaluations, grouped into iterations."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...engine.types import Array
from ...runs.run import RunData


@dataclass(frozen=True, eq=False)
class Trace:
    """One side's evaluations, in order. There is always at least one, at the start."""

    x: Array  # a row for each evaluation
    fun: Array  # as minimised; NaN where it is undefined or infinite
    constraints: Array  # a row for each evaluation, and a column for each g
    ends: NDArray[np.int_]  # the count of evaluations at the end of each iteration
    firsts: NDArray[np.int_]  # the iterations that begin a search
    failure: str = ""  # a sentence, if the method broke down
    # For each iteration, the evaluations in the population or the simplex that it leaves, best
    # first. A method that has neither holds none.
    held: tuple[tuple[int, ...], ...] = ()

    def feasible_values(self, tolerance: float) -> Array:
        """`fun`, with NaN wherever a constraint exceeds the tolerance."""
        return np.where((self.constraints <= tolerance).all(axis=1), self.fun, np.nan)

    def best(self, tolerance: float) -> Array:
        """The best feasible value after each evaluation, or NaN before there is one."""
        return np.fmin.accumulate(self.feasible_values(tolerance))


def trace_of(run: RunData) -> Trace:
    """The trace of a run of GBNM, whose iterations are its steps."""
    evaluations, nfev = run.tables["evaluations"], run.tables["steps"]["nfev"]
    ends = np.unique(nfev)
    ended = nfev[run.tables["endings"]["step"]]
    firsts = np.searchsorted(ends, np.unique([0, *ended[ended < ends[-1]]]), side="right")
    fun = np.where(np.isfinite(evaluations["fun"]), evaluations["fun"], np.nan)
    return Trace(evaluations["x"], fun, evaluations["constraints"], ends, firsts)
