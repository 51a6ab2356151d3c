"""Standard smooth problems in 100 (n + 1) evaluations: the tuned preset against restarted SLSQP.

A run solves its problem if it evaluates a feasible point within 0.1 % of the best value. Both
methods start from the problem's standard point, or from the same random one if it has none.

SLSQP is SciPy's, with forward differences, and restarts at random whenever it ends. An evaluation
is f and every g at one distinct point. It works in the problem's own units, and also in the unit
box with f and g scaled, since neither suits every problem. The one with fewer misses is the bar.
"""

import argparse
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import product

import numpy as np
from scipy import optimize

import gbnm
from gbnm.studies.pool import process_pool

from .problems import BY_NAME, HALVES, SMOOTH, Problem
from .problems.problem import Array

SEEDS = 3
TOLERANCE = 1e-9  # SLSQP's; its default stops short where f is small
UNDEFINED = 1e20  # what SLSQP is told in place of NaN or inf


class Finished(Exception):
    """SLSQP has solved the problem, or used up the budget."""


def budget(problem: Problem) -> int:
    return 100 * (len(problem.bounds) + 1)


def first_start(problem: Problem, seed: int) -> Array:
    """Return the problem's standard start, or a random one if it has none."""
    if problem.x0 is not None:
        return problem.x0
    return np.random.default_rng([seed, 1]).uniform(*problem.bounds.T)


def gbnm_solves(options: gbnm.Options, name: str, seed: int) -> bool:
    """Tell whether one run solves the named problem. It stops as soon as it has."""
    problem, solved = BY_NAME[name], False

    def fun(x: Array) -> float:
        nonlocal solved
        solved = solved or problem.is_solved_by(x)
        return problem.fun(x)

    gbnm.minimize(
        fun,
        problem.bounds,
        constraints=problem.constraints,
        x0=first_start(problem, seed),
        max_evals=budget(problem),
        seed=seed,
        options=options,
        callback=lambda _: solved,
    )
    return solved


def slsqp_solves(scaled: bool, name: str, seed: int) -> bool:
    """Tell whether SLSQP, restarted at random, solves the named problem.

    If `scaled`, it works in the unit box, and f and each g are divided by their sizes at the start
    of each search, where those are above 1.
    """
    problem = BY_NAME[name]
    low, high = problem.bounds.T
    origin, unit = (low, high - low) if scaled else (0, 1)
    evaluated: dict[bytes, Array] = {}

    def values(u: Array) -> Array:
        x = np.clip(origin + u * unit, low, high)
        if x.tobytes() not in evaluated:
            if problem.is_solved_by(x):
                raise Finished(True)
            row = np.concatenate([[problem.fun(x)], problem.g(x)])
            evaluated[x.tobytes()] = np.where(np.isfinite(row), row, UNDEFINED)
            if len(evaluated) == budget(problem):
                raise Finished(False)
        return evaluated[x.tobytes()]

    def search(start: Array) -> None:
        size = np.maximum(np.abs(values(start)), 1) if scaled else np.ones_like(values(start))
        limits = {"type": "ineq", "fun": lambda u: -(values(u) / size)[1:]}
        optimize.minimize(
            lambda u: values(u)[0] / size[0],
            start,
            method="SLSQP",
            bounds=optimize.Bounds((low - origin) / unit, (high - origin) / unit),
            constraints=[limits] if problem.constraints else [],
            options={"ftol": TOLERANCE, "maxiter": budget(problem)},
        )

    rng, x = np.random.default_rng(seed), first_start(problem, seed)
    try:
        with warnings.catch_warnings(action="ignore"):  # of steps that leave the box by rounding
            while True:
                search((x - origin) / unit)
                x = rng.uniform(low, high)
    except Finished as finished:
        return finished.args[0]


def misses(
    pool: Executor, solves: Callable[[str, int], bool], half: str, seeds: Sequence[int]
) -> Counter[str]:
    """Count the runs that miss, by problem. `solves` may be `partial(gbnm_solves, options)`."""
    names, repeats = zip(*product([each.name for each in SMOOTH[half]], seeds), strict=True)
    outcomes = pool.map(solves, names, repeats)
    return Counter(name for name, solved in zip(names, outcomes, strict=True) if not solved)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("half", nargs="?", choices=HALVES, default="development")
    parser.add_argument("--seeds", type=int, default=SEEDS, help="runs of each problem")
    parser.add_argument("--workers", type=int, help="processes; one for each core by default")
    arguments = parser.parse_args()
    methods = {
        "Tuned preset": partial(gbnm_solves, gbnm.Options.tuned()),
        "SLSQP": partial(slsqp_solves, False),
        "SLSQP, scaled": partial(slsqp_solves, True),
    }
    runs = len(SMOOTH[arguments.half]) * arguments.seeds
    with process_pool(arguments.workers) as pool:
        for label, solves in methods.items():
            missed = misses(pool, solves, arguments.half, range(arguments.seeds))
            print(f"{label}: misses {missed.total()} of {runs} runs")
            print(" ", ", ".join(f"{name} {count}" for name, count in missed.items()), flush=True)


if __name__ == "__main__":
    main()
