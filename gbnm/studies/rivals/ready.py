"""Races that each show one thing. A test holds every moral over many seeds."""

from typing import NamedTuple

from ...problems.typed import Typed
from ...settings.settings import Settings


class ReadyRace(NamedTuple):
    """A race, and what to learn from it."""

    title: str
    moral: str
    settings: Settings
    rival: str
    restarts: bool = True  # the rival's


_FUNNEL = Typed("sqrt(x^2 + y^2) + sin(8x)^2 + sin(8y)^2", bounds=((-4.0, 6.0), (-4.0, 6.0)))

READY_RACES = {
    "papers": ReadyRace(
        "The papers' race",
        "On a small budget, GBNM reaches a better value than the papers' evolutionary algorithm.",
        Settings.of("test1", max_evals=500, penalty_step=0.0, seed=1),
        "evolution",
    ),
    "minima": ReadyRace(
        "Four answers",
        "On the same budget, GBNM finds all four minima and CMA-ES only one.",
        Settings.of("himmelblau", max_evals=500, seed=0),
        "cma_es",
    ),
    "smooth": ReadyRace(
        "Smooth ground",
        "Gradients win on a smooth function: their searches are shorter, so they find more minima.",
        Settings.of("griewank", max_evals=300, seed=9),
        "bfgs",
    ),
    "cliff": ReadyRace(
        "A cliff",
        "A slope gives no warning of a jump, so gradients miss the minimum at its edge. The "
        "simplex slides along to it.",
        Settings.of("cliff", max_evals=300, seed=2),
        "bfgs",
    ),
    "funnel": ReadyRace(
        "A dented funnel",
        "CMA-ES wins among hundreds of dents: its cloud follows the funnel, while each simplex "
        "falls into a dent.",
        Settings.of("typed", typed=_FUNNEL, max_evals=400, seed=9),
        "cma_es",
    ),
}
