"""Scenes for all the visitors of a server: cached, and computed outside its process.

One Python process runs one thread at a time, so a run computed inside the server would hold up
every other visitor's page. A run goes on only for as long as somebody keeps asking for it.
"""

import multiprocessing
import threading
import time
from collections.abc import MutableSequence
from concurrent.futures import BrokenExecutor, Executor, Future
from functools import partial
from typing import Any, NamedTuple

from ..player.scene import Scene, SceneKey
from ..runs.run import RunData
from ..settings.settings import Settings
from ..studies.pool import core_count, process_pool
from .cache import BoundedCache

LEASE_SECONDS = 4.0  # a run that nobody has asked for in this time is cancelled
_MOST_JOBS = {"short": 96, "long": 12}
_LONGEST_SHORT_RUN = 2000  # evaluations

_deadlines: MutableSequence[float]  # in a worker: until when the job in each slot is wanted


class Busy(Exception):
    """The server has all the work that it will take."""


class _Unwanted(Exception):
    """The job's lease ran out."""


class _Job(NamedTuple):
    slot: int
    lane: str
    done: Future[Scene | None]


class Workers:
    """Long runs have a lane of their own, at low priority, so short ones never wait for them."""

    def __init__(self) -> None:
        self._scenes = BoundedCache[Scene](capacity=40_000_000, size_of=lambda scene: scene.size)
        self._jobs: dict[SceneKey, _Job] = {}
        self._pools: dict[str, Executor] = {}
        self._lock = threading.RLock()
        slots = sum(_MOST_JOBS.values())
        self._deadlines: Any = multiprocessing.RawArray("d", slots)
        self._free_slots = list(range(slots))

    def ask(self, key: SceneKey) -> Future[Scene | None]:
        """Ask again within `LEASE_SECONDS`, or the run is cancelled and the answer is None."""
        with self._lock:
            if scene := self._scenes.get(key):
                answer: Future[Scene | None] = Future()
                answer.set_result(scene)
                return answer
            job = self._jobs.get(key) or self._start(key)
            if key in self._jobs:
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

    def _start(self, key: SceneKey) -> _Job:
        lane = "long" if key.settings.max_evals > _LONGEST_SHORT_RUN else "short"
        if sum(job.lane == lane for job in self._jobs.values()) >= _MOST_JOBS[lane]:
            raise Busy
        slot = self._free_slots[-1]
        self._deadlines[slot] = time.monotonic() + LEASE_SECONDS
        try:
            computing = self._pool(lane).submit(_compute, key, slot)
        except BrokenExecutor:  # a worker has died, perhaps for lack of memory
            del self._pools[lane]
            computing = self._pool(lane).submit(_compute, key, slot)
        job = self._jobs[key] = _Job(self._free_slots.pop(), lane, Future())
        job.done.set_running_or_notify_cancel()  # so that no one asker can cancel it for the rest
        computing.add_done_callback(partial(self._finish, key))
        return job

    def _finish(self, key: SceneKey, computing: Future[tuple[RunData, str]]) -> None:
        error = _Unwanted() if computing.cancelled() else computing.exception()
        with self._lock:
            job = self._jobs.pop(key)
            self._free_slots.append(job.slot)
            if error is None:
                run, json = computing.result()
                job.done.set_result(self._scenes.put(key, key.scene_of(run).with_json(json)))
            elif isinstance(error, _Unwanted | BrokenExecutor):
                job.done.set_result(None)
            else:
                job.done.set_exception(error)

    def _pool(self, lane: str) -> Executor:
        if lane not in self._pools:
            prepare = partial(_share, self._deadlines)
            self._pools[lane] = process_pool(_worker_count(), lane == "long", prepare)
        return self._pools[lane]


def _worker_count() -> int:
    return min(2 * core_count(), 6)


def _share(deadlines: MutableSequence[float]) -> None:
    global _deadlines
    _deadlines = deadlines


def _compute(key: SceneKey, slot: int) -> tuple[RunData, str]:
    def check_lease(_: object) -> None:
        if time.monotonic() > _deadlines[slot]:
            raise _Unwanted

    scene = key.scene_of(key.settings.run(check_lease))
    return scene.run, scene.json


WORKERS = Workers()
