"""Worker processes, for studies and for the app's runs."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any


class PoolClosed(RuntimeError):
    """Work came too late: the pool has shut down, or the program is ending."""


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def process_pool(
    workers: int | None = None,
    background: bool = True,
    prepare: Callable[[], object] | None = None,
) -> ProcessPoolExecutor:
    """Workers in the `background` yield the processor to anything else that wants it.

    Each calls `prepare` as it starts, which is the only time to hand it shared memory.
    """
    # Workers inherit this. With a process on each core, linear algebra's own threads only collide.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # Spawned, not forked: forking a server with running threads can deadlock.
    context = multiprocessing.get_context("spawn")
    return _Pool(workers or min(core_count(), 61), context, _prepare_worker, (background, prepare))


class _Pool(ProcessPoolExecutor):
    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        try:
            with _ctrl_c_postponed():  # submitting is what starts a worker
                return super().submit(fn, *args, **kwargs)
        except RuntimeError as error:
            if "shutdown" in str(error):
                raise PoolClosed(error) from None
            raise


@contextmanager
def _ctrl_c_postponed() -> Iterator[None]:
    """Leaves no worker half started, and shields a new one until `_prepare_worker` runs.

    A terminal sends Ctrl-C to the workers too, even while they import. They inherit the mask.
    """
    presses: list[int] = []
    with ExitStack() as restore:
        # Whichever thread receives a signal, the main one handles it, whatever its own mask.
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
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    if background and hasattr(os, "nice"):
        os.nice(19)
    gc.set_threshold(100_000)  # a run makes many small objects, and no cycles
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if prepare:
        prepare()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
