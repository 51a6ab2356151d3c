"""A job is done once, lives while it has a lease, and survives what goes wrong in a pool."""

import math
import threading
import time
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from typing import NamedTuple

import pytest

from gbnm.answers.work import NoAnswer
from gbnm.server import studies, workers
from gbnm.server.jobs import GRACE_SECONDS, Busy, Jobs
from gbnm.studies import Sweep, runner

GIVE_UP_SECONDS = 20  # only a deadlock waits this long


class Echo(NamedTuple):
    """A task whose answer is its text."""

    text: str
    lane: str = "short"

    def finish(self, computed):
        if computed != self.text:
            raise ValueError("not my text")
        return computed


class FakePool(Executor):
    """Keeps its futures for the test to complete."""

    def __init__(self):
        self.futures = []
        self.submissions = threading.Semaphore(0)

    def submit(self, _, task, *more):
        self.futures.append(Future())
        self.futures[-1].task = task
        future = self.futures[-1]
        self.submissions.release()
        return future

    def future(self, index):
        """Wait for the submission with this index, which another thread may make."""
        while len(self.futures) <= index:
            assert self.submissions.acquire(timeout=GIVE_UP_SECONDS)
        return self.futures[index]


class DyingPool(FakePool):
    """Its worker dies just as a second task is submitted.

    As in Python 3.12, another thread fails the futures while it holds the lock that `submit` needs.
    """

    def __init__(self):
        super().__init__()
        self.lock = threading.Lock()
        self.was_deadlocked = False

    def submit(self, *given):
        if not self.futures:
            return super().submit(*given)
        if self.futures[0].done():
            raise BrokenExecutor
        self.lock.acquire()  # on behalf of the other thread, so that it is sure to be first
        threading.Thread(target=self._fail_futures).start()
        self.was_deadlocked = not self.lock.acquire(timeout=GIVE_UP_SECONDS)
        raise BrokenExecutor

    def _fail_futures(self):
        self.futures[0].set_exception(BrokenExecutor())
        self.lock.release()


def jobs_with(monkeypatch, *pools):
    remaining = iter(pools)
    monkeypatch.setattr(workers, "process_pool", lambda *_: next(remaining))
    monkeypatch.setattr(workers, "default_worker_count", lambda: 2)
    return Jobs()


def seconds_left(jobs, task):
    return jobs.workers.deadlines[jobs._jobs[task].slot] - time.monotonic()


def test_a_job_is_done_once_and_lives_until_a_moment_after_its_last_lease(monkeypatch):
    pool, task = FakePool(), Echo("a")
    jobs = jobs_with(monkeypatch, pool)
    first, second = jobs.lease([task]), jobs.lease([task])
    first.end(grace=0)
    assert seconds_left(jobs, task) == math.inf
    second.end()
    assert seconds_left(jobs, task) <= GRACE_SECONDS
    third = jobs.lease([task])
    second.end(grace=0)  # a lease ends only once
    assert seconds_left(jobs, task) == math.inf
    pool.futures[0].set_result("a")
    assert third.results.result(0) == jobs.lease([task]).results.result(0) == ["a"]
    assert (len(pool.futures), jobs.count) == (1, 0)


def test_a_job_that_is_wanted_again_as_it_stops_is_started_again(monkeypatch):
    pool = FakePool()
    jobs = jobs_with(monkeypatch, pool)
    jobs.lease([Echo("a")]).end(grace=0)
    assert jobs.join(Echo("a")) is None
    lease = jobs.lease([Echo("a")])
    pool.futures[0].set_exception(workers.NotWanted())
    pool.future(1).set_result("a")
    assert lease.results.result(GIVE_UP_SECONDS) == ["a"]


def test_a_worker_that_dies_during_a_request_does_not_freeze_the_server(monkeypatch):
    dying, fresh = DyingPool(), FakePool()
    jobs = jobs_with(monkeypatch, dying, fresh)
    first, second = jobs.lease([Echo("first")]), jobs.lease([Echo("second")])
    assert not dying.was_deadlocked
    for future in (fresh.future(0), fresh.future(1)):
        future.set_result(future.task.text)
    results = [lease.results.result(GIVE_UP_SECONDS) for lease in (first, second)]
    assert (results, jobs.count) == ([["first"], ["second"]], 0)


def test_a_job_that_kills_every_worker_is_given_up(monkeypatch):
    pool = FakePool()
    jobs = jobs_with(monkeypatch, pool)
    lease = jobs.lease([Echo("a")])
    for attempt in range(3):
        pool.future(attempt).set_exception(BrokenExecutor())
    assert "A worker process died" in str(lease.results.exception(GIVE_UP_SECONDS))
    assert (len(pool.futures), jobs.count) == (3, 0)


