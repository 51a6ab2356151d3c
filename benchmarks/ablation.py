"""What each ingredient of `Options.tuned()` is worth: the preset without it, on small samples.

Each cell is a mean. The last row has the preset's standard errors, over runs of fixed problems.
"""

import math
from concurrent.futures import Executor
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import gbnm
from gbnm.settings.settings import Settings
from gbnm.studies.papers.experiments import minima_count
from gbnm.studies.pool import process_pool

from . import bbob, fits, niching, smooth
from .problems import SMOOTH

RUNS_ON_F1 = 100
BBOB_REPEATS = {2: 3, 5: 1, 10: 1}  # seeds for each instance, by dimension
NICHING = range(6, 18)  # the first five are always solved, and the last three hardly ever
VARIANTS: dict[str, dict[str, Any]] = {
    "(the preset)": {},
    "model steps": {"model_steps": False},
    "gradient steps": {"gradient_steps": False},
    "cloud steps": {"cloud_steps": False},
    "early endings": {"explore_tol": 0, "abandon_tol": 0},
    "nearby restarts": {"nearby_restarts": False},
    "scaled restarts": {"scaled_restarts": False},
    "the large first simplex": {"first_size": 0},
}


def solves_smooth(options: gbnm.Options, case: tuple[str, int]) -> bool:
    return smooth.gbnm_solves(options, *case)


def finds_all_of_f1(options: gbnm.Options, case: tuple[str, int]) -> bool:
    return minima_count(Settings(max_evals=500, options=options), case[1])[0] == 4


def tables(pool: Executor, options: gbnm.Options) -> list[np.ndarray]:
    """Return the outcomes for each column, with a row for each problem."""
    trials: tuple[tuple[Any, Any, Any], ...] = (
        (partial(niching.peak_ratio, options, 2000), NICHING, range(100, 103)),
        (partial(fits.is_fitted, options, False), fits.MODELS, range(100, 104)),
        (partial(solves_smooth, options), [each.name for each in SMOOTH["held-out"]], range(2)),
        (partial(finds_all_of_f1, options), ["f1"], range(RUNS_ON_F1)),
    )
    solver = partial(bbob.gbnm_with, options)
    return [
        *(bbob.scores(pool, solver, n, repeats) for n, repeats in BBOB_REPEATS.items()),
        *(
            np.reshape(list(pool.map(trial, product(problems, seeds))), (len(problems), -1))
            for trial, problems, seeds in trials
        ),
    ]


def main() -> None:
    print("| Without | 2-D | 5-D | 10-D | Niching | Fits | Smooth | f1 |")
    errors: list[float] = []
    with process_pool() as pool:
        for name, changes in VARIANTS.items():
            row = tables(pool, gbnm.Options.tuned(**changes))
            errors = errors or [math.sqrt(t.var(axis=1, ddof=1).mean() / t.size) for t in row]
            print(f"| {name} | {' | '.join(f'{t.mean():.3f}' for t in row)} |", flush=True)
    print(f"| standard error | {' | '.join(f'{error:.3f}' for error in errors)} |")


if __name__ == "__main__":
    main()
