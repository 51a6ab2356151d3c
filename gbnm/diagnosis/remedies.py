"""A remedy is the keyword arguments of `gbnm.minimize` to change."""

import math
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ..engine.box import Box
from ..engine.options import Options
from ..engine.types import Array

Remedy = dict[str, Any]

FINEST_TOL = 1e-14
_FINEST_SAME_POINT_TOL = 1e-8
_ORDINARY_WIDTH = 100  # times a variable's size
_NEEDLESSLY_FINE = 2e-5  # of the εs1 that suits the box
_LARGE_BUDGET = 20_000  # the most that the app runs


def decade(value: float) -> float:
    """The power of ten at or below `value`."""
    return float(f"1e{math.floor(math.log10(value) + 1e-9)}") if value > 0 else 0.0


def larger_budget(max_evals: int, dimension: int, times: int = 4) -> int:
    """At least enough for a few searches, whose cost grows as n²."""
    wanted = max(times * max_evals, 100 * dimension * (dimension + 1))
    return min(wanted, _LARGE_BUDGET) if 2 * max_evals <= _LARGE_BUDGET else wanted


def suitable_small_tol(box: Box, x: Array) -> float:
    """The default, unless the box is far wider than `x` is large: then four digits of `x`."""
    share = float(box.scale(np.maximum(abs(x), 1)).min(initial=1))
    if share * _ORDINARY_WIDTH >= 1:
        return Options.small_tol
    return max(decade(1e-4 * share), FINEST_TOL)


def sound_tolerances(options: Options, box: Box, x: Array) -> Options:
    """None so loose that a search near `x` stops short, nor so tight that it never stops."""
    suitable = suitable_small_tol(box, x)
    small_tol = min(options.small_tol, suitable)
    if options.explore_tol:  # only the best search is polished, so εs1 may be fine
        small_tol = small_tol or min(suitable, Options.tuned().small_tol)
    elif small_tol <= _NEEDLESSLY_FINE * suitable:
        small_tol = suitable
    same_point_tol = options.same_point_tol
    if suitable < Options.small_tol:
        same_point_tol = min(same_point_tol, max(decade(1000 * suitable), _FINEST_SAME_POINT_TOL))
    usual = Options.tuned() if options.model_steps else Options()
    return replace(
        options,
        small_tol=small_tol,
        same_point_tol=same_point_tol,
        flat_tol=min(options.flat_tol, Options.flat_tol),
        edge_ratio_tol=min(options.edge_ratio_tol, usual.edge_ratio_tol),
        shape_tol=min(options.shape_tol, usual.shape_tol),
    )


def changed_options(options: Options, base: Options) -> dict[str, Any]:
    return {name: value for name, value in asdict(options).items() if value != getattr(base, name)}


def made_tuned(options: Options) -> Options:
    """The tuned preset, with whatever else the caller has chosen. It needs no λ."""
    preset = changed_options(Options.tuned(), Options())
    if options.feasibility_tol != Options.feasibility_tol:
        del preset["feasibility_tol"]  # that is part of the problem
    return replace(options, penalties=0.0, penalty_step=Options.penalty_step, **preset)


def is_a_switch_to_tuned(new: Options, old: Options) -> bool:
    return new.model_steps and new.auto_penalty and not old.model_steps


def options_call(options: Options) -> str:
    """As changes to whichever preset is nearer."""
    presets = {"gbnm.Options": Options(), "gbnm.Options.tuned": Options.tuned()}
    calls = (f"{name}({_listed(changed_options(options, base))})" for name, base in presets.items())
    return min(calls, key=len)


def in_python(remedy: Remedy, options: Options) -> str:
    """`options` are those that the run had."""
    new: Options = remedy.get("options", options)
    if is_a_switch_to_tuned(new, options):
        parts = [f"options={options_call(new)}"]
    else:
        parts = [_listed(changed_options(new, options))]
    parts.append(_listed({name: value for name, value in remedy.items() if name != "options"}))
    return ", ".join(filter(None, parts))


def _listed(arguments: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())
