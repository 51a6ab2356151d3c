"""Checks on whether the budget was too small for the landscape, or more than it needed."""

from collections import Counter

import numpy as np

from ...runs.searches import spent_on_known_optima
from .. import remedies
from ..finding import Finding
from ..measurements import Measurements

# An unfinished search is clearly better if it gained this many times the tolerance on values.
_CLEAR_GAIN = 10
# From this many finished chains on, their ends say something about the landscape.
_ENOUGH_CHAINS = 5
# Optima are still arriving if one more search has at least this chance of ending somewhere new.
_LIKELY_NEW = 0.6
# Optima differ widely if their median is above the best by this share of the scale of the values.
_WIDE_DIFFERENCE = 0.2
# A lone search is not trusted with fewer evaluations than this for each variable.
_SCANT_BUDGET = 80
# The budget was more than enough if this share of it led back to known optima.
_MOSTLY_KNOWN = 0.8
# The `abandon_tol` to suggest, as a share of the box.
_ABANDON_TOL = 0.02


def cut_short(measured: Measurements) -> Finding | None:
    """Does the answer come from a search that was still under way, in a basin of its own?"""
    optimum, chains, best = measured.best_optimum, measured.chains, measured.best
    if not optimum or not chains or measured.best_step <= chains[-1].last:
        return None
    gain = optimum.point.f - best.f
    distance = measured.summary.box.distance(optimum.point.x, best.x)
    if gain <= _CLEAR_GAIN * measured.value_tol or distance <= measured.options.same_point_tol:
        return None
    return measured.finding(
        "cut_short",
        step=measured.best_step,
        serious=True,
        remedy=remedies.further_progress(measured.summary),
        value=measured.signed(best.f),
        converged_value=measured.signed(optimum.point.f),
    )


def new_optima(measured: Measurements) -> Finding | None:
    """Would more searches probably find more optima?

    The share of searches that ended where no other did estimates the chance that the next will.
    """
    chains = [chain for chain in measured.chains if chain.optimum is not None]
    visits = Counter(chain.optimum for chain in chains)
    lone = sum(count == 1 for count in visits.values())
    if len(chains) < _ENOUGH_CHAINS or lone < _LIKELY_NEW * len(chains):
        return None
    latest = max((chain.last for chain in chains if chain.new), default=chains[-1].last)
    median = float(np.median([chain.value for chain in chains]))
    # Mirror images have the same value, so only a return to the same place counts here.
    was_found_once = len(measured.searches_at_best) < 2 or not measured.is_repeated
    serious = was_found_once and median - measured.best.f > _WIDE_DIFFERENCE * measured.value_scale
    remedy = remedies.larger_budget(measured.summary)
    if serious:
        remedy |= remedies.tuned_preset(measured.summary) | {"max_evals": remedy["max_evals"]}
    return measured.finding(
        "new_optima",
        step=latest,
        serious=serious,
        remedy=remedy,
        lone=lone,
        finished=len(chains),
        latest_nfev=measured.steps["nfev"][latest],
        nfev=measured.nfev,
        differ_widely=serious,
        value=measured.signed(measured.best.f),
        median=measured.signed(median),
    )


def few_searches(measured: Measurements) -> Finding | None:
    """Did too few searches finish for any two of them to agree on the answer?"""
    summary, finished = measured.summary, len(measured.chains)
    if not measured.best_optimum or not measured.options.restarts:
        return None
    if measured.is_repeated or finished >= _ENOUGH_CHAINS:
        return None
    is_scant = measured.nfev < _SCANT_BUDGET * summary.box.dimension
    return measured.finding(
        "few_searches",
        step=measured.best_search_end,
        serious=finished > 1 or is_scant or summary.is_crawling,
        remedy=remedies.further_progress(summary),
        finished=finished,
        nfev=measured.nfev,
        value=measured.signed(measured.best.f),
    )


def known_optima(measured: Measurements) -> Finding | None:
    """Did most of the budget go on finding the same optima again, when it could be saved?"""
    searches, nfev = measured.searches, measured.nfev
    spent = spent_on_known_optima(searches)
    if spent < _MOSTLY_KNOWN * nfev or not measured.is_repeated:
        return None
    latest = max((search.last for search in searches if search.new), default=0)
    needed = int(measured.steps["nfev"][latest])
    remedy: remedies.Remedy
    if 3 * needed <= nfev:
        # Every optimum came in the first third. The same seed repeats the run, so twice what they
        # needed loses none of them. The budget falls at most fourfold.
        remedy = {"max_evals": max(2 * needed, nfev // 4)}
    elif not measured.options.abandon_tol:
        remedy = remedies.changing(measured.summary, abandon_tol=_ABANDON_TOL)
    else:
        return None
    repeats = [search for search in searches if search.ending and search.ending.known]
    return measured.finding(
        "known_optima",
        step=repeats[0].last,
        serious=False,
        remedy=remedy,
        repeats=len(repeats),
        spent=spent,
        nfev=nfev,
        latest_nfev=needed,
    )
