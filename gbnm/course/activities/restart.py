"""The activity "Place the restart": a student chooses where a run's next searches start."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ...engine.box import Box
from ...engine.density import densities, log_density
from ...engine.events import SearchStart
from ...engine.extensions import selection
from ...engine.extensions.hooks import CompositeExtension
from ...engine.method import gbnm
from ...engine.objective import BudgetSpent
from ...engine.optimizer import Optimizer
from ...engine.types import Array
from ...engine.workspace import Workspace
from ...formatting import plural
from ...player.packing import pack
from ...settings.settings import Settings

ROUNDS = 5  # restarts that the student places
_MOST_EVALUATIONS = 5000
_GRID_SIZE = 65  # samples of φ along each side of the box


class _Turn(NamedTuple):
    """The run at one of the student's turns."""

    own_start: SearchStart  # the probabilistic restart that GBNM would have made
    last_end: Array  # where the search before it ended
    optima: int  # how many optima had been saved


class _StudentTurns(CompositeExtension):
    """The run's extensions, except that once play has begun the student chooses every fresh start.

    GBNM still draws its candidates at each turn, to compare them with the student's point.
    """

    def __init__(self, work: Workspace, chosen: Array) -> None:
        super().__init__(work, [selection.extension(work)])
        self._chosen = work.box.from_unit(chosen)
        self.has_begun = False
        self.turns: list[_Turn] = []

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        if not self.has_begun:
            return super().choose_start(last)
        work, starts, index = self.work, self.work.starts, len(self.turns)
        own = starts.probabilistic(work.memory)
        self.turns.append(_Turn(own, work.objective.vertices[0].x, len(work.optima.points)))
        if index == len(self._chosen):
            return own
        return own._replace(vertices=starts.regular(self._chosen[index], starts.random_size()))


def _play(settings: Settings, chosen: Array, step: int) -> list[_Turn]:
    """Repeat the run up to `step`, search from each chosen point, and stop at the next turn."""
    work = Optimizer(
        **settings.changed(max_evals=_MOST_EVALUATIONS, restarts=True).arguments()
    ).work
    student = _StudentTurns(work, chosen)
    with suppress(BudgetSpent):
        for taken, _ in enumerate(gbnm(work, student)):
            student.has_begun = taken >= step
            if len(student.turns) > len(chosen):
                return student.turns
    raise ValueError(f"This run has no such restart in {_MOST_EVALUATIONS:,} evaluations.")


def respond(settings: Settings, chosen: Array, step: int) -> dict[str, Any]:
    """Return the memory at the next restart, and feedback on the latest of the `chosen` points.

    The run is repeated up to `step`. From there on, its restarts use the chosen points in turn.
    """
    if len(chosen) > ROUNDS:
        raise ValueError(f"There are {ROUNDS} rounds, not {len(chosen)}.")
    box, turns = Box(settings.problem.bounds), _play(settings, chosen, step)
    own_starts = [turn.own_start for turn in turns]
    memories = [box.to_unit(_memory(each)) for each in own_starts]
    answer = {"rounds": ROUNDS, "memory": memories[-1].tolist()}
    if not len(chosen):
        return answer
    alpha = settings.options.alpha
    rounds = zip(own_starts, memories, chosen, strict=False)
    wins = [_is_win(start, memory, point, alpha) for start, memory, point in rounds]
    return answer | {
        "wins": sum(wins),
        "opinion": _feedback(box, own_starts[-2], chosen[-1], alpha, wins[-1]),
        "search": {
            "end": box.to_unit(turns[-1].last_end).tolist(),
            "sentence": _search_sentence(settings, *turns[-2:]),
        },
    }


def _memory(start: SearchStart) -> Array:
    """Return the points that were remembered at a probabilistic restart."""
    assert start.memory is not None
    return start.memory


def _is_win(start: SearchStart, memory: Array, point: Array, alpha: float) -> bool:
    """Return whether φ is higher at the student's point than at every candidate that GBNM drew."""
    assert start.candidates
    return bool(log_density(point[None], memory, alpha)[0] < start.candidates.log_density.min())


def _feedback(
    box: Box, start: SearchStart, point: Array, alpha: float, won: bool
) -> dict[str, Any]:
    """Return a picture of φ, and sentences that compare the student's point with GBNM's."""
    assert start.candidates
    memory, drawn = box.to_unit(_memory(start)), box.to_unit(start.candidates.x)
    winner = drawn[start.candidates.winner]
    side = np.linspace(0, 1, _GRID_SIZE)
    grid = np.column_stack([axis.ravel() for axis in np.meshgrid(side, side)])
    places = np.vstack([grid, point, winner])
    phi = densities(places, memory, alpha).phi
    # Far from the memory φ rounds to its greatest value, and only log p can still rank places.
    log_p = log_density(places, memory, alpha)
    outranked = int(100 * np.mean(log_p[: len(grid)] > log_p[-2]))
    yours, theirs, top = (f"{value:.2f}" for value in (phi[-2], phi[-1], phi.max()))
    pick = f"GBNM's best of {plural(len(drawn), 'random candidate')}"
    sentence = (
        f"φ is {yours} at your point, and at most {top} (the diamond). Your point ranks "
        f"above {outranked} % of the box. {pick} (the circles) has φ = {theirs}."
    )
    if yours == theirs:
        sentence += " The difference is in later digits: in practice, both are as good."
    return {
        "memory": memory.tolist(),
        "shades": {"size": _GRID_SIZE, "values": pack(phi[: len(grid)] / phi.max(), np.float32)},
        "candidates": drawn.tolist(),
        "winner": winner.tolist(),
        "top": places[log_p.argmin()].tolist(),
        "labels": {"you": f"you {yours}", "gbnm": f"GBNM {theirs}", "top": f"top φ {top}"},
        "won": won,
        "headline": f"φ prefers {'your point' if won else 'the point that GBNM drew'}.",
        "sentence": sentence,
    }


def _search_sentence(settings: Settings, before: _Turn, after: _Turn) -> str:
    """Return a sentence on the student's search between two turns."""
    ended = "The search from your point ended where the arrow points."
    added = len(_memory(after.own_start)) - len(_memory(before.own_start))
    if settings.options.memory == "starts_and_optima":
        if after.optima > before.optima:
            return f"{ended} It saved a new optimum, so that is remembered as well as your start."
        if added == 1:
            return f"{ended} It saved nothing new, so only your start is remembered."
    return f"{ended} The memory has grown by {plural(added, 'point')}."
