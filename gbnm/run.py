"""`gbnm.record`, `gbnm.load`, and the `Run` that they return."""

import os
import secrets
import warnings
from collections.abc import Sequence
from dataclasses import fields
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .engine.evaluation import checks
from .engine.optimizer import Callback, Optimizer
from .engine.options import Options
from .engine.types import Array, Bounds, Constraints, Function
from .player.export import notebook_html
from .problems.problem import variable_names
from .runs.names import names_of_constraints, names_of_variables
from .runs.run import Call, Labels, RunData, Setup
from .storage import files, recording
from .storage.checkpoint import writer
from .storage.checkpoint.journal import Journal
from .storage.checkpoint.lock import sole_writer
from .storage.checkpoint.resume import resumed
from .storage.earlier import with_earlier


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


def _as_run(run: RunData) -> Run:
    return Run(**{field.name: getattr(run, field.name) for field in fields(run)})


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
    earlier: Any = None,
) -> Run:
    """Run as `minimize` does, keeping every step for the Explorer to replay.

    If `fun` raises, or on Ctrl-C, it warns and returns the run so far, with the exception as
    `run.error`. Only a failure of the very first evaluation, with nothing to keep, is raised.

    Args:
        names: one for each variable.
        constraint_names: one for each value that the constraints return.
        path: a new file, which gets each evaluation at once and becomes the run file at the end.
        resume: go on from `path`, if it exists. A larger `max_evals` extends a finished run.
        earlier: evaluations to go on from: a run, the path of a run file, or a table such as
            `{"x": points, "fun": values}`, with "constraints" if there are any. They are never made
            again, and do not count against `max_evals`. The first search starts from the best.

    >>> run = record(lambda x: x @ x, [(-1, 1), (-1, 1)], max_evals=50, seed=1)
    >>> run.result.nfev
    50
    """
    _check_checkpoint_arguments(path, resume, seed)
    functions = checks.callables(constraints)
    fresh_seed = secrets.randbits(32) if seed is None else seed  # so that the run can be repeated
    arguments = (functions, x0, initial_simplex, max_evals, fresh_seed, options)
    optimizer = Optimizer(fun, bounds, *arguments)
    count = len(optimizer.work.box.low)
    labels = Labels(
        str(getattr(fun, "__name__", "fun")),
        names_of_variables(names, count) or variable_names(count),
        constraint_names=names_of_constraints(constraint_names, len(functions)),
    )
    call = Call(_as_lists(x0), _as_lists(initial_simplex), len(functions))
    setup = recording.setup_of(optimizer, labels, fresh_seed, call)
    target = None if path is None else writer.checked_target(path)
    if earlier is not None and not _is_own_file(earlier, target, resume):
        given = files.load(earlier) if isinstance(earlier, str | os.PathLike) else earlier
        setup = with_earlier(setup, given, has_names=names is not None)
        _warn_of_unused_start(setup, optimizer.work.starts.given)
    if target:
        has_seed, has_names = seed is not None, names is not None
        with sole_writer(target):
            saved = writer.saved_run(target, resume)
            if saved:
                so_far = resumed(saved, setup, target.name, has_seed=has_seed, has_names=has_names)
            else:
                so_far = Journal(setup, [])
            if isinstance(so_far, RunData):
                return _as_run(so_far)
            run = writer.record(fun, functions, callback, so_far, target, is_resumed=bool(saved))
    else:
        if setup.earlier:
            optimizer = Optimizer(fun, setup.bounds, *arguments, setup.earlier)
        run = recording.record(optimizer, callback, setup)
    if run.error:
        warnings.warn(f"{run.result.message} See run.error.", RuntimeWarning, stacklevel=2)
    return _as_run(run)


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


def _is_own_file(earlier: Any, target: Path | None, resume: bool) -> bool:
    """Whether `earlier` names the file that is being resumed, which holds those points anyway.

    Without `resume` that is refused, since the new run would replace the earlier one's only file.
    """
    if not isinstance(earlier, str | os.PathLike) or Path(earlier).expanduser().resolve() != target:
        return False
    if not resume:
        raise FileExistsError(
            f"earlier and path are both {target}. Choose a new path, so that the earlier run is "
            "kept, or pass resume=True to go on with the same bounds and options."
        )
    return True


def _warn_of_unused_start(setup: Setup, start: Array | None) -> None:
    """Warn if the best earlier point takes the place of a start that has never been tried."""
    earlier = setup.earlier
    if earlier is None or start is None or not (earlier.fun < np.inf).any():
        return
    if not earlier.includes(start).any():
        checks.warn_caller(
            f"{'x0' if len(start) == 1 else 'initial_simplex'} is not used, because the first "
            "search starts from the best of the earlier points."
        )


def _as_lists(points: ArrayLike | None) -> Any:
    """A point or a simplex as plain lists of floats, which JSON can store."""
    return None if points is None else np.array(points, dtype=float, ndmin=1).tolist()


def load(path: str | os.PathLike[str], *, max_bytes: int = files.MAX_BYTES) -> Run:
    """Read a run, finished or not. A file that is not one raises a ValueError saying why."""
    return _as_run(files.load(path, max_bytes=max_bytes))
