"""All the server's background work: runs, grids, activities, files and studies.

Whoever wants a task's result takes a *lease* on it: a request, a page, or a class. Equal tasks are
one *job*, which goes on for as long as it has a lease, and for a short grace after the last one has
ended. Its result is then cached for everybody.
"""

import math
import threading
import time
from collections.abc import Hashable, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Self

from ..answers.work import Task
from ..studies.pool import PoolClosed
from .cache import BoundedCache
from .workers import LANES, SLOTS, NotWanted, Workers, lane_of

GRACE_SECONDS = 3.0  # long enough for a player to ask again
_MOST_DEATHS = 3  # of the workers that take one job; by then it is probably the cause
_CACHE_BYTES = 40_000_000
_GRID_CACHE_BYTES = 20_000_000

Cache = BoundedCache[Any]


class Busy(Exception):
    """The server cannot take this work now, but may later."""


def size_of(result: Any) -> int:
    """Return roughly how many bytes a task's result takes."""
    return len(result) if isinstance(result, str) else result.size


@dataclass(eq=False)
class _Job:
    """A task that has been accepted and has not ended."""

    task: Task[Any]
    lane: str
    slot: int  # the place of its deadline among the workers'
    cache: Cache | None  # where its result is to be kept
    is_ahead: bool  # whether all who have asked for it were fetching ahead
    leases: set["Lease"] = field(default_factory=set)
    deaths: int = 0
    result: Future[Any] = field(default_factory=Future)


class Lease:
    """One asker's claim on some tasks. They go on until it has ended, as it does after a `with`.

    `results` is the future list of their results, or the first error of any of them.
    """

    def __init__(self, jobs: "Jobs") -> None:
        self._jobs = jobs
        self.results: Future[list[Any]] = Future()
        self.results.set_running_or_notify_cancel()  # a waiter that gives up must not cancel it
        self._lock = threading.Lock()
        self._followed: Sequence[Future[Any]] = ()

    def end(self, grace: float = GRACE_SECONDS) -> None:
        """Give up the tasks. One that nobody else wants within `grace` seconds is stopped."""
        self._jobs.release(self, grace)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.end()

    def follow(self, futures: Sequence[Future[Any]]) -> None:
        """Complete `results` as soon as all the `futures` have a result, or one has an error."""
        self._followed = futures
        for future in futures:
            future.add_done_callback(self._settle)

    def _settle(self, future: Future[Any]) -> None:
        error = future.exception()
        with self._lock:
            futures = self._followed
            are_all_done = all(each.done() and not each.exception() for each in futures)
            if not (futures and (error or are_all_done)):
                return
            self._followed = ()  # they refer back to this lease, and a cycle would be freed late
        if error:
            self.results.set_exception(error)
        else:
            self.results.set_result([each.result() for each in futures])


