"""Worker processes, for studies and for the app's runs."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor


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
    return ProcessPoolExecutor(
        workers or min(core_count(), 61), context, _prepare_worker, (background, prepare)
    )


def _prepare_worker(background: bool, prepare: Callable[[], object] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    if background and hasattr(os, "nice"):
        os.nice(15)
    gc.set_threshold(100_000)  # a run makes many small objects, and no cycles
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if prepare:
        prepare()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