def test_those_who_wait_are_told_after_the_lock_is_released(monkeypatch):
    pool, could_ask = FakePool(), []
    jobs = jobs_with(monkeypatch, pool)

    def ask_from_another_thread(_):
        other = threading.Thread(target=jobs.lease, args=[[Echo("a")]])
        other.start()
        other.join(GIVE_UP_SECONDS)
        could_ask.append(not other.is_alive())

    jobs.lease([Echo("a")]).results.add_done_callback(ask_from_another_thread)
    pool.futures[0].set_result("a")
    assert could_ask == [True]
    assert len(pool.futures) == 1  # the second asker found it in the cache


@pytest.mark.parametrize("lane", ["short", "rival", "long"])
def test_fetching_ahead_takes_only_idle_workers_and_nobodys_place(monkeypatch, lane):
    pool, limits = FakePool(), workers.LANES[lane]
    jobs = jobs_with(monkeypatch, pool)

    def accepted(name, ahead):
        count = 0
        while True:
            try:
                jobs.lease([Echo(f"{name} {count}", lane)], ahead=ahead, can_retry=True)
            except Busy:
                return count
            count += 1

    assert accepted("next", ahead=True) == limits.workers // 2
    assert accepted("wanted", ahead=False) == limits.most_jobs
    for future in pool.futures[: limits.workers // 2]:
        future.set_result(future.task.text)
    assert accepted("later", ahead=True) == 0
    assert not jobs.lease([Echo("a page's", lane)]).results.done()  # it joins the queue


def test_a_run_that_is_being_fetched_ahead_is_not_made_again_when_it_is_wanted(monkeypatch):
    pool = FakePool()
    jobs = jobs_with(monkeypatch, pool)
    jobs.lease([Echo("a")], ahead=True, can_retry=True)
    lease = jobs.lease([Echo("a")], can_retry=True)
    (future,) = pool.futures
    future.set_result("a")
    assert lease.results.result(0) == ["a"]


def test_an_error_in_finishing_a_task_reaches_the_asker(monkeypatch):
    pool = FakePool()
    jobs = jobs_with(monkeypatch, pool)
    lease = jobs.lease([Echo("a")])
    pool.futures[0].set_result("b")
    assert (str(lease.results.exception(0)), jobs.count) == ("not my text", 0)


def test_a_pool_that_cannot_start_a_process_leaves_no_job_behind(monkeypatch):
    class FullPool(Executor):
        def submit(self, *_):
            raise OSError("too many processes")

    jobs = jobs_with(monkeypatch, FullPool())
    lease = jobs.lease([Echo("a")])
    assert (str(lease.results.exception(0)), jobs.count) == ("too many processes", 0)


def test_a_watched_study_that_fails_is_reported_instead_of_started_again(monkeypatch):
    sweep, attempts = Sweep("f1", {"alpha": [0.0123]}, seeds=2), []
    monkeypatch.setattr("gbnm.server.jobs.GRACE_SECONDS", math.inf)
    monkeypatch.setattr(studies, "JOBS", Jobs())
    monkeypatch.setattr(studies, "_pool", ThreadPoolExecutor)
    monkeypatch.setattr(studies, "continue_study", lambda *_, first: attempts.append(1) or 1 / 0)
    studies.start(sweep).results.exception()
    with pytest.raises(NoAnswer, match="The study stopped: division by zero"):
        studies.watch(sweep)
    assert len(attempts) == 1


def test_a_stopped_study_keeps_all_its_runs_and_goes_on_from_them(monkeypatch):
    sweep, leases, batches = Sweep("f1", {"alpha": [0.0124]}, seeds=1200, max_evals=25), [], []
    has_lease = threading.Event()

    class Pool(Executor):
        def submit(self, function, measure, runs, prior):
            has_lease.wait(GIVE_UP_SECONDS)
            batches.append(runs)
            if len(batches) == 3:
                leases[0].end(grace=0)
            future = Future()
            future.set_result(function(measure, runs, prior))
            return future

    monkeypatch.setattr(studies, "_pool", Pool)
    monkeypatch.setattr(runner, "core_count", lambda: 1)
    leases.append(studies.start(sweep))
    has_lease.set()
    assert isinstance(leases[0].results.exception(), Busy)
    assert studies.known_results(sweep).finished((0.0124,)) == list(range(400))
    (results,) = studies.start(sweep).results.result()
    assert results.progress == 1
    assert [runs.start for runs in batches] == [0, 200, 400, 400, 600, 800, 1000]
