"""The workers and the studies recover from whatever goes wrong in a pool."""

import threading
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from typing import NamedTuple

import pytest

from gbnm.server import studies, workers
from gbnm.settings.settings import Settings
from gbnm.studies import Sweep

GIVE_UP_SECONDS = 20  # only a deadlock waits this long


class Echo(NamedTuple):
    """A task whose answer is its text."""

    text: str
    settings: Settings = Settings()

    def finish(self, computed):
        if computed != self.text:
            raise ValueError("not my text")
        return computed


class FakePool(Executor):
    """Keeps its futures for the test to complete."""

    def __init__(self):
        self.futures = []

    def submit(self, *_):
        self.futures.append(Future())
        return self.futures[-1]


class DyingPool(FakePool):
    """Its worker dies just as a second task is submitted.

    As in Python 3.12, another thread fails the futures while it holds the lock that `submit` needs.
    """

    def __init__(self):
        super().__init__()
        self.lock = threading.Lock()
        self.was_deadlocked = False

    def submit(self, *_):
        if not self.futures:
            return super().submit()
        self.lock.acquire()  # on behalf of the other thread, so that it is sure to be first
        threading.Thread(target=self._fail_futures).start()
        self.was_deadlocked = not self.lock.acquire(timeout=GIVE_UP_SECONDS)
        raise BrokenExecutor

    def _fail_futures(self):
        self.futures[0].set_exception(BrokenExecutor())
        self.lock.release()


def workers_with(monkeypatch, *pools):
    remaining = iter(pools)
    monkeypatch.setattr(workers, "process_pool", lambda *_: next(remaining))
    return workers.Workers()


def test_a_worker_that_dies_during_a_request_does_not_freeze_the_server(monkeypatch):
    dying, fresh = DyingPool(), FakePool()
    own = workers_with(monkeypatch, dying, fresh)
    first, second = own.ask(Echo("first")), own.ask(Echo("second"))
    assert not dying.was_deadlocked
    fresh.futures[0].set_result("second")
    assert (first.result(0), second.result(0), own.job_count) == (None, "second", 0)


def test_those_who_wait_are_told_after_the_lock_is_released(monkeypatch):
    pool, could_ask = FakePool(), []
    own = workers_with(monkeypatch, pool)

    def ask_from_another_thread(_):
        other = threading.Thread(target=own.ask, args=[Echo("a")])
        other.start()
        other.join(GIVE_UP_SECONDS)
        could_ask.append(not other.is_alive())

    own.ask(Echo("a")).add_done_callback(ask_from_another_thread)
    pool.futures[0].set_result("a")
    assert could_ask == [True]
    assert len(pool.futures) == 1  # the second asker found it in the cache


def test_nothing_is_fetched_ahead_while_somebody_waits_for_a_run(monkeypatch):
    short, ahead = FakePool(), FakePool()
    own = workers_with(monkeypatch, short, ahead)
    own.ask(Echo("wanted"))
    with pytest.raises(workers.Busy):
        own.ask(Echo("next"), ahead=True)
    short.futures[0].set_result("wanted")
    own.ask(Echo("next"), ahead=True)
    assert len(ahead.futures) == 1


def test_an_error_in_finishing_a_task_reaches_the_asker(monkeypatch):
    pool = FakePool()
    own = workers_with(monkeypatch, pool)
    answer = own.ask(Echo("a"))
    pool.futures[0].set_result("b")
    assert (str(answer.exception(0)), own.job_count) == ("not my text", 0)


def test_a_pool_that_cannot_start_a_process_leaves_no_job_behind(monkeypatch):
    class FullPool(Executor):
        def submit(self, *_):
            raise OSError("too many processes")

    own = workers_with(monkeypatch, FullPool())
    assert (str(own.ask(Echo("a")).exception(0)), own.job_count) == ("too many processes", 0)


def test_a_watched_study_that_fails_is_reported_instead_of_started_again(monkeypatch):
    sweep, clock = Sweep("f1", {"alpha": [0.0123]}, seeds=2), 0.0
    monkeypatch.setattr(studies.time, "monotonic", lambda: clock)
    monkeypatch.setattr(studies, "_watched", {})
    monkeypatch.setattr(studies, "_pool", ThreadPoolExecutor)
    monkeypatch.setattr(studies, "continue_study", lambda *_: 1 / 0)
    studies.watch(sweep)
    studies._watched[sweep]._thread.join()
    with pytest.raises(studies.StudyFailed, match="The study stopped: division by zero"):
        studies.watch(sweep)
