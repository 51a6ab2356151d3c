"""BBOB's 24 functions with 1,000 evaluations. The score is the share of 51 targets reached.

`Options.tuned()` was chosen on instances 1-5; this reports on 6-10.
"""

import argparse
import contextlib
import inspect
import itertools
import math
import warnings
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from importlib.metadata import version
from pathlib import Path

import cocoex
import numpy as np

import gbnm
from gbnm.studies.pool import process_pool

from .peers import HIGH, LOW, PEERS, Objective
from .score_cache import Case, ScoreCache

BUDGET = 1000
DIMENSIONS = (2, 5, 10)
FUNCTIONS = range(1, 25)
INSTANCES = range(6, 11)
TARGETS = np.logspace(2, -8, 51)
REPEATS = 3
CLEAR_LOSS = 0.05
LIBRARIES = ("cma", "coco-experiment", "nlopt", "numpy", "scipy")
TUNED = "GBNM, Options.tuned()"

Solver = Callable[[Objective, int, int], None]


class _Finished(Exception):
    """The budget is spent, or every target is reached."""


def gbnm_with(options: gbnm.Options, fun: Objective, n: int, seed: int) -> None:
    gbnm.minimize(fun, [(LOW, HIGH)] * n, max_evals=BUDGET, seed=seed, options=options)


SOLVERS: dict[str, Solver] = {
    **PEERS,
    "GBNM, the papers' options": partial(gbnm_with, gbnm.Options()),
    TUNED: partial(gbnm_with, gbnm.Options.tuned()),
}


def score(solver: Solver, case: Case) -> float:
    n, function, instance, repeat = case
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


def _recipe(solver: Solver) -> str:
    """All that a solver's scores depend on."""
    if isinstance(solver, partial):
        engine = sorted((Path(gbnm.__file__).parent / "engine").rglob("*.py"))
        code = [repr(solver.args), *(path.read_text("utf-8") for path in engine)]
    else:
        code = [inspect.getsource(solver)]
    rules = (BUDGET, LOW, HIGH, TARGETS.tolist(), inspect.getsource(score))
    return repr((code, rules, [version(library) for library in LIBRARIES]))


def scores(pool: Executor, solver: Solver, n: int, repeats: int) -> np.ndarray:
    """A row for each function."""
    cache = ScoreCache(_recipe(solver))
    cases = list(itertools.product([n], FUNCTIONS, INSTANCES, range(repeats)))
    missing = [case for case in cases if case not in cache]
    for case, value in zip(missing, pool.map(partial(score, solver), missing), strict=True):
        cache[case] = value
    return np.reshape([cache[case] for case in cases], (len(FUNCTIONS), -1))


def standard_error(table: np.ndarray) -> float:
    """Of the mean score, over instances and seeds; the functions themselves are fixed."""
    return math.sqrt(table.var(axis=1, ddof=1).mean() / table.size)


def _comparison(ours: np.ndarray, peers: dict[str, np.ndarray]) -> str:
    best = max(peers, key=lambda name: peers[name].mean())
    lead = ours.mean() / peers[best].mean() - 1
    gaps = np.max([table.mean(axis=1) for table in peers.values()], axis=0) - ours.mean(axis=1)
    losses = [f"f{FUNCTIONS[k]} ({gaps[k]:.2f})" for k in np.flatnonzero(gaps > CLEAR_LOSS)]
    return f"{lead:+.0%} on {best}. Some peer wins by {CLEAR_LOSS} on: {', '.join(losses)}"


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvers", nargs="*", help="parts of their names; all by default")
    parser.add_argument("--repeats", type=int, default=REPEATS, help="seeds for each instance")
    parser.add_argument("--workers", type=int, help="processes; one for each core by default")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    for part in arguments.solvers:
        if not _named(part):
            parser.error(f"no solver is named {part!r}; there are: {'; '.join(SOLVERS)}")
    return arguments


def _named(part: str) -> list[str]:
    return [name for name in SOLVERS if part.lower() in name.lower()]


def main() -> None:
    arguments = _arguments()
    names = [name for part in arguments.solvers for name in _named(part)] or list(SOLVERS)
    tables = {}
    with process_pool(arguments.workers) as pool:
        for name in dict.fromkeys(names):
            tables[name] = {
                n: scores(pool, SOLVERS[name], n, arguments.repeats) for n in DIMENSIONS
            }
            row = tables[name].values()
            cells = (f"{table.mean():.3f} ± {standard_error(table):.3f}" for table in row)
            print(f"| {name} | {' | '.join(cells)} |", flush=True)
    peers = [name for name in tables if name in PEERS]
    if peers and TUNED in tables:
        for n in DIMENSIONS:
            print(
                f"{n}-D:", _comparison(tables[TUNED][n], {name: tables[name][n] for name in peers})
            )


if __name__ == "__main__":
    main()
