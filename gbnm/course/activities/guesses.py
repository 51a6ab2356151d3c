"""Why a move was, or was not, the one that the engine took."""

from typing import Any, NamedTuple

from ...engine.step import Step

MOVES = {
    "reflect": ("Reflect", "mirror the worst"),
    "expand": ("Expand", "go further"),
    "contract_outside": ("Contract outside", "stop short"),
    "contract_inside": ("Contract inside", "pull the worst in"),
    "shrink": ("Shrink", "close in on the best"),
}


class Values(NamedTuple):
    """As text."""

    best: str
    second: str
    worst: str
    reflected: str
    other: str = ""  # the expanded or the contracted point, if one was tried


def guesses(move: Step, values: Values) -> list[dict[str, Any]]:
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
    """Read off which points the engine tried, so that its comparisons are not made twice."""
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
