"""For each main slider, what its option does in a run, what fails at either end, and how to choose.

The words before a sentence's first colon say what the option does, and are set in bold. Each rule
is held over many seeds in tests/player/test_trade_offs.py.
"""

import math

import numpy as np

from ...engine.search.starts import LEAST_SMALL_TEST
from ...formatting import number, percent, plural
from ...runs.run import RunData
from ...runs.searches import Search
from ...runs.thresholds import Effect, alphas_with_the_same_winners, in_unit_box
from ...settings.parameters import PARAMETERS
from ...settings.relevance import idle_clause
from ...settings.settings import Settings

NEAR_A_WALL = 0.05  # as a share of the box
KNOWN_TO = 2e-6  # the catalogue gives each minimum to within this share of the box
_STOPS_WORTH_TELLING = 3  # fewer stops of α's slider with the same run are no surprise

_DOES = {
    "n_candidates": "A restart takes the least explored of Nr candidates",
    "alpha": "α is how far old points repel restarts",
    "small_tol": "εs1 ends a search whose simplex is small",
    "flat_tol": "εs2 ends a search whose values are level",
    "edge_ratio_tol": "εs3 stops a simplex with one edge far too short",
    "shape_tol": "εs4 stops a simplex squashed onto a line",
    "penalty_step": "s is how fast the penalty λ rises",
}
_THIN_RULE = "near 0.5 sound searches are cut off. Keep it near 1e−5."
_RULES = {
    "n_candidates": (
        "With 1, starts clump; hundreds cost time, not evaluations, and drift to {}. "
        "10 gives most of the spread."
    ),
    "alpha": (
        "If tiny, only the nearest point counts; if wide, all blur and starts drift to {}. "
        "Stay at 0.01 or less."
    ),
    "small_tol": (
        "Too tight leaves few restarts; too loose stops on a slope. "
        "Set it to the precision that you need."
    ),
    "flat_tol": (
        "At 0 a plateau wastes evaluations; too loose stops on a slope. "
        "Keep it far below any gain in f that matters."
    ),
    "edge_ratio_tol": f"At 0 needles are left to εs4; {_THIN_RULE}",
    "shape_tol": f"At 0 a needle can stall unnoticed; {_THIN_RULE}",
    "penalty_step": (
        "Too small, searches end outside; too large, λ ends needlessly high. "
        "Raise s until they reach the boundary."
    ),
}
# Where the starts go at a large Nr or α: in one variable, in two, and in more.
_CROWDED = {
    "n_candidates": ("an even grid", "a grid along the walls", "the walls"),
    "alpha": ("the ends", "corners", "corners"),
}
_NO_RESTART = "this run never gets to choose a restart"


def trade_off(option: str, settings: Settings, run: RunData, finding: str) -> str:
    """Return the option's whole sentence, around what it was found to do in this run."""
    does, rule = _DOES[option], _RULES[option]
    if option in _CROWDED:
        rule = rule.format(_CROWDED[option][min(len(run.bounds), 3) - 1])
    if option == "shape_tol" and len(run.bounds) > 2:
        does = "εs4 stops a simplex that has lost a dimension"
    if idle := idle_clause(settings, option):
        return f"{does}: it cannot matter here, because {idle}."
    return f"{does}: {finding}. {rule}"


def of_candidates(run: RunData) -> str:
    """Return where the winners of the run's restarts lie."""
    candidates = run.tables["candidates"]
    starts = in_unit_box(candidates["x"][candidates["winner"]], run)
    if not len(starts):
        return _NO_RESTART
    near = np.count_nonzero((abs(starts - 0.5) > 0.5 - NEAR_A_WALL).any(axis=1))
    share = f"{near:,} of {plural(len(starts), 'winner')}"
    return f"{share} {'is' if near == 1 else 'are'} within {percent(NEAR_A_WALL)} of a wall"


def of_alpha(run: RunData) -> str:
    """Return the width of the bells, and which other values of α give the same run."""
    width = math.sqrt(run.options.alpha)
    reach = f"{percent(width)} of the box" if width <= 1 else f"{number(width, 2)} times the box"
    if not len(run.tables["candidates"]["step"]):
        return f"{reach}, but {_NO_RESTART}"
    stops = PARAMETERS["alpha"].values
    same = alphas_with_the_same_winners(run, stops)
    if len(same) < _STOPS_WORTH_TELLING:
        return f"here about {reach}"
    stretch = f"from {number(same[0])} to {number(same[-1])}"
    return f"about {reach}. The same candidates win {stretch}"


