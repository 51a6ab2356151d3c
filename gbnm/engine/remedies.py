"""A remedy is the keyword arguments of `gbnm.minimize` to change."""

from dataclasses import asdict, replace
from typing import Any

from .options import Options

Remedy = dict[str, Any]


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
