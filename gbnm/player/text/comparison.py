"""The sentence that compares a run with the one that was shown before it."""

from typing import Any

import numpy as np

from ...formatting import apart, number, percent, plural, setting
from ...runs import searches
from ...runs.run import RunData
from ...settings.links import differences
from ...settings.parameters import PARAMETERS
from ...settings.relevance import idle_sentence
from ...settings.settings import Settings

_CONDITION_TESTED = {
    "small_tol": "small",
    "flat_tol": "flat",
    "edge_ratio_tol": "too uneven",
    "shape_tol": "too thin",
}


def change(was: Settings, before: RunData, now: Settings, after: RunData) -> dict[str, Any]:
    """Return the sentence, and as "parting" the first step at which the runs differ, or None.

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
        if _optimum_count(before) != _optimum_count(after):
            sentence += f" Optima: {_optimum_count(before)} → {_optimum_count(after)}."
        return {"sentence": sentence, "parting": None}
    step = min(int(searches.step_of(after, np.array(parting))), after.step_count - 1)
    where = f"at step {step:,}" if step else "at the start"
    best = apart(*(each.sign * each.result.fun for each in (before, after)))
    if np.isclose(before.result.fun, after.result.fun, rtol=1e-6, atol=0):
        best = [number(after.sign * after.result.fun, 4)] * 2
    best = [
        text if run.result.feasible else "none"
        for text, run in zip(best, (before, after), strict=True)
    ]
    optima = _from_to(_optimum_count(before), _optimum_count(after))
    repeated = _from_to(_share_on_known_optima(before), _share_on_known_optima(after))
    sentence = (
        f"Parts from {label} {where}: optima {optima}, best {_from_to(*best)}, "
        f"budget on known optima {repeated}."
    )
    return {"sentence": sentence, "parting": step}


def _from_to(before: str, after: str) -> str:
    return f"still {after}" if before == after else f"{before} → {after}"


def _optimum_count(run: RunData) -> str:
    return f"{len(run.result.optima):,}"


def _share_on_known_optima(run: RunData) -> str:
    """Return the percentage of the evaluations that went on finding known optima again."""
    return percent(
        round(searches.spent_on_known_optima(searches.searches(run)) / run.result.nfev, 2)
    )


def _why_the_same(settings: Settings, name: str, run: RunData) -> str:
    """Return a sentence on why changing the option `name` changed no point of the run."""
    if idle := idle_sentence(settings, name):
        return idle
    restarts = len(np.unique(run.tables["candidates"]["step"]))
    if name in ("n_candidates", "alpha", "memory"):
        if not restarts:
            return "The run never comes to a probabilistic restart, where alone it counts."
        return f"The same candidate wins at each of its {plural(restarts, 'restart')}."
    if name in _CONDITION_TESTED:
        return f"No search that is {_CONDITION_TESTED[name]} by one value goes on under the other."
    if name == "penalty_step":
        if len(searches.events(run)["penalty_change"]):
            return "λ differs, but never by enough to turn a comparison."
        return "No infeasible point takes the lead, so λ never moves."
    return "It turns no decision in this run."
