"""Checks on the constraints and the bounds."""

import numpy as np

from .. import remedies
from ..finding import Finding
from ..measurements import Measurements
from ..termination import ended_outside_constraints

# λ is still rising if, after this share of the evaluations,
_LATE = 0.75
# it gained at least this share of its final value.
_CLEAR_RISE = 0.05
# A variable is on a bound within this share of the box, or of its own size if that is less.
_ON_BOUND = 1e-9
# Beyond this, the width of a box could overflow.
_LARGEST_BOUND = 1e300


def rising_penalty(measured: Measurements) -> Finding | None:
    """Was λ still rising late in a run whose searches did keep to the constraints?

    Equation (12) raises λ only while infeasible points take the lead.
    """
    penalties, summary = measured.steps["penalties"], measured.summary
    if measured.options.auto_penalty or not penalties.size or ended_outside_constraints(summary):
        return None
    late = int(measured.spent.searchsorted(_LATE * measured.nfev))
    before, after = penalties[late], penalties[-1]
    rises = np.nan_to_num((after - before) / after)
    worst = int(rises.argmax())
    if rises[worst] < _CLEAR_RISE:
        return None
    return measured.finding(
        "rising_penalty",
        step=late + int((penalties[late:, worst] > before[worst]).argmax()),
        remedy=remedies.tuned_preset(summary),
        constraint=summary.constraint_name(worst),
        before=before[worst],
        after=after[worst],
    )


def active_bound(measured: Measurements) -> Finding | None:
    """Does a bound hold the answer back?

    Only the user knows whether a bound is a real limit, so this is never serious.
    """
    run, box, x = measured.run, measured.summary.box, measured.best.x
    if measured.best_doubt == "level":
        return None
    slack = _ON_BOUND * np.minimum(box.width, np.maximum(abs(x), 1))
    is_low, is_high = x - box.low <= slack, box.high - x <= slack
    trials = run.tables["evaluations"]["unprojected"]
    went_beyond = ((trials < box.low) & is_low) | ((trials > box.high) & is_high)
    axes = np.flatnonzero(went_beyond.any(axis=0) & (box.width > 0)).tolist()
    if not axes:
        return None
    bounds = run.bounds.copy()
    for i in axes:
        side = int(is_high[i])
        bounds[i, side] = _moved(bounds[i, side], box.width[i] if side else -box.width[i])
    limits = np.where(is_low, box.low, box.high)
    is_wider = (bounds != run.bounds).any() and abs(bounds).max() < _LARGEST_BOUND
    return measured.finding(
        "bound",
        step=measured.best_step,
        remedy={"bounds": [tuple(pair) for pair in bounds.tolist()]} if is_wider else {},
        variables=[(run.labels.variables[i], bool(is_low[i]), float(limits[i])) for i in axes],
        projected=went_beyond.any(axis=1).sum(),
    )


def _moved(bound: float, shift: float) -> float:
    """Return `bound + shift`, or a tenth of `bound` if that would reach or cross 0.

    A length or a rate stops making sense there.
    """
    moved = bound + shift
    return float(f"{moved:.12g}") if moved * bound > 0 else bound / 10
