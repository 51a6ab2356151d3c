"""CEC 2006's 13 problems with inequalities only, from `pymoo`, in 2,000 analyses.

The preset was chosen on repeats 0-99; this reports on others.
"""

from collections.abc import Sequence
from concurrent.futures import Executor
from functools import lru_cache, partial
from itertools import product

import numpy as np
from pymoo.problems import get_problem

import gbnm
from gbnm.studies.pool import process_pool

NUMBERS = (1, 2, 4, 6, 7, 8, 9, 10, 12, 16, 18, 19, 24)
BUDGET = 2000
REPEATS = range(100, 105)
ACCURACY = 1e-3  # of the optimum or, where that is under 1, absolute


def is_solved(options: gbnm.Options, case: tuple[int, int]) -> bool:
    number, repeat = case
    problem = get_problem(f"g{number}")
    least = float(problem.pareto_front().min())
    goal = least + ACCURACY * max(1, abs(least))
    analyse = lru_cache(1)(lambda x: problem.evaluate(np.array(x), return_values_of=["F", "G"]))
    result = gbnm.minimize(
        lambda x: analyse(tuple(x))[0],
        np.column_stack([problem.xl, problem.xu]),
        constraints=lambda x: analyse(tuple(x))[1],
        max_evals=BUDGET,
        seed=100 * repeat + number,
        options=options,
        # The answer only ever improves, so there is no need to go on.
        callback=lambda step: any(t.fun <= goal and max(t.constraints) <= 0 for t in step.trials),
    )
    return result.feasible and result.fun <= goal


def solved(pool: Executor, options: gbnm.Options, repeats: Sequence[int]) -> np.ndarray:
    """How many runs, for each problem."""
    outcomes = pool.map(partial(is_solved, options), product(NUMBERS, repeats))
    return np.reshape(list(outcomes), (len(NUMBERS), -1)).sum(axis=1)


def main() -> None:
    with process_pool() as pool:
        counts = solved(pool, gbnm.Options.tuned(), REPEATS)
    print(f"{counts.sum()} of {len(NUMBERS) * len(REPEATS)}")
    print(*(f"g{number:02} {count}" for number, count in zip(NUMBERS, counts, strict=True)))


if __name__ == "__main__":
    main()
