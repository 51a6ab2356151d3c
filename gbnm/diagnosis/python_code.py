"""Options and remedies, written as the Python that a user would type."""

from typing import Any

from ..engine.options import Options
from .remedies import Remedy, changed_options, is_a_switch_to_tuned


def options_code(options: Options) -> str:
    """Return the shortest call that makes `options`, starting from either preset."""
    presets = {"gbnm.Options": Options(), "gbnm.Options.tuned": Options.tuned()}
    calls = (
        f"{name}({keywords(changed_options(options, preset))})" for name, preset in presets.items()
    )
    return min(calls, key=len)


def remedy_code(remedy: Remedy, options: Options) -> str:
    """Return what `remedy` changes in a run that had `options`, as keyword arguments."""
    new: Options = remedy.get("options", options)
    if is_a_switch_to_tuned(new, options):
        parts = [f"options={options_code(new)}"]
    else:
        parts = [keywords(changed_options(new, options))]
    parts.append(keywords({name: value for name, value in remedy.items() if name != "options"}))
    return ", ".join(filter(None, parts))


def keywords(arguments: dict[str, Any]) -> str:
    """Write keyword arguments. Each value goes through `repr`, so text never becomes code."""
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())
