"""Worker processes that keep out of the way of whoever is using the app."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def process_pool(workers: int | None = None) -> ProcessPoolExecutor:
    # Workers inherit this. With a process on each core, linear algebra's own threads only collide.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # Spawned, not forked: forking a server with running threads can deadlock.
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(workers or min(core_count(), 61), context, _prepare_worker)


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    if hasattr(os, "nice"):
        os.nice(15)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
