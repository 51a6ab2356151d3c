"""Whether a difference is more than chance, and which measures suit a sweep."""

import math

import numpy as np

from ..engine.types import Array
from . import intervals
from .measures import MEASURES
from .runner import Results
from .sweep import Sweep

SEEDS = 24  # of a race, a pair and a slider's curve
MIN_SEEDS = 8  # with fewer, the scatter is too uncertain for a test
RESTART_OPTIONS = ("n_candidates", "alpha")  # they choose where a restart goes, and nothing else
TOLERANCES = ("small_tol", "flat_tol", "edge_ratio_tol", "shape_tol")  # they end a search
_ROUNDING = 1e-9  # a smaller difference is never called real, even if the seeds do not scatter


def main_measure(sweep: Sweep) -> str:
    """The key of the measure that tells most about the sweep's first option on its problem.

    If the problem has several minima and all are known, it is "precise" for a tolerance and
    "minima" for other options. It is "optima" if they are not all known and the option only chooses
    where restarts go. Otherwise, and always for the penalty step, it is "digits". For each of
    these, more is better.
    """
    problem, option = sweep.settings.problem, sweep.names[0]
    if option == "penalty_step":
        return "digits"
    if MEASURES["minima"].applies_to(problem):
        return "precise" if option in TOLERANCES else "minima"
    return "optima" if option in RESTART_OPTIONS and not problem.all_minima_known else "digits"


def comparable_measures(sweep: Sweep) -> list[str]:
    """The keys of the measures that apply to the sweep and can be tested, the main one first.

    Minima are counted in only one way, which is the main measure's.
    """
    problem, main = sweep.settings.problem, main_measure(sweep)
    other_count = "minima" if main == "precise" else "precise"
    keys = (key for key, each in MEASURES.items() if each.is_mean and each.applies_to(problem))
    return [key for key in dict.fromkeys([main, *keys]) if key != other_count]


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

    This is the one test behind a race, a pair, a slider's move and a sweep. The rows share their
    seeds, so it is Student's paired test. Give it the two rows that a question names. Given more,
    it divides the 5 % risk among all pairs of rows that are not identical (Bonferroni's
    correction), so that the largest difference may be picked from them.
    """
    count, seeds = values.shape
    real = np.zeros((count, count))
    if seeds < MIN_SEEDS:
        return real
    pairs = max(1, math.comb(len(np.unique(values, axis=0)), 2))
    critical = intervals.student(seeds - 1, intervals.RISK / pairs)
    for row, first in zip(real, values, strict=True):
        gaps = values - first
        means, standard_errors = gaps.mean(axis=1), gaps.std(axis=1, ddof=1) / math.sqrt(seeds)
        # A correction for continuity. Counts move in whole steps and often tie, and without it
        # four wins and twenty ties would pass, which chance gives one time in eight.
        steps = np.where(abs(gaps) > _ROUNDING, abs(gaps), np.inf).min(axis=1)
        is_real = abs(means) - steps / seeds > critical * standard_errors + _ROUNDING
        row[is_real] = means[is_real]
    return real


def waiting_sentence(done: int, seeds: int) -> str:
    """What is said until the last seed is in. Testing again and again would raise false alarms."""
    return f"Is it luck? {done:,} of {seeds:,} seeds are done."


def written_means(first: float, second: float, is_percent: bool = False) -> tuple[str, str]:
    """Two means as a sentence quotes them, with a second decimal if they are close."""
    gap = abs(first - second)
    decimals = 0 if is_percent and gap > 1 else 2 if _ROUNDING < gap < 0.1 else 1
    # A half is rounded up, as the browser's curve rounds it.
    return f"{first + _ROUNDING:.{decimals}f}", f"{second + _ROUNDING:.{decimals}f}"
