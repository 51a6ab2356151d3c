"""Estimates with 95 % confidence intervals."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..engine.types import Array, Flags

RISK = 0.05  # that an interval misses the true value
Z = 1.959964  # the standard normal variable exceeds this, either way, with that risk


class Estimate(NamedTuple):
    value: float = math.nan
    low: float = math.nan
    high: float = math.nan
    runs: int = 0


def share(successes: float, runs: int) -> Estimate:
    """Wilson's interval, which stays honest at 0 and 1."""
    if runs == 0:
        return Estimate()
    p, pull = successes / runs, Z**2 / runs
    centre = (p + pull / 2) / (1 + pull)
    half = math.sqrt(pull * p * (1 - p) + pull**2 / 4) / (1 + pull)
    return Estimate(p, max(0.0, min(p, centre - half)), min(1.0, max(p, centre + half)), runs)


def share_of(flags: Flags) -> Estimate:
    return share(float(np.sum(flags)), len(flags))


def mean(values: Array) -> Estimate:
    """Student's interval, over the finite values."""
    values = values[np.isfinite(values)]
    if len(values) == 0:
        return Estimate()
    centre, runs = float(values.mean()), len(values)
    half = student(runs - 1) * float(values.std(ddof=1)) / math.sqrt(runs) if runs > 1 else math.inf
    return Estimate(centre, centre - half, centre + half, runs)


def median(values: Array) -> Estimate:
    """Between two order statistics. NaN, a run with no answer, ranks last."""
    ordered, runs = np.sort(np.where(np.isnan(values), np.inf, values)), len(values)
    if runs == 0:
        return Estimate()
    rank = max(0, math.floor((runs - Z * math.sqrt(runs)) / 2 + 0.5) - 1)
    middle = float(ordered[(runs - 1) // 2])
    return Estimate(middle, float(ordered[rank]), float(ordered[-1 - rank]), runs)


def student(freedom: int, risk: float = RISK) -> float:
    """The t that is exceeded, either way, with this risk: exact for 1 and 2, then a series."""
    if freedom <= 2:
        inside = 1 - risk
        return (math.tan(math.pi * inside / 2), inside * math.sqrt(2 / (1 - inside**2)))[
            freedom - 1
        ]
    z = NormalDist().inv_cdf(1 - risk / 2)
    terms = (  # Cornish and Fisher's, as in Abramowitz and Stegun's 26.7.5
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return z + sum(term / freedom**power for power, term in enumerate(terms, start=1))
