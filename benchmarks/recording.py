"""How the time and the memory of a recording with a path grow with its length."""

import shutil
import statistics
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import gbnm
from gbnm.engine.types import Array
from gbnm.runs.checkpoint import journal

SHORT, LONG = 10_000, 100_000  # the two budgets that are compared
ROUNDS = 3
VARIABLES = 4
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


def main() -> None:
    """Print a table row for each task: how many times more time and memory the long run takes."""
    with tempfile.TemporaryDirectory() as folder:
        short, long = (tasks(Path(folder), VARIABLES, budget) for budget in (SHORT, LONG))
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


if __name__ == "__main__":
    main()
