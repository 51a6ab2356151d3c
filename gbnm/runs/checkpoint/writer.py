"""Recording to a path: each evaluation is on disk before the method hears of it."""

import math
import os
import time
import warnings
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, BinaryIO

from ...engine import checks
from ...engine.callbacks import Callback
from ...engine.step import Step
from ...engine.types import Array, Function
from .. import recording
from ..io import files
from ..io.atomic import check_writable, is_stream, write_atomically
from ..run import Evaluation, RunData, Setup
from . import journal
from .journal import Journal
from .replay import ReplayObjective

# A write survives the process at once. Surviving a power cut takes milliseconds, which only slow
# functions can spare each time.
_SECONDS_BETWEEN_SYNCS = 1.0


def target_of(path: Any) -> Path:
    """Absolute, since the function may change the working directory."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be the name of a file, not {path!r}")
    given = Path(path).expanduser()
    if is_stream(given):  # before resolving, since /dev/stdout may lead to a pipe with no name
        raise ValueError(f"path must name an ordinary file, which {given} is not")
    target = given.resolve()
    if target.is_dir():
        raise IsADirectoryError(f"path must name a file, but {target} is a folder")
    if not target.parent.is_dir():
        raise FileNotFoundError(f"Cannot record to {path}: there is no folder {target.parent}")
    return target


def saved_at(target: Path, resume: bool) -> Journal | None:
    if not target.exists():
        return None
    if not resume:
        raise FileExistsError(
            f"{target} exists already. Pass resume=True to go on from it, or choose another path."
        )
    check_writable(target)
    raw = target.read_bytes()
    if journal.is_unbegun(raw):
        return None
    saved = files.parse(raw, target.name)
    return saved if isinstance(saved, Journal) else Journal.of(saved)


class JournalWriter:
    """Calls the user's functions, and adds what they return to the journal."""

    def __init__(
        self, fun: Function, constraints: tuple[Function, ...], kept: Journal, target: Path
    ) -> None:
        self._fun = fun
        self._constraints = constraints
        self._kept = kept
        self._target = target
        self._is_new_file = not target.exists()
        self._file: BinaryIO | None = None
        self._synced = -math.inf
        self._fault: OSError | None = None

    def __call__(self, x: Array) -> Evaluation:
        if self._fault:
            raise self._fault
        file = self._file or self._begin()
        paid = self._evaluate(x)
        self._kept.evaluations.append(paid)
        try:
            self._write(file, paid)
        except OSError as error:  # the run gets this evaluation, and stops before the next
            self._fault = OSError(error.errno, error.strerror, str(self._target))
        return paid

    def close(self) -> None:
        if self._file:
            with suppress(OSError):  # a failed write fails again here
                self._file.close()
            if not self._kept.evaluations:
                self._discard()

    def _discard(self) -> None:
        """Remove a journal with no evaluations, which would only block the next attempt.

        A file that was there before is emptied instead, so that it keeps its permissions.
        """
        with suppress(FileNotFoundError):
            if self._is_new_file:
                self._target.unlink()
            else:
                os.truncate(self._target, 0)

    def _begin(self) -> BinaryIO:
        """Afresh, which drops a torn line, and turns a finished run back into a journal."""
        write_atomically(self._target, journal.dumps(*self._kept), is_sole_writer=True)
        self._file = file = self._target.open("ab")
        return file

    def _evaluate(self, x: Array) -> Evaluation:
        """All or nothing: constraints often read what `fun` has just computed."""
        f = checks.one_number("fun", self._fun(x.copy()))
        g = [g for each in self._constraints for g in checks.constraint_values(each(x.copy()))]
        earlier = self._kept.evaluations
        if earlier and len(g) != len(earlier[0].constraints):
            raise ValueError(
                f"constraints returned {len(g)} values at {x}, "
                f"but {len(earlier[0].constraints)} before"
            )
        return Evaluation(tuple(x.tolist()), f, tuple(g))

    def _write(self, file: BinaryIO, paid: Evaluation) -> None:
        file.write(journal.line(paid))
        file.flush()
        if time.monotonic() - self._synced >= _SECONDS_BETWEEN_SYNCS:
            os.fsync(file.fileno())
            self._synced = time.monotonic()


def record(
    fun: Function,
    constraints: tuple[Function, ...],
    callback: Callback | None,
    setup: Setup,
    paid: list[Evaluation],
    target: Path,
) -> RunData:
    """Go through what is `paid` for already, and then on. The caller holds the lock."""
    paid_before = len(paid)
    with closing(JournalWriter(fun, constraints, Journal(setup, paid), target)) as payer:
        optimizer = ReplayObjective(paid, payer).optimizer(setup)
        run = recording.record(optimizer, _patient(callback, paid_before), setup)
    if run.error and run.result.nfev < paid_before:
        raise run.error  # the file has more than this run
    if run.result.nfev == len(paid):  # unless Ctrl-C fell between the journal and the method
        _finish(run, target)
    return run


def _patient(callback: Callback | None, paid_before: int) -> Callback | None:
    """The callback hears every step, but cannot stop the run short of what is paid for."""
    if not callable(callback):
        return callback

    def hear(step: Step) -> Any:
        if step.nfev >= paid_before:
            return callback(step)
        with suppress(StopIteration):
            callback(step)
        return None

    return hear


def _finish(run: RunData, target: Path) -> None:
    try:
        write_atomically(target, files.dumps(run).encode("utf-8"), is_sole_writer=True)
    except OSError as error:
        warnings.warn(
            f"The finished run could not be written ({error}). The file still opens with "
            "gbnm.load; use run.save for a copy elsewhere.",
            RuntimeWarning,
            stacklevel=4,
        )
