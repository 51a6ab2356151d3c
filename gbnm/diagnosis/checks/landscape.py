"""Checks on what the function does to a simplex: noise, plateaus and walls."""

from typing import Any, Literal

import numpy as np

from ...runs.searches import Search, step_of
from .. import remedies
from ..finding import Finding
from ..measurements import Measurements

# Under noise, searches did equally well if they ended within this many standard deviations.
_NOISE_BAND = 4
# The noise is measured over a search's last evaluations: this many for each vertex.
_NOISE_SAMPLES = 5
# Along a wall, searches did equally well within this many times the tolerance on values.
_WALL_BAND = 10
# Undefined values are worth a note once they are this share of the evaluations.
_OFTEN_UNDEFINED = 0.25


def noise(measured: Measurements) -> Finding | None:
    """Did noise stop the best search, or as many as a third of those that finished?"""
    stopped, chains = _ended_in_doubt(measured, "noisy"), measured.chains
    if not stopped or (measured.best_doubt != "noisy" and 3 * len(stopped) < len(chains)):
        return None
    scatter = float(np.median([_scatter(measured, search) for search in stopped]))
    equally_low = sum(chain.value <= measured.best.f + _NOISE_BAND * scatter for chain in chains)
    is_settled = equally_low > 2 or measured.is_repeated
    return measured.finding(
        "noisy",
        step=stopped[0].last,
        serious=not is_settled,
        remedy=remedies.larger_simplexes(measured.summary),
        scatter=scatter,
        stopped=len(stopped),
        searches=len(measured.searches),
        is_settled=is_settled,
    )


def level(measured: Measurements) -> Finding | None:
    """Did the best search, or most searches, stop where f is constant?"""
    stopped, steps = _ended_in_doubt(measured, "level"), measured.steps
    includes_best = measured.best_doubt == "level"
    if not includes_best and 2 * len(stopped) <= len(measured.searches):
        return None
    ends = measured.values[steps["vertices"][[search.last for search in stopped], 0]]
    height = measured.best.f if includes_best else float(np.sort(ends)[len(ends) // 2])
    equal = int((measured.values == height).sum())
    # A floor that several searches came down to is a minimum like any other.
    came_down = sum(
        steps["values"][search.first, 0] > height + measured.value_tol
        for search, end in zip(stopped, ends, strict=True)
        if end == height
    )
    is_floor = came_down > 1 and 2 * equal < measured.nfev
    return measured.finding(
        "level",
        step=measured.best_search_end if includes_best else stopped[0].last,
        serious=includes_best and not is_floor,
        remedy=remedies.larger_simplexes(measured.summary),
        includes_best=includes_best,
        value=measured.signed(height),
        equal=equal,
        nfev=measured.nfev,
        stopped=len(stopped),
        searches=len(measured.searches),
    )


def wall(measured: Measurements) -> Finding | None:
    """Did a wall get in the way: a region where f is undefined, or a jump to a failure value?"""
    undefined = np.flatnonzero(~np.isfinite(measured.values))
    extent = {"undefined": len(undefined), "nfev": measured.nfev}
    if measured.best_doubt == "jump":
        return _best_against_wall(measured, "jump")
    if measured.best_doubt == "undefined":
        return _best_against_wall(measured, "undefined", includes_best=True, **extent)
    if len(undefined) < _OFTEN_UNDEFINED * measured.nfev:
        return None
    first = step_of(measured.run, undefined)[0]
    return measured.finding(
        "undefined", step=first, serious=False, remedy={}, includes_best=False, **extent
    )


def _best_against_wall(
    measured: Measurements, doubt: Literal["undefined", "jump"], **evidence: Any
) -> Finding:
    """Report the wall at the best optimum. It is serious if the searches disagree."""
    stopped = _ended_in_doubt(measured, doubt)
    limit = measured.best.f + _WALL_BAND * measured.value_tol
    equally_low = sum(measured.final_value(search) <= limit for search in stopped)
    return measured.finding(
        doubt,
        step=measured.best_search_end,
        serious=not measured.is_repeated and equally_low < 2 and len(measured.chains) > 1,
        remedy=remedies.larger_simplexes(measured.summary),
        stopped=len(stopped),
        searches=len(measured.searches),
        agreeing=measured.agreeing,
        value=measured.signed(measured.best.f),
        **evidence,
    )


def _ended_in_doubt(measured: Measurements, doubt: str) -> list[Search]:
    return [each for each in measured.searches if each.ending and each.ending.doubt == doubt]


def _scatter(measured: Measurements, search: Search) -> float:
    """Return the standard deviation of f at the end of a search, when its simplex was tiny."""
    stop = int(measured.steps["nfev"][search.last])
    count = min(search.cost, _NOISE_SAMPLES * measured.steps["vertices"].shape[1])
    values = measured.values[stop - count : stop]
    values = values[np.isfinite(values)]
    return float(values.std()) if len(values) else 0.0