class Jobs:
    """The table of jobs, with the workers that do them and the caches of their results.

    The lock guards only the tables and the deadlines. Never use a pool or complete a future while
    holding it. From Python 3.12 on, a pool whose worker has died holds its own lock while it calls
    `_after_attempt`, so each would wait for the other for ever.
    """

    def __init__(self) -> None:
        self.workers = Workers()
        # A moving camera asks for many grids, which must not push the runs out.
        runs, grids = Cache(_CACHE_BYTES, size_of), Cache(_GRID_CACHE_BYTES, size_of)
        self._caches = {"grid": grids, "short": runs, "rival": runs, "long": runs}
        self._lock = threading.Lock()
        self._jobs: dict[Hashable, _Job] = {}
        # An error is kept for a moment, for those who ask from time to time and hold no lease.
        self._errors: dict[Hashable, tuple[Exception, float]] = {}
        self._free_slots = list(range(SLOTS))

    def lease(
        self,
        tasks: Sequence[Task[Any]],
        *,
        ahead: bool = False,
        can_retry: bool = False,
        cache: Cache | None = None,
    ) -> Lease:
        """Return a lease on one or more tasks, and start those that nobody else has.

        Args:
            ahead: nobody is waiting for them yet, so they may use only workers that are idle.
            can_retry: the asker will come back, so a full lane raises `Busy`. A page or a class
                asks for little at a time, and joins the queue instead.
            cache: where to keep the results, if they are not for everybody.
        """
        lease, started, futures = Lease(self), [], []
        with self._lock:
            now = time.monotonic()
            self._errors = {key: kept for key, kept in self._errors.items() if kept[1] > now}
            ended = {task: self._ended(task, cache) for task in tasks}
            new = [
                task
                for task, future in ended.items()
                if not future and _key(task) not in self._jobs
            ]
            if len(new) > len(self._free_slots) or (
                can_retry
                and not all(self._has_room(lane, ahead) for lane in set(map(lane_of, new)))
            ):
                raise Busy("The server is busy.")
            for task in new:
                job = _Job(
                    task, lane_of(task), self._free_slots.pop(), self._cache_for(task, cache), ahead
                )
                self._jobs[_key(task)] = job
                started.append(job)
            for task in tasks:
                futures.append(ended[task] or self._hold(self._jobs[_key(task)], lease, ahead))
        lease.follow(futures)
        for job in started:
            self._attempt(job)
        return lease

    def join(self, key: Hashable) -> Lease | None:
        """Return a lease on the job with this key if it is under way, and start nothing."""
        lease = Lease(self)
        with self._lock:
            job = self._jobs.get(key)
            if not (job and self._is_wanted(job)):
                return None
            future = self._hold(job, lease, ahead=False)
        lease.follow([future])
        return lease

    def release(self, lease: Lease, grace: float) -> None:
        """Take a lease off its jobs. Each that has no other stops after `grace` seconds."""
        with self._lock:
            for job in self._jobs.values():
                if lease in job.leases:
                    job.leases.remove(lease)
                    if not job.leases:
                        self.workers.deadlines[job.slot] = time.monotonic() + grace

    def cached(self, task: Task[Any], cache: Cache | None = None) -> Any:
        """Return the task's result if it is cached, or else None."""
        cache = self._cache_for(task, cache)
        return cache.get(_key(task)) if cache else None

    def task_of(self, key: Hashable) -> Any:
        """Return the task of the job with this key, or None if there is no such job."""
        job = self._jobs.get(key)
        return job.task if job else None

    @property
    def count(self) -> int:
        return len(self._jobs)

    def close(self) -> None:
        """Stop every job and end the worker processes. A later lease starts new ones."""
        with self._lock:
            for job in self._jobs.values():
                job.leases.clear()
                self.workers.deadlines[job.slot] = -math.inf
        self.workers.close()

    def _cache_for(self, task: Task[Any], own: Cache | None) -> Cache | None:
        """Return the cache for a task's result. A study has none here, but keeps its own."""
        return own or self._caches.get(lane_of(task))

    def _ended(self, task: Task[Any], cache: Cache | None) -> Future[Any] | None:
        """Return a future with the task's cached result or recent error, if it has either."""
        future: Future[Any] = Future()
        if (result := self.cached(task, cache)) is not None:
            future.set_result(result)
        elif kept := self._errors.get(_key(task)):
            future.set_exception(kept[0])
        return future if future.done() else None

    def _is_wanted(self, job: _Job) -> bool:
        return self.workers.deadlines[job.slot] > time.monotonic()

    def _has_room(self, lane: str, ahead: bool) -> bool:
        """Return whether a lane takes new work from a player.

        Work that is fetched ahead leaves half of the workers free, and never counts against work
        that somebody is waiting for.
        """
        jobs = [job for job in self._jobs.values() if job.lane == lane and self._is_wanted(job)]
        if ahead:
            return 2 * len(jobs) < LANES[lane].workers
        return sum(not job.is_ahead for job in jobs) < LANES[lane].most_jobs

    def _hold(self, job: _Job, lease: Lease, ahead: bool) -> Future[Any]:
        """Put a lease on a job, and return the job's future result."""
        job.leases.add(lease)
        job.is_ahead &= ahead
        self.workers.deadlines[job.slot] = math.inf
        return job.result

    def _attempt(self, job: _Job) -> None:
        computing = self.workers.submit(job.lane, job.task, job.slot)
        computing.add_done_callback(partial(self._after_attempt, job))

    def _after_attempt(self, job: _Job, computing: Future[Any]) -> None:
        """End a job with its result or its error, or try again if it was only interrupted."""
        key, result = _key(job.task), None
        error: Exception | None = None
        may_try_again = False
        try:
            result = job.task.finish(computing.result())
            if job.cache:
                job.cache.put(key, result)
        except NotWanted:  # somebody may have asked for it again while it was stopping
            error, may_try_again = Busy("It was stopped, as nobody wanted it."), True
        except BrokenExecutor:
            job.deaths += 1
            error = Busy("A worker process died, perhaps for lack of memory.")
            may_try_again = job.deaths < _MOST_DEATHS
        except (CancelledError, PoolClosed):
            error = Busy("The server is stopping.")
        except Exception as failure:
            error = failure
        with self._lock:
            tries_again = may_try_again and self._is_wanted(job)
            if not tries_again:
                del self._jobs[key]
                self._free_slots.append(job.slot)
                if error and not isinstance(error, Busy):
                    self._errors[key] = error, time.monotonic() + GRACE_SECONDS
        if tries_again:  # in another thread, since this one may hold the lock of the pool
            threading.Thread(target=self._attempt, args=[job], daemon=True).start()
        elif error:
            job.result.set_exception(error)
        else:
            job.result.set_result(result)


def _key(task: Task[Any]) -> Hashable:
    """Return what a task is known by: its own `key` if it has one, so that its inputs can go."""
    return getattr(task, "key", task)


JOBS = Jobs()
