"""Estimates with 95 % confidence intervals."""

import math
from typing import NamedTuple

import numpy as np

from ..engine.types import Array, Flags

Z = 1.959964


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
    half = _t(runs - 1) * float(values.std(ddof=1)) / math.sqrt(runs) if runs > 1 else math.inf
    return Estimate(centre, centre - half, centre + half, runs)


def median(values: Array) -> Estimate:
    """Between two order statistics. NaN, a run with no answer, ranks last."""
    ordered, runs = np.sort(np.where(np.isnan(values), np.inf, values)), len(values)
    if runs == 0:
        return Estimate()
    rank = max(0, math.floor((runs - Z * math.sqrt(runs)) / 2 + 0.5) - 1)
    middle = float(ordered[(runs - 1) // 2])
    return Estimate(middle, float(ordered[rank]), float(ordered[-1 - rank]), runs)


def _t(freedom: int) -> float:
    """The 97.5 % point of Student's t: exact for 1 and 2, then a series in 1 / freedom."""
    if freedom <= 2:
        return (12.7062, 4.3027)[freedom - 1]
    return Z + 2.3723 / freedom + 2.8225 / freedom**2 + 2.5558 / freedom**3 + 1.5895 / freedom**4
