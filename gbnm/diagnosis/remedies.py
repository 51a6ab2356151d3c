"""Remedies: the keyword arguments of `gbnm.minimize` to change for a better run."""

import math
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ..engine.options import Options
from ..engine.space.box import Box
from ..engine.types import Array
from .summary import RunSummary

Remedy = dict[str, Any]

# A remedy never asks for a finer εs1 or same-point tolerance than these, which rounding allows.
_FINEST_SMALL_TOL = 1e-14
_FINEST_SAME_POINT_TOL = 1e-8
# The default εs1 suits a box that is up to this many times as wide as its variables are large.
_ORDINARY_WIDTH = 100
# In a wider box, εs1 should resolve this share of a variable's size, which is four digits.
_RESOLUTION = 1e-4
# In such a box, points count as the same within this many times εs1.
_SAME_POINT_IN_SMALL_TOLS = 1000
# An εs1 below this share of the one that suits the box only wastes evaluations.
_NEEDLESSLY_FINE = 2e-5
# A search in too wide a box is run again with an εs1 this many times finer.
_REFINEMENT = 1000
# A larger budget is this many times the old one. In too wide a box each search has further to go.
_BUDGET_FACTOR = 4
_WIDE_BOX_BUDGET_FACTOR = 10
# A few searches cost about this many evaluations times n (n + 1).
_COST_OF_A_FEW_SEARCHES = 100
# The most that the app runs. A remedy stays within it, as long as that doubles the budget.
_LARGEST_APP_BUDGET = 20_000
# A switch to the tuned preset comes with at least this many evaluations for each variable.
_TUNED_BUDGET = 300
# First simplexes of these shares of the box see past noise, steps and undefined regions.
_LARGE_MIN_START_SIZE = 0.2
_LARGE_MAX_START_SIZE = 0.5


def with_options(summary: RunSummary, options: Options, max_evals: int = 0) -> Remedy:
    """Return the remedy that sets these options and raises the budget, where the run differs."""
    remedy: Remedy = {"options": options} if options != summary.options else {}
    return remedy | ({"max_evals": max_evals} if max_evals > summary.max_evals else {})


def changing(summary: RunSummary, **changes: Any) -> Remedy:
    """Return the remedy that changes only the named options."""
    return with_options(summary, replace(summary.options, **changes))


def larger_budget(summary: RunSummary, **changes: Any) -> Remedy:
    """Raise the budget, reset any tolerance that would waste it, and change the named options."""
    options = replace(sound_tolerances(summary.options, summary.box, summary.best.x), **changes)
    return with_options(summary, options, _raised_budget(summary, _BUDGET_FACTOR))


def further_progress(summary: RunSummary, **changes: Any) -> Remedy:
    """Help searches that stopped short, by raising the budget and changing the named options.

    Where neither a scant budget nor a tolerance is to blame, the papers' method has had a fair try,
    so the remedy is the tuned preset too. So it is wherever that method crawls along a constraint.
    """
    options = sound_tolerances(summary.options, summary.box, summary.best.x)
    had_fair_try = options == summary.options and options.restarts and not summary.is_budget_scant
    if summary.is_crawling or (had_fair_try and not _is_tuned(options)):
        return tuned_with_more_budget(summary)
    return larger_budget(summary, **changes)


def for_a_wide_box(summary: RunSummary) -> Remedy:
    """Make εs1 finer. If the box is at fault, and not a loose εs1, raise the budget further."""
    sound = sound_tolerances(summary.options, summary.box, summary.best.x)
    finer = max(_power_of_ten_below(summary.options.small_tol / _REFINEMENT), _FINEST_SMALL_TOL)
    remedy = further_progress(summary, small_tol=min(sound.small_tol, finer), restarts=True)
    if summary.options.small_tol <= Options.small_tol and not summary.is_crawling:
        remedy["max_evals"] = _raised_budget(summary, _WIDE_BOX_BUDGET_FACTOR)
    return remedy


