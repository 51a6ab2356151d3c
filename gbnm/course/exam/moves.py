"""Questions on the moves. They are those of "Be the simplex", on other triangles."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ..activities import simplex
from ..activities.guesses import TRIES
from .question import Question, deal, first_clear, fresh, mark, pick, places

_PROBLEMS = ("himmelblau", "rastrigin")  # never negative, so their values are easy to compare
# Each second trial, and the move that is taken if it fails. It is made to fail half of the time.
_FALLBACKS = {"expand": "reflect", "contract_outside": "shrink", "contract_inside": "shrink"}
_MARGIN = 1.35  # the picture's side, over that of the construction in it
_LONGEST_VALUE = 4  # characters


def questions(rng: Generator) -> Iterator[Question]:
    """Yield two questions on what is tried after a reflection, and one on what is then kept."""
    for tried in deal(rng, list(TRIES), 2):
        yield first_clear(_on_a_move, rng, tried, None)
    tried = pick(rng, list(_FALLBACKS))
    yield first_clear(_on_a_move, rng, tried, pick(rng, (tried, _FALLBACKS[tried])))


def _on_a_move(rng: Generator, tried: str, taken: str | None) -> Question | None:
    """Ask about a move with this second trial: what it keeps if `taken` is given, or else tries."""
    settings, triangle = fresh(rng, pick(rng, _PROBLEMS)), simplex.draw_triangle(rng)
    move = simplex.take_one_move(settings, triangle).move
    second = move.trials[:2][-1].role
    if second != tried or taken not in (None, move.kind) or simplex.meets_bound(move):
        return None
    answer, index = simplex.respond(settings, triangle), 1 if taken else 0
    stage, trials = answer["stages"][index], answer["trials"][: index + 1]
    vertices = [each | {"at": triangle[each["index"]]} for each in answer["vertices"]]
    shown = [*vertices, *trials]
    if any(len(each["value"]) > _LONGEST_VALUE for each in shown):
        return None
    points = np.array([each["at"] for each in shown])
    centre, half = (points.min(0) + points.max(0)) / 2, _MARGIN * np.ptp(points, axis=0).max() / 2
    values = ", ".join(each["value"] for each in vertices)
    prompts = " ".join(each["prompt"] for each in answer["stages"][: index + 1])
    picture = {
        "window": places(np.column_stack([centre - half, centre + half]).ravel()),
        "simplices": [places(triangle)],
        "lines": [places([vertices[-1]["at"], each["at"]]) for each in trials],
        "marks": [
            mark(each["at"], kind, f"{each['name']} {each['value']}")
            for kind, group in (("vertex", vertices), ("trial", trials))
            for each in group
        ],
    }
    return Question(
        ("shrink" if taken == "shrink" else tried).replace("_", "-"),
        "What a move keeps" if taken else "What a move tries",
        f"The vertices have the values {values}, and lower is better. {prompts}",
        stage["question"],
        stage["choices"],
        stage["right"],
        stage["reason"],
        picture,
    )
