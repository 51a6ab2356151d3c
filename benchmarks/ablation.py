"""What each ingredient of `Options.tuned()` is worth: the preset without it, on BBOB and on f1."""

from functools import partial
from typing import Any

import gbnm
from gbnm.settings.settings import Settings
from gbnm.studies.experiments import minima_count
from gbnm.studies.pool import process_pool

from .bbob import DIMENSIONS, gbnm_with, scores

RUNS_ON_F1 = 500
VARIANTS: dict[str, dict[str, Any]] = {
    "the preset": {},
    "no model steps": {"model_steps": False},
    "no large first simplex": {"first_size": 0},
    "no coarse tolerance": {"explore_tol": 0},
    "no giving up": {"abandon_tol": 0},
    "no nearby restarts": {"nearby_restarts": False},
    "the default εs1": {"small_tol": 1e-5},
    "the default εs3 and εs4": {"edge_ratio_tol": 1e-5, "shape_tol": 1e-5},
    "with Gao and Han's coefficients": {},
}


def options(variant: str, n: int) -> gbnm.Options:
    if "Gao" in variant:
        return gbnm.Options.tuned(
            expansion=1 + 2 / n, contraction=0.75 - 0.5 / n, shrinkage=1 - 1 / n
        )
    return gbnm.Options.tuned(**VARIANTS[variant])


def main() -> None:
    with process_pool() as pool:
        for variant in VARIANTS:
            row = [
                scores(pool, partial(gbnm_with, options(variant, n)), n, 2).mean()
                for n in DIMENSIONS
            ]
            f1 = Settings(max_evals=500, options=options(variant, 2))
            counts = pool.map(partial(minima_count, f1), range(RUNS_ON_F1), chunksize=10)
            row.append(sum(count < 4 for (count,) in counts) / RUNS_ON_F1)
            print(f"| {variant} | {' | '.join(f'{value:.3f}' for value in row)} |", flush=True)


if __name__ == "__main__":
    main()
