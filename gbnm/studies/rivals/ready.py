"""Races that each show one thing. A test holds every moral over many seeds."""

from typing import NamedTuple

from ...settings.settings import Settings


class ReadyRace(NamedTuple):
    """A race, and what to learn from it."""

    title: str
    moral: str
    settings: Settings
    rival: str
    restarts: bool = True  # the rival's


READY_RACES = {
    "papers": ReadyRace(
        "The papers' race",
        "On a small budget, GBNM reaches a better value than the papers' evolutionary algorithm.",
        Settings.of("test1", max_evals=500, penalty_step=0.0, seed=0),
        "evolution",
    ),
    "minima": ReadyRace(
        "Many answers",
        "GBNM lists several minima in the time that CMA-ES takes to settle on one or two.",
        Settings.of("himmelblau", max_evals=500, seed=0),
        "cma_es",
    ),
}
