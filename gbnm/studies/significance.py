"""Which measures suit a sweep, and whether their differences are more than chance."""

import math

import numpy as np

from ..engine.types import Array
from . import intervals
from .measures import MEASURES
from .runner import Results
from .sweep import Sweep

MIN_SEEDS = 8  # with fewer, the scatter is too uncertain for a test
RESTART_OPTIONS = ("n_candidates", "alpha")  # they choose where a restart goes, and nothing else
_ROUNDING = 1e-9  # a smaller difference is never called real, even if the seeds do not scatter


def main_measure(sweep: Sweep) -> str:
    """The key of the measure that tells most about the sweep's first option on its problem.

    It is "minima" if the problem has several minima and all are known. It is "optima" if they are
    not all known and the option only chooses where restarts go. Otherwise, and always for the
    penalty step, it is "digits".
    """
    problem, option = sweep.settings.problem, sweep.names[0]
    if option == "penalty_step":
        return "digits"
    if MEASURES["minima"].applies_to(problem):
        return "minima"
    return "optima" if option in RESTART_OPTIONS and not problem.all_minima_known else "digits"


def comparable_measures(sweep: Sweep) -> list[str]:
    """The keys of the measures that apply to the sweep and can be tested, the main one first."""
    problem = sweep.settings.problem
    keys = (key for key, each in MEASURES.items() if each.is_mean and each.applies_to(problem))
    return list(dict.fromkeys([main_measure(sweep), *keys]))


def values_by_seed(sweep: Sweep, results: Results, key: str) -> Array:
    """A measure of every run, in its unit: a row for each combination, a column for each seed.

    A run that has not finished has NaN.
    """
    measure, runs = MEASURES[key], sweep.runs(results)
    values = np.full((len(sweep.combinations), sweep.seeds), np.nan)
    for row, each in zip(values, sweep.combinations, strict=True):
        if each in runs:
            row[results.finished(each)] = measure.scale * measure.of_each_run(runs[each])
    return values


def real_differences(values: Array) -> Array:
    """For each pair of rows, the difference of their means if it is beyond chance, or else 0.

    The rows share their seeds, so the test is Student's paired one. A reader of a curve compares
    every pair of its points, so the 5 % risk is divided among all pairs of rows that are not
    identical (Bonferroni's correction).
    """
    values = values[:, ~np.isnan(values).any(axis=0)]
    count, seeds = values.shape
    if seeds < MIN_SEEDS:
        return np.zeros((count, count))
    pairs = max(1, math.comb(len(np.unique(values, axis=0)), 2))
    means, covariance = values.mean(axis=1), np.atleast_2d(np.cov(values))
    variances = covariance.diagonal()
    standard_error = np.sqrt(np.maximum(variances[:, None] + variances - 2 * covariance, 0) / seeds)
    differences = means[None, :] - means[:, None]
    threshold = intervals.student(seeds - 1, intervals.RISK / pairs) * standard_error + _ROUNDING
    return np.where(abs(differences) > threshold, differences, 0.0)
