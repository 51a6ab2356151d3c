"""The course's final test. Its number seeds real runs, and each right answer is what one did.

A question first draws which answer is to be right, and then tries seeds until a run gives that
answer clearly. So no answer is right more often than another.
"""

from functools import partial

import numpy as np

from ...player.records.answers import Exam
from ...settings.links import Query
from . import endings, moves, penalties, restarts

_LAST_NUMBER = 999_999_999
_CHAPTERS = {
    "The moves": moves.questions,
    "When a search ends": endings.questions,
    "Restarts and φ": restarts.questions,
    "Constraints": penalties.questions,
}


def read_test(query: Query) -> partial[Exam]:
    """Read a test's number from an address, and return a function that generates that test."""
    return partial(generate, query.whole("test", 0, _LAST_NUMBER, 0))


def generate(number: int) -> Exam:
    """Return the test with this number, as the player receives it."""
    questions = []
    for index, (chapter, ask) in enumerate(_CHAPTERS.items()):
        rng = np.random.default_rng([number, index])
        questions += [each.record(chapter, rng) for each in ask(rng)]
    return Exam(questions)
