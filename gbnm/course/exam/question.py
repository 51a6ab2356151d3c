"""A question of the final test, its picture, and the real runs from which it is made."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.random import Generator

from ...engine.optimizer import Optimizer
from ...engine.step import Step
from ...engine.types import Array
from ...player import grids
from ...player.records.answers import ExamMark, ExamPicture, ExamQuestion
from ...player.records.scene import Grid, Point
from ...problems.problem import Problem
from ...settings.settings import MAX_SEED, Settings

Item = TypeVar("Item")

LETTERS = "ABCD"
_MOST_TRIES = 5000  # far more than any question needs
_DECIMALS = 4  # of a place in a picture


class Question(NamedTuple):
    """A question with one right choice."""

    lesson: str  # the key of the lesson that teaches the answer
    topic: str  # a few words, for the list of results
    text: str
    question: str
    choices: Mapping[Any, str]
    right: Any  # a key of `choices`
    explanation: str
    picture: ExamPicture | None = None

    def record(self, chapter: str, rng: Generator) -> ExamQuestion:
        """Return the question as the player receives it, with its choices in a random order."""
        keys = list(self.choices)
        keys = [keys[i] for i in rng.permutation(len(keys))]
        return ExamQuestion(
            chapter=chapter,
            lesson=self.lesson,
            topic=self.topic,
            text=self.text,
            question=self.question,
            choices=[self.choices[key] for key in keys],
            right=keys.index(self.right),
            explanation=self.explanation,
            picture=self.picture,
        )


def first_clear(attempt: Callable[..., Question | None], *arguments: Any) -> Question:
    """Call `attempt` until it returns a question. It returns None if its runs do not give one."""
    for _ in range(_MOST_TRIES):
        if question := attempt(*arguments):
            return question
    raise RuntimeError(f"{attempt.__name__} found no run to ask about")


def pick(rng: Generator, items: Sequence[Item]) -> Item:
    """Return one of the items at random."""
    return items[int(rng.integers(len(items)))]


def deal(rng: Generator, items: Sequence[Item], count: int) -> list[Item]:
    """Deal from a pack with two of each item: they vary, yet elimination does not tell the last."""
    return [items[i // 2] for i in rng.permutation(2 * len(items))[:count]]


def fresh(rng: Generator, problem_key: str, **changes: Any) -> Settings:
    """Return settings for a problem with a new seed."""
    return Settings.of(problem_key, seed=int(rng.integers(MAX_SEED)), **changes)


def turning_points(settings: Settings) -> Iterator[Step]:
    """Yield the steps of a run that end a search or begin the next."""
    optimizer, has_ended = Optimizer(**settings.arguments()), False
    while optimizer.advance():
        if has_ended or optimizer.decision:
            yield optimizer.snapshot()
        has_ended = bool(optimizer.decision)


def places(points: Array | Sequence[Any]) -> Any:
    """Return a point or points of the unit square as short lists."""
    return np.round(points, _DECIMALS).tolist()


def mark(at: Array | Point, kind: str, label: str = "", answered: str = "") -> ExamMark:
    """Return a mark of a picture. `answered` replaces its label once the student has answered."""
    return ExamMark(places(at), kind, label, answered or label)


def landscape(problem: Problem, size: int) -> Grid:
    """Return a grid of the whole box, for a picture's contours."""
    bounds = np.array(problem.bounds, dtype=float)
    return grids.grid(problem.sample, bounds, (0, 1), bounds[:, 0], grids.UNIT_WINDOW, size)
