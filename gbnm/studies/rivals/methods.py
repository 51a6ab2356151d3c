"""The rivals. Each is a function that makes one search on a `Track`, and a line in `RIVALS`.

SciPy and cmaes are imported only when they are needed, so that nothing else waits for them.
"""

import sys
from collections.abc import Callable
from operator import itemgetter
from typing import Literal, NamedTuple

import numpy as np

from ...engine.space.box import Box
from ...engine.space.point import Point
from ...engine.space.simplex import regular_vertices
from ...engine.types import Array
from ...problems.problem import Problem
from ..evolution import BEST_EVOLUTION, births, evolution_for
from .constraints import Handling, as_in_the_papers, by_lagrangian, by_rank
from .gradients import bfgs
from .track import CONVERGED, Track

_RANDOM_BATCH = 10  # points in an iteration, which matters only to the picture
_SIMPLEX_SIZE = 0.1  # as a share of the box
_CLOUD_SIZE = 0.2  # the first standard deviation, as a share of the box
_WORST = sys.float_info.max / 2  # stands for an undefined value, where ∞ - ∞ would give NaN


class Rival(NamedTuple):
    """A method that GBNM can race."""

    title: str
    how: str  # one sentence on how it works
    drawn_as: Literal["population", "cloud", "path", "simplex", "points"]
    search: Callable[[Track, Array], None]  # evaluates the start first, and returns when it stops
    restart: str = "from a random point"  # empty if it never stops
    constraints: Callable[[Problem], Handling] = by_rank
    setup: Callable[[Problem], str] | None = None  # words for settings that depend on the problem
    is_proper_name: bool = True

    @property
    def name(self) -> str:
        """The title as it is written inside a sentence."""
        return self.title if self.is_proper_name else self.title.lower()


def _evolution(track: Track, _: Array) -> None:
    evolution = evolution_for(track.problem_key)
    for point, ranked in births(track.objective, track.box, evolution, track.rng, track.start):
        if (point.index + 1) % evolution.population == 0:
            track.end_iteration(member for member, _ in ranked)


def _evolution_setup(problem: Problem) -> str:
    population, mutation, crossover = evolution_for(problem.key)
    rank = "the best" if problem.key in BEST_EVOLUTION else "one"
    return (
        f"Evolution keeps {population} points, with a chance of {mutation} for mutation and "
        f"{crossover} for crossover. That is {rank} of the papers' eight settings."
    )


def _random(track: Track, start: Array) -> None:
    track.evaluate(start)
    while True:
        track.end_iteration()
        for x in track.rng.random((_RANDOM_BATCH, track.dimension)):
            track.evaluate(x)


def _nelder_mead(track: Track, start: Array) -> None:
    from scipy.optimize import minimize

    n = track.dimension
    box = [(0.0, 1.0)] * n
    vertices = track.simplex if track.searches == 1 else None
    if vertices is None:
        vertices = np.vstack([start, regular_vertices(start, _SIMPLEX_SIZE, Box(box))])
    simplex: list[tuple[Point, float]] = []
    tried: list[tuple[Point, float]] = []

    def value(x: Array) -> float:
        tried.append(trial := track.evaluate(x))
        if not simplex and len(tried) > n:
            end_iteration()
        return min(trial[1], _WORST)

    def after_iteration(_: Array) -> None:
        end_iteration()
        if simplex[0][1] == np.inf:  # nothing is defined here, and shrinking would not change that
            raise StopIteration

    def end_iteration() -> None:
        """Work out the simplex, which SciPy does not show, from the points that it has tried."""
        if not simplex:
            simplex[:] = tried
        elif len(tried) > 2:  # a shrink
            simplex[1:] = tried[2:]
        elif tried:
            simplex[-1] = min(reversed(tried), key=itemgetter(1))
        simplex.sort(key=itemgetter(1))
        tried.clear()
        track.end_iteration(vertex for vertex, _ in simplex)

    options = {
        "initial_simplex": vertices,
        "adaptive": n > 2,  # Gao and Han's coefficients, which suit many variables
        "xatol": CONVERGED,
        "fatol": np.inf,  # any other value would depend on the units of f
        "maxfev": np.inf,
        "maxiter": np.inf,
    }
    minimize(
        value, start, method="Nelder-Mead", bounds=box, callback=after_iteration, options=options
    )


def _cma_es(track: Track, start: Array) -> None:
    from cmaes import CMA

    size = (4 + int(3 * np.log(track.dimension))) * 2 ** (track.searches - 1)
    seed = int(track.rng.integers(2**32))
    box = np.tile([0.0, 1.0], (track.dimension, 1))
    strategy = CMA(start.copy(), _CLOUD_SIZE, bounds=box, seed=seed, population_size=size)
    track.evaluate(start)
    track.end_iteration()
    while True:
        cloud = np.array([strategy.ask() for _ in range(size)])
        values = [track.evaluate(x)[1] for x in cloud]
        track.end_iteration()
        # The method uses only the order of the values, but one of the library's tests for stopping
        # would depend on their units. Given ranks, that test stops it only on level ground.
        ranks = np.searchsorted(np.sort(values), values).tolist()
        strategy.tell(list(zip(cloud, ranks, strict=True)))
        if np.ptp(cloud, axis=0).max() < CONVERGED or strategy.should_stop():
            return


RIVALS = {
    "evolution": Rival(
        "Evolution",
        "The papers' evolutionary algorithm keeps a population of points, and replaces "
        "the worst with blends and mutations of the better ones.",
        "population",
        _evolution,
        restart="",
        constraints=as_in_the_papers,
        setup=_evolution_setup,
        is_proper_name=False,
    ),
    "random": Rival(
        "Random search",
        "Random search tries points all over the box, and learns nothing from them.",
        "points",
        _random,
        restart="",
        is_proper_name=False,
    ),
    "nelder_mead": Rival(
        "SciPy's Nelder-Mead",
        "SciPy's Nelder-Mead moves a simplex as GBNM does, but neither checks where it stops nor "
        "remembers where it has been.",
        "simplex",
        _nelder_mead,
    ),
    "bfgs": Rival(
        "L-BFGS-B",
        "L-BFGS-B measures the slope with a tiny probe along each axis, and follows it, "
        "learning the curvature as it goes.",
        "path",
        bfgs,
        constraints=by_lagrangian,
    ),
    "cma_es": Rival(
        "CMA-ES",
        "CMA-ES draws a cloud of points, then moves and reshapes it towards the better half.",
        "cloud",
        _cma_es,
        restart="from a random point, with a cloud of twice as many points",
    ),
}
