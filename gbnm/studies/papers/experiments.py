"""One run of each experiment in the papers. The run's number is its seed."""

import math

from ...api import minimize
from ...engine.optimizer import Optimizer
from ...engine.types import Array
from ...settings.settings import Settings
from ..evolution import Breeding, evolve
from ..observations import FOUND_WITHIN, best_at, evaluated_points, gaps, minima_found


def best_points(
    settings: Settings,
    budgets: tuple[int, ...],
    breeding: Breeding | None,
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
        evolve(settings, breeding)
        if breeding
        else evaluated_points(Optimizer(**settings.arguments()))
    )
    nothing = [math.nan] * (1 + len(settings.problem.bounds))
    found = best_at(points, budgets, settings.options.feasibility_tol)
    return [value for best in found for value in ([best.f, *best.x] if best else nothing)]


def adapted_penalties(settings: Settings, run: int) -> list[float]:
    """The first stage of the protocol: λ adapts from 0."""
    return minimize(**settings.changed(seed=run, penalties=0.0).arguments()).penalties.tolist()


def minima_count(settings: Settings, run: int) -> list[float]:
    result = minimize(**settings.changed(seed=run).arguments())
    return [minima_found(settings.problem, result.optima).sum()]


def values_at(settings: Settings, places: tuple[tuple[float, ...], ...], run: int) -> list[float]:
    """The value of the saved optimum at each place; NaN where the run saved none."""
    optima = minimize(**settings.changed(seed=run).arguments()).optima
    near = gaps(settings.problem, [each.x for each in optima], places) <= FOUND_WITHIN / 10
    return [optima[row.argmax()].fun if row.any() else math.nan for row in near]


def near_optimal_count(settings: Settings, run: int) -> list[float]:
    """Saved optima within 0.2 % of the best value, and of feasibility."""
    result = minimize(**settings.changed(seed=run).arguments())
    close = (
        abs(o.fun / result.fun - 1) <= 0.002 and max(o.constraints) <= 0.002 for o in result.optima
    )
    return [sum(close)]


def penalty_climb(settings: Settings, run: int) -> list[float]:
    """The final λ, the analyses until λ is within 0.1 % of it, and whether x* was found."""
    history = []
    result = minimize(
        **settings.changed(seed=run).arguments(),
        callback=lambda step: history.append((step.nfev, step.penalties[0])),
    )
    settled = next(nfev for nfev, weight in history if weight >= 0.999 * result.penalties[0])
    at_optimum = gaps(settings.problem, [result.x], settings.problem.minima).min() <= FOUND_WITHIN
    return [result.penalties[0], settled, result.feasible and at_optimum]
