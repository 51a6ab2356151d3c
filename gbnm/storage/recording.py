"""Recording a run as a `RunData`, and keeping what there is of it if the function fails."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np

from ..diagnosis.message import result_of
from ..diagnosis.wording import error_message
from ..engine.optimizer import Callback, Optimizer, snapshots
from ..engine.step import Step
from ..runs.history import History
from ..runs.names import ConstraintCountError, check_count
from ..runs.run import Call, Labels, RunData, Setup
from ..runs.termination import RunTermination


def record(optimizer: Optimizer, callback: Callback | None, setup: Setup) -> RunData:
    """Run the optimiser to its end, and return the recorded run.

    An exception or Ctrl-C ends the run and becomes its `error`. It is raised only if there is no
    new evaluation to keep, or if the constraints do not match their names.
    """
    optimizer.objective.listeners.append(partial(check_count, setup.labels.constraint_names))
    lazy_steps = snapshots(optimizer, callback)
    history = History()
    try:
        for step in lazy_steps:
            history.append(step)  # one by one, so that a failure keeps the earlier ones
    except (Exception, KeyboardInterrupt) as error:
        objective = optimizer.objective
        has_nothing = objective.best is None or not objective.spent
        if has_nothing or isinstance(error, ConstraintCountError):
            raise
        return _interrupted(optimizer, history, setup, error)
    return finished(optimizer, history, setup)


def assemble(optimizer: Optimizer, steps: Iterable[Step], labels: Labels, seed: Any) -> RunData:
    """Return the recorded run that consists of `steps`, which come from this optimiser."""
    history = History()
    for step in steps:
        history.append(step)
    return finished(optimizer, history, setup_of(optimizer, labels, seed))


def setup_of(optimizer: Optimizer, labels: Labels, seed: Any, call: Call | None = None) -> Setup:
    """Return the setup of the optimiser's run. A seed is kept only if it is an integer."""
    return Setup(
        labels,
        np.column_stack([optimizer.work.box.low, optimizer.work.box.high]),
        optimizer.work.options,
        optimizer.objective.max_evals,
        int(seed) if isinstance(seed, Integral) else None,
        call,
    )


def finished(optimizer: Optimizer, history: History, setup: Setup) -> RunData:
    """Return the recorded run of an optimiser whose steps are all in `history`."""
    result = result_of(optimizer, setup.labels.constraint_names, setup.labels.variables)
    result = replace(result, nfev=optimizer.objective.nfev - optimizer.objective.reused)
    termination: RunTermination = optimizer.termination or "unfinished"
    return RunData(
        **setup._asdict(), result=result, tables=history.tables(), termination=termination
    )


def cut_short(
    optimizer: Optimizer, history: History, setup: Setup, termination: RunTermination, message: str
) -> RunData:
    """Return a run that did not reach its end, as a failure with this message.

    If it stopped in the middle of a step, that step's evaluations become one last step.
    """
    if optimizer.objective.nfev > history.nfev:
        optimizer.interrupt()
        history.append(optimizer.snapshot())
    run = finished(optimizer, history, setup)
    result = replace(run.result, success=False, message=message)
    return replace(run, result=result, termination=termination)


def _interrupted(
    optimizer: Optimizer, history: History, setup: Setup, error: BaseException
) -> RunData:
    """Return the run as far as it had got when `error` was raised."""
    objective = optimizer.objective
    if objective.trials:  # Ctrl-C can fall between logging an evaluation and counting it
        objective.nfev = objective.trials[-1][2].index + 1
    run = cut_short(optimizer, history, setup, "error", "")
    nfev = int(np.count_nonzero(~run.reused))  # Ctrl-C can upset the objective's count of these too
    result = replace(run.result, nfev=nfev, message=error_message(nfev, error))
    return replace(run, result=result, error=error, failed_at=objective.failed_at)