def larger_simplexes(summary: RunSummary) -> Remedy:
    """Start each search with a large simplex, and raise the budget."""
    return larger_budget(
        summary,
        min_start_size=max(summary.options.min_start_size, _LARGE_MIN_START_SIZE),
        max_start_size=max(summary.options.max_start_size, _LARGE_MAX_START_SIZE),
        restarts=True,
    )


def tuned_preset(summary: RunSummary) -> Remedy:
    """Switch to the tuned preset or, if that is what ran, raise its budget."""
    if _is_tuned(summary.options):
        return larger_budget(summary)
    options = sound_tolerances(made_tuned(summary.options), summary.box, summary.best.x)
    return with_options(summary, options, _TUNED_BUDGET * summary.box.dimension)


def tuned_with_more_budget(summary: RunSummary) -> Remedy:
    """Switch to the tuned preset, unless that is what ran, and raise the budget."""
    return tuned_preset(summary) | {"max_evals": _raised_budget(summary, _BUDGET_FACTOR)}


def suitable_small_tol(box: Box, x: Array) -> float:
    """Return the εs1 that suits a search near `x`: the default, unless the box is very wide."""
    share = float(box.scale(np.maximum(abs(x), 1)).min(initial=1))
    if share * _ORDINARY_WIDTH >= 1:
        return Options.small_tol
    return max(_power_of_ten_below(_RESOLUTION * share), _FINEST_SMALL_TOL)


def sound_tolerances(options: Options, box: Box, x: Array) -> Options:
    """Return `options` with tolerances at which a search near `x` neither stops short nor drags."""
    suitable = suitable_small_tol(box, x)
    small_tol = min(options.small_tol, suitable)
    if options.explore_tol:  # only the best search is polished, so a fine εs1 costs little
        small_tol = small_tol or min(suitable, Options.tuned().small_tol)
    elif small_tol <= _NEEDLESSLY_FINE * suitable:
        small_tol = suitable
    same_point_tol = options.same_point_tol
    if suitable < Options.small_tol:
        matching = _power_of_ten_below(_SAME_POINT_IN_SMALL_TOLS * suitable)
        same_point_tol = min(same_point_tol, max(matching, _FINEST_SAME_POINT_TOL))
    preset = Options.tuned() if options.model_steps else Options()
    return replace(
        options,
        small_tol=small_tol,
        same_point_tol=same_point_tol,
        flat_tol=min(options.flat_tol, Options.flat_tol),
        edge_ratio_tol=min(options.edge_ratio_tol, preset.edge_ratio_tol),
        shape_tol=min(options.shape_tol, preset.shape_tol),
    )


def changed_options(options: Options, base: Options) -> dict[str, Any]:
    """Return the fields of `options` that differ from those of `base`."""
    return {name: value for name, value in asdict(options).items() if value != getattr(base, name)}


def made_tuned(options: Options) -> Options:
    """Return the tuned preset, with the caller's other choices kept. It needs no starting λ."""
    preset = changed_options(Options.tuned(), Options())
    if options.feasibility_tol != Options.feasibility_tol:
        del preset["feasibility_tol"]  # what counts as feasible is part of the caller's problem
    return replace(options, penalties=0.0, penalty_step=Options.penalty_step, **preset)


def is_a_switch_to_tuned(new: Options, old: Options) -> bool:
    """Whether going from `old` to `new` is best described as taking up the tuned preset."""
    return _is_tuned(new) and not old.model_steps


def _is_tuned(options: Options) -> bool:
    return options.model_steps and options.auto_penalty


def _raised_budget(summary: RunSummary, factor: int) -> int:
    """Return `factor` times the run's budget, and at least enough for a few searches."""
    n, budget = summary.box.dimension, summary.max_evals
    wanted = max(factor * budget, _COST_OF_A_FEW_SEARCHES * n * (n + 1))
    return min(wanted, _LARGEST_APP_BUDGET) if 2 * budget <= _LARGEST_APP_BUDGET else wanted


def _power_of_ten_below(value: float) -> float:
    """Return the power of ten at or below `value`, forgiving a rounding error; 0 for 0."""
    return float(f"1e{math.floor(math.log10(value) + 1e-9)}") if value > 0 else 0.0
