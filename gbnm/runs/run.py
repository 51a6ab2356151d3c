"""A recorded run: every step and evaluation, with no further need of the function."""

from dataclasses import dataclass
from typing import NamedTuple

from ..engine.options import Options
from ..engine.result import PrintableText, Result
from ..engine.types import Array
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


class Evaluation(NamedTuple):
    """One point, with the values of f and of every constraint there."""

    x: tuple[float, ...]
    fun: float
    constraints: tuple[float, ...]


@dataclass(frozen=True, eq=False, repr=False)
class RunData:
    """A recorded run: its setup, its result, and its history as tables."""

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

    @property
    def setup(self) -> Setup:
        return Setup(self.labels, self.bounds, self.options, self.max_evals, self.seed, self.call)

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
            f"<Run of {self.labels.title}: {result.nfev} evaluations, {len(result.optima)} optima, "
            f"best {self.sign * result.fun:g}>"
        )
