"""What each ingredient of `Options.tuned()` is worth: the preset without it, on small samples."""

from concurrent.futures import Executor
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import gbnm
from gbnm.settings.settings import Settings
from gbnm.studies.papers.experiments import minima_count
from gbnm.studies.pool import process_pool

from . import bbob, fits, niching

RUNS_ON_F1 = 100
NICHING = range(6, 18)  # the first five are always solved, and the last three hardly ever
VARIANTS: dict[str, dict[str, Any]] = {
    "the preset": {},
    "no model steps": {"model_steps": False},
    "no survey steps": {"survey_steps": False},
    "no cloud steps": {"cloud_steps": False},
    "no large first simplex": {"first_size": 0},
    "no coarse tolerance": {"explore_tol": 0},
    "no giving up": {"abandon_tol": 0},
    "no nearby restarts": {"nearby_restarts": False},
    "no scouts": {"scouts": 0},
    "no scaled restarts": {"scaled_restarts": False},
    "no bound checks": {"bound_checks": False},
    "the default εs1": {"small_tol": gbnm.Options.small_tol},
    "the default εs3 and εs4": {
        "edge_ratio_tol": gbnm.Options.edge_ratio_tol,
        "shape_tol": gbnm.Options.shape_tol,
    },
}


def is_confirmed_on_a_face(options: gbnm.Options, seed: int) -> bool:
    centre = np.random.default_rng(seed).uniform([-1, 0, 0], [0, 1, 2])
    box = [(0, 1)] * 3
    result = gbnm.minimize(
        lambda x: sum((x - centre) ** 2), box, max_evals=150, seed=seed, options=options
    )
    return any(each.confirmed for each in result.optima)


def row(pool: Executor, options: gbnm.Options) -> list[float]:
    solver = partial(bbob.gbnm_with, options)
    f1 = Settings(max_evals=500, options=options)
    trials: tuple[tuple[Any, Any], ...] = (
        *(
            (partial(bbob.score, solver), product([n], bbob.FUNCTIONS, bbob.INSTANCES, [0]))
            for n in bbob.DIMENSIONS
        ),
        (partial(niching.peak_ratio, options, 2000), product(NICHING, (100, 101, 102))),
        (partial(fits.is_fitted, options, False), product(fits.MODELS, (100, 101, 102, 103))),
        (partial(is_confirmed_on_a_face, options), range(20)),
    )
    means = [float(np.mean(list(pool.map(trial, cases)))) for trial, cases in trials]
    counts = pool.map(partial(minima_count, f1), range(RUNS_ON_F1), chunksize=10)
    return [*means, sum(count == 4 for (count,) in counts) / RUNS_ON_F1]


def main() -> None:
    with process_pool() as pool:
        for name, changes in VARIANTS.items():
            values = row(pool, gbnm.Options.tuned(**changes))
            print(f"| {name} | {' | '.join(f'{value:.2f}' for value in values)} |", flush=True)


if __name__ == "__main__":
    main()
