"""The activity "Place the restart": a student chooses where a run's next searches start."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...engine.evaluation.objective import BudgetSpent
from ...engine.extensions import selection
from ...engine.extensions.hooks import CompositeExtension
from ...engine.method import gbnm
from ...engine.optima import Optimum
from ...engine.optimizer import Optimizer
from ...engine.restarts.density import densities, log_density
from ...engine.search.events import Event, SearchStart
from ...engine.space.box import Box
from ...engine.types import Array
from ...engine.workspace import Workspace
from ...formatting import plural
from ...player.records.answers import Opinion, RestartAnswer, Shades, StudentSearch
from ...runs.stops import stop_name
from ...settings.settings import Settings

ROUNDS = 5  # restarts that the student places
_MOST_EVALUATIONS = 5000
_GRID_SIZE = 65  # samples of φ along each side of the box
_LEAST_LEAD = 0.01  # of the highest φ; two points that differ by less are as good as each other
_HEADLINES = {
    "won": "φ prefers your point.",
    "drawn": "A draw: φ rates the two points alike.",
    "lost": "φ prefers the point that GBNM drew.",
}


class Turn(NamedTuple):
    """The run at one of the student's turns."""

    own_start: SearchStart  # the probabilistic restart that GBNM would have made
    last_end: Array  # where the search before it ended
    optima: tuple[Optimum, ...]  # those that had been saved
    evaluations: int  # how many had been made
    steps: list[Event]  # since the turn before

    @property
    def memory(self) -> Array:
        """The points that were remembered."""
        assert self.own_start.memory is not None
        return self.own_start.memory


class _StudentTurns(CompositeExtension):
    """The run's extensions, except that once play has begun the student chooses every fresh start.

    GBNM still draws its candidates at each turn, to compare them with the student's point.
    """

    def __init__(self, work: Workspace, chosen: Array) -> None:
        super().__init__(work, [selection.extension(work)])
        self._chosen = work.box.from_unit(chosen)
        self.has_begun = False
        self.turns: list[Turn] = []

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        if not self.has_begun:
            return super().choose_start(last)
        work, starts, index = self.work, self.work.starts, len(self.turns)
        own = starts.probabilistic(work.memory)
        last_end = work.objective.vertices[0].x
        self.turns.append(Turn(own, last_end, work.optima.entries, work.objective.nfev, []))
        if index == len(self._chosen):
            return own
        return own._replace(vertices=starts.regular(self._chosen[index], starts.random_size()))


def play(
    settings: Settings,
    chosen: Array,
    step: int,
    budget: int = _MOST_EVALUATIONS,
    on_step: Callable[[Event], None] = lambda _: None,
) -> list[Turn]:
    """Repeat the run up to `step`, search from each chosen point, and stop at the next turn.

    The points are in the unit box.
    """
    work = Optimizer(**settings.changed(max_evals=budget, restarts=True).arguments()).work
    student, steps = _StudentTurns(work, chosen), []
    with suppress(BudgetSpent):
        for taken, event in enumerate(gbnm(work, student)):
            on_step(event)
            steps.append(event)
            # A turn comes just before the last step of a search is yielded.
            if student.turns and not student.turns[-1].steps:
                student.turns[-1].steps.extend(steps)
                steps = []
            student.has_begun = taken >= step
            if len(student.turns) > len(chosen):
                return student.turns
    raise ValueError(f"This run has no such restart in {budget:,} evaluations.")


def rate(points: Array, memory: Array, alpha: float) -> tuple[Array, Array]:
    """Return a grid over the unit square followed by `points`, and φ at each of those places."""
    side = np.linspace(0, 1, _GRID_SIZE)
    grid = np.column_stack([axis.ravel() for axis in np.meshgrid(side, side)])
    places = np.vstack([grid, points])
    return places, densities(places, memory, alpha).phi


def shades(phi: Array) -> Shades:
    """Return a picture of the φ that `rate` gave, as shares of its highest value."""
    return Shades(_GRID_SIZE, (phi[: _GRID_SIZE**2] / phi.max()).astype(np.float32))


def respond(settings: Settings, chosen: Array, step: int) -> RestartAnswer:
    """Return the memory at the next restart, and feedback on the latest of the `chosen` points.

    The run is repeated up to `step`. From there on, its restarts use the chosen points in turn.
    """
    if len(chosen) > ROUNDS:
        raise ValueError(f"There are {ROUNDS} rounds, not {len(chosen)}.")
    box, turns = Box(settings.problem.bounds), play(settings, chosen, step)
    memory = box.to_unit(turns[-1].memory).tolist()
    if not len(chosen):
        return RestartAnswer(ROUNDS, memory)
    alpha = settings.options.alpha
    opinions = [_opinion(box, *each, alpha) for each in zip(turns, chosen, strict=False)]
    outcomes = [opinion.outcome for opinion in opinions]
    return RestartAnswer(
        ROUNDS,
        memory,
        score=", ".join(f"{name} {outcomes.count(name)}" for name in _HEADLINES),
        opinion=opinions[-1],
        search=StudentSearch(
            end=box.to_unit(turns[-1].last_end).tolist(),
            sentence=_search_sentence(settings, *turns[-2:]),
        ),
    )


def _opinion(box: Box, turn: Turn, point: Array, alpha: float) -> Opinion:
    """Return a picture of φ, and sentences that compare the student's point with GBNM's."""
    candidates = turn.own_start.candidates
    assert candidates
    memory, drawn = box.to_unit(turn.memory), box.to_unit(candidates.x)
    winner = drawn[candidates.winner]
    places, phi = rate(np.array([point, winner]), memory, alpha)
    least_lead, lead = _LEAST_LEAD * phi.max(), phi[-2] - phi[-1]
    outcome = "drawn" if abs(lead) <= least_lead else "won" if lead > 0 else "lost"
    yours, theirs, top = (f"{value:.2f}" for value in (phi[-2], phi[-1], phi.max()))
    pick = f"GBNM's best of {plural(len(drawn), 'random candidate')}"
    sentence = (
        f"φ is {yours} at your point, and at most {top} (the diamond). {pick} (the circles) has "
        f"φ = {theirs}."
    )
    if phi.max() - phi[-1] <= least_lead:
        sentence += " That is within 1 % of the top, so a draw was the most that you could get."
    elif outcome == "drawn":
        sentence += " A lead of under 1 % of the top does not count."
    return Opinion(
        memory=memory.tolist(),
        shades=shades(phi),
        candidates=drawn.tolist(),
        winner=winner.tolist(),
        top=places[log_density(places, memory, alpha).argmin()].tolist(),
        labels={"you": f"you {yours}", "gbnm": f"GBNM {theirs}", "top": f"top φ {top}"},
        outcome=outcome,
        headline=_HEADLINES[outcome],
        sentence=sentence,
    )


def _search_sentence(settings: Settings, before: Turn, after: Turn) -> str:
    """Return a sentence on the student's search between two turns."""
    ended = "The search from your point ended where the arrow points."
    added = len(after.memory) - len(before.memory)
    if settings.options.memory == "starts_and_optima":
        if len(after.optima) > len(before.optima):
            name = stop_name(after.optima[-1])
            return f"{ended} It saved a new {name}, so that is remembered as well as your start."
        if added == 1:
            return f"{ended} It saved nothing new, so only your start is remembered."
    return f"{ended} The memory has grown by {plural(added, 'point')}."
