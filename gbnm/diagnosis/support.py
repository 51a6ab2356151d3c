"""Whether anything in a run supports its answer, which decides how serious the findings are.

A star supports the answer. Failing that, the evidence that earns a star is weighed again, more
leniently: only the answer's value must be right, and every search counts, finished or not.
"""

import numpy as np

from ..engine.optima import same_point_tol
from ..engine.optimality.evidence import LONGEST_TRAIL
from ..engine.optimality.local_fit import NEARBY, estimate_minimum
from ..engine.optimality.precision import Precision
from ..engine.space.point import Point
from ..engine.types import Array
from ..runs.searches import Search
from .measurements import Measurements
from .summary import point_of, points_of

# A star or a model counts within this many times the tolerance on values: three digits of f.
_THREE_DIGITS = 10
# A model is fitted at the ends of this many searches at most.
_MOST_FITS = 4
# Under noise, this many searches must have ended within this many standard deviations.
_NOISY_SEARCHES = 3
_NOISE_BAND = 4


def is_supported(measured: Measurements) -> bool:
    """Whether the run shows its answer to be a local minimum, or as near one as noise allows."""
    if measured.best_doubt == "level":
        return _is_a_floor(measured)
    if measured.best_doubt == "noisy" and _is_within_the_noise(measured):
        return True
    return (
        _has_star(measured)
        or _is_zero(measured)
        or _searches_agree(measured)
        or _model_agrees(measured)
    )


def _is_close(measured: Measurements, value: float) -> bool:
    """Whether `value` is the answer's, to three digits."""
    return abs(value - measured.best.f) <= _THREE_DIGITS * measured.value_tol


def _has_star(measured: Measurements) -> bool:
    """Whether a confirmed optimum is near the answer, and has its value."""
    box, x = measured.summary.box, measured.best.x
    return any(
        each.confirmed and _is_close(measured, each.fun) and box.distance(each.x, x) <= NEARBY
        for each in measured.run.result.optima
    )


def _is_zero(measured: Measurements) -> bool:
    """Whether f fell almost to 0 and never below, as a sum of squares does at an exact solution.

    Exactly 0 does not count. That is more often the value at a special point, such as the origin.
    """
    return bool(np.nanmin(measured.known_values) > 0 and measured.best.f <= measured.value_tol)


def _searches_agree(measured: Measurements) -> bool:
    """Whether searches from two starts reached the answer's value, clear of the bounds.

    Two searches that stall on one crease can share three digits, so these must share four.
    """
    if not _is_clear_of_bounds(measured, measured.best.x) or measured.best_doubt == "slope":
        return False
    gaps = [abs(measured.final_value(search) - measured.best.f) for search in measured.tries]
    return sum(gap <= measured.value_tol for gap in gaps) > 1


def _is_clear_of_bounds(measured: Measurements, x: Array) -> bool:
    precision = Precision(measured.summary.box, same_point_tol(measured.options), 1.0)
    return precision.is_clear_of_bounds(x)


def _end_of(measured: Measurements, search: Search) -> Point:
    return point_of(measured.run, int(measured.steps["vertices"][search.last, 0]))


def _model_agrees(measured: Measurements) -> bool:
    """Whether a quadratic fitted at the end of a search has its minimum at the answer's value."""
    close = [each for each in measured.searches if _is_close(measured, measured.final_value(each))]
    lowest = sorted(close, key=measured.final_value)[:_MOST_FITS]
    return any(_ends_near_a_minimum(measured, search) for search in lowest)


def _ends_near_a_minimum(measured: Measurements, search: Search) -> bool:
    run, stop = measured.run, int(measured.steps["nfev"][search.last])
    trail = points_of(run, max(0, stop - LONGEST_TRAIL), stop)
    estimate = estimate_minimum(_end_of(measured, search), trail, measured.summary.box)
    return bool(estimate and _is_close(measured, measured.best.f - estimate.gain))


def _is_a_floor(measured: Measurements) -> bool:
    """Whether level ground is a minimum: two searches came down to it, clear of the bounds, and
    most evaluations were not on it.
    """
    height, starts = measured.best.f, measured.steps["values"][:, 0]
    came_down = sum(
        starts[search.first] > height + measured.value_tol
        and measured.final_value(search) == height
        and _is_clear_of_bounds(measured, _end_of(measured, search).x)
        for search in measured.searches
    )
    return bool(came_down > 1 and np.mean(measured.known_values == height) < 0.5)


def _is_within_the_noise(measured: Measurements) -> bool:
    limit = measured.best.f + _NOISE_BAND * measured.noise()
    return sum(chain.value <= limit for chain in measured.chains) >= _NOISY_SEARCHES
