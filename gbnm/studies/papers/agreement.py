"""Our figure beside a published one: does it agree, or is it better or worse?

"Agrees" means that the 95 % interval of the difference, counting the scatter of both sets of runs
and the rounding of the printed figure, includes zero.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from ...engine.types import Array, Flags
from .. import intervals
from ..intervals import Estimate
from .panels import Place

Verdict = Literal["agrees", "better", "worse", "differs", ""]
LOWER, NEITHER, HIGHER = -1, 0, 1  # which way is better


class Figure(NamedTuple):
    estimate: Estimate = Estimate()
    verdict: Verdict = ""
    decimals: int = 3
    deviation: float | None = None
    theirs: Estimate = Estimate()  # the published figure, with its scatter and its rounding

    @property
    def text(self) -> str:
        if not self.estimate.runs:
            return ""
        spread = "" if self.deviation is None else f" ± {self.deviation:.{self.decimals}f}"
        return f"{self.estimate.value:.{self.decimals}f}{spread}"

    @property
    def interval(self) -> str:
        _, low, high, runs = self.estimate
        return f"{low:.{self.decimals}f} to {high:.{self.decimals}f}" if runs > 1 else ""


class Row(NamedTuple):
    quantity: str
    method: str
    published: str
    ours: Figure
    tuned: Figure = Figure()
    place: Place = Place()


class Printed(NamedTuple):
    value: float
    deviation: float | None
    decimals: int

    @classmethod
    def parse(cls, text: str) -> "Printed":
        value, _, deviation = text.partition("±")
        return cls(
            float(value), float(deviation) if deviation else None, len(value.partition(".")[2])
        )

    @property
    def rounding(self) -> float:
        return 0.5 * 10.0**-self.decimals


def _verdict(ours: Estimate, theirs: Estimate, rounding: float, better: int) -> Verdict:
    """Newcombe's way of combining two intervals, which need not be symmetric."""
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
    half = intervals.Z * deviation / math.sqrt(runs)
    return Estimate(value, value - half, value + half, runs)


def _widened(estimate: Estimate, margin: float) -> Estimate:
    return estimate._replace(low=estimate.low - margin, high=estimate.high + margin)


def _within(value: float, margin: float) -> Estimate:
    return Estimate(value, value - margin, value + margin, 1)


def _deviation(values: Array) -> float:
    finite = values[np.isfinite(values)]
    return float(finite.std(ddof=1)) if len(finite) > 1 else 0.0


def judge_mean(values: Array, published: str, better: int, published_runs: int = 100) -> Figure:
    """Where the paper gives no scatter, it is taken to be like ours."""
    printed, ours, deviation = Printed.parse(published), intervals.mean(values), _deviation(values)
    scatter = deviation if printed.deviation is None else printed.deviation
    theirs = _around(printed.value, scatter, published_runs)
    verdict = _verdict(ours, theirs, printed.rounding, better)
    return Figure(ours, verdict, printed.decimals, deviation, _widened(theirs, printed.rounding))


def judge_share(flags: Flags, published: float, better: int, published_runs: int = 100) -> Figure:
    ours, theirs = (
        intervals.share_of(flags),
        intervals.share(published * published_runs, published_runs),
    )
    decimals = 3 if published_runs > 100 else 2
    return Figure(ours, _verdict(ours, theirs, 0, better), decimals, theirs=theirs)


def judge_closeness(values: Array, published: str, target: float) -> Figure:
    """By mean squared distance from `target`: a mean near 45° says little if runs scatter."""
    printed = Printed.parse(published)
    squared = (printed.value - target) ** 2 + (printed.deviation or 0) ** 2
    theirs = _around(squared, math.sqrt(2) * squared, 100)  # as for normal scatter
    rounding = 2 * math.sqrt(squared) * printed.rounding
    verdict = _verdict(intervals.mean((values - target) ** 2), theirs, rounding, LOWER)
    return judge_mean(values, published, NEITHER)._replace(verdict=verdict)


def judge_limit(values: Array, published: str) -> Figure:
    """For a figure that every run should converge to. By the median, since one run that
    overshoots would widen a mean's interval until it agreed with anything."""
    printed, ours = Printed.parse(published), intervals.median(values)
    theirs = _within(printed.value, intervals.Z * (printed.deviation or printed.rounding))
    verdict: Verdict = "agrees" if theirs.low <= ours.value <= theirs.high else "worse"
    return Figure(ours, verdict if ours.runs else "", printed.decimals, theirs=theirs)


def judge_exact(value: float, published: str, slack: float) -> Figure:
    """A calculation without chance; `slack` allows for rounded inputs."""
    printed = Printed.parse(published)
    theirs = _within(printed.value, printed.rounding + slack)
    verdict: Verdict = "agrees" if theirs.low <= value <= theirs.high else "differs"
    return Figure(_within(value, 0), verdict, printed.decimals + 1, theirs=theirs)
