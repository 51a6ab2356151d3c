"""Questions on the moves. They are those of "Be the simplex", on other triangles."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator

from ...engine.types import Array
from ...player.records.answers import ExamPicture, Trial, Vertex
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
    stages, trials = answer.stages[: index + 1], answer.trials[: index + 1]
    values = [each.value for each in answer.vertices]
    are_differences = values[0].startswith("+")  # from the best, which the question does not say
    longest = max(map(len, values + [each.value for each in trials]))
    if are_differences or longest > _LONGEST_VALUE:
        return None
    stage, prompts = stages[-1], " ".join(each.prompt for each in stages)
    return Question(
        ("shrink" if taken == "shrink" else tried).replace("_", "-"),
        "What a move keeps" if taken else "What a move tries",
        f"The vertices have the values {', '.join(values)}, and lower is better. {prompts}",
        stage.question,
        stage.choices,
        stage.right,
        stage.reason,
        _picture(triangle, answer.vertices, trials),
    )


def _picture(triangle: Array, vertices: Sequence[Vertex], trials: Sequence[Trial]) -> ExamPicture:
    """Return a close view of the triangle, with a line from its worst vertex to each trial."""
    points = np.vstack([triangle, [each.at for each in trials]])
    centre, half = (points.min(0) + points.max(0)) / 2, _MARGIN * np.ptp(points, axis=0).max() / 2
    return ExamPicture(
        marks=[
            *(
                mark(triangle[each.index], "vertex", f"{each.name} {each.value}")
                for each in vertices
            ),
            *(mark(each.at, "trial", f"{each.name} {each.value}") for each in trials),
        ],
        simplices=[places(triangle)],
        lines=[places([triangle[vertices[-1].index], each.at]) for each in trials],
        window=places(np.column_stack([centre - half, centre + half]).ravel()),
    )
