"""Estimates with 95 % confidence intervals."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..engine.types import Array, Flags

RISK = 0.05  # that an interval misses the true value
Z = 1.959964  # the standard normal variable exceeds this, either way, with that risk


class Estimate(NamedTuple):
    """A figure, the ends of its 95 % interval, and the number of runs behind it."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan
    runs: int = 0


def share(successes: float, runs: int) -> Estimate:
    """The share of successes, with Wilson's interval, which keeps a width at 0 and at 1."""
    if runs == 0:
        return Estimate()
    p, weight = successes / runs, Z**2 / runs
    centre = (p + weight / 2) / (1 + weight)
    half = math.sqrt(weight * p * (1 - p) + weight**2 / 4) / (1 + weight)
    return Estimate(p, max(0.0, min(p, centre - half)), min(1.0, max(p, centre + half)), runs)


def share_of(flags: Flags) -> Estimate:
    """The share of the flags that are true, with Wilson's interval."""
    return share(float(np.sum(flags)), len(flags))


def mean(values: Array) -> Estimate:
    """The mean of the finite values, with Student's interval."""
    values = values[np.isfinite(values)]
    if len(values) == 0:
        return Estimate()
    centre, runs = float(values.mean()), len(values)
    half = student(runs - 1) * float(values.std(ddof=1)) / math.sqrt(runs) if runs > 1 else math.inf
    return Estimate(centre, centre - half, centre + half, runs)


def median(values: Array) -> Estimate:
    """The median, with an interval between two order statistics.

    NaN stands for a run that has no answer, and counts as the highest value.
    """
    ordered, runs = np.sort(np.where(np.isnan(values), np.inf, values)), len(values)
    if runs == 0:
        return Estimate()
    rank = max(0, math.floor((runs - Z * math.sqrt(runs)) / 2 + 0.5) - 1)
    middle = float(ordered[(runs - 1) // 2])
    return Estimate(middle, float(ordered[rank]), float(ordered[-1 - rank]), runs)


def student(freedom: int, risk: float = RISK) -> float:
    """The value that Student's t exceeds, in either direction, with probability `risk`.

    It is exact for 1 and 2 degrees of freedom, and comes from a series for more.
    """
    if freedom <= 2:
        inside = 1 - risk
        if freedom == 1:
            return math.tan(math.pi * inside / 2)
        return inside * math.sqrt(2 / (1 - inside**2))
    z = NormalDist().inv_cdf(1 - risk / 2)
    terms = (  # Cornish and Fisher's, as in Abramowitz and Stegun's 26.7.5
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return z + sum(term / freedom**power for power, term in enumerate(terms, start=1))
