"""Running a study on any executor, with progress reports, partial results and cancellation."""

import copy
import math
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import chain
from typing import NamedTuple, Protocol

import numpy as np

from ..engine.types import Array
from .cgroups import core_count

# A larger study is refused, so that a slip in a setting cannot occupy the machine for hours.
MAX_EVALUATIONS = 100_000_000
MAX_RUNS = 200_000
_MODEL_STEP_EFFORT = 10  # an evaluation with model steps takes about as long as ten without
_CANCEL_CHECK_SECONDS = 0.2  # how long a study waits for workers before it looks for a cancel
_SECONDS_PER_EVALUATION = 30e-6  # typical of the built-in problems; for estimates only
_EVALUATIONS_PER_BATCH = 5_000  # worth sending to a worker, yet over within a fraction of a second


class Cell(NamedTuple):
    """One part of a study: repeated runs of the same settings, each giving a row of numbers."""

    key: Hashable
    measure: Callable[..., Sequence[float]]  # picklable: the run's number -> a row of results
    runs: int
    cost: int  # evaluations in each run
    slow: bool = False  # whether it takes model steps, which cost more than a built-in function
    after: Hashable = None  # a cell to finish first; `measure` gets its mean row as `prior`
    identity: Hashable = None  # cells with the same identity, in any study, give the same rows

    @property
    def effort(self) -> int:
        """The time that one run takes, counted in evaluations without model steps."""
        return self.cost * (_MODEL_STEP_EFFORT if self.slow else 1)


class Study(Protocol):
    """Anything that `run_study` can run. It is hashable, so that its results can be cached."""

    def cells(self) -> list[Cell]: ...
    def __hash__(self) -> int: ...


class Results:
    """A row of numbers for each finished run of each cell.

    The rows are in the order of the runs, whichever worker made them. One thread may store rows
    while others read.
    """

    def __init__(self, cells: list[Cell]) -> None:
        self._rows: dict[Hashable, Array] = {}
        self._finished = {cell.key: np.zeros(cell.runs, dtype=bool) for cell in cells}
        self._total = _effort(cells)
        self._spent = 0
        self._lock = threading.Lock()

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_lock"}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state, _lock=threading.Lock())

    def store(self, cell: Cell, runs: range, rows: Array) -> None:
        """Note the rows of a batch of the cell's runs."""
        with self._lock:
            if cell.key not in self._rows:
                self._rows[cell.key] = np.empty((cell.runs, rows.shape[1]))
            self._rows[cell.key][runs.start : runs.stop] = rows
            finished = self._finished[cell.key][runs.start : runs.stop]
            self._spent += (len(runs) - int(finished.sum())) * cell.effort
            finished[:] = True

    def rows(self, key: Hashable) -> Array:
        """The rows of the cell's finished runs; an empty array if there are none."""
        with self._lock:
            return self._rows[key][self._finished[key]] if key in self._rows else np.empty((0, 0))

    def finished(self, key: Hashable) -> list[int]:
        """The numbers of the cell's finished runs, in the same order as `rows`."""
        return np.flatnonzero(self._finished.get(key, [])).tolist()

    def has(self, key: Hashable, runs: range) -> bool:
        """Whether all of these runs of the cell have finished."""
        return bool(self._finished[key][runs.start : runs.stop].all())

    def copy(self) -> "Results":
        """A snapshot of the results, which stays as it is while the study goes on."""
        with self._lock:
            snapshot = copy.copy(self)
            snapshot._finished = {key: flags.copy() for key, flags in self._finished.items()}
            snapshot._rows = dict(self._rows)  # a finished row never changes
            return snapshot

    @property
    def progress(self) -> float:
        """The share of the study's effort that is done, from 0 to 1."""
        return self._spent / self._total if self._total else 1.0

    @property
    def size(self) -> int:
        """The memory that the rows take, in bytes."""
        return sum(rows.nbytes for rows in self._rows.values())


def _effort(cells: list[Cell]) -> int:
    return sum(cell.runs * cell.effort for cell in cells)


def estimate(cells: list[Cell]) -> str:
    """A study's size and its likely time on this machine, in words."""
    runs, evaluations = sum(c.runs for c in cells), sum(c.runs * c.cost for c in cells)
    seconds = _effort(cells) * _SECONDS_PER_EVALUATION / core_count()
    time = f"{math.ceil(seconds)} s" if seconds < 100 else f"{seconds / 60:,.0f} min"
    return f"{runs:,} runs, {evaluations:,} evaluations: roughly {time} on {core_count()} cores"


