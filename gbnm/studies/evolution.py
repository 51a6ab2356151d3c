"""The papers' baseline: a steady-state evolutionary algorithm, with GBNM's penalty and budget.

The papers specify real coding, continuous crossover, and Gaussian mutation of variance (width)² /
16. The rest is our choice: binary tournaments, a blend drawn for each variable, and replacement of
the worst member.
"""

import itertools
from bisect import insort
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..engine.evaluation.objective import Objective
from ..engine.extensions.selection import penalty
from ..engine.space.box import Box
from ..engine.space.point import Point
from ..engine.types import Array
from ..settings.settings import Settings

_MUTATION_SPREAD = 1 / 4  # a mutation's standard deviation, as a share of the box


class EvolutionSettings(NamedTuple):
    """The three parameters of the evolutionary algorithm."""

    population: int
    mutation: float  # the chance for each variable
    crossover: float  # the chance for each child

    def __str__(self) -> str:
        return f"({self.population}, {self.mutation}, {self.crossover})"


# The papers report the best of these eight on each problem.
EVOLUTION_SETTINGS = tuple(
    EvolutionSettings(*each) for each in itertools.product((20, 50), (0.15, 0.2), (0.4, 0.5))
)
# That best one, by the problem's key. For the last two they name none, so it is our rerun's best.
BEST_EVOLUTION = {
    "test1": EvolutionSettings(50, 0.2, 0.4),
    "test2": EvolutionSettings(20, 0.2, 0.4),
    "constrained_ex": EvolutionSettings(20, 0.2, 0.4),
    "buckling48": EvolutionSettings(50, 0.15, 0.5),
    "griewank12": EvolutionSettings(20, 0.15, 0.5),
    "buckling32": EvolutionSettings(20, 0.15, 0.5),
}


def evolution_for(problem_key: str) -> EvolutionSettings:
    """The best settings for a problem of the papers. Any other gets their most frequent choice."""
    return BEST_EVOLUTION.get(problem_key, BEST_EVOLUTION["test2"])


def evolve(settings: Settings, evolution: EvolutionSettings) -> Iterator[Point]:
    """Run the algorithm until the budget is spent, and yield each point that it evaluates."""
    problem, rng = settings.problem, np.random.default_rng(settings.seed)
    box = Box(problem.bounds)
    objective = Objective(
        problem.fun, problem.constraints, box, settings.max_evals, penalty(settings.options)
    )
    return (point for point, _ in births(objective, box, evolution, rng))


def births(
    objective: Objective,
    box: Box,
    evolution: EvolutionSettings,
    rng: np.random.Generator,
    first: Array | None = None,
) -> Iterator[tuple[Point, list[tuple[Point, float]]]]:
    """Yield each point that is evaluated, and the population after it, with the best first.

    The first population is drawn at random, except for `first` if that is given.
    """
    ranked: list[tuple[Point, float]] = []
    while objective.nfev < objective.max_evals:
        if first is not None and not ranked:
            x = first
        elif len(ranked) < evolution.population:
            x = rng.uniform(box.low, box.high)
        else:
            x = _child(ranked, evolution, box, rng)
        objective.trials.clear()
        point, value = objective.evaluate("vertex", x)
        insort(ranked, (point, value), key=itemgetter(1))
        if objective.penalty.commit(objective.vertices):
            values = ((each, objective.penalty.value(each)) for each, _ in ranked)
            ranked = sorted(values, key=itemgetter(1))
        del ranked[evolution.population :]
        objective.vertices = [ranked[0][0]]
        yield point, ranked


def _child(
    ranked: list[tuple[Point, float]],
    evolution: EvolutionSettings,
    box: Box,
    rng: np.random.Generator,
) -> Array:
    """Breed a new point from the population `ranked`, which is sorted with the best first."""
    n = len(box.low)
    while True:  # try again if the child would be a mere copy of a parent
        a, b, c, d, cross = rng.random(5).tolist()
        # Two binary tournaments: the lower of two random ranks wins each.
        mother = ranked[int(min(a, b) * len(ranked))][0].x
        father = ranked[int(min(c, d) * len(ranked))][0].x
        crossed = cross < evolution.crossover and father is not mother
        mutated = rng.random(n) < evolution.mutation
        if crossed or mutated.any():
            blend = mother + rng.random(n) * (father - mother) if crossed else mother
            return blend + mutated * rng.standard_normal(n) * (_MUTATION_SPREAD * box.width)
