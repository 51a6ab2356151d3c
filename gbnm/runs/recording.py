"""Making a `RunData`, and keeping what there is of it when the function fails."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np

from ..diagnosis.message import result_of
from ..engine.callbacks import Callback, snapshots
from ..engine.optimizer import Optimizer
from ..engine.step import Step
from .history import History
from .names import Miscounted, check_count
from .run import Call, Labels, RunData, Setup


def record(optimizer: Optimizer, callback: Callback | None, setup: Setup) -> RunData:
    optimizer.objective.listeners.append(partial(check_count, setup.labels.constraint_names))
    lazy_steps = snapshots(optimizer, callback)
    history = History()
    try:
        for step in lazy_steps:
            history.append(step)  # one by one, so that a failure keeps the earlier ones
    except (Exception, KeyboardInterrupt) as error:
        if optimizer.objective.best is None or isinstance(error, Miscounted):
            raise
        return _failed(optimizer, history, setup, error)
    return finished(optimizer, history, setup)


def assemble(optimizer: Optimizer, steps: Iterable[Step], labels: Labels, seed: Any) -> RunData:
    history = History()
    for step in steps:
        history.append(step)
    return finished(optimizer, history, setup_of(optimizer, labels, seed))


def setup_of(optimizer: Optimizer, labels: Labels, seed: Any, call: Call | None = None) -> Setup:
    return Setup(
        labels,
        np.column_stack([optimizer.work.box.low, optimizer.work.box.high]),
        optimizer.work.options,
        optimizer.objective.max_evals,
        int(seed) if isinstance(seed, Integral) else None,
        call,
    )


def finished(optimizer: Optimizer, history: History, setup: Setup) -> RunData:
    result = result_of(optimizer, setup.labels.constraint_names)
    return RunData(**setup._asdict(), result=result, tables=history.tables())


def cut_short(optimizer: Optimizer, history: History, setup: Setup, message: str) -> RunData:
    if optimizer.objective.nfev > history.nfev:
        optimizer.interrupt()
        history.append(optimizer.snapshot())
    run = finished(optimizer, history, setup)
    return replace(run, result=replace(run.result, success=False, message=message))


def _failed(optimizer: Optimizer, history: History, setup: Setup, error: BaseException) -> RunData:
    objective = optimizer.objective
    if objective.trials:  # Ctrl-C can fall between logging an evaluation and counting it
        objective.nfev = objective.trials[-1][2].index + 1
    cause = "Ctrl-C" if isinstance(error, KeyboardInterrupt) else f"{type(error).__name__}: {error}"
    message = f"The run was interrupted after {objective.nfev:,} evaluations by {cause}."
    return replace(cut_short(optimizer, history, setup, message), error=error)