def check_size(cells: list[Cell]) -> None:
    """Raise a ValueError that gives the study's cost, if it is over the limits."""
    if _effort(cells) > MAX_EVALUATIONS or sum(cell.runs for cell in cells) > MAX_RUNS:
        raise ValueError(
            f"This study is too large: {estimate(cells)}. The limits are {MAX_RUNS:,} runs and "
            f"{MAX_EVALUATIONS:,} evaluations, a tenth of that with model steps. Use fewer "
            "seeds or values, or a smaller budget."
        )


def run_study(
    study: Study,
    executor: Executor | None = None,
    *,
    on_progress: Callable[[Results], object] | None = None,
    cancel: threading.Event | None = None,
    in_flight: int | None = None,
) -> Results:
    """Run `study` to its end, or until `cancel` is set.

    Args:
        executor: by default, a process for each core.
        on_progress: called with the results so far, after each batch of runs.
        in_flight: how many batches to submit at a time; twice the cores by default, so that
            studies that share an executor take turns. Raise it for a cluster.
    """
    cells = study.cells()
    check_size(cells)
    if executor is None:
        from .pool import process_pool  # not at the top, since a browser has no processes

        with process_pool() as pool:
            return run_study(
                study, pool, on_progress=on_progress, cancel=cancel, in_flight=in_flight
            )
    is_cancelled = (cancel or threading.Event()).is_set
    return continue_study(cells, Results(cells), executor, on_progress, is_cancelled, in_flight)


def continue_study(
    cells: list[Cell],
    results: Results,
    executor: Executor,
    on_progress: Callable[[Results], object] | None,
    is_cancelled: Callable[[], bool],
    in_flight: int | None = None,
    first: Callable[[], Sequence[Hashable]] = tuple,
) -> Results:
    """Make the runs that `results` lacks, store them in it, and return it.

    Cells that wait for another cell (`Cell.after`) run in a second stage, once all others have
    finished. `first` gives the keys of the cells to finish before the rest, the most urgent first.
    It is asked before each batch, so its answer may change while the study runs.
    """
    pending: dict[Future[Array], tuple[Cell, range]] = {}

    def collect_down_to(limit: int) -> None:
        """Store finished batches until at most `limit` are pending, or the study is cancelled."""
        while len(pending) > limit and not is_cancelled():
            for future in wait(
                pending, timeout=_CANCEL_CHECK_SECONDS, return_when=FIRST_COMPLETED
            ).done:
                results.store(*pending.pop(future), future.result())
                if on_progress:
                    on_progress(results)

    try:
        for is_second_stage in (False, True):
            stage = [cell for cell in cells if (cell.after is not None) == is_second_stage]
            for cell, runs in _batches(stage, first):
                if is_cancelled():
                    return results
                if results.has(cell.key, runs):
                    continue
                prior = {"prior": results.rows(cell.after).mean(axis=0)} if is_second_stage else {}
                pending[executor.submit(_run_batch, cell.measure, runs, prior)] = cell, runs
                collect_down_to((in_flight or 2 * core_count()) - 1)
            collect_down_to(0)
    finally:
        for future in pending:
            future.cancel()
    return results


def _batches(
    cells: list[Cell], first: Callable[[], Sequence[Hashable]]
) -> Iterator[tuple[Cell, range]]:
    """Split the cells' runs into batches.

    After those that `first` names, the cells take turns, so that partial results cover them all.
    """
    queue = OrderedDict((cell.key, (cell, 0)) for cell in cells if cell.runs)
    while queue:
        cell, start = queue.pop(next(key for key in chain(first(), queue) if key in queue))
        stop = min(start + _batch_size(cell), cell.runs)
        if stop < cell.runs:
            queue[cell.key] = cell, stop
        yield cell, range(start, stop)


def _batch_size(cell: Cell) -> int:
    return max(1, _EVALUATIONS_PER_BATCH // cell.effort)


def _run_batch(
    measure: Callable[..., Sequence[float]], runs: range, prior: dict[str, Array]
) -> Array:
    """Make a batch of runs in a worker, and return a row for each."""
    return np.array([measure(run, **prior) for run in runs], dtype=float)
