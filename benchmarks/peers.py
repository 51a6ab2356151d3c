"""The usual optimisers, each spending one budget on a box. `fun` raises when it is spent."""

import contextlib
from collections.abc import Callable

import cma
import nlopt
import numpy as np
from scipy import optimize

Objective = Callable[[np.ndarray], float]
LOW, HIGH = -5.0, 5.0


def dual_annealing(fun: Objective, n: int, seed: int) -> None:
    optimize.dual_annealing(fun, [(LOW, HIGH)] * n, maxiter=10**6, rng=seed)


def cma_with_restarts(fun: Objective, n: int, seed: int) -> None:
    rng = np.random.default_rng(seed)
    options = {"bounds": [LOW, HIGH], "seed": seed, "verbose": -9, "verb_log": 0}
    cma.fmin2(fun, lambda: rng.uniform(-4, 4, n), 2, options, restarts=9)


def lq_cma_with_restarts(fun: Objective, n: int, seed: int) -> None:
    rng = np.random.default_rng(seed)
    options = {"bounds": [LOW, HIGH], "seed": seed, "verbose": -9, "verb_log": 0}
    cma.fmin_lq_surr2(fun, lambda: rng.uniform(-4, 4, n), 2, options, restarts=9)


def slsqp_with_restarts(fun: Objective, n: int, seed: int) -> None:
    """Its finite differences count as evaluations. The default `ftol` would stop it too soon."""
    rng, options = np.random.default_rng(seed), {"ftol": 1e-11, "maxiter": 10**6}
    while True:
        start = rng.uniform(LOW, HIGH, n)
        optimize.minimize(fun, start, method="SLSQP", bounds=[(LOW, HIGH)] * n, options=options)


def mlsl_with_bobyqa(fun: Objective, n: int, seed: int) -> None:
    nlopt.srand(seed)
    local = nlopt.opt(nlopt.LN_BOBYQA, n)
    local.set_xtol_abs(1e-9)
    local.set_ftol_abs(1e-11)
    search = nlopt.opt(nlopt.G_MLSL, n)
    search.set_local_optimizer(local)
    search.set_lower_bounds(LOW)
    search.set_upper_bounds(HIGH)
    search.set_min_objective(lambda x, _: fun(x))
    rng = np.random.default_rng(seed)
    while True:  # rounding can stop it with budget to spare
        with contextlib.suppress(nlopt.RoundoffLimited):
            search.optimize(rng.uniform(LOW, HIGH, n))


def differential_evolution(fun: Objective, n: int, seed: int) -> None:
    optimize.differential_evolution(fun, [(LOW, HIGH)] * n, tol=0, rng=seed)


def nelder_mead_with_restarts(fun: Objective, n: int, seed: int) -> None:
    rng, options = np.random.default_rng(seed), {"xatol": 1e-8, "fatol": 1e-10, "maxfev": 10**6}
    while True:
        start = rng.uniform(LOW, HIGH, n)
        optimize.minimize(
            fun, start, method="Nelder-Mead", bounds=[(LOW, HIGH)] * n, options=options
        )


PEERS = {
    "SciPy dual_annealing": dual_annealing,
    "pycma with restarts": cma_with_restarts,
    "pycma lq-CMA-ES with restarts": lq_cma_with_restarts,
    "NLopt MLSL with BOBYQA": mlsl_with_bobyqa,
    "SciPy differential_evolution": differential_evolution,
    "SciPy Nelder-Mead, random restarts": nelder_mead_with_restarts,
    "SciPy SLSQP, random restarts": slsqp_with_restarts,
}
