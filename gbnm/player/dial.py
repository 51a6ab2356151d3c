"""The parameters that the player's dial can turn."""

from functools import lru_cache
from typing import Any

from ..formatting import setting
from ..settings.links import as_text
from ..settings.parameters import MAIN_PARAMETERS, PARAMETERS
from ..settings.relevance import idle_sentence
from ..settings.settings import LONGEST_SHORT_RUN, Settings
from ..studies.sweep import Sweep

SEEDS = 24

_papers = lru_cache(maxsize=8)(Settings.papers)  # asked for once a parameter


def stops(settings: Settings, name: str) -> tuple[Any, ...]:
    """The slider's, and the current value if an address has put it between them."""
    return tuple(sorted({*PARAMETERS[name].values, settings.value(name)}))


def dial_sweep(settings: Settings, name: str, *also: Any) -> Sweep:
    return Sweep(settings, {name: sorted({*stops(settings, name), *also})}, SEEDS)


def dial(settings: Settings) -> dict[str, Any]:
    return {
        "parameters": [
            dial_parameter(settings, name, stops(settings, name)) for name in MAIN_PARAMETERS
        ],
        "ahead": 8 if settings.max_evals <= LONGEST_SHORT_RUN else 1,
    }


def dial_parameter(settings: Settings, name: str, values: tuple[Any, ...]) -> dict[str, Any]:
    return {
        "name": name,
        "label": PARAMETERS[name].label,
        "values": [as_text(value) for value in values],
        "texts": [setting(value) for value in values],
        "index": values.index(settings.value(name)),
        "unwritten": as_text(_papers(settings).value(name)),
        "idle": idle_sentence(settings, name),
    }
