"""Whether what a sweep of one option shows is the option's doing, or the seeds'."""

import math
from typing import NamedTuple

import numpy as np

from ..engine.types import Array
from . import intervals
from .runner import Results
from .sweep import Sweep

FEWEST_SEEDS = 8


class Measure(NamedTuple):
    name: str
    unit: str = ""


MEASURES = {
    "minima": Measure("minima found"),
    "optima": Measure("optima saved"),
    "digits": Measure("digits of the best value"),
    "global": Measure("runs that find the global optimum", " %"),
    "known": Measure("budget spent on known optima", " %"),
    "searches": Measure("searches in a run"),
}


def suitable_measures(sweep: Sweep) -> list[str]:
    """The one that tells most about this option on this problem comes first."""
    problem, name = sweep.settings.problem, sweep.names[0]
    has_several = problem.all_minima_known and len(problem.minima) > 1
    if name == "penalty_step":
        first = "digits"
    elif has_several:
        first = "minima"
    else:
        is_rugged = not problem.all_minima_known
        first = "optima" if is_rugged and name in ("n_candidates", "alpha") else "digits"
    others = (key for key in MEASURES if key != first and (key != "minima" or has_several))
    return [first, *others]


def table(sweep: Sweep, results: Results, measure: str) -> Array:
    """A row for each value and a column for each seed; NaN where that run has not finished."""
    values = np.full((len(sweep.combinations), sweep.seeds), np.nan)
    for row, each in zip(values, sweep.combinations, strict=True):
        if seeds := results.finished(each):
            row[seeds] = sweep.measured(results, each, measure)
    return values


def real_differences(values: Array) -> Array:
    """For each pair of rows, the difference of their means if it is beyond chance, or else 0.

    The rows share their seeds, so the test is Student's paired one. Whoever looks along a curve
    compares every pair, so the 5 % risk is shared among all that differ at all (Bonferroni).
    """
    values = values[:, ~np.isnan(values).any(axis=0)]
    count, seeds = values.shape
    if seeds < FEWEST_SEEDS:
        return np.zeros((count, count))
    pairs = max(1, math.comb(len(np.unique(values, axis=0)), 2))
    means, covariance = values.mean(axis=1), np.atleast_2d(np.cov(values))
    variances = covariance.diagonal()
    scatter = np.sqrt(np.maximum(variances[:, None] + variances - 2 * covariance, 0) / seeds)
    differences = means[None, :] - means[:, None]
    threshold = intervals.student(seeds - 1, 0.05 / pairs) * scatter + 1e-9
    return np.where(abs(differences) > threshold, differences, 0.0)
