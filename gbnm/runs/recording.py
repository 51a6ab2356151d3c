"""Making a `RunData`, and keeping what there is of it when the function fails."""

from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np

from ..engine.api import Callback, snapshots
from ..engine.optimizer import Optimizer
from ..engine.step import Step
from .names import Miscounted, check_count
from .run import Call, Labels, RunData, Setup
from .tables import tabulate


def record(optimizer: Optimizer, callback: Callback | None, setup: Setup) -> RunData:
    optimizer.objective.listeners.append(partial(check_count, setup.labels.constraint_names))
    lazy_steps = snapshots(optimizer, callback)
    steps: list[Step] = []
    try:
        for step in lazy_steps:
            steps.append(step)  # one by one, so that a failure keeps the earlier ones
    except (Exception, KeyboardInterrupt) as error:
        if optimizer.objective.best is None or isinstance(error, Miscounted):
            raise
        return _failed(optimizer, steps, setup, error)
    return assemble(optimizer, steps, setup.labels, setup.seed, setup.call)


def assemble(
    optimizer: Optimizer, steps: list[Step], labels: Labels, seed: Any, call: Call | None = None
) -> RunData:
    return RunData(
        labels,
        np.column_stack([optimizer.work.box.low, optimizer.work.box.high]),
        optimizer.work.options,
        optimizer.objective.max_evals,
        int(seed) if isinstance(seed, Integral) else None,
        optimizer.result(labels.constraint_names),
        tabulate(steps),
        call=call,
    )


def cut_short(optimizer: Optimizer, steps: list[Step], setup: Setup, message: str) -> RunData:
    if not steps or optimizer.objective.nfev > steps[-1].nfev:
        optimizer.interrupt()
        steps.append(optimizer.snapshot())
    run = assemble(optimizer, steps, setup.labels, setup.seed, setup.call)
    return replace(run, result=replace(run.result, success=False, message=message))


def _failed(optimizer: Optimizer, steps: list[Step], setup: Setup, error: BaseException) -> RunData:
    objective = optimizer.objective
    if objective.trials:  # Ctrl-C can fall between logging an evaluation and counting it
        objective.nfev = objective.trials[-1][2].index + 1
    cause = "Ctrl-C" if isinstance(error, KeyboardInterrupt) else f"{type(error).__name__}: {error}"
    message = f"The run was interrupted after {objective.nfev:,} evaluations by {cause}."
    return replace(cut_short(optimizer, steps, setup, message), error=error)
