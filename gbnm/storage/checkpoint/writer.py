"""Recording to a path: each evaluation is written to the journal before the optimizer gets it."""

import math
import os
import time
import warnings
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

from ...engine.evaluation import checks
from ...engine.optimizer import Callback
from ...engine.step import Step
from ...engine.types import Array, Function
from ...runs.run import Evaluation, RunData
from .. import files, recording
from ..atomic import check_writable, is_stream, write_atomically
from . import journal
from .journal import Journal
from .replay import ReplayObjective

# A flushed write already survives the death of the process. To survive a power cut it must be
# synced to the disk, which takes milliseconds: too long after each call of a fast function.
_SECONDS_BETWEEN_SYNCS = 1.0


def checked_target(path: Any) -> Path:
    """The absolute path of the file to record to. Raises an error if no file can be kept there.

    It is absolute because the user's function may change the working directory.
    """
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


def saved_run(target: Path, resume: bool) -> RunData | Journal | None:
    """What `target` already holds, or None if the recording starts from nothing.

    An existing file is refused unless `resume` is true and the file is writable.
    """
    if not target.exists():
        return None
    if not resume:
        raise FileExistsError(
            f"{target} exists already. Pass resume=True to go on from it, or choose another path."
        )
    check_writable(target)
    raw = target.read_bytes()
    return None if journal.is_blank(raw) else files.parse(raw, target.name)


class JournalWriter:
    """Evaluates a point with the user's functions, and appends the evaluation to the journal.

    Each evaluation goes both into `so_far.evaluations` and into the file at `target`.
    """

    def __init__(
        self,
        fun: Function,
        constraints: tuple[Function, ...],
        so_far: Journal,
        target: Path,
        is_resumed: bool,
    ) -> None:
        self._fun = fun
        self._constraints = constraints
        self._journal = so_far
        self._target = target
        self._is_resumed = is_resumed
        self.failed_at: Array | None = None  # where the user's functions raised an exception
        self._is_new_file = not target.exists()
        self._file: BinaryIO | None = None
        self._last_sync = -math.inf
        self._write_error: OSError | None = None

    def __call__(self, x: Array) -> Evaluation:
        """Evaluate `x` and write the evaluation. If the write fails, the next call raises that."""
        if self._write_error:
            raise self._write_error
        file = self._file or self._open()
        try:
            evaluation = self._evaluate(x)
        except Exception:
            self.failed_at = x
            raise
        self._journal.evaluations.append(evaluation)
        try:
            self._write(file, evaluation)
        except OSError as error:  # the run gets this evaluation, and stops before the next
            self._write_error = OSError(error.errno, error.strerror, str(self._target))
        return evaluation

    def close(self) -> None:
        """Close the file, and discard it if it holds nothing that the caller does not have."""
        if self._file:
            with suppress(OSError):  # a failed write fails again here
                self._file.close()
            if not (
                self._journal.evaluations or (self._is_resumed and self._journal.setup.earlier)
            ):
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

    def _open(self) -> BinaryIO:
        """Rewrite the file as a journal of the evaluations so far, and open it for appending.

        Rewriting drops a last line that was cut off, and turns a run file back into a journal.
        """
        write_atomically(self._target, journal.dumps(*self._journal), is_sole_writer=True)
        self._file = file = self._target.open("ab")
        return file

    def _evaluate(self, x: Array) -> Evaluation:
        """Call `fun` and then every constraint at `x`.

        They are saved together or not at all, because constraints often read what `fun` has just
        computed, and so cannot be called alone after resuming.
        """
        f = checks.one_number("fun", self._fun(x.copy()))
        g = [g for each in self._constraints for g in checks.constraint_values(each(x.copy()))]
        if (count := self._journal.constraint_count) is not None:
            checks.check_constraint_count(x, f, g, count)
        return Evaluation(tuple(x.tolist()), f, tuple(g))

    def _write(self, file: BinaryIO, evaluation: Evaluation) -> None:
        """Append the evaluation, and sync the file to the disk if the last sync is old enough."""
        file.write(journal.line(evaluation))
        file.flush()
        if time.monotonic() - self._last_sync >= _SECONDS_BETWEEN_SYNCS:
            os.fsync(file.fileno())
            self._last_sync = time.monotonic()


def record(
    fun: Function,
    constraints: tuple[Function, ...],
    callback: Callback | None,
    so_far: Journal,
    target: Path,
    *,
    is_resumed: bool,
) -> RunData:
    """Replay the evaluations `so_far`, continue the run, and replace the journal by a run file.

    New evaluations are appended to `so_far`. The caller must hold the lock on `target`.
    """
    setup, evaluations = so_far
    saved_count = len(evaluations)
    with closing(JournalWriter(fun, constraints, so_far, target, is_resumed)) as writer:
        optimizer = ReplayObjective(evaluations, writer).optimizer(setup)
        run = recording.record(optimizer, _unstoppable_during_replay(callback, saved_count), setup)
    run = replace(run, failed_at=writer.failed_at)  # a full disk is not the function's failure
    if run.error and run.result.nfev < saved_count:
        raise run.error  # the callback failed during the replay; keep the file, which holds more
    # After a Ctrl-C between writing an evaluation and returning it, the journal has one more
    # evaluation than the run. It then stays, so that this evaluation is not lost.
    if run.result.nfev == len(evaluations):
        _finish(run, target)
    return run


def _unstoppable_during_replay(callback: Callback | None, saved_count: int) -> Callback | None:
    """Wrap the callback so that it gets every step, but cannot stop the run during the replay.

    A run that stopped before its `saved_count` saved evaluations would drop the rest from the file.
    """
    if not callable(callback):
        return callback

    def guarded(step: Step) -> Any:
        if step.nfev >= saved_count:
            return callback(step)
        with suppress(StopIteration):
            callback(step)
        return None

    return guarded


def _finish(run: RunData, target: Path) -> None:
    """Replace the journal by the run file. A failure only warns, since the journal still opens."""
    try:
        write_atomically(target, files.dumps(run).encode("utf-8"), is_sole_writer=True)
    except OSError as error:
        warnings.warn(
            f"The finished run could not be written ({error}). The file still opens with "
            "gbnm.load; use run.save for a copy elsewhere.",
            RuntimeWarning,
            stacklevel=4,
        )
