"""How the time and the memory of a recording with a path grow with its length, and with the
number of earlier points.
"""

import shutil
import statistics
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import gbnm
from gbnm.engine.types import Array
from gbnm.storage.checkpoint import journal

SHORT, LONG = 10_000, 100_000  # the two budgets, or numbers of earlier points, that are compared
ROUNDS = 3
VARIABLES = 4
AFTER_EARLIER = 100  # the budget of a run with earlier points; small, so that their cost shows
Task = Callable[[], object]


def bowl(x: Array) -> float:
    return float(x @ x)


def tasks(folder: Path, variables: int, budget: int) -> dict[str, Task]:
    """What to measure, by name: recording, loading and resuming a run of `budget` evaluations."""
    finished, killed, scratch = (folder / f"{name}-{variables}-{budget}" for name in "abc")
    record = partial(
        gbnm.record, bowl, [(-5, 5)] * variables, constraints=min, max_evals=budget, seed=1
    )
    setup, evaluations = journal.Journal.of(record(path=finished))
    killed.write_bytes(journal.dumps(setup, evaluations[:-1]))

    def record_afresh() -> None:
        scratch.unlink(missing_ok=True)
        record(path=scratch)

    return {
        "record": record_afresh,
        "load, finished": partial(gbnm.load, finished),
        "load, killed": partial(gbnm.load, killed),
        "resume": lambda: record(path=shutil.copy(killed, scratch), resume=True),
    }


def tasks_with_earlier(folder: Path, variables: int, count: int) -> dict[str, Task]:
    """What to measure, by name, for a short run that goes on from `count` earlier points."""
    finished, scratch = (folder / f"{name}-{variables}-{count}" for name in "de")
    x = np.random.default_rng(1).uniform(-5, 5, (count, variables))
    table = {"x": x, "fun": np.vecdot(x, x), "constraints": x.min(axis=1)}
    record = partial(
        gbnm.record, bowl, [(-5, 5)] * variables, constraints=min, max_evals=AFTER_EARLIER, seed=1
    )
    record(earlier=table, path=finished)

    def record_afresh(earlier: object) -> None:
        scratch.unlink(missing_ok=True)
        record(earlier=earlier, path=scratch)

    return {
        "earlier: record from a table": partial(record_afresh, table),
        "earlier: record from a file": partial(record_afresh, finished),
        "earlier: load": partial(gbnm.load, finished),
        "earlier: resume": lambda: record(path=shutil.copy(finished, scratch), resume=True),
    }


def seconds(task: Task, repeats: int = 1) -> float:
    """The mean processor time of the task, which other programs on the machine do not add to."""
    began = time.process_time()
    for _ in range(repeats):
        task()
    return (time.process_time() - began) / repeats


def peak_bytes(task: Task) -> int:
    """The most memory that the task had allocated at one time."""
    tracemalloc.start()
    task()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def compare(tasks_of: Callable[[Path, int, int], dict[str, Task]]) -> None:
    """Print a table row for each task: how many times more time and memory the long run takes."""
    with tempfile.TemporaryDirectory() as folder:
        short, long = (tasks_of(Path(folder), VARIABLES, size) for size in (SHORT, LONG))
        for name in short:
            rounds = [(seconds(long[name]), seconds(short[name], ROUNDS)) for _ in range(ROUNDS)]
            slower = statistics.median(of_long / of_short for of_long, of_short in rounds)
            peak = peak_bytes(long[name])
            larger = peak / peak_bytes(short[name])
            print(
                f"| {name} | {slower:.1f} ({min(rounds)[0]:.1f} s) "
                f"| {larger:.1f} ({peak / 1e6:.0f} MB) |",
                flush=True,
            )


def main() -> None:
    """Print both tables or, given the argument "earlier", only that for earlier points."""
    if sys.argv[1:] != ["earlier"]:
        compare(tasks)
    compare(tasks_with_earlier)


if __name__ == "__main__":
    main()
