"""The papers' experiments. Each function makes one run and returns its row of results.

The argument `run` is the run's number, which is also its seed.
"""

import math

from ...api import minimize
from ...engine.optimizer import Optimizer
from ...engine.types import Array
from ...settings.settings import Settings
from ..evolution import EvolutionSettings, evolve
from ..observations import FOUND_WITHIN, best_at, evaluated_points, gaps, minima_found

_SAME_OPTIMUM_WITHIN = FOUND_WITHIN / 10  # of the box; the optima of Test 1 lie close together
_NEAR_OPTIMAL = 0.002  # relative distance from the best value, and greatest constraint violation
_SETTLED_SHARE = 0.999  # λ has settled once it reaches this share of its final value


def best_points(
    settings: Settings,
    budgets: tuple[int, ...],
    evolution: EvolutionSettings | None,
    run: int,
    prior: Array | None = None,
) -> list[float]:
    """f and then x of the best feasible point within each budget, for GBNM or for the EA.

    `prior` is the averaged λ of the two-stage protocol.
    """
    settings = settings.changed(seed=run, max_evals=budgets[-1])
    if prior is not None:
        settings = settings.changed(penalties=tuple(prior))
    points = (
        evolve(settings, evolution)
        if evolution
        else evaluated_points(Optimizer(**settings.arguments()))
    )
    nothing = [math.nan] * (1 + len(settings.problem.bounds))
    found = best_at(points, budgets, settings.options.feasibility_tol)
    return [value for best in found for value in ([best.f, *best.x] if best else nothing)]


def adapted_penalties(settings: Settings, run: int) -> list[float]:
    """The final λ of each constraint after adapting from 0: the protocol's first stage."""
    return minimize(**settings.changed(seed=run, penalties=0.0).arguments()).penalties.tolist()


def minima_count(settings: Settings, run: int) -> list[float]:
    """How many of the problem's known minima the run saves."""
    result = minimize(**settings.changed(seed=run).arguments())
    return [minima_found(settings.problem, result.optima).sum()]


def values_at(settings: Settings, targets: tuple[tuple[float, ...], ...], run: int) -> list[float]:
    """The value of the saved optimum at each target; NaN where the run saved none."""
    optima = minimize(**settings.changed(seed=run).arguments()).optima
    near = gaps(settings.problem, [each.x for each in optima], targets) <= _SAME_OPTIMUM_WITHIN
    return [optima[row.argmax()].fun if row.any() else math.nan for row in near]


def near_optimal_count(settings: Settings, run: int) -> list[float]:
    """How many saved optima are within 0.2 % of the best value, and of being feasible."""
    result = minimize(**settings.changed(seed=run).arguments())
    close = (
        abs(o.fun / result.fun - 1) <= _NEAR_OPTIMAL and max(o.constraints) <= _NEAR_OPTIMAL
        for o in result.optima
    )
    return [sum(close)]


def penalty_climb(settings: Settings, run: int) -> list[float]:
    """The final λ, the evaluations until it settled, and whether the run found the minimum."""
    history = []
    result = minimize(
        **settings.changed(seed=run).arguments(),
        callback=lambda step: history.append((step.nfev, step.penalties[0])),
    )
    settled = next(
        nfev for nfev, weight in history if weight >= _SETTLED_SHARE * result.penalties[0]
    )
    at_optimum = gaps(settings.problem, [result.x], settings.problem.minima).min() <= FOUND_WITHIN
    return [result.penalties[0], settled, result.feasible and at_optimum]
