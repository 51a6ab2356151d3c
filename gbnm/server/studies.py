"""Studies for all the visitors of a server: one pool at low priority, and one cache of runs."""

import logging
import threading
import time
from collections.abc import Hashable
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from functools import cache

from ..engine.types import Array
from ..studies.pool import PoolClosed, RestartingPool, process_pool
from ..studies.runner import Results, Study, continue_study
from .cache import BoundedCache
from .workers import LEASE_SECONDS

_RUNS_KEPT = 100  # for each setting; any further runs are kept only as part of a finished study
_BYTES_PER_RUN = 400
_BYTES_PER_STUDY = 10_000  # roughly, apart from its rows
_MOST_WATCHED = 6  # studies that `watch` keeps going at one time

# Whole studies, and single runs by their setting and their number. Capacities are in bytes.
FINISHED = BoundedCache[Results](30_000_000, lambda results: results.size + _BYTES_PER_STUDY)
_RUNS = BoundedCache[dict[int, Array]](20_000_000, lambda _: _RUNS_KEPT * _BYTES_PER_RUN)
_watched: dict[Hashable, "Job"] = {}
_watched_lock = threading.Lock()  # only a job's own thread uses the pool, and it never takes this


class StudyFailed(Exception):
    """A watched study stopped with an error. The message is a sentence for the page."""


@cache
def _pool() -> Executor:
    """Return the one pool that all studies share."""
    return RestartingPool(process_pool)


def close() -> None:
    """Cancel the waiting work of every study, and end the worker processes."""
    _pool().shutdown(cancel_futures=True)


def known_results(study: Study) -> Results:
    """Return the results of `study` that are cached, including runs that other studies made."""
    if finished := FINISHED.get(study):
        return finished
    cells = study.cells()
    results = Results(cells)
    for cell in cells:
        for run, row in list((_RUNS.get(cell.identity) or {}).items()):
            if run < cell.runs:
                results.store(cell, range(run, run + 1), row[None])
    return results


def _cache_runs(study: Study, results: Results) -> None:
    """Cache a study's finished runs, for any other study that needs the same ones."""
    results = results.copy()
    for cell in study.cells():
        runs = results.finished(cell.key)[:_RUNS_KEPT]
        if cell.identity and runs:
            kept = _RUNS.get(cell.identity) or _RUNS.put(cell.identity, {})
            kept.update(zip(runs, results.rows(cell.key)[:_RUNS_KEPT].copy(), strict=True))


class Job:
    """A running study. Its thread only hands work to the pool and collects the results.

    It stops when `cancel` is set, or when `time.monotonic()` passes `wanted_until`.
    """

    def __init__(self, study: Study, wanted_until: float = float("inf")) -> None:
        self.study = study
        self.results = known_results(study)
        self.wanted_until = wanted_until
        self.cancel = threading.Event()
        self.error: str | None = None  # for the page, if the study stopped early
        self.has_failed = False  # whether running it again would only stop in the same way
        self._thread = threading.Thread(target=self._run, args=[_pool()], daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive() and not self.cancel.is_set()

    def _run(self, pool: Executor) -> None:
        """Make the runs that are missing, and cache them however the study ends."""
        try:
            continue_study(self.study.cells(), self.results, pool, self._check_lease, self.cancel)
        except (PoolClosed, CancelledError):
            return  # the server is stopping
        except BrokenExecutor:
            self.error = "A worker process died, perhaps for lack of memory. Run it again."
        except Exception as error:
            logging.getLogger(__name__).exception("A study failed")
            self.error, self.has_failed = f"The study stopped: {error}", True
        _cache_runs(self.study, self.results)
        if self.results.progress == 1:
            FINISHED.put(self.study, self.results)

    def _check_lease(self, results: Results) -> None:
        if time.monotonic() > self.wanted_until:
            self.cancel.set()


def watch(study: Study) -> Results:
    """Return the results of `study` so far, and keep it running for a moment longer.

    The study goes on only while this is called again and again. If too many are being watched, it
    waits for its turn. Raises `StudyFailed` if it has stopped with an error.
    """
    with _watched_lock:
        now = time.monotonic()
        for key, each in list(_watched.items()):
            has_error_to_report = each.has_failed and now <= each.wanted_until
            if not (each.running or has_error_to_report):
                del _watched[key]
        until = now + LEASE_SECONDS / 2
        if job := _watched.get(study):
            if job.has_failed:
                raise StudyFailed(job.error)
            job.wanted_until = until
            return job.results.copy()
        results = known_results(study)
        if results.progress < 1 and len(_watched) < _MOST_WATCHED:
            _watched[study] = Job(study, until)
        return results
