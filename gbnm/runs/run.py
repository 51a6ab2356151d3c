"""A finished run: every step and evaluation, with no further need of the function."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..engine.api import snapshots
from ..engine.optimizer import Optimizer
from ..engine.options import Options
from ..engine.result import Result
from ..engine.types import Array
from .tables import Table, tabulate


class Labels(NamedTuple):
    title: str
    variables: tuple[str, ...]
    maximise: bool = False  # the recorded values are minus the ones to show


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    labels: Labels
    bounds: Array
    options: Options
    max_evals: int
    seed: int | None
    result: Result
    tables: dict[str, Table]

    @property
    def sign(self) -> float:
        return -1.0 if self.labels.maximise else 1.0

    @property
    def step_count(self) -> int:
        return len(self.tables["steps"]["kind"])


def record_run(labels: Labels, **arguments: Any) -> Run:
    optimizer = Optimizer(**arguments)
    steps = list(snapshots(optimizer, None))
    return Run(
        labels,
        np.column_stack([optimizer.box.low, optimizer.box.high]),
        optimizer.options,
        optimizer.objective.max_evals,
        arguments["seed"],
        optimizer.result(),
        tabulate(steps),
    )
