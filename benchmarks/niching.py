"""CEC 2013's 20 niching problems: the share of their global optima that `optima` lists.

The problems are those of Li, Engelbrecht and Epitropakis, by way of `ioh`. Its F1 to F3 and the
bounds of F5 differ from the competition's, so those are set here. The preset was chosen on
repeats 0-99; this reports on others.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import product
from typing import NamedTuple

import ioh
import numpy as np

import gbnm
from gbnm.studies.pool import process_pool

DIMENSIONS = (1, 1, 1, 2, 2, 2, 2, 3, 3, 2, 2, 2, 2, 3, 3, 5, 5, 10, 10, 20)
NUMBERS = range(1, 21)
ACCURACY = 1e-3
REPEATS = {2000: range(100, 105), 10_000: range(100, 102)}  # by budget

_TRAP = ((0, 2.5, 5, 7.5, 12.5, 17.5, 22.5, 27.5, 30), (200, 0, 160, 0, 140, 0, 160, 0, 200))
_FIRST_THREE: dict[int, Callable[[float], float]] = {
    1: lambda x: float(np.interp(x, *_TRAP)),
    2: lambda x: math.sin(5 * math.pi * x) ** 6,
    3: lambda x: (
        2 ** (-2 * ((x - 0.08) / 0.854) ** 2) * math.sin(5 * math.pi * (x**0.75 - 0.05)) ** 6
    ),
}


class Niches(NamedTuple):
    fun: Callable[[np.ndarray], float]  # to be minimised
    bounds: list[tuple[float, float]]
    least: float
    peaks: int
    radius: float  # within which two optima are one


def problem(number: int) -> Niches:
    source = ioh.problem.CEC2013.create(1100 + number, 1, DIMENSIONS[number - 1])
    own = _FIRST_THREE.get(number)
    bounds = list(zip(source.bounds.lb.tolist(), source.bounds.ub.tolist(), strict=True))
    return Niches(
        (lambda x: -own(x[0])) if own else (lambda x: -source(x)),
        [(-1.9, 1.9), (-1.1, 1.1)] if number == 5 else bounds,
        -source.optimum.y,
        len(source.optima),
        source.rho,
    )


def peak_ratio(options: gbnm.Options, budget: int, case: tuple[int, int]) -> float:
    number, repeat = case
    niches = problem(number)
    seed = budget + 100 * repeat + number
    result = gbnm.minimize(niches.fun, niches.bounds, max_evals=budget, seed=seed, options=options)
    peaks: list[np.ndarray] = []
    for each in result.optima:
        is_new = all(math.dist(each.x, peak) > niches.radius for peak in peaks)
        if is_new and each.fun <= niches.least + ACCURACY:
            peaks.append(each.x)
    return min(1.0, len(peaks) / niches.peaks)


def ratios(
    pool: Executor, options: gbnm.Options, budget: int, repeats: Sequence[int]
) -> np.ndarray:
    """A row for each problem."""
    found = pool.map(partial(peak_ratio, options, budget), product(NUMBERS, repeats))
    return np.reshape(list(found), (len(NUMBERS), -1))


def main() -> None:
    with process_pool() as pool:
        for budget, repeats in REPEATS.items():
            table = ratios(pool, gbnm.Options.tuned(), budget, repeats)
            error = math.sqrt(table.var(axis=1, ddof=1).mean() / table.size)
            print(f"{budget:,} evaluations: peak ratio {table.mean():.3f} ± {error:.3f}")
            print(
                *(f"F{n} {row.mean():.2f}" for n, row in zip(NUMBERS, table, strict=True)),
                flush=True,
            )


if __name__ == "__main__":
    main()
