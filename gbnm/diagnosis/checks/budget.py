"""Checks on whether the budget was too small for the landscape, or more than it needed."""

from collections import Counter

import numpy as np

from ...runs.searches import met_again, spent_on_known_optima
from ...runs.stops import StopCount
from .. import remedies
from ..finding import Finding
from ..measurements import Measurements

# From this many finished chains on, their ends say something about the landscape.
_ENOUGH_CHAINS = 5
# Optima are still arriving if one more search has at least this chance of ending somewhere new.
_LIKELY_NEW = 0.6
# Optima differ widely if their median is above the best by this share of the scale of the values.
_WIDE_DIFFERENCE = 0.2
# The budget was more than enough if this share of it led back to known optima.
_MOSTLY_KNOWN = 0.8
# The `abandon_tol` to suggest, as a share of the box.
_ABANDON_TOL = 0.02


def coverage(measured: Measurements) -> Finding | None:
    """Did the budget allow too few searches for this landscape, or more than it needed?"""
    if not measured.options.restarts or measured.ended_in_doubt("noisy"):
        return None  # under noise every search ends somewhere new
    return _new_optima(measured) or _few_searches(measured) or _known_optima(measured)


def _new_optima(measured: Measurements) -> Finding | None:
    """Would more searches probably find more optima?

    The share of searches that ended where no other did estimates the chance that the next will.
    A search that a loose tolerance stopped short ends somewhere new on any landscape, and one that
    ended outside the constraints found no optimum, so neither counts.
    """
    chains = [chain for chain in measured.chains if chain.optimum is not None]
    visits = Counter(chain.optimum for chain in chains)
    lone = [
        stop
        for stop in (measured.stop_at[chain.last] for chain in chains)
        if visits[stop.number] == 1
        and stop.number not in measured.earlier_optima
        and stop.feasible
        and not measured.stopped_short_by(stop.step)
    ]
    if len(chains) < _ENOUGH_CHAINS or len(lone) < _LIKELY_NEW * len(chains):
        return None
    latest = max((chain.last for chain in chains if chain.new), default=chains[-1].last)
    median = float(np.median([chain.value for chain in chains]))
    # Mirror images have the same value, so only a return to the same place counts here.
    is_lone = len(measured.searches_at_best) < 2 or measured.was_found_once
    serious = is_lone and median - measured.best.f > _WIDE_DIFFERENCE * measured.value_scale
    if measured.without_effect and not serious:
        return None  # on a line of minima, every search ends somewhere new
    summary = measured.summary
    remedy = (
        remedies.tuned_with_more_budget(summary) if serious else remedies.larger_budget(summary)
    )
    return measured.finding(
        "new_optima",
        step=latest,
        serious=serious,
        remedy=remedy,
        lone=len(lone),
        kinds=StopCount.of(lone).kinds,
        finished=len(chains),
        latest_nfev=measured.spent[latest],
        nfev=measured.nfev,
        differ_widely=serious,
        value=measured.signed(measured.best.f),
        median=measured.signed(median),
    )


def _few_searches(measured: Measurements) -> Finding | None:
    """Did too few searches finish for any two of them to agree on the answer?"""
    if measured.earlier_optima:
        return None  # the earlier run finished searches too, and nothing says how many
    # The search that saved an optimum counts, even if the test that followed it did not finish.
    summary, finished = measured.summary, max(len(measured.chains), 1)
    if not (measured.best_optimum and measured.was_found_once and finished < _ENOUGH_CHAINS):
        return None
    return measured.finding(
        "few_searches",
        step=measured.best_search_end,
        serious=summary.is_budget_scant,
        remedy=remedies.larger_budget(summary),
        finished=finished,
        nfev=measured.nfev,
        value=measured.signed(measured.best.f),
    )


def _known_optima(measured: Measurements) -> Finding | None:
    """Did most of the budget go on finding the same optima again, when it could be saved?"""
    searches, nfev = measured.searches, measured.nfev
    spent = spent_on_known_optima(searches)
    if spent < _MOSTLY_KNOWN * nfev or measured.was_found_once:
        return None
    latest = max((search.last for search in searches if search.new), default=0)
    needed = int(measured.spent[latest]) if latest else 0  # an earlier run may have found them all
    remedy: remedies.Remedy
    if 3 * needed <= nfev:
        # Every optimum came in the first third. The same seed repeats the run, so twice what they
        # needed loses none of them. The budget falls at most fourfold.
        remedy = {"max_evals": max(2 * needed, nfev // 4, 1)}
    elif not measured.options.abandon_tol:
        remedy = remedies.changing(measured.summary, abandon_tol=_ABANDON_TOL)
    else:
        return None
    repeats = [search for search in searches if search.ending and search.ending.known]
    return measured.finding(
        "known_optima",
        step=repeats[0].last,
        remedy=remedy,
        kinds=met_again(measured.run, searches).kinds,
        repeats=len(repeats),
        spent=spent,
        nfev=nfev,
        latest_nfev=needed,
    )
