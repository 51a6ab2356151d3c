"""The feedback on a student's guess at which move the engine takes."""

from typing import Any, NamedTuple

from ...engine.step import Step

# Each move's name and hint, as its button shows them.
MOVES = {
    "reflect": ("Reflect", "mirror the worst"),
    "expand": ("Expand", "go further"),
    "contract_outside": ("Contract outside", "stop short"),
    "contract_inside": ("Contract inside", "pull the worst in"),
    "shrink": ("Shrink", "close in on the best"),
}


class Values(NamedTuple):
    """The values at a triangle's vertices and trial points, formatted for a sentence."""

    best: str
    second: str
    worst: str
    reflected: str
    other: str = ""  # the expanded or the contracted point, if one was tried


def guesses(move: Step, values: Values) -> list[dict[str, Any]]:
    """Return each of the five moves as a choice: whether it is the one taken and, if not, why."""
    tried = {trial.role for trial in move.trials}
    return [
        {
            "name": name,
            "hint": hint,
            "right": kind == move.kind,
            "feedback": "" if kind == move.kind else _why_not(kind, move.kind, tried, values),
        }
        for kind, (name, hint) in MOVES.items()
    ]


def _why_not(guess: str, taken: str, tried: set[Any], values: Values) -> str:
    """Return a sentence on why the move `guess` was not the one `taken`.

    It works from which points the engine tried, so the engine's comparisons are not repeated here.
    """
    best, second, worst, reflected, other = values
    contracted = tried & {"contract_outside", "contract_inside"}
    if guess == "expand" and guess in tried:
        return f"Expanding was tried, but {other} does not beat the reflected {reflected}."
    if guess == "expand":
        return f"To expand, the reflected {reflected} would have to beat the best, {best}."
    if guess == "reflect" and taken == "expand":
        return f"A reflection is kept only if going further fails, and {other} beats {reflected}."
    if guess == "reflect":
        return f"To be kept, the reflected {reflected} would have to beat the second, {second}."
    if not contracted:
        return (
            "A simplex draws in only if the reflection fails to beat the second vertex, and "
            f"{reflected} beats {second}."
        )
    if guess == "shrink":
        return f"Shrinking is the last resort, and the contraction ({other}) is good enough."
    if guess in tried:
        return f"That contraction was tried, but its {other} is not good enough."
    if guess == "contract_outside":
        return f"To stay outside, the reflected {reflected} would have to beat the worst, {worst}."
    return f"Inside is for a reflection that beats nothing, and {reflected} beats {worst}."
