"""The activity "Place the restart": a student chooses where a run's next searches start."""

from typing import Any

import numpy as np

from ...engine.box import Box
from ...engine.density import Memory, densities, log_density
from ...engine.events import SearchStart
from ...engine.optimizer import Optimizer
from ...engine.starts import Starts
from ...engine.types import Array
from ...formatting import plural
from ...player.packing import pack
from ...settings.settings import Settings

ROUNDS = 5  # restarts that the student places
_MOST_EVALUATIONS = 5000
_GRID_SIZE = 65  # samples of φ along each side of the box


class _StudentStarts(Starts):
    """Starts each search at the student's next point, in place of GBNM's winning candidate.

    GBNM still draws its candidates, and `own_starts` keeps what it would have done at each restart.
    """

    def __init__(self, optimizer: Optimizer, chosen: Array) -> None:
        work = optimizer.work
        super().__init__(work.box, work.options, work.starts.rng, None)
        self._chosen = work.box.from_unit(chosen)
        self.own_starts: list[SearchStart] = []

    def probabilistic(self, memory: Memory) -> SearchStart:
        own, index = super().probabilistic(memory), len(self.own_starts)
        self.own_starts.append(own)
        if index == len(self._chosen):
            return own
        return own._replace(vertices=self.regular(self._chosen[index], self.random_size()))


def respond(settings: Settings, chosen: Array, step: int) -> dict[str, Any]:
    """Return the memory at the next restart, and feedback on the latest of the `chosen` points.

    The run is repeated up to `step`. From there on, its restarts use the chosen points in turn.
    """
    if len(chosen) > ROUNDS:
        raise ValueError(f"There are {ROUNDS} rounds, not {len(chosen)}.")
    settings = settings.changed(max_evals=_MOST_EVALUATIONS, restarts=True, nearby_restarts=False)
    optimizer = Optimizer(**settings.arguments())
    box = optimizer.work.box
    for _ in range(step + 1):
        if not optimizer.advance():
            break
    optimizer.work.starts = starts = _StudentStarts(optimizer, chosen)
    while len(starts.own_starts) <= len(chosen):
        if not optimizer.advance():
            raise ValueError(f"This run has no such restart in {_MOST_EVALUATIONS:,} evaluations.")
    memories = [box.to_unit(_memory(each)) for each in starts.own_starts]
    answer = {"rounds": ROUNDS, "memory": memories[-1].tolist()}
    if not len(chosen):
        return answer
    alpha = settings.options.alpha
    rounds = zip(starts.own_starts, memories, chosen, strict=False)
    wins = [_is_win(start, memory, point, alpha) for start, memory, point in rounds]
    end = box.to_unit(optimizer.objective.vertices[0].x)
    return answer | {
        "wins": sum(wins),
        "opinion": _feedback(box, starts.own_starts[-2], chosen[-1], alpha, wins[-1]),
        "search": {
            "end": end.tolist(),
            "sentence": _search_sentence(settings, len(memories[-1]) - len(memories[-2])),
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


def _search_sentence(settings: Settings, added: int) -> str:
    """Return a sentence on the student's latest search, which `added` points to the memory."""
    ended = "The search from your point ended where the arrow points."
    if settings.options.memory != "starts_and_optima":
        return f"{ended} The memory has grown by {plural(added, 'point')}."
    if added > 1:
        return f"{ended} It saved a new optimum, so that is remembered as well as your start."
    return f"{ended} It found nothing new, so only your start is remembered."
