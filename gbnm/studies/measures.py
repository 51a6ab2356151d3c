"""The measures of a sweep, in one table.

`Sweep.summary`, a slider's curve, Compare's charts and the sentence on an option's effect all take
their figures from `MEASURES`, so they cannot disagree. They take their words from
`measures_for`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..engine.types import Array
from ..problems.problem import Problem
from . import intervals
from .intervals import Estimate

_RELATIVE_TOLERANCE = 1e-3
_ABSOLUTE_TOLERANCE = 1e-4  # for a minimum at or near 0
_MAX_DIGITS = 10  # beyond these, differences are mostly rounding


class Runs(NamedTuple):
    """The finished runs of one combination of values. Each array has an entry for each run."""

    problem: Problem
    reference: float  # the global minimum or, if that is unknown, the sweep's lowest value
    points_saved: Array  # optima, possible optima and infeasible stops
    optima_confirmed: Array  # those of them that are feasible and confirmed
    minima_found: Array  # how many of the problem's known minima are among the saved points
    minima_found_precisely: Array
    share_on_known_optima: Array  # of the evaluations, spent on finding an optimum again
    searches: Array
    lowest: Array  # the lowest feasible f, or NaN, with a column for each of `Sweep.budgets`

    @property
    def best_so_far(self) -> Array:
        """`lowest` with the user's sign. A problem is maximised by minimising its negative."""
        return -self.lowest if self.problem.maximise else self.lowest


def value_tolerance(value: float) -> float:
    """How far above `value` another value may lie and still count as equally good."""
    return _RELATIVE_TOLERANCE * abs(value) + _ABSOLUTE_TOLERANCE


def median_best(values: Array, problem: Problem) -> Estimate:
    """The median of best values that have the user's sign. A run without one counts as worst."""
    if not problem.maximise:
        return intervals.median(values)
    value, low, high, runs = intervals.median(-values)
    return Estimate(-value, -high, -low, runs)


def _mean(values: Array, _: Problem) -> Estimate:
    return intervals.mean(values)


def _share(flags: Array, _: Problem) -> Estimate:
    return intervals.share_of(flags > 0)


class Measure(NamedTuple):
    """One figure by which the combinations of a sweep are compared."""

    name: str  # in a sentence, and in a slider's menu
    title: str  # above a chart
    of_each_run: Callable[[Runs], Array]
    average: Callable[[Array, Problem], Estimate] = _mean  # over the runs, with its 95 % interval
    is_share: bool = False  # from 0 to 1, and shown as a percentage
    applies_to: Callable[[Problem], bool] = lambda _: True
    negligible: float = 0.0  # a value that falls short of the best by no more still does well

    @property
    def unit(self) -> str:
        """What follows a figure that is shown to people."""
        return " %" if self.is_share else ""

    @property
    def scale(self) -> float:
        """The factor that turns a figure into `unit`."""
        return 100.0 if self.is_share else 1.0

    @property
    def is_mean(self) -> bool:
        """Whether the figure is the mean over the runs, as the paired test requires."""
        return self.average in (_mean, _share)

    def estimate(self, runs: Runs) -> Estimate:
        """The figure and its interval; empty if the measure does not apply to the problem."""
        if not self.applies_to(runs.problem):
            return Estimate()
        return self.average(self.of_each_run(runs), runs.problem)

    def shown(self, runs: Runs) -> Estimate:
        """The estimate in `unit`, as it is plotted."""
        value, low, high, count = self.estimate(runs)
        return Estimate(self.scale * value, self.scale * low, self.scale * high, count)


def _found_global(runs: Runs) -> Array:
    """1 for each run whose best value is as good as the reference, and 0 for the others."""
    return (runs.lowest[:, -1] <= runs.reference + value_tolerance(runs.reference)).astype(float)


def _correct_digits(runs: Runs) -> Array:
    """How many digits each run's best value shares with the reference.

    They are significant digits, or decimals if the reference is under 1. A run that found no
    feasible point has none.
    """
    error = (runs.lowest[:, -1] - runs.reference) / max(1, abs(runs.reference))
    error = np.clip(np.nan_to_num(error, nan=1), 10.0**-_MAX_DIGITS, 1)
    return -np.log10(error) + 0.0  # adding 0 turns -0 into 0


def _has_several_known_minima(problem: Problem) -> bool:
    return problem.all_minima_known and len(problem.minima) > 1


MEASURES = {
    "minima": Measure(
        "minima found",
        "Minima found, mean",
        lambda runs: runs.minima_found,
        applies_to=_has_several_known_minima,
    ),
    "precise": Measure(
        "minima found precisely",
        "Minima found precisely, mean",
        lambda runs: runs.minima_found_precisely,
        applies_to=_has_several_known_minima,
    ),
    "optima": Measure(
        "optima confirmed", "Optima confirmed, mean", lambda runs: runs.optima_confirmed
    ),
    "saved": Measure("points saved", "Points saved, mean", lambda runs: runs.points_saved),
    "digits": Measure(
        "digits of the best value", "Digits of the best value, mean", _correct_digits, negligible=1
    ),
    "global": Measure(
        "runs that find the global optimum",
        "Chance of finding the global optimum",
        _found_global,
        _share,
        is_share=True,
    ),
    "missed": Measure(
        "runs that miss a minimum",
        "Pnfm: chance of missing a minimum",
        lambda runs: (runs.minima_found < len(runs.problem.minima)).astype(float),
        _share,
        is_share=True,
        applies_to=lambda problem: problem.all_minima_known,
    ),
    "known": Measure(
        "budget spent on known points",
        "Budget spent on known points, mean",
        lambda runs: runs.share_on_known_optima,
        is_share=True,
    ),
    "searches": Measure("searches in a run", "Searches in a run, mean", lambda runs: runs.searches),
    "best": Measure(
        "best value", "Best value, median", lambda runs: runs.best_so_far[:, -1], median_best
    ),
}

# The names and titles where no minimum is known, so that the reference is only the best seen.
_WITHOUT_A_KNOWN_MINIMUM = {
    "global": ("runs that reach the best seen", "Chance of reaching the best seen"),
    "digits": ("digits shared with the best seen", "Digits shared with the best seen, mean"),
}
_WHEN_MAXIMISING = {
    "minima": ("maxima found", "Maxima found, mean"),
    "precise": ("maxima found precisely", "Maxima found precisely, mean"),
    "missed": ("runs that miss a maximum", "Pnfm: chance of missing a maximum"),
}


def measures_for(problem: Problem) -> dict[str, Measure]:
    """Return `MEASURES`, in words that are true of the problem."""
    words = {} if problem.minima else _WITHOUT_A_KNOWN_MINIMUM
    words = words | (_WHEN_MAXIMISING if problem.maximise else {})
    return MEASURES | {
        key: MEASURES[key]._replace(name=name, title=title) for key, (name, title) in words.items()
    }
