"""Questions on the probabilistic restart: which candidate wins, and how many to draw."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ...engine.restarts.density import densities
from ...engine.space.box import Box
from ...engine.step import Step
from ...engine.types import Array
from ...player.records.answers import ExamPicture
from ...settings.settings import Settings
from ...studies.observations import minima_found
from .question import LETTERS, Question, first_clear, fresh, mark, pick, turning_points

_SIDE = np.linspace(0, 1, 33)
_GRID = np.column_stack([axis.ravel() for axis in np.meshgrid(_SIDE, _SIDE)])
_LEAST_GAP = 0.12  # between two candidates, as a share of the box, so that both can be labelled
_LEAST_LEAD = 1.5  # the winner is this many times further from the memory than any other candidate
_RUNS = 16  # at each Nr
_BUDGET = 160
_TOLERANCE = 0.005  # εs1; loose, so that the budget is enough for a few searches
_NEAR = 0.2  # of the box
_LEAST_T = 3  # a clear difference is this many times its standard error


def questions(rng: Generator) -> Iterator[Question]:
    """Yield a question on φ and one on Nr."""
    yield first_clear(_which_candidate, rng)
    yield first_clear(_which_count, rng, pick(rng, _AIMS))


def _distances(points: Array, others: Array) -> Array:
    """Return the distance from each point to the nearest of `others`."""
    return np.linalg.norm(points[:, None] - others, axis=2).min(axis=1)


def _which_candidate(rng: Generator) -> Question | None:
    """Ask about the first restart of a new run whose winner can be told by eye."""
    settings = fresh(rng, "camel", n_candidates=len(LETTERS), max_evals=600)
    box = Box(settings.problem.bounds)
    for step in turning_points(settings):
        if not step.candidates or len(step.memory) < len(LETTERS):
            continue
        drawn, memory = box.to_unit(step.candidates.x), box.to_unit(step.memory)
        winner, room = step.candidates.winner, _distances(drawn, memory)
        phi = densities(np.vstack([drawn, _GRID]), memory, settings.options.alpha).phi
        values = [f"{value:.2f}" for value in phi[: len(drawn)]]
        if (
            room[winner] > _LEAST_LEAD * np.delete(room, winner).max()
            and values.count(values[winner]) == 1
            and all(np.linalg.norm(a - b) > _LEAST_GAP for a, b in combinations(drawn, 2))
        ):
            named = zip(drawn, LETTERS, values, strict=True)
            marks = [mark(at, "trial", name, f"{name}: φ {value}") for at, name, value in named]
            return Question(
                "restart",
                "The candidate that φ picks",
                f"GBNM is about to restart, and has drawn Nr = {len(drawn)} candidates (the "
                "circles). The squares are the points that it remembers.",
                "Where does the next search start?",
                {i: f"At {letter}" for i, letter in enumerate(LETTERS)},
                winner,
                f"φ is highest away from the remembered points, and {LETTERS[winner]} is the "
                f"furthest from them: φ = {values[winner]} there.",
                ExamPicture(marks=marks + [mark(at, "remembered") for at in memory]),
            )
    return None


def _minima_found(settings: Settings, steps: list[Step]) -> int:
    return int(minima_found(settings.problem, steps[-1].optima).sum())


def _near_restarts(settings: Settings, steps: list[Step]) -> int:
    box = Box(settings.problem.bounds)
    starts = [(s.candidates.x[[s.candidates.winner]], s.memory) for s in steps if s.candidates]
    return sum(int(_distances(box.to_unit(x), box.to_unit(old))[0] < _NEAR) for x, old in starts)


class _Aim(NamedTuple):
    """What a student is asked to achieve, and how a run is scored for it."""

    text: str
    measure: Callable[[Settings, list[Step]], int]
    unit: str
    reason: str


_AIMS = (
    _Aim(
        "You want to find as many of the separate minima as you can.",
        _minima_found,
        "minima found",
        "With more candidates, restarts keep away from ground that has been searched.",
    ),
    _Aim(
        "You expect more minima close to those found, and want restarts to land near them often.",
        _near_restarts,
        "restarts near a remembered point",
        "A single candidate always wins, wherever it falls. Of many, a remote one wins.",
    ),
    _Aim(
        "You want the first search to reach its minimum in as few evaluations as it can.",
        lambda settings, steps: steps[0].nfev,
        "evaluations in the first search",
        "Nr matters only at a restart, and candidates cost no evaluations.",
    ),
)


def _which_count(rng: Generator, aim: _Aim) -> Question | None:
    """Ask which Nr serves an aim, if runs from the same starts differ clearly or not at all."""
    counts = (1, pick(rng, (30, 50, 100, 200)))
    runs = [fresh(rng, "himmelblau", max_evals=_BUDGET, small_tol=_TOLERANCE) for _ in range(_RUNS)]
    scores = np.zeros((len(counts), _RUNS))
    for row, column in np.ndindex(scores.shape):
        settings = runs[column].changed(n_candidates=counts[row])
        if not (steps := list(turning_points(settings))):
            return None
        scores[row, column] = aim.measure(settings, steps)
    gains = scores[1] - scores[0]
    if gains.any() and abs(gains.mean()) < _LEAST_T * gains.std(ddof=1) / np.sqrt(_RUNS):
        return None
    few, many = scores.mean(axis=1)
    return Question(
        "luck",
        "Choosing Nr",
        f"A function has several minima, and your budget allows a few searches. {aim.text}",
        "How many candidates should each restart draw?",
        {-1: f"Nr = {counts[0]}", 1: f"Nr = {counts[1]}", 0: "It makes no difference"},
        np.sign(many - few),
        f"{aim.reason} The mean number of {aim.unit}, over {_RUNS} runs each, was {few:.1f} with "
        f"Nr = {counts[0]} and {many:.1f} with Nr = {counts[1]}.",
    )
