"""Checks on whether the tolerances ended searches too soon, or too late."""

from dataclasses import replace

import numpy as np

from ...engine.options import Options
from .. import remedies, termination
from ..finding import Finding
from ..measurements import Measurements

# The box is too wide once εs1 is this many times the one that suits it.
_FAR_TOO_COARSE = 2000
# Polishing is worth a note once it takes this share of the evaluations.
_MUCH_POLISHING = 0.3
# Degeneracy is a pattern once it has ended this many searches, and at least half of all.
_OFTEN_DEGENERATE = 3


def early_stop(measured: Measurements) -> Finding | None:
    """Did εs1 or εs2 stop the best search, or most searches, while there was still far to go?"""
    wide = termination.doubted_as_too_wide(measured.summary) or _wide_without_doubt(measured)
    return replace(wide, step=measured.best_search_end) if wide else _loose(measured)


def _wide_without_doubt(measured: Measurements) -> Finding | None:
    """Is the box too wide although the engine raised no doubt, as when searches end degenerate?"""
    is_box_at_fault = measured.options.small_tol <= Options.small_tol
    if measured.coarseness < _FAR_TOO_COARSE or not is_box_at_fault:
        return None
    return termination.too_wide(measured.summary, measured.best)


def _loose(measured: Measurements) -> Finding | None:
    """Did a tolerance above its default stop the best search short, or half of the searches?"""
    short = [chain.last for chain in measured.chains if measured.stopped_short_by(chain.last)]
    best = measured.best_search
    is_best = bool(best and measured.stopped_short_by(best.last))
    if not is_best and (not short or 2 * len(short) < len(measured.chains)):
        return None
    step = measured.best_search_end if is_best else short[0]
    option = measured.stopped_short_by(step)
    assert option
    return measured.finding(
        "loose",
        step=step,
        remedy=remedies.further_progress(measured.summary),
        option=option,
        tolerance=getattr(measured.options, option),
        is_best=is_best,
        stopped=len(short),
        finished=len(measured.chains),
        size=measured.steps["size"][step],
        spread=measured.steps["spread"][step],
        value=measured.signed(measured.values[measured.steps["vertices"][step, 0]]),
    )


def polishing(measured: Measurements) -> Finding | None:
    """Did a needlessly fine εs1 take budget that other searches could have used?"""
    summary, options, steps = measured.summary, measured.options, measured.steps
    sound = remedies.sound_tolerances(options, summary.box, measured.best.x)
    if sound.small_tol <= options.small_tol or not options.restarts:
        return None
    suitable = remedies.suitable_small_tol(summary.box, measured.best.x)
    is_polishing = steps["size"] < suitable
    spent = int(np.diff(measured.spent, prepend=0)[is_polishing].sum())
    if spent < _MUCH_POLISHING * measured.nfev:
        return None
    serious = measured.was_found_once  # even a star may then be on a poor local minimum
    return measured.finding(
        "polishing",
        step=int(is_polishing.argmax()),
        serious=serious,
        remedy=remedies.larger_budget(summary)
        if serious
        else remedies.with_options(summary, sound),
        small_tol=options.small_tol,
        suitable=suitable,
        spent=spent,
        nfev=measured.nfev,
        finished=len(measured.chains),
    )


def degeneracy(measured: Measurements) -> Finding | None:
    """Did the searches end because their simplexes had grown too thin?"""
    return _degenerate_often(measured) or _degenerate_only_search(measured)


def _degenerate_often(measured: Measurements) -> Finding | None:
    """Did εs3 or εs4 end half of the searches or more?"""
    summary, options = measured.summary, measured.options
    ended = [search for search in measured.searches if search.ending]
    thin = [search for search in ended if search.ending and search.ending.cause == "degenerate"]
    if len(thin) < _OFTEN_DEGENERATE or 2 * len(thin) < len(ended):
        return None
    return measured.finding(
        "degenerate",
        step=thin[0].last,
        remedy=remedies.further_progress(summary, edge_ratio_tol=0.0, shape_tol=0.0),
        is_only_search=False,
        degenerate=len(thin),
        ended=len(ended),
        spent=sum(search.cost for search in thin),
        edge_ratio_tol=options.edge_ratio_tol,
        shape_tol=options.shape_tol,
    )


def _degenerate_only_search(measured: Measurements) -> Finding | None:
    """With restarts off, did the simplex collapse, as McKinnon's does, with nothing to test it?"""
    steps, last = measured.steps, measured.last_step
    shape, shape_tol = steps["shape"][last], steps["shape_tol"][last]
    is_thin = shape < shape_tol and not steps["touches_bound"][last]
    if measured.summary.termination != "converged" or not is_thin:
        return None
    return measured.finding(
        "degenerate",
        step=last,
        remedy=remedies.larger_budget(measured.summary, restarts=True),
        is_only_search=True,
        shape=shape,
        shape_tol=shape_tol,
        value=measured.signed(measured.best.f),
    )
