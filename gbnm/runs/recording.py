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
from .run import Labels, RunData
from .tables import tabulate


def record(optimizer: Optimizer, callback: Callback | None, labels: Labels, seed: Any) -> RunData:
    optimizer.objective.listeners.append(partial(check_count, labels.constraint_names))
    lazy_steps = snapshots(optimizer, callback)
    steps: list[Step] = []
    try:
        for step in lazy_steps:
            steps.append(step)  # one by one, so that a failure keeps the earlier ones
    except (Exception, KeyboardInterrupt) as error:
        if optimizer.objective.best is None or isinstance(error, Miscounted):
            raise
        return _cut_short(optimizer, steps, labels, seed, error)
    return assemble(optimizer, steps, labels, seed)


def assemble(optimizer: Optimizer, steps: list[Step], labels: Labels, seed: Any) -> RunData:
    return RunData(
        labels,
        np.column_stack([optimizer.work.box.low, optimizer.work.box.high]),
        optimizer.work.options,
        optimizer.objective.max_evals,
        int(seed) if isinstance(seed, Integral) else None,
        optimizer.result(labels.constraint_names),
        tabulate(steps),
    )


def _cut_short(
    optimizer: Optimizer, steps: list[Step], labels: Labels, seed: Any, error: BaseException
) -> RunData:
    objective = optimizer.objective
    if objective.trials:  # Ctrl-C can fall between logging an evaluation and counting it
        objective.nfev = objective.trials[-1][2].index + 1
    if not steps or objective.nfev > steps[-1].nfev:
        optimizer.interrupt()
        steps.append(optimizer.snapshot())
    run = assemble(optimizer, steps, labels, seed)
    cause = "Ctrl-C" if isinstance(error, KeyboardInterrupt) else f"{type(error).__name__}: {error}"
    message = f"The run was interrupted after {objective.nfev:,} evaluations by {cause}."
    return replace(run, result=replace(run.result, success=False, message=message), error=error)
