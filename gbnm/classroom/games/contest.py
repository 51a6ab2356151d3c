"""A restart whose candidates are a class's taps: φ's choice, and the search from the winner."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...course.activities.restart import Turn, play, rate, shades
from ...engine.restarts.density import log_density
from ...engine.space.box import Box
from ...engine.types import Array
from ...formatting import number, plural
from ...player import grids
from ...player.packing import to_json
from ...runs.stops import stop_name
from ...settings.settings import Settings

Point = tuple[float, float]  # in the unit square

_EXTRA_EVALUATIONS = 10_000  # beyond the run's own budget, for the class's searches
_SAME_LOG_DENSITY = 1e-9  # taps that differ by less are tied, since the rest is rounding
_MOST_EXACT_POINTS = 200  # a larger memory is drawn to the nearest hundredth of the box
_MOST_STEPS_SHOWN = 400
_GRID_SIZE = 97


class Contest(NamedTuple):
    """A task for the workers: the run's next restart after `step`, and after the class's `starts`.

    Without `taps` it gives only the memory. With an empty tuple GBNM draws its own candidates.
    """

    settings: Settings
    step: int
    starts: tuple[Point, ...]  # the winners of earlier rounds
    taps: tuple[Point, ...] | None = None

    def compute(self, on_step: Callable[[Any], None]) -> str:
        """Return the memory, φ's choice, a verdict for each tap, and the search, as JSON."""
        box = Box(self.settings.problem.bounds)
        turn = self._play(self.starts, on_step)[-1]
        memory = box.to_unit(turn.memory)
        answer: dict[str, Any] = {"memory": _thinned(memory)}
        if self.taps is not None:
            assert turn.own_start.candidates
            candidates = np.array(self.taps or box.to_unit(turn.own_start.candidates.x))
            ranking = Ranking(candidates, memory, self.settings.options.alpha)
            *_, before, after = self._play((*self.starts, ranking.winner), on_step)
            answer |= {
                "choice": ranking.choice(is_drawn=not self.taps),
                "verdicts": [ranking.verdict(i) for i in range(len(self.taps))],
                "search": _search(self.settings, box, before, after),
            }
        return to_json(answer)

    def finish(self, computed: str) -> str:
        """Return the JSON as it is, since the server has nothing to add."""
        return computed

    def _play(self, starts: tuple[Point, ...], on_step: Callable[[Any], None]) -> list[Turn]:
        budget = self.settings.max_evals + _EXTRA_EVALUATIONS
        return play(self.settings, np.reshape(starts, (-1, 2)), self.step, budget, on_step)


class Ranking:
    """Candidates in the order of φ. As in the engine, the first with the lowest p of (1) wins."""

    def __init__(self, candidates: Array, memory: Array, alpha: float) -> None:
        self._candidates = candidates
        _, self._picture = rate(candidates, memory, alpha)
        self._phi = self._picture[-len(candidates) :]
        log_p = log_density(candidates, memory, alpha)
        self._ranks = 1 + np.searchsorted(np.sort(log_p), log_p - _SAME_LOG_DENSITY)
        self._first = int(self._ranks.argmin())
        self.winner: Point = tuple(candidates[self._first].tolist())

    def choice(self, is_drawn: bool) -> dict[str, Any]:
        """Return what the projector shows. `is_drawn` if the candidates are GBNM's, not taps."""
        count, tied = len(self._candidates), int((self._ranks == 1).sum())
        best, worst = self._shown(self._first), self._shown(int(self._ranks.argmax()))
        if is_drawn:
            headline = "Nobody tapped, so GBNM drew its own."
        elif count == 1:
            headline = "The only tap wins."
        else:
            headline = "φ has chosen." if tied == 1 else f"{tied:,} taps tie for first."
        if count == 1:
            sentence = f"φ is {best} there. With one candidate, φ has nothing to choose from."
        elif tied > 1:
            sentence = f"φ is {best} at each of them, so GBNM takes the one that came first."
        else:
            sentence = f"φ is {best} at the winner, and {worst} at the lowest candidate."
            if alike := sum(self._shown(i) == best for i in range(count)) - 1:
                sentence += f" The winner beats {plural(alike, 'other')} only in later decimals."
        return {
            "candidates": self._candidates.tolist(),
            "winner": self.winner,
            "label": f"φ = {best}",
            "shades": shades(self._picture),
            "headline": headline,
            "sentence": sentence,
        }

    def verdict(self, index: int) -> dict[str, Any]:
        """Return what the phone of one tap is told. Taps on the winning point all win."""
        rank, count = int(self._ranks[index]), len(self._candidates)
        tied = int((self._ranks == rank).sum()) - 1
        is_winner = tuple(self._candidates[index]) == self.winner
        own, best = self._shown(index), self._shown(self._first)
        sentence = f"φ is {own} at your tap"
        if is_winner:
            sentence += ". The search starts there."
        elif rank == 1:
            sentence += ", just as at the winner, which came first."
        elif own == best:
            sentence += ". The winner is ahead only in later decimals."
        else:
            sentence += f", and {best} at the winner."
        if tied:
            sentence += f" You tie with {plural(tied, 'other tap')}."
        return {
            "rank": rank,
            "phi": float(self._phi[index]),
            "isWinner": is_winner,
            "winner": self.winner,
            "headline": "Your tap wins!" if is_winner else f"Your tap ranks {rank:,} of {count:,}.",
            "sentence": sentence,
        }

    def _shown(self, index: int) -> str:
        return f"{self._phi[index]:.2f}"


def _thinned(memory: Array) -> list[list[float]]:
    """Return the remembered points, few and short enough to send to every phone."""
    is_large = len(memory) > _MOST_EXACT_POINTS
    points = np.unique(memory.round(2), axis=0) if is_large else memory.round(4)
    return points.tolist()


def _search(settings: Settings, box: Box, before: Turn, after: Turn) -> dict[str, Any]:
    """Return the search between two turns, with any tests that followed it, and what it found."""
    problem, last = settings.problem, after.steps[-1]
    end = last.simplex.points[0]
    value = f"f\u00a0=\u00a0{number(-end.f if problem.maximise else end.f, 4)}"
    is_feasible = end.is_feasible(settings.options.feasibility_tol)
    assert last.decision
    if len(after.optima) > len(before.optima):
        headline = f"A new {stop_name(after.optima[-1])}!"
    elif last.decision.optimum is not None:
        name = stop_name(after.optima[last.decision.optimum])
        headline = f"{'An' if name[0] in 'aeiou' else 'A'} {name} that was already known."
    else:
        headline = "Nothing worth saving."
    cost = plural(after.evaluations - before.evaluations, "evaluation")
    where = value if is_feasible else f"an infeasible point with {value}"
    growth = plural(len(after.memory) - len(before.memory), "point")
    steps = [*after.steps[:-1][:_MOST_STEPS_SHOWN], last]
    bounds = np.array(problem.bounds, dtype=float)
    return {
        "grid": grids.grid(
            problem.sample, bounds, grids.FIRST_AXES, end.x, grids.UNIT_WINDOW, _GRID_SIZE
        ),
        "simplices": [box.to_unit(each.simplex.x).round(4).tolist() for each in steps],
        "end": box.to_unit(end.x).tolist(),
        "optimaBefore": [box.to_unit(each.x).tolist() for each in before.optima],
        "optimaAfter": [box.to_unit(each.x).tolist() for each in after.optima],
        "headline": headline,
        "sentence": f"After {cost} the search ended at {where}. The memory grows by {growth}.",
    }
