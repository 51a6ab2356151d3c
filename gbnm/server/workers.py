"""Runs for all the visitors of a server: cached, and computed outside its process.

One Python process runs one thread at a time, so a run computed inside the server would hold up
every other visitor's page. A run goes on only for as long as somebody keeps asking for it.
"""

import multiprocessing
import threading
import time
from collections.abc import Callable, MutableSequence
from concurrent.futures import BrokenExecutor, Executor, Future
from functools import partial
from typing import Any, NamedTuple, Protocol, TypeVar

from ..player.scene import Scene, SceneKey
from ..settings.settings import LONGEST_SHORT_RUN, Settings
from ..studies.pool import core_count, process_pool
from .cache import BoundedCache

LEASE_SECONDS = 4.0  # a run that nobody has asked for in this time is cancelled
_MOST_JOBS = {"short": 96, "long": 12, "ahead": 16}

_deadlines: MutableSequence[float]  # in a worker: until when the job in each slot is wanted


Answer = TypeVar("Answer", covariant=True)


class Task(Protocol[Answer]):
    """It must be picklable."""

    def __hash__(self) -> int: ...

    @property
    def settings(self) -> Settings: ...

    def compute(self, on_step: Callable[[Any], None]) -> Any:
        """In a worker."""

    def finish(self, computed: Any) -> Answer:
        """Back in the server."""


class Busy(Exception):
    """The server has all the work that it will take."""


class _Unwanted(Exception):
    """The job's lease ran out."""


class _Job(NamedTuple):
    slot: int
    done: Future[Any]


class Workers:
    """Long runs, and runs fetched ahead, have lanes at low priority: short ones never wait."""

    def __init__(self) -> None:
        self._answers = BoundedCache[Any](capacity=40_000_000, size_of=_size)
        self._jobs: dict[tuple[str, Task[Any]], _Job] = {}
        self._pools: dict[str, Executor] = {}
        self._lock = threading.RLock()
        slots = sum(_MOST_JOBS.values())
        self._deadlines: Any = multiprocessing.RawArray("d", slots)
        self._free_slots = list(range(slots))

    def ask(self, task: Task[Answer], ahead: bool = False) -> Future[Answer | None]:
        """Ask again within `LEASE_SECONDS`, or the run is cancelled and the answer is None."""
        with self._lock:
            if known := self._answers.get(task):
                answer: Future[Answer | None] = Future()
                answer.set_result(known)
                return answer
            is_long = task.settings.max_evals > LONGEST_SHORT_RUN
            lane = "long" if is_long else "ahead" if ahead else "short"
            job = self._jobs.get((lane, task)) or self._start(lane, task)
            if (lane, task) in self._jobs:
                self._deadlines[job.slot] = time.monotonic() + LEASE_SECONDS
            return job.done

    def warm_up(self) -> None:
        with self._lock:
            if "short" not in self._pools:
                for seed in range(_worker_count()):
                    self.ask(SceneKey(Settings(seed=seed, max_evals=100)))

    def close(self) -> None:
        with self._lock:
            self._deadlines[:] = [0.0] * len(self._deadlines)
            pools, self._pools = self._pools, {}
        for pool in pools.values():
            pool.shutdown(cancel_futures=True)

    @property
    def job_count(self) -> int:
        return len(self._jobs)

    def _start(self, lane: str, task: Task[Any]) -> _Job:
        if sum(its_lane == lane for its_lane, _ in self._jobs) >= _MOST_JOBS[lane]:
            raise Busy
        slot = self._free_slots[-1]
        self._deadlines[slot] = time.monotonic() + LEASE_SECONDS
        try:
            computing = self._pool(lane).submit(_compute, task, slot)
        except BrokenExecutor:  # a worker has died, perhaps for lack of memory
            del self._pools[lane]
            computing = self._pool(lane).submit(_compute, task, slot)
        job = self._jobs[lane, task] = _Job(self._free_slots.pop(), Future())
        job.done.set_running_or_notify_cancel()  # so that no one asker can cancel it for the rest
        computing.add_done_callback(partial(self._finish, lane, task))
        return job

    def _finish(self, lane: str, task: Task[Any], computing: Future[Any]) -> None:
        error = _Unwanted() if computing.cancelled() else computing.exception()
        with self._lock:
            job = self._jobs.pop((lane, task))
            self._free_slots.append(job.slot)
            if error is None:
                job.done.set_result(self._answers.put(task, task.finish(computing.result())))
            elif isinstance(error, _Unwanted | BrokenExecutor):
                job.done.set_result(None)
            else:
                job.done.set_exception(error)

    def _pool(self, lane: str) -> Executor:
        if lane not in self._pools:
            count = min(core_count(), 4) if lane == "ahead" else _worker_count()
            prepare = partial(_share, self._deadlines)
            self._pools[lane] = process_pool(count, lane != "short", prepare)
        return self._pools[lane]


def _size(answer: Scene | str) -> int:
    return len(answer) if isinstance(answer, str) else answer.size


def _worker_count() -> int:
    return min(2 * core_count(), 6)


def _share(deadlines: MutableSequence[float]) -> None:
    global _deadlines
    _deadlines = deadlines


def _compute(task: Task[Any], slot: int) -> Any:
    def check_lease(_: object) -> None:
        if time.monotonic() > _deadlines[slot]:
            raise _Unwanted

    return task.compute(check_lease)


WORKERS = Workers()
