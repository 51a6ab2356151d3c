"""The two questions on a move: what is tried after the reflection, and then what is kept.

Each can be answered from the values shown so far. The right answers are read from the points that
the engine tried and kept, so its comparisons are not repeated here.
"""

from typing import NamedTuple

from ...engine.step import Step
from ...player.records.answers import Stage

TRIAL_NAMES = {
    "reflect": "reflected",
    "expand": "expanded",
    "contract_outside": "contracted",
    "contract_inside": "contracted",
    "shrink": "shrunk",
}
# What can follow a reflection, by the role of the second trial point. "reflect" needs none.
TRIES = {
    "expand": "Try expanding",
    "reflect": "Keep the reflection",
    "contract_outside": "Try contracting outside",
    "contract_inside": "Try contracting inside",
}


class Values(NamedTuple):
    """The values at a triangle's vertices and trial points, formatted for a sentence."""

    best: str
    second: str
    worst: str
    reflected: str
    other: str = ""  # the expanded or the contracted point, if one was tried


def stages(move: Step, values: Values) -> list[Stage]:
    """Return the questions on a move. There is a second only if it tried a second point."""
    if len(move.trials) == 1:
        return [_what_is_tried("reflect", values)]
    tried = move.trials[1].role
    return [_what_is_tried(tried, values), _what_is_kept(tried, move.kind, values)]


def _what_is_tried(tried: str, values: Values) -> Stage:
    best, second, worst, reflected, _ = values
    reasons = {
        "expand": f"{reflected} beats the best, {best}, so going further is worth a try.",
        "reflect": (
            f"{reflected} does not beat the best, {best}, but {reflected} beats the second, "
            f"{second}. So it is kept at once."
        ),
        "contract_outside": (
            f"{reflected} beats the worst, {worst}, but no other vertex. So a point short of the "
            "reflection is tried."
        ),
        "contract_inside": (
            f"{reflected} does not beat the worst, {worst}, so a point in the triangle is tried."
        ),
    }
    prompt = f"The worst vertex, mirrored through the centroid of the other two, gives {reflected}."
    return Stage(prompt, "What does the simplex do next?", TRIES, tried, reasons[tried])


def _what_is_kept(tried: str, taken: str, values: Values) -> Stage:
    _, _, worst, reflected, other = values
    name = TRIAL_NAMES[tried]
    choices = {
        tried: f"Keep the {name} point",
        "reflect": "Keep the reflected point",
        "shrink": "Keep neither, and shrink",
    }
    rival = f"the worst, {worst}" if tried == "contract_inside" else f"the reflection, {reflected}"
    if taken == tried:
        verb = "is no worse than" if tried == "contract_outside" else "beats"
        reason = f"{other} {verb} {rival}, so the {name} point is kept."
    elif taken == "reflect":
        reason = f"{other} does not beat {rival}, so the reflected point is kept."
    else:
        reason = f"{other} does not beat {rival}, so the simplex shrinks towards its best vertex."
    side = {"contract_outside": " outside", "contract_inside": " inside"}.get(tried, "")
    prompt = f"The point {name}{side} gives {other}."
    return Stage(prompt, "What does the simplex keep?", choices, taken, reason)
