"""Making a `Run`, and keeping what there is of it when the function fails."""

import secrets
import warnings
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..engine.api import Callback, snapshots
from ..engine.optimizer import Optimizer
from ..engine.options import Options
from ..engine.step import Step
from ..engine.types import Bounds, Constraints, Function
from ..problems.problem import variable_names
from .run import Labels, Run
from .tables import tabulate


def record(
    fun: Function,
    bounds: Bounds,
    *,
    constraints: Constraints = None,
    x0: ArrayLike | None = None,
    initial_simplex: ArrayLike | None = None,
    max_evals: int = 1000,
    seed: Any = None,
    options: Options | None = None,
    callback: Callback | None = None,
) -> Run:
    """Run as `minimize` does, keeping every step for the Explorer to replay.

    If `fun` raises, or on Ctrl-C, it warns and returns the run so far, with the exception as
    `run.error`. Only a failure of the very first evaluation, with nothing to keep, is raised.

    >>> run = record(lambda x: x @ x, [(-1, 1), (-1, 1)], max_evals=50, seed=1)
    >>> run.result.nfev
    50
    """
    seed = secrets.randbits(32) if seed is None else seed  # so that the run can be repeated
    optimizer = Optimizer(fun, bounds, constraints, x0, initial_simplex, max_evals, seed, options)
    labels = Labels(
        str(getattr(fun, "__name__", "fun")), variable_names(len(optimizer.work.box.low))
    )
    lazy_steps = snapshots(optimizer, callback)
    steps: list[Step] = []
    try:
        for step in lazy_steps:
            steps.append(step)  # one by one, so that a failure keeps the earlier ones
    except (Exception, KeyboardInterrupt) as error:
        if optimizer.objective.best is None:
            raise
        run = _cut_short(optimizer, steps, labels, seed, error)
        warnings.warn(f"{run.result.message} See run.error.", RuntimeWarning, stacklevel=2)
        return run
    return assemble(optimizer, steps, labels, seed)


def assemble(optimizer: Optimizer, steps: list[Step], labels: Labels, seed: Any) -> Run:
    return Run(
        labels,
        np.column_stack([optimizer.work.box.low, optimizer.work.box.high]),
        optimizer.work.options,
        optimizer.objective.max_evals,
        int(seed) if isinstance(seed, Integral) else None,
        optimizer.result(),
        tabulate(steps),
    )


def _cut_short(
    optimizer: Optimizer, steps: list[Step], labels: Labels, seed: Any, error: BaseException
) -> Run:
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
