"""Worker processes, for studies and for the app's runs."""

import ctypes
import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any

from . import cgroups

_MOST_WORKERS = 61  # Windows allows no more in one pool
_BYTES_PER_WORKER = 50_000_000  # roughly, once it has imported NumPy
_SHARE_OF_MEMORY = 0.5  # of a container's, for one pool; the rest is for whoever started the pool
_GREATEST_NICENESS = 19
_WINDOWS_IDLE_PRIORITY = 0x40  # IDLE_PRIORITY_CLASS
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # a run makes many small objects, but no reference cycles


class PoolClosed(RuntimeError):
    """Work was submitted after the pool had shut down, or while the program was ending."""


def default_worker_count() -> int:
    """Return one worker for each core, or fewer if a container's memory would not hold them."""
    that_fit = _SHARE_OF_MEMORY * cgroups.memory_limit() / _BYTES_PER_WORKER
    return max(1, int(min(cgroups.core_count(), that_fit, _MOST_WORKERS)))


def process_pool(
    workers: int | None = None,
    background: bool = True,
    prepare: Callable[[], object] | None = None,
) -> ProcessPoolExecutor:
    """Return a pool of worker processes, by default one for each core.

    Workers in the `background` run at the lowest priority. Each worker calls `prepare` as it
    starts, which is the only time at which it can be handed shared memory.
    """
    # Workers inherit this. With a process on each core, more threads for linear algebra would
    # only compete with each other.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # Spawned, not forked: forking a server with running threads can deadlock.
    context = multiprocessing.get_context("spawn")
    return _Pool(workers or default_worker_count(), context, _prepare_worker, (background, prepare))


class RestartingPool(Executor):
    """An executor that starts its pool on first use, and starts another if a worker has died.

    One dead worker breaks a whole process pool. The work that was in it fails with
    `BrokenExecutor`, but work that is submitted afterwards succeeds.
    """

    def __init__(self, new_pool: Callable[[], Executor]) -> None:
        self._new_pool = new_pool
        self._pool: Executor | None = None
        self._is_closed = False
        self._lock = threading.Lock()  # guards the two fields above; never held to use the pool

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        pool = self._current_pool()
        try:
            return pool.submit(fn, *args, **kwargs)
        except BrokenExecutor:
            return self._current_pool(broken=pool).submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._lock:
            self._is_closed, pool = True, self._pool
        if pool:
            pool.shutdown(wait, cancel_futures=cancel_futures)

    def _current_pool(self, broken: Executor | None = None) -> Executor:
        """Return the pool in use. Several threads may find it `broken`; only one replaces it."""
        with self._lock:
            if self._is_closed:
                raise PoolClosed("The pool has shut down.")
            if self._pool is None or self._pool is broken:
                self._pool = self._new_pool()
            return self._pool


class _Pool(ProcessPoolExecutor):
    """A process pool that is safe from Ctrl-C while it starts workers, and raises `PoolClosed`."""

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        try:
            with _ctrl_c_postponed():  # submitting is what starts a worker
                return super().submit(fn, *args, **kwargs)
        except RuntimeError as error:
            # The standard library has no exception class for this, only its message.
            if "shutdown" in str(error):
                raise PoolClosed(error) from None
            raise


@contextmanager
def _ctrl_c_postponed() -> Iterator[None]:
    """Hold back Ctrl-C until the block ends, so that it never leaves a worker half started.

    A terminal sends Ctrl-C to the workers too, even while they are still importing. They inherit
    the blocked signal, which protects them until `_prepare_worker` ignores it.
    """
    presses: list[int] = []
    with ExitStack() as restore:
        # Python runs signal handlers in the main thread even if that thread blocks the signal,
        # so there the handler must be replaced too.
        if threading.current_thread() is threading.main_thread():
            handler = signal.signal(signal.SIGINT, lambda number, _: presses.append(number))
            restore.callback(signal.signal, signal.SIGINT, handler)
        if hasattr(signal, "pthread_sigmask"):
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            restore.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        yield
    if presses:
        signal.raise_signal(signal.SIGINT)


def _prepare_worker(background: bool, prepare: Callable[[], object] | None) -> None:
    """Set up a new worker process, before it takes any work."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    if background:
        _lower_priority()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if prepare:
        prepare()


def _lower_priority() -> None:
    """Give this process the lowest priority, so that it yields to anything else."""
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32")
        # A handle is as wide as a pointer, and ctypes would otherwise cut it to 32 bits.
        kernel.GetCurrentProcess.restype = ctypes.c_void_p
        kernel.SetPriorityClass(ctypes.c_void_p(kernel.GetCurrentProcess()), _WINDOWS_IDLE_PRIORITY)
    else:
        os.nice(_GREATEST_NICENESS)


def _exit_with_parent() -> None:
    """Wait for the parent to end, then end this worker, so that a killed parent leaves none."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
