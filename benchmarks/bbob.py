"""BBOB's 24 functions with 1,000 evaluations. The score is the share of 51 targets reached.

`Options.tuned()` was chosen on instances 1-5; this reports on 6-10.
"""

import contextlib
import itertools
import math
import warnings
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial

import cocoex
import numpy as np

import gbnm
from gbnm.studies.pool import process_pool

from .peers import HIGH, LOW, PEERS, Objective

BUDGET = 1000
DIMENSIONS = (2, 5, 10)
INSTANCES = range(6, 11)
TARGETS = np.logspace(2, -8, 51)

Solver = Callable[[Objective, int, int], None]


class _Finished(Exception):
    """The budget is spent, or every target is reached."""


def gbnm_with(options: gbnm.Options, fun: Objective, n: int, seed: int) -> None:
    gbnm.minimize(fun, [(LOW, HIGH)] * n, max_evals=BUDGET, seed=seed, options=options)


def _score(solver: Solver, n: int, case: tuple[int, int, int]) -> float:
    function, instance, repeat = case
    problem, spent, gap = cocoex.BareProblem("bbob", function, n, instance), 0, math.inf

    def fun(x: np.ndarray) -> float:
        nonlocal spent, gap
        if spent == BUDGET or gap <= TARGETS[-1]:
            raise _Finished
        value = float(problem(x))
        spent, gap = spent + 1, min(gap, value - problem.best_value())
        return value

    with warnings.catch_warnings(action="ignore"), contextlib.suppress(_Finished):
        solver(fun, n, 10_000 * repeat + 100 * instance + function)
    return float((gap <= TARGETS).mean())


def scores(pool: Executor, solver: Solver, n: int, repeats: int) -> np.ndarray:
    """A row for each function."""
    cases = itertools.product(range(1, 25), INSTANCES, range(repeats))
    return np.reshape(list(pool.map(partial(_score, solver, n), cases, chunksize=5)), (24, -1))


def standard_error(table: np.ndarray) -> float:
    """Of the mean score, over instances and seeds; the functions themselves are fixed."""
    return math.sqrt(table.var(axis=1, ddof=1).mean() / table.size)


def main() -> None:
    tuned = "GBNM, Options.tuned()"
    solvers: dict[str, Solver] = {
        **PEERS,
        "GBNM, the papers' options": partial(gbnm_with, gbnm.Options()),
        tuned: partial(gbnm_with, gbnm.Options.tuned()),
    }
    tables = {}
    with process_pool() as pool:
        for name, solver in solvers.items():
            tables[name] = row = [scores(pool, solver, n, repeats=3) for n in DIMENSIONS]
            cells = (f"{table.mean():.3f} ± {standard_error(table):.3f}" for table in row)
            print(f"| {name} | {' | '.join(cells)} |", flush=True)
    for i, n in enumerate(DIMENSIONS):
        ours, peers = tables[tuned][i], np.array([tables[name][i].mean(axis=1) for name in PEERS])
        gaps = peers.max(axis=0) - ours.mean(axis=1)
        losses = [f"f{k + 1} (−{gaps[k]:.2f})" for k in np.flatnonzero(gaps > 0.05)]
        lead = ours.mean() / peers.mean(axis=1).max() - 1
        print(
            f"{n}-D: {lead:+.0%} on the best peer. Some peer wins by 0.05 on: {', '.join(losses)}"
        )


if __name__ == "__main__":
    main()
