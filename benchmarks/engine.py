"""The engine's own cost: beside SciPy's bounded Nelder-Mead, and as the budget grows."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np
from scipy import optimize

import gbnm

EVALUATIONS = 10_000
ROUNDS = 15


def ellipsoid(n: int) -> Callable[[np.ndarray], float]:
    weights = np.arange(1.0, n + 1)
    return lambda x: x @ (weights * x)


def ours(n: int, evaluations: int = EVALUATIONS) -> int:
    return gbnm.minimize(ellipsoid(n), [(-5, 5)] * n, max_evals=evaluations, seed=0).nfev


def scipys(n: int) -> int:
    """Restarted at random, as a user would, until it has spent as much."""
    rng, fun, spent = np.random.default_rng(0), ellipsoid(n), 0
    while spent < EVALUATIONS:
        start = rng.uniform(-5, 5, n)
        spent += optimize.minimize(fun, start, method="Nelder-Mead", bounds=[(-5, 5)] * n).nfev
    return spent


def short_runs(n: int) -> int:
    fun, bounds = ellipsoid(n), [(-5, 5)] * n
    return sum(gbnm.minimize(fun, bounds, seed=seed).nfev for seed in range(EVALUATIONS // 1000))


def tuned(n: int) -> int:
    return gbnm.minimize(optimize.rosen, [(-5, 5)] * n, seed=0, options=gbnm.Options.tuned()).nfev


def each_evaluation(run: Callable[[], int]) -> float:
    start = time.perf_counter()
    evaluations = run()
    return (time.perf_counter() - start) / evaluations


def ratio(a: Callable[[], int], b: Callable[[], int], rounds: int = ROUNDS) -> float:
    """They take turns, so that a busy machine slows both alike."""
    return median(each_evaluation(a) / each_evaluation(b) for _ in range(rounds))


def peak_bytes(evaluations: int) -> int:
    tracemalloc.start()
    ours(2, evaluations)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def main() -> None:
    for n, target in ((2, 0.8), (12, 1.0)):
        beside = ratio(partial(ours, n), partial(scipys, n))
        print(f"{n}-D: an evaluation takes {beside:.2f} of SciPy's time (target: {target})")
        short = ratio(partial(short_runs, n), partial(scipys, n))
        print(f"{n}-D: in runs of 1,000, {short:.2f} of SciPy's time (target: {target})")
        slower = ratio(partial(tuned, n), partial(ours, n), rounds=3)
        print(f"{n}-D: the tuned preset takes {slower:.0f} times the default's time")
        growth = 10 * ratio(partial(ours, n, 10 * EVALUATIONS), partial(ours, n), rounds=5)
        print(f"{n}-D: ten times the budget takes {growth:.1f} times as long (target: 12)")
    extra = (peak_bytes(10 * EVALUATIONS) - peak_bytes(EVALUATIONS)) / (9 * EVALUATIONS)
    print(f"Peak memory grows by {extra:.1f} bytes an evaluation, for the restarts' memory")


if __name__ == "__main__":
    main()
