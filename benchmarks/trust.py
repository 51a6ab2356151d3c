"""The share of listed optima that are distinct, and within 1 % of the box from a local minimum.

Each is polished by a cautious local search, to see where it belongs. The preset was chosen on
instances 1-5; this reports on others.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import product

import cocoex
import numpy as np
from scipy import optimize

import gbnm
from gbnm.studies.pool import process_pool

from . import niching

BUDGET = 2000
INSTANCES = (6, 7)
SMOOTH_BBOB = (1, 2, 8, 9, 10, 11, 12, 14, 15, 19, 20, 21, 22)
SMOOTH_NICHING = (4, 5, 6, 7, 10)
PROBLEMS = [*product(SMOOTH_BBOB, (2, 5)), *((number, 0) for number in SMOOTH_NICHING)]
NEAR, SAME = 0.01, 1e-3  # of the box


def polished(fun: Callable[[np.ndarray], float], box: np.ndarray, x: np.ndarray) -> np.ndarray:
    """In the unit box. It stays within twice `NEAR`, so it cannot hop into another basin."""
    low, width = box[:, 0], np.ptp(box, axis=1)
    unit = (x - low) / width
    limits = optimize.Bounds(np.maximum(unit - 2 * NEAR, 0), np.minimum(unit + 2 * NEAR, 1))
    for size in (1e-4, 1e-3):
        simplex = np.vstack([unit, unit + np.diag(np.where(unit < 0.5, size, -size))])
        options = {
            "initial_simplex": simplex,
            "xatol": 1e-6,
            "fatol": np.inf,
            "maxfev": 300 * len(x),
        }
        unit = optimize.minimize(
            lambda u: fun(low + u * width),
            unit,
            method="Nelder-Mead",
            bounds=limits,
            options=options,
        ).x
    return unit


def true_and_listed(options: gbnm.Options, case: tuple[tuple[int, int], int]) -> tuple[int, int]:
    (number, n), instance = case
    if n:
        fun, bounds = cocoex.BareProblem("bbob", number, n, instance), [(-5.0, 5.0)] * n
    else:
        fun, bounds, *_ = niching.problem(number)
    seed, box = 10_000 * instance + 100 * n + number, np.array(bounds)
    optima = gbnm.minimize(fun, box, max_evals=BUDGET, seed=seed, options=options).optima
    minima: list[np.ndarray] = []
    for each in optima:
        minimum = polished(fun, box, each.x)
        is_near = abs(minimum - (each.x - box[:, 0]) / np.ptp(box, axis=1)).max() <= NEAR
        if is_near and all(abs(minimum - other).max() > SAME for other in minima):
            minima.append(minimum)
    return len(minima), len(optima)


def counts(pool: Executor, options: gbnm.Options, instances: Sequence[int]) -> np.ndarray:
    """For each problem, the true entries and all entries."""
    rows = pool.map(partial(true_and_listed, options), product(PROBLEMS, instances))
    return np.reshape(list(rows), (len(PROBLEMS), -1, 2)).sum(axis=1)


def main() -> None:
    with process_pool() as pool:
        true, listed = counts(pool, gbnm.Options.tuned(), INSTANCES).T
    print(f"{true.sum():,} of {listed.sum():,} entries, {true.sum() / listed.sum():.1%}")
    print(f"Mean over problems: {np.mean(true[listed > 0] / listed[listed > 0]):.1%}")


if __name__ == "__main__":
    main()
