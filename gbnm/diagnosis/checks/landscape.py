"""Checks on what the function does to a simplex: noise, plateaus, walls and lines of minima."""

from dataclasses import replace

import numpy as np

from ...runs.searches import step_of
from .. import remedies
from ..finding import Finding
from ..measurements import Measurements

# Undefined values are worth a note once they are this share of the evaluations.
_OFTEN_UNDEFINED = 0.25


def noise(measured: Measurements) -> Finding | None:
    """Did noise stop the best search, or as many as a third of those that finished?"""
    stopped, chains = measured.ended_in_doubt("noisy"), measured.chains
    if not stopped or (measured.best_doubt != "noisy" and 3 * len(stopped) < len(chains)):
        return None
    return measured.finding(
        "noisy",
        step=stopped[0].last,
        remedy=remedies.larger_simplexes(measured.summary),
        scatter=measured.noise(),
        stopped=len(stopped),
        searches=len(measured.searches),
    )


def level(measured: Measurements) -> Finding | None:
    """Did the best search, or most searches, stop where f is constant?"""
    stopped, steps = measured.ended_in_doubt("level"), measured.steps
    includes_best = measured.best_doubt == "level"
    if not includes_best and 2 * len(stopped) <= len(measured.searches):
        return None
    ends = measured.values[steps["vertices"][[search.last for search in stopped], 0]]
    height = measured.best.f if includes_best else float(np.sort(ends)[len(ends) // 2])
    equal = int((measured.known_values == height).sum())
    return measured.finding(
        "level",
        step=measured.best_search_end if includes_best else stopped[0].last,
        remedy=remedies.larger_simplexes(measured.summary) if includes_best else {},
        includes_best=includes_best,
        value=measured.signed(height),
        equal=equal,
        stopped=len(stopped),
        searches=len(measured.searches),
        **measured.known_points,
    )


def wall(measured: Measurements) -> Finding | None:
    """Did a wall get in the way: a region where f is undefined, or a jump to a failure value?"""
    is_undefined = ~np.isfinite(measured.known_values)
    extent = {"undefined": is_undefined.sum(), **measured.known_points}
    doubt = measured.best_doubt
    if doubt not in ("undefined", "jump"):
        if is_undefined.mean() < _OFTEN_UNDEFINED:
            return None
        # If only earlier points are undefined, this gives step 0, where they appear.
        first = int(step_of(measured.run, np.array(np.isfinite(measured.values).argmin())))
        return measured.finding("undefined", step=first, remedy={}, includes_best=False, **extent)
    return measured.finding(
        "jump" if doubt == "jump" else "undefined",
        step=measured.best_search_end,
        remedy=remedies.larger_simplexes(measured.summary),
        stopped=len(measured.ended_in_doubt(doubt)),
        searches=len(measured.searches),
        agreeing=measured.agreeing,
        value=measured.signed(measured.best.f),
        is_constrained=bool(measured.summary.penalties),
        **({} if doubt == "jump" else extent | {"includes_best": True}),
    )


def without_effect(measured: Measurements) -> Finding | None:
    """Is the minimum not unique? This is the remark in `result.message`, with a step to look at."""
    finding = measured.without_effect
    return replace(finding, step=measured.best_search_end) if finding else None
