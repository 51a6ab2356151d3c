"""Studies for all the visitors of a server: one pool at low priority, and one cache of runs."""

import logging
import threading
import time
from collections.abc import Hashable
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from functools import cache

from ..engine.types import Array
from ..studies.pool import PoolClosed, process_pool
from ..studies.runner import Results, Study, continue_study
from .cache import BoundedCache
from .workers import LEASE_SECONDS

_RUNS_KEPT = 100  # of each setting; beyond that, only whole studies are kept
_BYTES_A_RUN = 400
_MOST_WATCHED = 6

FINISHED = BoundedCache[Results](capacity=30_000_000, size_of=lambda results: results.size + 10_000)
_RUNS = BoundedCache[dict[int, Array]](20_000_000, lambda _: _RUNS_KEPT * _BYTES_A_RUN)
_watched: dict[Hashable, "Job"] = {}


@cache
def _pool() -> Executor:
    return process_pool()


def close() -> None:
    if _pool.cache_info().currsize:
        _pool().shutdown(cancel_futures=True)


def known_results(study: Study) -> Results:
    """With every run that some study, this or another, has already made."""
    if finished := FINISHED.get(study):
        return finished
    cells = study.cells()
    results = Results(cells)
    for cell in cells:
        for run, row in list((_RUNS.get(cell.identity) or {}).items()):
            if run < cell.runs:
                results.store(cell, range(run, run + 1), row[None])
    return results


def _share(study: Study, results: Results) -> None:
    results = results.copy()
    for cell in study.cells():
        runs = results.finished(cell.key)[:_RUNS_KEPT]
        if cell.identity and runs:
            kept = _RUNS.get(cell.identity) or _RUNS.put(cell.identity, {})
            kept.update(zip(runs, results.rows(cell.key)[:_RUNS_KEPT].copy(), strict=True))


class Job:
    """A study in a thread of its own, which only hands out work and collects it."""

    def __init__(self, study: Study, wanted_until: float = float("inf")) -> None:
        self.study = study
        self.results = known_results(study)
        self.wanted_until = wanted_until
        self.cancel = threading.Event()
        self.error: str | None = None
        self._thread = threading.Thread(target=self._run, args=[_pool()], daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive() and not self.cancel.is_set()

    def _run(self, pool: Executor) -> None:
        try:
            continue_study(self.study.cells(), self.results, pool, self._check_lease, self.cancel)
        except (PoolClosed, CancelledError):
            return  # the server is stopping
        except BrokenExecutor:
            _pool.cache_clear()
            self.error = "A worker process died, perhaps for lack of memory. Run it again."
        except Exception as error:
            logging.getLogger(__name__).exception("A study failed")
            self.error = f"The study stopped: {error}"
        _share(self.study, self.results)
        if self.results.progress == 1:
            FINISHED.put(self.study, self.results)

    def _check_lease(self, results: Results) -> None:
        if time.monotonic() > self.wanted_until:
            self.cancel.set()


_watching = threading.Lock()


def watch(study: Study) -> Results:
    """The results so far. The study goes on while this is called again, and its turn has come."""
    with _watching:
        for over in [key for key, job in _watched.items() if not job.running]:
            del _watched[over]
        until = time.monotonic() + LEASE_SECONDS / 2
        if job := _watched.get(study):
            job.wanted_until = until
            return job.results.copy()
        results = known_results(study)
        if results.progress < 1 and len(_watched) < _MOST_WATCHED:
            _watched[study] = Job(study, until)
        return results
