"""The workers, in a lane for each kind of work, so that no kind waits behind another.

One Python process runs one thread at a time, so work done inside the server would hold up every
other visitor's page. `jobs.py` decides what the workers do, and for how long.
"""

import multiprocessing
import time
from collections.abc import Callable, MutableSequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ..answers.recording import RecordedSceneKey
from ..answers.work import Task, lane_for
from ..player.race import RivalKey
from ..player.scene import SceneKey
from ..settings.settings import Settings
from ..studies.pool import PoolClosed, RestartingPool, default_worker_count, process_pool
from ..studies.rivals.methods import RIVALS

SLOTS = 4096  # the most jobs of all lanes together
_WARM_UP_EVALUATIONS = 100

# Set only in a worker: memory shared with the server, which holds the time until which the job in
# each slot is wanted.
_deadlines: MutableSequence[float]


class Lane(NamedTuple):
    """How many jobs of one kind are accepted from players, and how many workers do them."""

    most_jobs: int  # running or waiting
    most_workers: int
    workers_per_core: int = 1
    is_low_priority: bool = False
    # Its workers are threads, which only deal out a study's runs to the pool of `studies.py`.
    is_for_studies: bool = False

    @property
    def workers(self) -> int:
        if self.is_for_studies:
            return self.most_workers
        return min(self.workers_per_core * default_worker_count(), self.most_workers)


LANES = {
    "grid": Lane(192, 2),
    "short": Lane(96, 6, 2),
    "rival": Lane(48, 4),  # their libraries are large and slow to import
    "long": Lane(12, 6, 2, is_low_priority=True),
    "player's study": Lane(6, 6, is_for_studies=True),
    "page's study": Lane(64, 64, is_for_studies=True),
}


class NotWanted(Exception):
    """A job was stopped because its deadline had passed."""


def lane_of(task: Any) -> str:
    """Return the name of a task's lane: the one that it names, or else the one for its run."""
    if named := getattr(task, "lane", None):
        return named
    if isinstance(task, RecordedSceneKey):
        return lane_for(task.recording.run.result.nfev)
    lane = lane_for(task.settings.max_evals)
    return "rival" if lane == "short" and isinstance(task, RivalKey) else lane


class Workers:
    """A pool for each lane. None starts a process until it is given work.

    A job stops once `time.monotonic()` has passed the entry of `deadlines` for its slot.
    """

    def __init__(self) -> None:
        self.deadlines: Any = multiprocessing.RawArray("d", SLOTS)
        self._pools = self._new_pools()
        self._warm_lanes: set[str] = set()

    def submit(self, lane: str, task: Task[Any], slot: int) -> Future[Any]:
        """Return the future of what `task` computes. It holds the error if the pool refuses it."""
        deadlines = self.deadlines if LANES[lane].is_for_studies else None
        try:
            return self._pools[lane].submit(_compute, task, slot, deadlines)
        except Exception as error:
            refused: Future[Any] = Future()
            refused.set_exception(error)
            return refused

    def warm_up(self, lane: str) -> None:
        """Start a lane's workers, once, so that a visitor need not wait for them."""
        if lane not in self._warm_lanes:
            self._warm_lanes.add(lane)
            # One worker keeps up with the grids of many players. Another starts when it is needed.
            for _ in range(1 if lane == "grid" else LANES[lane].workers):
                with suppress(OSError, BrokenExecutor, PoolClosed):  # a real job would report it
                    self._pools[lane].submit(_make_a_tiny_run)

    def close(self) -> None:
        """End the worker processes, once their jobs have stopped. Later work starts new ones."""
        pools, self._pools, self._warm_lanes = self._pools, self._new_pools(), set()
        for pool in pools.values():
            pool.shutdown(cancel_futures=True)

    def _new_pools(self) -> dict[str, Executor]:
        return {name: RestartingPool(self._pool_maker(name)) for name in LANES}

    def _pool_maker(self, name: str) -> Callable[[], Executor]:
        lane = LANES[name]
        if lane.is_for_studies:
            return partial(ThreadPoolExecutor, lane.workers)
        prepare = partial(_prepare, name, self.deadlines)
        return partial(process_pool, lane.workers, lane.is_low_priority, prepare)


def _prepare(lane: str, deadlines: MutableSequence[float]) -> None:
    """Keep the shared array of deadlines as a worker starts, and import any rivals' libraries."""
    global _deadlines
    _deadlines = deadlines
    if lane == "rival":
        for name in RIVALS:
            RivalKey(Settings(max_evals=_WARM_UP_EVALUATIONS), name).compute(None)


def _make_a_tiny_run() -> None:
    SceneKey(Settings(max_evals=_WARM_UP_EVALUATIONS)).compute(None)


def _compute(task: Task[Any], slot: int, deadlines: MutableSequence[float] | None) -> Any:
    """Compute a task, until its deadline passes. A process has its own view of the `deadlines`."""
    shared = _deadlines if deadlines is None else deadlines

    def stop_if_not_wanted(_: object) -> None:
        if time.monotonic() > shared[slot]:
            raise NotWanted

    stop_if_not_wanted(None)  # it may have waited in a queue
    return task.compute(stop_if_not_wanted)
