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

SHORT, LONG = 10_000, 100_000
ROUNDS = 3
VARIABLES = 4
Task = Callable[[], object]


def bowl(x: Array) -> float:
    return float(x @ x)


def tasks(folder: Path, variables: int, budget: int) -> dict[str, Task]:
    finished, killed, scratch = (folder / f"{name}-{variables}-{budget}" for name in "abc")
    record = partial(
        gbnm.record, bowl, [(-5, 5)] * variables, constraints=min, max_evals=budget, seed=1
    )
    setup, paid = journal.Journal.of(record(path=finished))
    killed.write_bytes(journal.dumps(setup, paid[:-1]))

    def afresh() -> None:
        scratch.unlink(missing_ok=True)
        record(path=scratch)

    return {
        "record": afresh,
        "load, finished": partial(gbnm.load, finished),
        "load, killed": partial(gbnm.load, killed),
        "resume": lambda: record(path=shutil.copy(killed, scratch), resume=True),
    }


def seconds(task: Task, repeats: int = 1) -> float:
    """Of the processor, so that other programs do not count."""
    began = time.process_time()
    for _ in range(repeats):
        task()
    return (time.process_time() - began) / repeats


def peak_bytes(task: Task) -> int:
    tracemalloc.start()
    task()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def main() -> None:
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
