"""Sliders as the browser is sent them."""

import zlib
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..formatting import setting
from ..settings.links import START_SIZES, as_text, to_query
from ..settings.parameters import MAIN_PARAMETERS, PARAMETERS, Parameter
from ..settings.relevance import idle_sentence, why_idle
from ..settings.settings import MAX_QUICK_EVALS, Settings
from ..studies.significance import SEEDS
from ..studies.sweep import Sweep
from .records.payload import Live, Slider

_SHORT_RUNS_AHEAD = 8  # how many neighbouring stops the player may fetch before they are needed
_LONG_RUNS_AHEAD = 1

# λ is no ordinary parameter, since a problem may have one for each constraint.
PENALTY_WEIGHT = Parameter(
    "penalties",
    "λ",
    "penalty weight",
    "The price of each unit by which a point violates the constraint, when the run starts.",
    (*(k / 20 for k in range(21)), 1.5, 2.0, 3.0, 5.0, 10.0, 100.0),
)
SLIDING = {**PARAMETERS, PENALTY_WEIGHT.name: PENALTY_WEIGHT}

_papers = lru_cache(maxsize=8)(Settings.papers)  # cached, since every slider needs it


def slider_names(settings: Settings) -> list[str]:
    """Return the options that a slider can show: those whose value is one number."""
    return [
        name
        for name, parameter in SLIDING.items()
        if parameter.is_number and not isinstance(settings.value(name), tuple)
    ]


def stops(settings: Settings, name: str) -> tuple[Any, ...]:
    """Return the values at which an option's slider stops: the usual ones, and the current one."""
    return tuple(sorted({*SLIDING[name].values, settings.value(name)}))


def slider_sweep(settings: Settings, name: str, *also: Any) -> Sweep:
    """Return the sweep over the stops of an option's slider, and over any values in `also`."""
    return Sweep(settings, {name: sorted({*stops(settings, name), *also})}, SEEDS)


def curve_id(sweep: Sweep) -> str:
    """Return a short text that stands for a sweep's option and all the settings that it holds."""
    return f"{sweep.names[0]}-{zlib.crc32(repr(to_query(sweep.settings)).encode()):x}"


def slider(
    name: str, label: str, values: Iterable[float], value: float, explanation: str = ""
) -> Slider:
    """Return a slider that stands at `value`, which becomes a stop if it is not among `values`."""
    values = sorted({*values, value})
    return Slider(
        name=name,
        label=label,
        help=explanation,
        values=[as_text(each) for each in values],
        texts=[setting(each) for each in values],
        index=values.index(value),
    )


def option_slider(
    settings: Settings, name: str, values: Iterable[float] = (), prefix: str = ""
) -> Slider:
    """Return the slider of an option, over `values` or else over its usual stops.

    `prefix` stands before the option's name in an address, as "b_" does for the second of a pair.
    """
    parameter = SLIDING[name]
    explanation = f"{idle_sentence(settings, name)} {parameter.help}".strip()
    live = Live(
        unwritten=as_text(_papers(settings).value(name)),
        ahead=_SHORT_RUNS_AHEAD if settings.max_evals <= MAX_QUICK_EVALS else _LONG_RUNS_AHEAD,
        curve_id=curve_id(slider_sweep(settings, name)) if name in MAIN_PARAMETERS else "",
    )
    plain = slider(
        prefix + name,
        f"{parameter.label} in B" if prefix else parameter.label,
        values or parameter.values,
        settings.value(name),
        explanation,
    )
    # One start size can push the other along, so the player cannot write that address alone.
    return replace(plain, idle=why_idle(settings, name), live=None if name in START_SIZES else live)
