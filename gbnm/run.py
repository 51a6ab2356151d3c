"""The run that users hold: its data, which can save itself and show itself in a notebook."""

import os
import secrets
import warnings
from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike

from .engine import checks
from .engine.api import Callback
from .engine.optimizer import Optimizer
from .engine.options import Options
from .engine.types import Bounds, Constraints, Function
from .player.standalone import notebook_html
from .problems.problem import variable_names
from .runs import files, recording
from .runs.names import names_of_constraints, names_of_variables
from .runs.run import Labels, RunData


class Run(RunData):
    """What `gbnm.record` and `gbnm.load` give. In a notebook it displays as the player."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the run as JSON. An existing file is replaced whole or not at all."""
        files.save(self, path)

    def _repr_html_(self) -> str:
        return notebook_html(self)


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
    names: Sequence[str] | None = None,
    constraint_names: Sequence[str] | None = None,
) -> Run:
    """Run as `minimize` does, keeping every step for the Explorer to replay.

    If `fun` raises, or on Ctrl-C, it warns and returns the run so far, with the exception as
    `run.error`. Only a failure of the very first evaluation, with nothing to keep, is raised.

    >>> run = record(lambda x: x @ x, [(-1, 1), (-1, 1)], max_evals=50, seed=1)
    >>> run.result.nfev
    50
    """
    seed = secrets.randbits(32) if seed is None else seed  # so that the run can be repeated
    functions = checks.callables(constraints)
    optimizer = Optimizer(fun, bounds, functions, x0, initial_simplex, max_evals, seed, options)
    title = str(getattr(fun, "__name__", "fun"))
    count = len(optimizer.work.box.low)
    variables = names_of_variables(names, count) or variable_names(count)
    labels = Labels(title, variables, False, names_of_constraints(constraint_names, len(functions)))
    run = recording.record(optimizer, callback, labels, seed)
    if run.error:
        warnings.warn(f"{run.result.message} See run.error.", RuntimeWarning, stacklevel=2)
    return Run(**vars(run))


def load(path: str | os.PathLike[str], *, max_bytes: int = files.MAX_BYTES) -> Run:
    """Read a run that `Run.save` wrote. A file that is not one raises a ValueError saying why."""
    return Run(**vars(files.load(path, max_bytes=max_bytes)))