def of_ending(option: str, effect: Effect, settings: Settings, run: RunData) -> str:
    """Return what εs1 or εs2 bought in the first search that it ended, and at what cost."""
    if not effect.ended:
        return _ends_none(option, effect, run)
    search = effect.ended[0]
    return f"this one took {plural(search.cost, 'evaluation')} {_precision(search, settings, run)}"


def _precision(search: Search, settings: Settings, run: RunData) -> str:
    """Return how far from a true minimum a search ended or, if that is not known, how small."""
    problem, steps = settings.problem, run.tables["steps"]
    if problem.minima and problem.all_minima_known:
        best = run.tables["evaluations"]["x"][steps["vertices"][search.last, 0]]
        offsets = in_unit_box(np.array(problem.minima), run) - in_unit_box(best, run)
        miss = np.linalg.norm(offsets, axis=1).min()
        distance = number(miss, 1) if miss > KNOWN_TO else f"under {number(KNOWN_TO)}"
        return f"to end {distance} box widths from a minimum"
    return f"to shrink to {number(steps['size'][search.last], 1)} box widths"


def _ends_none(option: str, effect: Effect, run: RunData) -> str:
    """Return why εs1 or εs2 ends no search of the run, and where it would begin to."""
    endings = run.tables["endings"]
    other = "flat" if option == "small_tol" else "small"
    if not len(endings["step"]):
        why = "none here, as the run stops first"
    elif endings[other].all():
        why = f"none here, as all get {other} first"
    elif not getattr(run.options, option):
        why = "at 0, never"
    else:
        why = "none here, as other rules come first"
    if option == "small_tol" and effect.threshold:
        widens = run.options.small_test_size / LEAST_SMALL_TEST
        if widens < effect.threshold and "small_test" in endings["next"]:
            return f"{why}. Above {_rough(widens)} it widens the small test"
        # Change may begin sooner still, since a loose εs1 also merges optima that are close.
        return f"{why}. It would end one above {_rough(effect.threshold)}"
    return why + _where_change_begins(effect)


def of_thinness(effect: Effect, searches: list[Search]) -> str:
    """Return how many searches εs3 or εs4 stopped or, if none, where it would begin to."""
    if effect.ended:
        count = f"{len(searches):,} search{'es' * (len(searches) != 1)}"
        return f"here it cuts off {len(effect.ended):,} of {count}"
    if effect.closest is None:
        return "no simplex of this run is tested, since the test needs a move clear of the walls"
    return "none here is that thin" + _where_change_begins(effect)


def _where_change_begins(effect: Effect) -> str:
    if effect.threshold is None:
        return ""
    if not effect.threshold:
        return ". Any value above 0 changes the run"
    return f". Change begins above {_rough(effect.threshold)}"


def of_penalty(run: RunData, step: int, searches: list[Search]) -> str:
    """Return how far λ had risen by `step` and by the end, and where that left the best search."""
    penalties = run.tables["steps"]["penalties"]
    if not penalties.size:
        return "this run has no constraints"
    first = np.broadcast_to(run.options.penalties, penalties.shape[1:])
    which = int((penalties[-1] - first).argmax())
    outcome = _where_the_best_ends(run, searches)
    if penalties[-1, which] == first[which]:
        if run.options.penalty_step:
            return f"no s would move it, as no infeasible point leads. {outcome}"
        return f"at 0 it is fixed. {outcome}"
    name = f"λ{which + 1}" if len(first) > 1 else "λ"
    shown, whole = (_rough(each) for each in penalties[[step, -1], which] - first[which])
    if shown in (whole, "0"):
        return f"{name} gains {whole} in all. {outcome}"
    return f"{name} gains {shown} by here, {whole} in all. {outcome}"


def _where_the_best_ends(run: RunData, searches: list[Search]) -> str:
    """Return how far outside the constraints the search with the lowest L, at the last λ, ends."""
    steps, evaluations = run.tables["steps"], run.tables["evaluations"]
    ends = steps["vertices"][[each.last for each in searches if each.ending], 0]
    if not len(ends):
        return "No search has ended"
    violations = np.maximum(evaluations["constraints"][ends], 0)
    with np.errstate(all="ignore"):
        values = evaluations["fun"][ends] + violations @ steps["penalties"][-1]
    if not (values < np.inf).any():
        return "No search ends at a defined value"
    worst = violations[np.nanargmin(values)].max()
    if worst <= run.options.feasibility_tol:
        return "The best search ends feasible"
    return f"The best search ends at g = {_rough(worst)}"


def _rough(value: float) -> str:
    """Return a value to two digits, or to three where two would need an exponent, as in 2.7e2."""
    return number(value, 3 if 99 < value < 1000 else 2)
