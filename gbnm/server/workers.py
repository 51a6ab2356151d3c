"""Computes runs in worker processes, and caches them for all the visitors of a server.

One Python process runs one thread at a time, so a run computed inside the server would hold up
every other visitor's page. Each request for a run renews its *lease*, and a run whose lease expires
is cancelled: it goes on only for as long as somebody keeps asking for it.
"""

import multiprocessing
import threading
import time
from collections.abc import Callable, MutableSequence
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import suppress
from functools import partial
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

from ..player.race import RivalKey, RivalScene
from ..player.scene import Scene, SceneKey
from ..settings.settings import MAX_QUICK_EVALS, Settings
from ..studies.pool import PoolClosed, RestartingPool, default_worker_count, process_pool
from ..studies.rivals.methods import RIVALS
from .cache import BoundedCache

LEASE_SECONDS = 4.0  # a run that nobody has asked for in this time is cancelled
_MOST_JOBS = {"short": 96, "long": 12, "ahead": 16, "rival": 48}  # in each lane, running or waiting
_MOST_WORKERS = {"short": 6, "long": 6, "ahead": 4, "rival": 4}
_WORKERS_PER_CORE = {"short": 2, "long": 2, "ahead": 1, "rival": 1}
_LOW_PRIORITY = ("long", "ahead")
_CACHE_BYTES = 40_000_000
_WARM_UP_EVALUATIONS = 100

# Set only in a worker: memory shared with the server, which holds the time until which the job in
# each slot is wanted.
_deadlines: MutableSequence[float]

Answer = TypeVar("Answer", covariant=True)


class Task(Protocol[Answer]):
    """Something to compute in a worker. It must be picklable, and equal tasks share one answer."""

    def __hash__(self) -> int: ...

    @property
    def settings(self) -> Settings: ...

    def compute(self, on_step: Callable[[Any], None]) -> Any:
        """Do the work, in a worker. Call `on_step` often: it raises if the lease has expired."""

    def finish(self, computed: Any) -> Answer:
        """Turn what `compute` returned into the answer, in the server's process."""


class Busy(Exception):
    """The server already has as much work as it accepts."""


class _LeaseExpired(Exception):
    """Nobody has asked for this job within `LEASE_SECONDS`."""


class _Job(NamedTuple):
    """A task that has been accepted and is not yet finished."""

    lane: str
    task: Task[Any]
    slot: int  # the place of its deadline in the shared array
    answer: Future[Any]


