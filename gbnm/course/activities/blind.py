"""The activity "Search blind": a student and GBNM each spend the same few evaluations."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ...engine.optimizer import Optimizer
from ...engine.space.box import Box
from ...engine.space.point import Point
from ...engine.types import Array
from ...formatting import apart, number
from ...player import grids
from ...player.records.answers import BlindAnswer, Reveal
from ...problems.problem import Problem
from ...settings.settings import MAX_QUICK_EVALS, Settings

BUDGET = 20  # evaluations, for the student and for GBNM
RUNS = 100  # of GBNM, to compare with, since a single run is largely luck
_SYMMETRIES = 8  # of a square
_SAME_VALUE = 1e-6  # values this close count as equal


def respond(settings: Settings, points: Array, attempt: int) -> BlindAnswer:
    """Return the values at the student's points and, once the budget is spent, the comparison."""
    if len(points) > BUDGET:
        raise ValueError(f"The budget is {BUDGET} evaluations, not {len(points)}.")
    symmetry = attempt % _SYMMETRIES
    problem = _transformed(settings.problem, symmetry)
    optimizer = _optimizer(settings, problem, BUDGET)
    objective, box = optimizer.objective, optimizer.work.box
    tried = [objective.evaluate("vertex", x)[0] for x in box.from_unit(points)]
    best = objective.best
    return BlindAnswer(
        values=[number(_sign(problem) * each.f) for each in tried],
        best=best.index if best else None,
        left=BUDGET - len(tried),
        sentence=_latest_sentence(problem, tried[-1], best) if best else "",
        reveal=_reveal(settings, symmetry, best) if best and len(tried) == BUDGET else None,
    )


def _transformed(problem: Problem, symmetry: int) -> Problem:
    """Return the problem turned or mirrored in its box, so that a second attempt is blind too.

    The three bits of `symmetry` swap the axes, mirror the first, and mirror the second.
    """
    if not symmetry:
        return problem
    box = Box(problem.bounds)
    flipped = np.array([symmetry & 2, symmetry & 4], dtype=bool)
    order = [1, 0] if symmetry & 1 else [0, 1]

    def flip(unit: Array) -> Array:
        return np.where(flipped, 1 - unit, unit)

    def fun(x: Array) -> Any:
        return problem.fun(box.from_unit(flip(box.to_unit(x.T))[..., order]).T)

    minima = box.from_unit(flip(box.to_unit(np.reshape(problem.minima, (-1, 2)))[:, order]))
    return replace(problem, fun=fun, minima=tuple(map(tuple, minima.tolist())))


def _optimizer(settings: Settings, problem: Problem, budget: int, **changes: Any) -> Optimizer:
    """Return an optimizer with the lesson's settings, on `problem` and with this budget."""
    changes |= {"fun": problem.fun, "max_evals": budget}
    return Optimizer(**settings.arguments() | changes)


def _evaluations(optimizer: Optimizer) -> list[Point]:
    """Run an optimizer to its end, and return every point that it evaluated."""
    points: list[Point] = []
    optimizer.objective.listeners.append(points.append)
    while optimizer.advance():
        pass
    return points


def _value(point: Point) -> float:
    """Return f at a point for ranking, with an undefined value as the worst."""
    return np.inf if np.isnan(point.f) else point.f


def _sign(problem: Problem) -> int:
    """Return the factor that turns a minimised value back into the one that the user wrote."""
    return -1 if problem.maximise else 1


def _latest_sentence(problem: Problem, latest: Point, best: Point) -> str:
    """Return a sentence on how the student's latest point compares with their best."""
    found, best_text = apart(_sign(problem) * latest.f, _sign(problem) * best.f)
    if np.isnan(latest.f):
        return "The function has no value there. Try somewhere else."
    if latest.index == 0:
        return f"The value there is {found}. Can you find a better one?"
    if latest is best:
        return f"{found}: your best so far."
    return f"{found}: no better than your best, {best_text}."


@lru_cache(maxsize=16)
def _ranked_runs(settings: Settings, symmetry: int) -> list[list[Point]]:
    """Return the evaluations of GBNM's runs from many random starts, the best run first."""
    problem = _transformed(settings.problem, symmetry)
    runs = (
        _evaluations(
            _optimizer(settings, problem, BUDGET, seed=seed, x0=None, initial_simplex=None)
        )
        for seed in range(RUNS)
    )
    return sorted(runs, key=lambda run: min(map(_value, run)))


def _beats(one: Point, other: Point) -> bool:
    return _value(one) < _value(other) - _SAME_VALUE


def _reveal(settings: Settings, symmetry: int, yours: Point) -> Reveal:
    """Return what is shown at the end: the landscape, GBNM's middle run, and who did better."""
    problem, runs = _transformed(settings.problem, symmetry), _ranked_runs(settings, symmetry)
    box, sign = Box(problem.bounds), _sign(problem)
    path = runs[RUNS // 2 - 1]  # whoever beats this one has beaten more than half
    theirs = min(path, key=_value)
    minima, lowest = _global_minima(settings, problem, [yours, theirs])
    you, gbnm, truth = apart(sign * yours.f, sign * theirs.f, sign * lowest)
    headline = "A draw with GBNM's typical run."
    if _beats(yours, theirs):
        headline = "You did better than most of GBNM's runs."
    elif _beats(theirs, yours):
        headline = "GBNM's typical run did better."
    goal = "maximum" if problem.maximise else "minimum"
    target = f"The true {goal}" if problem.minima else "The best value that a long search finds"
    bests = [min(run, key=_value) for run in runs]
    won, lost = sum(_beats(yours, best) for best in bests), sum(_beats(b, yours) for b in bests)
    bounds = np.array(problem.bounds, dtype=float)
    return Reveal(
        grid=grids.grid(
            problem.sample, bounds, grids.FIRST_AXES, box.low, (0, 1, 0, 1), problem.grid_size
        ),
        path=box.to_unit(np.array([each.x for each in path])).tolist(),
        best=theirs.index,
        minima=box.to_unit(minima).tolist(),
        labels={"you": f"you {you}", "gbnm": f"GBNM {gbnm}", "minimum": f"{goal} {truth}"},
        headline=headline,
        sentence=(
            f"You reached {you}. GBNM, the method of this course, ran {RUNS} times from random "
            f"starts, with {BUDGET} evaluations each. The run that ranks in the middle (blue) "
            f"reached {gbnm}. {target} is {truth}, at "
            f"{'each' if len(minima) > 1 else 'the'} star."
        ),
        standing=f"You beat {won} of the {RUNS} runs, and {lost} beat you.",
    )


def _global_minima(settings: Settings, problem: Problem, seen: list[Point]) -> tuple[Array, float]:
    """Return the global minima and their value or, if unknown, the best that a long run finds."""
    if not problem.minima:
        found = _evaluations(_optimizer(settings.papers(), problem, MAX_QUICK_EVALS))
        best = min(seen + found, key=_value)
        return best.x[None], best.f
    minima = np.array(problem.minima, dtype=float)
    values, _ = problem.sample(minima.T)
    return minima[values <= values[0] + _SAME_VALUE], float(values[0])
