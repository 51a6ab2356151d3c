"""Curve fits on the models of NIST's StRD, with bounds that are far too wide, in 2,000 evaluations.

The data are ours: each model near its certified parameters, with 1 % of noise. Each bound lies 10
to 3,000 times the parameter's size from 0; half of the runs know the parameters' signs. The preset
was chosen on repeats 0-99; this reports on others.
"""

import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import product

import numpy as np
from numpy import exp
from scipy import optimize

import gbnm
from gbnm.studies.pool import process_pool

BUDGET = 2000
REPEATS = range(100, 106)
SLACK = 1.01  # a fit may have this many times the least sum of squares

Model = Callable[[np.ndarray, np.ndarray], np.ndarray]
# The model, its parameters, and the range of its abscissa
MODELS: dict[str, tuple[Model, tuple[float, ...], tuple[float, float]]] = {
    "Misra1a": (lambda b, t: b[0] * (1 - exp(-b[1] * t)), (239, 5.5e-4), (78, 760)),
    "Misra1b": (lambda b, t: b[0] * (1 - (1 + b[1] * t / 2) ** -2), (338, 3.9e-4), (78, 760)),
    "Misra1d": (lambda b, t: b[0] * b[1] * t / (1 + b[1] * t), (437, 3e-4), (78, 760)),
    "BoxBOD": (lambda b, t: b[0] * (1 - exp(-b[1] * t)), (214, 0.55), (1, 10)),
    "DanWood": (lambda b, t: b[0] * t ** b[1], (0.77, 3.9), (1.3, 1.7)),
    "Chwirut2": (lambda b, t: exp(-b[0] * t) / (b[1] + b[2] * t), (0.17, 5.2e-3, 0.012), (0.5, 6)),
    "Rat42": (lambda b, t: b[0] / (1 + exp(b[1] - b[2] * t)), (72, 2.6, 0.067), (9, 79)),
    "MGH10": (lambda b, t: b[0] * exp(b[1] / (t + b[2])), (5.6e-3, 6200, 345), (50, 125)),
    "Bennett5": (lambda b, t: b[0] * (b[1] + t) ** (-1 / b[2]), (-2500, 47, 0.93), (7.4, 12.3)),
    "Eckerle4": (
        lambda b, t: b[0] / b[1] * exp(-(((t - b[2]) / b[1]) ** 2) / 2),
        (1.55, 4.1, 452),
        (400, 500),
    ),
    "MGH09": (
        lambda b, t: b[0] * (t**2 + t * b[1]) / (t**2 + t * b[2] + b[3]),
        (0.19, 0.19, 0.12, 0.14),
        (0.06, 4),
    ),
    "Rat43": (
        lambda b, t: b[0] / (1 + exp(b[1] - b[2] * t)) ** (1 / b[3]),
        (700, 5.3, 0.76, 1.3),
        (1, 15),
    ),
    "MGH17": (
        lambda b, t: b[0] + b[1] * exp(-t * b[3]) + b[2] * exp(-t * b[4]),
        (0.38, 1.9, -1.5, 0.013, 0.022),
        (0, 320),
    ),
    "Kirby2": (
        lambda b, t: (b[0] + b[1] * t + b[2] * t**2) / (1 + b[3] * t + b[4] * t**2),
        (1.7, -0.14, 2.6e-3, -1.7e-3, 2.2e-5),
        (10, 370),
    ),
}


def is_fitted(options: gbnm.Options, has_guess: bool, case: tuple[str, int]) -> bool:
    name, repeat = case
    model, parameters, span = MODELS[name]
    rng = np.random.default_rng([repeat, list(MODELS).index(name)])
    truth, t = np.array(parameters), np.linspace(*span, 30)
    data = model(truth, t) + 0.01 * model(truth, t).std() * rng.normal(size=len(t))
    far = truth * 10 ** rng.uniform(1, 3.5, len(truth))
    box = np.sort(np.column_stack([far, -far * (repeat % 2)]), axis=1)
    guess = truth * rng.uniform(0.7, 1.3, len(truth))
    with warnings.catch_warnings(action="ignore"):
        best = optimize.least_squares(
            lambda b: model(b, t) - data, truth, bounds=box.T, x_scale="jac"
        )
        goal = SLACK * 2 * best.cost
        result = gbnm.minimize(
            lambda b: np.sum((model(b, t) - data) ** 2),
            box,
            x0=guess if has_guess else None,
            max_evals=BUDGET,
            seed=rng,
            options=options,
            callback=lambda step: step.values[0] <= goal,
        )
    return bool(result.fun <= goal)


def fitted(
    pool: Executor, options: gbnm.Options, has_guess: bool, repeats: Sequence[int]
) -> np.ndarray:
    """How many runs, for each model."""
    outcomes = pool.map(partial(is_fitted, options, has_guess), product(MODELS, repeats))
    return np.reshape(list(outcomes), (len(MODELS), -1)).sum(axis=1)


def main() -> None:
    with process_pool() as pool:
        for has_guess, name in ((False, "With no x0"), (True, "From an x0 within 30 %")):
            counts = fitted(pool, gbnm.Options.tuned(), has_guess, REPEATS)
            print(f"{name}: {counts.sum()} of {len(MODELS) * len(REPEATS)}")
            print(
                *(f"{model} {count}" for model, count in zip(MODELS, counts, strict=True)),
                flush=True,
            )


if __name__ == "__main__":
    main()
