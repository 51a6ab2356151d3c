"""A study as a job. All studies share one pool at low priority, and each other's runs."""

import logging
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from ..answers.work import CANNOT_COMPUTE, NoAnswer
from ..engine.types import Array
from ..studies.pool import PoolClosed, RestartingPool, process_pool
from ..studies.runner import Results, Study, continue_study
from .cache import BoundedCache
from .jobs import JOBS, Busy, Lease
from .workers import NotWanted

_RUNS_KEPT = 100  # for each setting; any further runs are kept only as part of their study
_BYTES_PER_RUN = 400
_BYTES_PER_STUDY = 10_000  # roughly, apart from its rows

# Studies as far as they have got, and single runs by their setting and their number. Capacities
# are in bytes.
_STUDIES = BoundedCache[Results](30_000_000, lambda results: results.size + _BYTES_PER_STUDY)
_RUNS = BoundedCache[dict[int, Array]](20_000_000, lambda _: _RUNS_KEPT * _BYTES_PER_RUN)


@dataclass(frozen=True, eq=False)
class _StudyTask:
    """The task of making the runs that `results` lacks. Others may read them as they come."""

    key: Study
    results: Results
    lane: str
    first: list[Hashable] = field(default_factory=list)  # the keys of the cells to finish first

    def compute(self, on_step: Callable[[Any], None]) -> Results:
        """Deal out the runs to the pool and collect them, and cache them however that ends."""

        def is_cancelled() -> bool:
            on_step(None)  # it raises instead of saying yes
            return False

        try:
            return continue_study(
                self.key.cells(), self.results, _pool(), None, is_cancelled, first=self.first.copy
            )
        except (NotWanted, BrokenExecutor, PoolClosed, CancelledError):
            raise  # nothing is wrong with the study
        except Exception as error:
            logging.getLogger(__name__).exception("A study failed")
            raise NoAnswer(f"The study stopped: {error}", CANNOT_COMPUTE) from None
        finally:
            _keep(self.key, self.results)

    def finish(self, computed: Results) -> Results:
        return computed


def start(study: Study) -> Lease:
    """Return a page's lease on `study`, which goes on from the results that are known."""
    return JOBS.lease([_StudyTask(study, known_results(study), "page's study")])


def watch(study: Study, first: Sequence[Hashable] = ()) -> Results:
    """Return the results of `study` so far, and keep it going until a player can ask again.

    The cells whose keys are in `first` are finished before the others, whoever started the study.
    If players are watching too many, it waits for its turn. Raises `NoAnswer` if it has failed.
    """
    results = known_results(study)
    if results.progress < 1:
        task = _StudyTask(study, results.copy(), "player's study", list(first))
        if running := JOBS.task_of(study):
            running.first[:] = dict.fromkeys([*first, *running.first])
        with suppress(Busy), JOBS.lease([task], can_retry=True) as lease:
            if lease.results.done():
                return lease.results.result()[0]
    return results


def known_results(study: Study) -> Results:
    """Return a snapshot of the results of `study`, including runs that other studies have made."""
    if running := JOBS.task_of(study):
        return running.results.copy()
    cells, kept = study.cells(), _STUDIES.get(study)
    results = kept.copy() if kept else Results(cells)
    for cell in cells if results.progress < 1 else ():
        for run, row in list((_RUNS.get(cell.identity) or {}).items()):
            if run < cell.runs:
                results.store(cell, range(run, run + 1), row[None])
    return results


def close() -> None:
    """End the worker processes of the studies."""
    _pool().shutdown(cancel_futures=True)


@cache
def _pool() -> Executor:
    """Return the one pool that all studies share."""
    return RestartingPool(process_pool)


def _keep(study: Study, results: Results) -> None:
    """Cache a study's results, and its finished runs for any other study that needs them."""
    results = _STUDIES.put(study, results.copy())
    for cell in study.cells():
        runs = results.finished(cell.key)[:_RUNS_KEPT]
        if cell.identity and runs:
            kept = _RUNS.get(cell.identity) or _RUNS.put(cell.identity, {})
            kept.update(zip(runs, results.rows(cell.key)[:_RUNS_KEPT].copy(), strict=True))