class Workers:
    """Computes tasks in worker processes, once for all who ask, and caches the answers.

    There are four lanes, each with a pool of its own: short runs, rivals' short runs, long runs,
    and runs that a player fetches ahead of need. The last two have low priority, so they never
    delay a short run. The rivals have a lane because their libraries are large and slow to import.

    The lock guards only the table of jobs, the free slots and the choice of pools. Never use a
    pool or complete a future while holding it. From Python 3.12 on, a pool whose worker has died
    holds its own lock while it calls `_finish`, so each would wait for the other for ever.
    """

    def __init__(self) -> None:
        slots = sum(_MOST_JOBS.values())
        self._answers = BoundedCache[Any](capacity=_CACHE_BYTES, size_of=_size)
        self._deadlines: Any = multiprocessing.RawArray("d", slots)
        self._lock = threading.Lock()
        self._jobs: dict[tuple[str, Task[Any]], _Job] = {}
        self._free_slots = list(range(slots))
        self._pools = self._new_pools()
        self._warm_lanes: set[str] = set()

    def ask(self, task: Task[Answer], ahead: bool = False) -> Future[Answer | None]:
        """Return the future answer to `task`, and start computing it if nobody else has.

        The answer is None if nobody asks again within `LEASE_SECONDS`, or if a worker dies; asking
        again then starts afresh. Raises `Busy` if the task's lane is full.
        """
        is_long = task.settings.max_evals > MAX_QUICK_EVALS
        short_lane = "rival" if isinstance(task, RivalKey) else "ahead" if ahead else "short"
        lane = "long" if is_long else short_lane
        with self._lock:
            cached = self._answers.get(task)
            if not cached:
                is_new = (lane, task) not in self._jobs
                job = self._add_job(lane, task) if is_new else self._jobs[lane, task]
                self._deadlines[job.slot] = time.monotonic() + LEASE_SECONDS
        if cached:
            answer: Future[Answer | None] = Future()
            answer.set_result(cached)
            return answer
        if is_new:
            self._submit(job)
        return job.answer

    def warm_up(self, lane: Literal["short", "rival"] = "short") -> None:
        """Start a lane's workers on tiny runs, so that a visitor need not wait for them."""
        with self._lock:
            was_warm = lane in self._warm_lanes
            self._warm_lanes.add(lane)
        if not was_warm:
            with suppress(Busy):  # then visitors have already started them
                for seed in range(_worker_count(lane)):
                    tiny = Settings(seed=seed, max_evals=_WARM_UP_EVALUATIONS)
                    task: Task[Any] = (
                        RivalKey(tiny, "random") if lane == "rival" else SceneKey(tiny)
                    )
                    self.ask(task)

    def close(self) -> None:
        """Cancel every job and end the worker processes. A later `ask` starts new ones."""
        with self._lock:
            self._deadlines[:] = [0.0] * len(self._deadlines)
            pools, self._pools, self._warm_lanes = self._pools, self._new_pools(), set()
        for pool in pools.values():
            pool.shutdown(cancel_futures=True)

    @property
    def job_count(self) -> int:
        return len(self._jobs)

    def _new_pools(self) -> dict[str, RestartingPool]:
        """Return a pool for each lane. None starts a process until it is given work."""
        return {
            lane: RestartingPool(
                partial(
                    process_pool,
                    _worker_count(lane),
                    lane in _LOW_PRIORITY,
                    partial(_prepare, lane, self._deadlines),
                )
            )
            for lane in _MOST_JOBS
        }

    def _add_job(self, lane: str, task: Task[Any]) -> _Job:
        """Enter a new job in the table, or raise `Busy`. The caller holds the lock."""
        lanes = [job.lane for job in self._jobs.values()]
        # Sending a run costs the server time too, so none is fetched ahead while somebody waits.
        if lanes.count(lane) >= _MOST_JOBS[lane] or (lane == "ahead" and "short" in lanes):
            raise Busy
        job = self._jobs[lane, task] = _Job(lane, task, self._free_slots.pop(), Future())
        job.answer.set_running_or_notify_cancel()  # so that no one asker can cancel it for the rest
        return job

    def _submit(self, job: _Job) -> None:
        """Hand a job to its pool. If the pool refuses it, the job finishes with that error."""
        try:
            computing = self._pools[job.lane].submit(_compute, job.task, job.slot)
        except Exception as error:
            computing = Future()
            computing.set_exception(error)
        computing.add_done_callback(partial(self._finish, job))

    def _finish(self, job: _Job, computing: Future[Any]) -> None:
        """Cache what a job computed, free its slot, and tell those who wait for it."""
        answer, failure = None, None
        try:
            answer = self._answers.put(job.task, job.task.finish(computing.result()))
        except (_LeaseExpired, CancelledError, BrokenExecutor, PoolClosed):
            pass  # nothing is wrong with the task, so whoever still wants it may ask again
        except Exception as error:
            failure = error
        with self._lock:
            del self._jobs[job.lane, job.task]
            self._free_slots.append(job.slot)
        if failure:
            job.answer.set_exception(failure)
        else:
            job.answer.set_result(answer)


def _size(answer: Scene | RivalScene | str) -> int:
    """Return roughly how many bytes a cached answer takes."""
    return len(answer) if isinstance(answer, str) else answer.size


def _worker_count(lane: str) -> int:
    return min(_WORKERS_PER_CORE[lane] * default_worker_count(), _MOST_WORKERS[lane])


def _prepare(lane: str, deadlines: MutableSequence[float]) -> None:
    """Keep the shared array of deadlines as a worker starts, and import any rivals' libraries."""
    global _deadlines
    _deadlines = deadlines
    if lane == "rival":
        for name in RIVALS:
            RivalKey(Settings(max_evals=_WARM_UP_EVALUATIONS), name).compute(None)


def _compute(task: Task[Any], slot: int) -> Any:
    """Compute a task in a worker, stopping if the deadline in its slot passes."""

    def check_lease(_: object) -> None:
        if time.monotonic() > _deadlines[slot]:
            raise _LeaseExpired

    return task.compute(check_lease)


WORKERS = Workers()
