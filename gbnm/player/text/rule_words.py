"""What the player says about each rule that can end a search: a row for each of `kinds.RULES`."""

from typing import NamedTuple

from ...engine.types import Rule
from ...runs.stops import SavedStop, stop_name


class RuleWords(NamedTuple):
    """The sentences about one rule, as templates that `explanation.py` fills in.

    A conclusion may use {where}, the search's best vertex, and {name}, what it saved or met, with
    its number. The others may use {kind}, which is that name without the number. A trigger may also
    use {gap}, by how much the search trails the best point, and {abandon_tol}.
    """

    conclusion: str  # what the method made of the search
    if_unsaved: str = ""  # replaces the conclusion if nothing was saved
    if_back: str = ""  # replaces it if a test came back to the point where it began
    # Only shortcuts need these three. The other rules are explained by the test that held.
    trigger: str = ""  # why the search was ended
    remark: str = ""  # the same in brief, added to the last step's sentence
    cause: str = ""  # the same in a few words, which can follow "Search 3 ended"


def kind_of(stop: SavedStop | None) -> str:
    """Return what fills in {kind}, for a search that saved or met `stop`."""
    return stop_name(stop) if stop else "point"


RULE_WORDS: dict[Rule, RuleWords] = {
    "T3": RuleWords("{where} is {name} again, so nothing new is saved."),
    "T4": RuleWords("Equal values give no direction, so {where} is saved as {name}."),
    "T5": RuleWords(
        "It closed in on {where}, inside the box, which is saved as {name}.",
        if_back="The test came back to {where}, where it began, which is saved as {name}.",
    ),
    "T6": RuleWords("{where} is on a bound, where projection can flatten a simplex too early."),
    "T7": RuleWords(
        "The small test did not come back, but ended at {where}, which is saved as {name}."
    ),
    "T8": RuleWords("A collapsed simplex cannot leave its line, so it may be stuck at {where}."),
    "single": RuleWords("Restarts are off, so {where} is the answer."),
    "stagnation": RuleWords(
        "The simplex is sliding along a level line rather than down the slope."
    ),
    "failure": RuleWords("The remedy reports failure at {where}, where f may not be smooth."),
    "abandoned": RuleWords(
        "An earlier search ended there, at {name}.",
        trigger="It is within εa = {abandon_tol} of a known {kind}, or has the values that the "
        "bowl fitted there foretells.",
        remark="the search is falling into a known {kind} and is given up",
        cause="near a known {kind}",
    ),
    "outclassed": RuleWords(
        "It had closed in on {where}, which is saved unpolished as {name}.",
        if_unsaved="It has not shown {where} to be an optimum, so nothing is saved.",
        trigger="It trails the best point by {gap}: far more than it seems able to gain.",
        remark="the search cannot catch up with the best point and is left unpolished",
        cause="too far behind",
    ),
    "settled": RuleWords(
        "{where} is saved as {name}.",
        trigger="By its estimate of the slope and the curvature, nothing worthwhile is left to "
        "gain.",
        remark="nothing worthwhile is left to gain, so the search ends",
        cause="with nothing to gain",
    ),
    "held": RuleWords(
        "{where} is saved as {name}.",
        trigger="A small step inwards from each bound that it rests on was worse.",
        remark="the bounds hold the point, so the search ends",
        cause="against a bound",
    ),
    "stalled": RuleWords(
        "It found nothing better than {where}, which is saved as {name}.",
        if_unsaved="It may merely be stuck against a constraint at {where}, so nothing is saved "
        "yet.",
        trigger="A whole round of steps brought it no real progress.",
        remark="a whole round of steps has brought no progress, so the search ends",
        cause="at a standstill",
    ),
}
