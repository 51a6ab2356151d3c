"""How far an option could move before a run changes, read from that run's own tables."""

import math
from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from ..engine.kinds import FRESH_STARTS, RULES
from ..engine.restarts.decision import Facts, decide
from ..engine.search.convergence import (
    LARGEST_PUBLISHED_DIMENSION,
    LEAST_ORDINARY_VALUE,
    VALUES_FOR_A_SCALE,
)
from ..engine.types import Array, Start
from .run import RunData
from .searches import Search

# For each tolerance, the column of the steps that it limits.
COLUMNS = {
    "small_tol": "size",
    "flat_tol": "spread",
    "edge_ratio_tol": "edge_ratio",
    "shape_tol": "shape",
}
# Other values of α are tried only if that takes fewer distances than this for each evaluation.
_DISTANCES_PER_EVALUATION = 50


class Effect(NamedTuple):
    """What one tolerance does in a run."""

    ended: list[Search]  # the searches that it ended
    closest: int | None  # of the steps at which its test would change the run, the nearest to it
    threshold: float | None  # above this value its test would hold there; None if not known


def effect_of(option: str, run: RunData, searches: list[Search]) -> Effect:
    """Return which searches a tolerance ended, and the value at which it would end one sooner."""
    steps = run.tables["steps"]
    ended = [each for each in searches if _is_ended_by(option, each, run)]
    # The steps at which the test would change the run, if it held. A simplex must move first.
    is_open = steps["kind"] != "oriented_restart"
    for search in searches:
        is_open[search.last] &= _would_lead_elsewhere(option, search, run)
        is_open[search.first] = False
    is_open[-1] = False
    if option in ("edge_ratio_tol", "shape_tol"):
        is_open &= ~steps["touches_bound"]  # (9)
    needed = _tolerance_needed(option, run, searches)
    needed = np.where(is_open & np.isfinite(needed), needed, np.inf)
    closest = int(needed.argmin())
    if needed[closest] == np.inf:
        return Effect(ended, None, None)
    # Gradient steps and clouds have their own say on when a search ends.
    is_exact = not (run.options.gradient_steps or run.options.cloud_steps)
    return Effect(ended, closest, float(needed[closest]) if is_exact else None)


def _would_lead_elsewhere(option: str, search: Search, run: RunData) -> bool:
    """Whether another kind of start would follow the search, had the test held at its end."""
    ending = search.ending
    if not ending or not run.options.restarts:
        return False
    small, flat = ending.small or option == "small_tol", ending.flat or option == "flat_tol"
    began_as = cast(Start, search.kind)
    facts = Facts(began_as, small, flat, ending.known, ending.back, ending.on_bound)
    return decide(facts).next != ending.next


def _is_ended_by(option: str, search: Search, run: RunData) -> bool:
    """Whether the search ended by this tolerance's test, and neither (7) nor (8) held besides."""
    ending, steps = search.ending, run.tables["steps"]
    if not ending or RULES[ending.rule] != "converged":
        return False
    if (ending.small, ending.flat) != (option == "small_tol", option == "flat_tol"):
        return False
    return bool(steps[COLUMNS[option]][search.last] < steps[option][search.last])


def _tolerance_needed(option: str, run: RunData, searches: list[Search]) -> Array:
    """Return, for each step, the value of the option above which its test would hold."""
    measured: Array = run.tables["steps"][COLUMNS[option]]
    if option == "flat_tol":
        with np.errstate(over="ignore"):
            return measured / flat_scales(run, searches)
    if option == "shape_tol":
        dimension = np.count_nonzero(np.ptp(run.bounds, axis=1))
        return measured ** (1 / max(1, int(dimension) / LARGEST_PUBLISHED_DIMENSION))
    return measured


def flat_scales(run: RunData, searches: list[Search]) -> Array:
    """Return, for each step, the factor by which the engine scales εs2 down where f is tiny.

    The table of steps holds only the product, which says nothing if εs2 is 0.
    """
    steps, fun = run.tables["steps"], run.tables["evaluations"]["fun"]
    typical, seen = np.zeros(run.step_count), set[float]()
    for search in searches:
        if search.kind in FRESH_STARTS and len(seen) < VALUES_FOR_A_SCALE:
            values = abs(fun[steps["vertices"][search.first]]).tolist()
            seen |= {each for each in values if 0 < each < math.inf}
            typical[search.first :] = median_low(seen or [0.0])
    scale = np.maximum(typical, abs(steps["values"][:, 0]))
    return np.where((scale > 0) & (scale < LEAST_ORDINARY_VALUE), scale, 1.0)


def alphas_with_the_same_winners(run: RunData, alphas: Sequence[float]) -> list[float]:
    """Return the unbroken stretch of `alphas`, around the run's own α, that gives the same run.

    It holds the run's α alone if the answer would take long to compute.
    """
    own, candidates = run.options.alpha, run.tables["candidates"]
    stretch = np.array(sorted({*alphas, own}))
    restarts, firsts, counts = np.unique(candidates["step"], return_index=True, return_counts=True)
    remembered = run.tables["steps"]["memory"][restarts - 1]
    if counts @ remembered > _DISTANCES_PER_EVALUATION * run.max_evals:
        return [own]
    points, memory = in_unit_box(candidates["x"], run), in_unit_box(run.tables["memory"]["x"], run)
    for first, count, known in zip(firsts, counts, remembered, strict=True):
        if len(stretch) > 1 and known:
            drawn = slice(first, first + count)
            winners = _winners(points[drawn], memory[:known], stretch)
            # The count of other winners so far is level along each stretch with the same one.
            is_same = candidates["winner"][drawn][winners] | (stretch == own)
            breaks = np.cumsum(~is_same)
            stretch = stretch[is_same & (breaks == breaks[stretch == own])]
    return [float(each) for each in stretch]


def _winners(points: Array, memory: Array, alphas: Array) -> NDArray[np.intp]:
    """Return, for each α in rising order, which of the points has the lowest p of (1)."""
    squared = np.vecdot(points, points) - 2 * memory @ points.T + np.vecdot(memory, memory)[:, None]
    nearest = squared.min(axis=0)
    # p is between one and all of the memory's times its nearest term, so most points cannot win.
    rivals = np.flatnonzero(nearest >= nearest.max() - 2 * alphas[-1] * math.log(len(memory)))
    widths = 2 * alphas[:, None]
    exponents = (nearest[rivals] - squared[:, rivals])[:, None] / widths
    log_p = np.log(np.exp(np.maximum(exponents, -60)).sum(axis=0)) - nearest[rivals] / widths
    winners: NDArray[np.intp] = rivals[log_p.argmin(axis=1)]
    return winners


def in_unit_box(points: Array, run: RunData) -> Array:
    """Return the points as shares of the box, without the variables that are fixed."""
    low, width = run.bounds[:, 0], np.ptp(run.bounds, axis=1)
    shares: Array = (points - low)[..., width > 0] / width[width > 0]
    return shares
