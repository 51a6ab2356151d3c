"""Our figure beside a published one: does it agree, or is it better or worse?

"Agrees" means that the 95 % interval of the difference, counting the scatter of both sets of runs
and the rounding of the printed figure, includes zero.
"""

import math
from typing import NamedTuple

import numpy as np

from ...engine.types import Array, Flags
from .. import intervals
from ..intervals import Estimate
from .rows import Agreement, OurFigure

LOWER, NEITHER, HIGHER = -1, 0, 1  # which way is better
PUBLISHED_RUNS = 100  # behind each figure, unless a paper says otherwise


class PrintedFigure(NamedTuple):
    """A figure as a paper prints it: a value, perhaps ± a standard deviation."""

    value: float
    deviation: float | None
    decimals: int

    @classmethod
    def parse(cls, text: str) -> "PrintedFigure":
        """Read a figure such as "14.53" or "694.00±15.36"."""
        value, _, deviation = text.partition("±")
        return cls(
            float(value), float(deviation) if deviation else None, len(value.partition(".")[2])
        )

    @property
    def rounding(self) -> float:
        """The most by which rounding can have moved the value."""
        return 0.5 * 10.0**-self.decimals


def _agreement(ours: Estimate, theirs: Estimate, rounding: float, better: int) -> Agreement:
    """Compare two estimates. `better` is LOWER, NEITHER or HIGHER.

    The two intervals are combined by Newcombe's method, which does not need them to be symmetric.
    """
    if not ours.runs or math.isinf(ours.high):
        return ""
    gap = ours.value - theirs.value
    if gap > 0:
        noise = math.hypot(ours.value - ours.low, theirs.high - theirs.value)
    else:
        noise = math.hypot(ours.high - ours.value, theirs.value - theirs.low)
    if abs(gap) <= noise + rounding:
        return "agrees"
    return "differs" if better == NEITHER else "better" if gap * better > 0 else "worse"


def _around(value: float, deviation: float, runs: int) -> Estimate:
    """The estimate of a mean of `runs` values that have this standard deviation."""
    half = intervals.Z * deviation / math.sqrt(runs)
    return Estimate(value, value - half, value + half, runs)


def _widened(estimate: Estimate, margin: float) -> Estimate:
    """The estimate with `margin` added to each end of its interval."""
    return estimate._replace(low=estimate.low - margin, high=estimate.high + margin)


def _within(value: float, margin: float) -> Estimate:
    """A single value, with an interval of `margin` on either side."""
    return Estimate(value, value - margin, value + margin, 1)


def _deviation(values: Array) -> float:
    """The sample standard deviation of the finite values; 0 if there are fewer than two."""
    finite = values[np.isfinite(values)]
    return float(finite.std(ddof=1)) if len(finite) > 1 else 0.0


def judge_mean(
    values: Array, published: str, better: int, published_runs: int = PUBLISHED_RUNS
) -> OurFigure:
    """Compare the mean of our values with a published mean.

    Where the paper gives no standard deviation, it is taken to be the same as ours.
    """
    printed, ours, deviation = (
        PrintedFigure.parse(published),
        intervals.mean(values),
        _deviation(values),
    )
    scatter = deviation if printed.deviation is None else printed.deviation
    theirs = _around(printed.value, scatter, published_runs)
    agreement = _agreement(ours, theirs, printed.rounding, better)
    return OurFigure(
        ours, agreement, printed.decimals, deviation, _widened(theirs, printed.rounding)
    )


def judge_share(
    flags: Flags, published: float, better: int, published_runs: int = PUBLISHED_RUNS
) -> OurFigure:
    """Compare the share of our runs whose flag is true with a published share."""
    ours, theirs = (
        intervals.share_of(flags),
        intervals.share(published * published_runs, published_runs),
    )
    decimals = 3 if published_runs > PUBLISHED_RUNS else 2
    return OurFigure(ours, _agreement(ours, theirs, 0, better), decimals, published=theirs)


def judge_closeness(values: Array, published: str, target: float) -> OurFigure:
    """Compare our values with published ones by their mean squared distance from `target`.

    The mean alone would mislead: ply angles can average 45° and yet scatter widely.
    """
    printed = PrintedFigure.parse(published)
    squared = (printed.value - target) ** 2 + (printed.deviation or 0) ** 2
    theirs = _around(squared, math.sqrt(2) * squared, PUBLISHED_RUNS)  # if they are normal
    rounding = 2 * math.sqrt(squared) * printed.rounding
    agreement = _agreement(intervals.mean((values - target) ** 2), theirs, rounding, LOWER)
    return judge_mean(values, published, NEITHER)._replace(agreement=agreement)


def judge_limit(values: Array, published: str) -> OurFigure:
    """Compare our median with a published figure to which every run should converge.

    With the mean, one run that overshoots would widen the interval until it agreed with anything.
    """
    printed, ours = PrintedFigure.parse(published), intervals.median(values)
    theirs = _within(printed.value, intervals.Z * (printed.deviation or printed.rounding))
    agreement: Agreement = "agrees" if theirs.low <= ours.value <= theirs.high else "worse"
    return OurFigure(ours, agreement if ours.runs else "", printed.decimals, published=theirs)


def judge_exact(value: float, published: str, slack: float) -> OurFigure:
    """Compare a calculated value with a published one. `slack` allows for rounded inputs."""
    printed = PrintedFigure.parse(published)
    theirs = _within(printed.value, printed.rounding + slack)
    agreement: Agreement = "agrees" if theirs.low <= value <= theirs.high else "differs"
    return OurFigure(_within(value, 0), agreement, printed.decimals + 1, published=theirs)
