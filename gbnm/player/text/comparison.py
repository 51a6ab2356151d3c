"""The sentence that compares a run with the one that was shown before it."""

import numpy as np

from ...diagnosis import diagnose
from ...formatting import apart, brief, from_to, number, setting
from ...runs import searches
from ...runs.run import RunData
from ...runs.stops import StopCount
from ...runs.thresholds import COLUMNS
from ...settings.links import differences
from ...settings.parameters import PARAMETERS
from ...settings.relevance import idle_sentence
from ...settings.settings import Settings
from ..records.answers import Change


def change(was: Settings, before: RunData, now: Settings, after: RunData) -> Change:
    """Return the sentence, and the first step at which the runs differ.

    `was` and `now` are the settings of the runs `before` and `after`.
    """
    names = [name for name in differences(now, was) if name in PARAMETERS]
    is_one_option = len(names) == 1 and was.with_value(names[0], now.value(names[0])) == now
    label = "the last run"
    if is_one_option:
        label = f"{PARAMETERS[names[0]].short} = {setting(was.value(names[0]))}"
    parting = searches.first_difference(before, after)
    if parting is None:
        reason = _why_the_same(now, names[0], after) if is_one_option else ""
        sentence = f"The same points as {'with ' * is_one_option}{label}. {reason}".strip()
        if StopCount.of(before.result.optima) != StopCount.of(after.result.optima):
            sentence += f" It {_optima_found(before, after)}."
        return Change(sentence, parting=None)
    step = min(int(searches.step_of(after, np.array(parting))), after.step_count - 1)
    parting_words = f"The two agree until step {step:,}." if step else "They differ from the start."
    sentence = (
        f"Compared with {label}, {_stopping_short(before, after)}this run "
        f"{_optima_found(before, after)}, "
        f"and {_value_reached(before, after)}. {parting_words}"
    )
    return Change(sentence, parting=step)


def _stopping_short(before: RunData, after: RunData) -> str:
    """Return a clause if the diagnosis finds that a tolerance ends the later run's searches."""

    def stops_short(run: RunData) -> bool:
        return any(
            each.kind == "loose" or (each.kind == "wide" and each.fails) for each in diagnose(run)
        )

    if not stops_short(after):
        return ""
    when = "still" if stops_short(before) else "now"
    if after.options.restarts:
        return f"the searches {when} stop short: "
    return f"the search {when} stops short: "


def _optima_found(before: RunData, after: RunData) -> str:
    old, new = (StopCount.of(run.result.optima) for run in (before, after))
    if old == new:
        return f"also finds {new}"
    if not any(old):
        return f"finds {new} instead of none"
    # The noun need not be repeated if both runs have stops of one and the same kind.
    is_alike = any(new) and old.kinds == new.kinds and max(old) == sum(old)
    return f"finds {new} instead of {f'{sum(old):,}' if is_alike else old}"


def _value_reached(before: RunData, after: RunData) -> str:
    if not after.result.feasible:
        return "has no feasible point" + ("" if before.result.feasible else " either")
    value = number(after.sign * after.result.fun, 4)
    if not before.result.feasible:
        return f"now has a feasible point, at {value}"
    if np.isclose(before.result.fun, after.result.fun, rtol=1e-6, atol=0):
        return f"reaches the same best {'feasible ' * bool(after.constraint_names)}value"
    values = [each.sign * each.result.fun for each in (before, after)]
    feasible = "feasible " * bool(after.constraint_names)
    if brief(*values).base:
        return f"moves the best {feasible}value {from_to(*values)}"
    old, new = apart(*values)
    return f"reaches {'a ' * bool(feasible)}{feasible}{new} instead of {old}"


def _why_the_same(settings: Settings, name: str, run: RunData) -> str:
    """Return a sentence on why changing the option `name` changed no point of the run.

    It is brief, because a main slider's own sentence stands beside it and says where change begins.
    """
    if idle := idle_sentence(settings, name):
        return idle
    if name in ("n_candidates", "alpha", "memory"):
        if not len(run.tables["candidates"]["step"]):
            return "It matters only at a probabilistic restart."
        return "No restart moves."
    if name in COLUMNS:
        return "No search ends sooner or later."
    if name == "penalty_step":
        return "λ never differs enough to change which point is better."
    return "The method makes the same choices with either value."
