"""The parameters that the player's dial can turn."""

from functools import lru_cache
from typing import Any

from ..formatting import setting
from ..settings.links import as_text
from ..settings.parameters import MAIN_PARAMETERS, PARAMETERS
from ..settings.relevance import idle_sentence
from ..settings.settings import MAX_QUICK_EVALS, Settings
from ..studies.sweep import Sweep

SEEDS = 24  # for each stop, in the sweep that answers "Is it luck?"
_SHORT_RUNS_AHEAD = 8  # how many neighbouring stops the player may fetch before they are needed
_LONG_RUNS_AHEAD = 1

_papers = lru_cache(maxsize=8)(Settings.papers)  # cached, since every parameter needs it


def stops(settings: Settings, name: str) -> tuple[Any, ...]:
    """Return the values at which the dial stops: the slider's, and the current value."""
    return tuple(sorted({*PARAMETERS[name].values, settings.value(name)}))


def dial_sweep(settings: Settings, name: str, *also: Any) -> Sweep:
    """Return the sweep over the dial's stops, and over any values in `also`."""
    return Sweep(settings, {name: sorted({*stops(settings, name), *also})}, SEEDS)


def dial(settings: Settings) -> dict[str, Any]:
    """Return the dial's part of the payload."""
    is_short = settings.max_evals <= MAX_QUICK_EVALS
    return {
        "parameters": [
            dial_parameter(settings, name, stops(settings, name)) for name in MAIN_PARAMETERS
        ],
        "ahead": _SHORT_RUNS_AHEAD if is_short else _LONG_RUNS_AHEAD,
    }


def dial_parameter(settings: Settings, name: str, values: tuple[Any, ...]) -> dict[str, Any]:
    """Return what the dial needs to turn one parameter through `values`.

    "unwritten" is the default, which an address leaves out. "idle" says why the parameter can have
    no effect on this run, if that is so.
    """
    return {
        "name": name,
        "label": PARAMETERS[name].label,
        "values": [as_text(value) for value in values],
        "texts": [setting(value) for value in values],
        "index": values.index(settings.value(name)),
        "unwritten": as_text(_papers(settings).value(name)),
        "idle": idle_sentence(settings, name),
    }
