"""`gbnm.record`, `gbnm.load`, and the `Run` that they return."""

import os
import secrets
import warnings
from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .engine import checks
from .engine.optimizer import Callback, Optimizer
from .engine.options import Options
from .engine.types import Bounds, Constraints, Function
from .player.export import notebook_html
from .problems.problem import variable_names
from .runs import recording
from .runs.checkpoint import writer
from .runs.checkpoint.lock import sole_writer
from .runs.checkpoint.resume import resumed_setup
from .runs.io import files
from .runs.names import names_of_constraints, names_of_variables
from .runs.run import Call, Labels, RunData


class Run(RunData):
    """A recorded run, as `gbnm.record` and `gbnm.load` return it. A notebook shows its player."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the run as JSON.

        An existing file is replaced whole or not at all, and keeps its permissions. A read-only
        file raises a PermissionError. A pipe or a device is written to, and never replaced.
        """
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
    path: str | os.PathLike[str] | None = None,
    resume: bool = False,
) -> Run:
    """Run as `minimize` does, keeping every step for the Explorer to replay.

    If `fun` raises, or on Ctrl-C, it warns and returns the run so far, with the exception as
    `run.error`. Only a failure of the very first evaluation, with nothing to keep, is raised.

    Args:
        names: one for each variable.
        constraint_names: one for each value that the constraints return.
        path: a new file, which gets each evaluation at once and becomes the run file at the end.
        resume: go on from `path`, if it exists. A larger `max_evals` extends a finished run.

    >>> run = record(lambda x: x @ x, [(-1, 1), (-1, 1)], max_evals=50, seed=1)
    >>> run.result.nfev
    50
    """
    _check_checkpoint_arguments(path, resume, seed)
    functions = checks.callables(constraints)
    fresh_seed = secrets.randbits(32) if seed is None else seed  # so that the run can be repeated
    optimizer = Optimizer(
        fun, bounds, functions, x0, initial_simplex, max_evals, fresh_seed, options
    )
    count = len(optimizer.work.box.low)
    labels = Labels(
        str(getattr(fun, "__name__", "fun")),
        names_of_variables(names, count) or variable_names(count),
        constraint_names=names_of_constraints(constraint_names, len(functions)),
    )
    call = Call(_as_lists(x0), _as_lists(initial_simplex), len(functions))
    setup = recording.setup_of(optimizer, labels, fresh_seed, call)
    if path is None:
        run = recording.record(optimizer, callback, setup)
    else:
        target = writer.checked_target(path)
        with sole_writer(target):
            if saved := writer.journal_to_resume(target, resume):
                setup = resumed_setup(
                    saved,
                    setup,
                    target.name,
                    has_seed=seed is not None,
                    has_names=names is not None,
                )
            evaluations = saved.evaluations if saved else []
            run = writer.record(fun, functions, callback, setup, evaluations, target)
    if run.error:
        warnings.warn(f"{run.result.message} See run.error.", RuntimeWarning, stacklevel=2)
    return Run(**vars(run))


def _check_checkpoint_arguments(path: Any, resume: Any, seed: Any) -> None:
    """Raise a ValueError unless `path`, `resume` and `seed` can be used together."""
    if not isinstance(resume, bool | np.bool_):
        raise ValueError(f"resume must be True or False, not {resume!r}; the file goes in path")
    if resume and path is None:
        raise ValueError("resume=True needs path, the file to go on from")
    if path is not None and not (seed is None or isinstance(seed, Integral)):
        raise ValueError(
            f"with path, seed must be None or an integer, which a file can keep; not {seed!r}"
        )


def _as_lists(points: ArrayLike | None) -> Any:
    """A point or a simplex as plain lists of floats, which JSON can store."""
    return None if points is None else np.array(points, dtype=float, ndmin=1).tolist()


def load(path: str | os.PathLike[str], *, max_bytes: int = files.MAX_BYTES) -> Run:
    """Read a run, finished or not. A file that is not one raises a ValueError saying why."""
    return Run(**vars(files.load(path, max_bytes=max_bytes)))
