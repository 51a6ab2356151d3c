"""A recorded run: every step and evaluation, with no further need of the function."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.evaluation.earlier import Earlier
from ..engine.options import Options
from ..engine.result import PrintableText, Result
from ..engine.types import Array, Flags
from .tables import Table
from .termination import RunTermination


class Labels(NamedTuple):
    """What a run, its variables and its constraints are called, and which way f is shown."""

    title: str
    variables: tuple[str, ...]
    maximise: bool = False  # the recorded values are minus the ones to show
    constraint_names: tuple[str, ...] = ()  # empty if the constraints have none of their own


class Call(NamedTuple):
    """The other arguments of `gbnm.record` that decide which points it evaluates."""

    x0: list[float] | None
    initial_simplex: list[list[float]] | None
    constraint_functions: int


class Setup(NamedTuple):
    """All that is known of a run before its first evaluation."""

    labels: Labels
    bounds: Array
    options: Options
    max_evals: int
    seed: int | None
    call: Call | None
    earlier: Earlier | None = None


class Evaluation(NamedTuple):
    """One point, with the values of f and of every constraint there."""

    x: tuple[float, ...]
    fun: float
    constraints: tuple[float, ...]


@dataclass(frozen=True, eq=False, repr=False)
class RunData:
    """A recorded run: its setup, its result, and its history as tables.

    A run that went on from `earlier` points holds them all there, apart from its tables. Each time
    the method asked for one of them, the "evaluations" table has a row for it too, which `reused`
    marks. So every index in the tables is a row of "evaluations", and the "nfev" column of "steps"
    counts rows, whereas `result.nfev` and `new_evaluations` count calls of the function. Step 0
    begins with a row of the role "earlier" for each optimum that an earlier run handed on, and the
    "optima" table lists those at step 0. The best earlier point follows, as the first vertex.
    """

    labels: Labels
    bounds: Array
    options: Options
    max_evals: int
    seed: int | None
    result: Result
    tables: dict[str, Table]  # as in the run file
    termination: RunTermination
    error: BaseException | None = None  # what cut the recording short; the file keeps its text
    call: Call | None = None  # unknown in the app's runs, and in files of version 1
    earlier: Earlier | None = None  # the points that were evaluated before the run began
    failed_at: Array | None = None  # the point at which the function or a constraint raised

    @property
    def setup(self) -> Setup:
        return Setup(
            self.labels,
            self.bounds,
            self.options,
            self.max_evals,
            self.seed,
            self.call,
            self.earlier,
        )

    @cached_property
    def reused(self) -> Flags:
        """For each row of the "evaluations" table, whether it took an earlier point's values."""
        x = self.tables["evaluations"]["x"]
        return self.earlier.includes(x) if self.earlier else np.zeros(len(x), dtype=bool)

    @property
    def new_evaluations(self) -> NDArray[np.int_]:
        """For each step, how many times the function had been called by its end."""
        return np.cumsum(~self.reused)[self.tables["steps"]["nfev"] - 1]

    @property
    def sign(self) -> float:
        """The factor that turns a recorded value of f into the one that its user knows."""
        return -1.0 if self.labels.maximise else 1.0

    @property
    def constraint_names(self) -> tuple[str, ...]:
        """The constraints' own names or, if they have none, g1, g2 and so on."""
        count = self.tables["steps"]["penalties"].shape[1]
        return self.labels.constraint_names or tuple(f"g{i + 1}" for i in range(count))

    @property
    def step_count(self) -> int:
        return len(self.tables["steps"]["kind"])

    def __repr__(self) -> str:
        result = self.result
        return PrintableText(
            f"<Run of {self.labels.title}: {result.nfev} evaluations, "
            f"{len(result.optima)} saved points, best {self.sign * result.fun:g}>"
        )
