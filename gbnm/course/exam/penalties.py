"""Questions on λ, each on a new bowl whose bottom is infeasible."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from ...engine.optimizer import Optimizer
from ...engine.options import Options
from ...engine.types import Array
from ...player.records.answers import ExamPicture
from ...problems.problem import Problem
from .question import LETTERS, Question, first_clear, landscape, mark, pick, places

_GRID_SIZE = 25
_PENALTY = "The simplex compares L = f + λ max(0, g)"
_LEAST_LEAD = 0.5  # in L; far more than the rounding of the values shown
_LEAST_GAP = 0.15  # between two marks, as a share of the box


def questions(rng: Generator) -> Iterator[Question]:
    """Yield a question on how λ ranks points, and one on where it lets a search end."""
    yield first_clear(_which_vertex, rng, int(rng.integers(3)))
    yield first_clear(_which_end, rng, int(rng.integers(3)))


def _bowl(rng: Generator) -> Problem:
    """Return a bowl on the unit square, with a straight constraint in a random direction."""
    angle = rng.uniform(0, 2 * np.pi)
    u, v = np.cos(angle), np.sin(angle)

    def fun(x: Array) -> Any:
        return 20 * ((x[0] - 0.5 - 0.3 * u) ** 2 + (x[1] - 0.5 - 0.3 * v) ** 2)

    def constraint(x: Array) -> Any:
        return 5 * (u * (x[0] - 0.5) + v * (x[1] - 0.5) + 0.15)

    return Problem("bowl", "Bowl", "", "", ((0, 1), (0, 1)), fun, (constraint,))


def _optimizer(problem: Problem, weight: float, **start: Any) -> Optimizer:
    """Return a single search with λ held at `weight`."""
    options = Options(penalties=weight, penalty_step=0, restarts=False, small_tol=1e-4)
    return Optimizer(**problem.arguments() | start, options=options)


def _are_apart(points: Array) -> bool:
    return bool(np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1).min() > _LEAST_GAP)


def _which_vertex(rng: Generator, rank_by_f: int) -> Question | None:
    """Ask which vertex is the best, if by f alone it has this rank."""
    problem, weight = _bowl(rng), pick(rng, (1, 2, 5, 10))
    triangle = rng.uniform(0.15, 0.85, (3, 2))
    optimizer = _optimizer(problem, weight, initial_simplex=triangle, seed=0)
    optimizer.advance()
    step = optimizer.snapshot()
    best = step.vertex_evaluations[0]
    f, g = np.round([(each.fun, *each.constraints) for each in step.trials], 1).T
    # The student works from the rounded values, so the explanation does too.
    sums = f + weight * np.maximum(0, g)
    is_clear = np.delete(sums, best).min() - sums[best] > _LEAST_LEAD and g.min() < 0 < g.max()
    if not (is_clear and _are_apart(triangle) and f.argsort()[rank_by_f] == best):
        return None
    rows = list(zip(LETTERS, f, g, sums, strict=False))
    given = [f"{name} has f = {a:.1f} and g = {b + 0:.1f}." for name, a, b, _ in rows]
    totals = ", ".join(f"{total:.1f} at {name}" for name, _, _, total in rows)
    return Question(
        "penalty",
        "How λ ranks points",
        f"{_PENALTY}, and λ = {weight}. {' '.join(given)}".replace("-", "−"),
        "Which vertex counts as the best?",
        {i: f"Vertex {LETTERS[i]}" for i in range(3)},
        best,
        f"Only a positive g is charged for. L is {totals}, and the lowest is the best.",
        ExamPicture(
            grid=landscape(problem, _GRID_SIZE),
            simplices=[places(triangle)],
            marks=[mark(at, "vertex", LETTERS[i]) for i, at in enumerate(triangle)],
        ),
    )


def _which_end(rng: Generator, asked: int) -> Question | None:
    """Ask which of three searches had the λ of rank `asked`."""
    problem, seed = _bowl(rng), int(rng.integers(2**32))
    weights = (pick(rng, (0, 0.1, 0.2)), pick(rng, (1.6, 1.8, 2)), pick(rng, (5, 8, 10)))
    ends = []
    for weight in weights:
        optimizer = _optimizer(problem, weight, seed=seed)
        while optimizer.advance():
            pass
        ends.append(optimizer.snapshot().simplex[0])
    g = problem.sample(np.transpose(ends))[1][0]
    if not (_are_apart(np.array(ends)) and g[0] > g[1] > 0 and abs(g[2]) < 1e-2):
        return None
    names = [LETTERS[i] for i in rng.permutation(3)]
    marks = [
        mark(at, "trial", name, f"{name}: λ = {weight}")
        for at, name, weight in zip(ends, names, weights, strict=True)
    ]
    return Question(
        "penalty",
        "Where λ lets a search end",
        f"{_PENALTY}. Three searches held λ at {weights[0]}, {weights[1]} and {weights[2]}, and "
        "ended at the circles. The grey part of the box is infeasible.",
        f"Where did the search with λ = {weights[asked]} end?",
        {i: f"At {name}" for i, name in enumerate(names)},
        asked,
        f"The cheaper trespassing is, the further a search goes: to {names[0]} at λ = "
        f"{weights[0]}, and to {names[1]} at λ = {weights[1]}. At λ = {weights[2]} it no longer "
        f"pays, and the search ends on the constraint, at {names[2]}.",
        ExamPicture(grid=landscape(problem, _GRID_SIZE), marks=marks),
    )
