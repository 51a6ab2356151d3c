"""The constraints and the bounds."""

import numpy as np

from ..formatting import number
from .finding import Finding
from .measurements import Survey

_LATE = 0.75  # of the evaluations
_RISE = 0.05  # of λ
_ON_BOUND = 1e-9  # of the box
_MOST_NAMED = 3


def rising_penalty(survey: Survey) -> Finding | None:
    """(12) raises λ only while infeasible points take the lead."""
    penalties = survey.steps["penalties"]
    if survey.options.auto_penalty or not penalties.size:
        return None
    late = int(survey.steps["nfev"].searchsorted(_LATE * len(survey.values)))
    before, after = penalties[late], penalties[-1]
    rises = np.nan_to_num((after - before) / after)
    worst = int(rises.argmax())
    if rises[worst] < _RISE:
        return None
    name = survey.run.constraint_names[worst]
    cause = (
        f"λ of {name} was still rising. It went from {number(before[worst])} to "
        f"{number(after[worst])} in the last quarter of the run, so points that violate {name} "
        "were still taking the lead."
    )
    step = late + int((penalties[late:, worst] > before[worst]).argmax())
    remedy = survey.account.tuned_run()
    return survey.finding("rising_penalty", cause, step, not survey.is_repeated, remedy)


def pressed_bound(survey: Survey) -> Finding | None:
    """Only its user knows whether a bound is real, so this is never serious."""
    account, x = survey.account, survey.best.x
    box = account.box
    if not survey.leader or survey.leader.doubt == "level" or not account.is_feasible(survey.best):
        return None
    slack = _ON_BOUND * np.minimum(box.width, np.maximum(abs(x), 1))
    is_low, is_high = x - box.low <= slack, box.high - x <= slack
    beyond = survey.run.tables["evaluations"]["unprojected"]
    pushes = ((beyond < box.low) & is_low) | ((beyond > box.high) & is_high)
    axes = np.flatnonzero(pushes.any(axis=0) & (box.width > 0)).tolist()
    if not axes:
        return None
    names = survey.run.labels.variables
    places = [
        f"{names[i]} is at its {'lower' if is_low[i] else 'upper'} bound, {number(x[i], 6)}"
        for i in axes[:_MOST_NAMED]
    ]
    places += [f"{len(axes)} variables in all are at one"] * (len(axes) > _MOST_NAMED)
    cause = (
        f"The best point is pressed against a bound. There, {'; '.join(places)}. "
        f"Trial points that went beyond and were pulled back: {pushes.any(axis=1).sum():,}."
    )
    bounds = survey.run.bounds.copy()
    for i in axes:
        side = int(is_high[i])
        bounds[i, side] = _moved(bounds[i, side], box.width[i] if side else -box.width[i])
    is_wider = (bounds != survey.run.bounds).any() and abs(bounds).max() < 1e300
    remedy = {"bounds": [tuple(pair) for pair in bounds.tolist()]} if is_wider else {}
    hint = "If the bound is a real limit, this is the answer. If not, better points may lie beyond."
    return survey.finding("bound", cause, survey.best_step, False, remedy, hint)


def _moved(bound: float, shift: float) -> float:
    """Never across 0, where a length or a rate stops making sense."""
    moved = bound + shift
    return float(f"{moved:.12g}") if moved * bound > 0 else bound / 10
