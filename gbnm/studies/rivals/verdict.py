"""A race over many seeds, and who wins it."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ...engine.space.box import Box
from ...engine.types import Array
from ...problems.problem import Problem
from ...settings.settings import Settings
from ..measures import value_tolerance
from ..runner import Cell, Results
from ..significance import real_differences
from .methods import RIVALS
from .minima import minima_reached
from .race import rival_named, rival_settings, run_rival
from .trace import Trace, trace_of
from .track import CONVERGED

SEEDS = 24
SIDES = ("gbnm", "rival")  # the keys of a race's cells
# The columns of a run's row of results. The last ones hold the best point, in the unit box.
_BEST, _MINIMA, _FAILED, _PLACE = 0, 1, 2, slice(3, None)
_SAME_PLACE = 10 * CONVERGED  # as a share of the box; any nearer, and only tolerances differ
_NEGLIGIBLE = 1e-4  # as a share of the function's range in the box
_RANGE_SAMPLES = 500


@dataclass(frozen=True)
class Race:
    """GBNM and a rival, each run with seeds 0 to `seeds` - 1."""

    settings: Settings
    rival: str
    restarts: bool = True  # the rival's
    seeds: int = SEEDS

    def __post_init__(self) -> None:
        rival_named(self.rival)
        # So that two races which make the same runs are equal, and share their results in a cache.
        object.__setattr__(self, "settings", self.settings.changed(seed=0))

    def cells(self) -> list[Cell]:
        """A cell for each side. The rival's does not change with GBNM's options."""
        ours, budget = self.settings, self.settings.max_evals
        theirs = (rival_settings(ours), self.rival, self.restarts)
        slow = ours.options.model_steps
        return [
            Cell(
                "gbnm", partial(_gbnm_row, ours), self.seeds, budget, slow, identity=("race", ours)
            ),
            Cell("rival", partial(_rival_row, *theirs), self.seeds, budget, identity=theirs),
        ]


def _gbnm_row(settings: Settings, seed: int) -> list[float]:
    return _row(settings, trace_of(settings.changed(seed=seed).run()))


def _rival_row(settings: Settings, name: str, restarts: bool, seed: int) -> list[float]:
    return _row(settings, run_rival(settings.changed(seed=seed), name, restarts))


def _row(settings: Settings, trace: Trace) -> list[float]:
    tolerance = settings.options.feasibility_tol
    minima = minima_reached(settings.problem, trace, tolerance)
    values = np.nan_to_num(trace.feasible_values(tolerance), nan=np.inf)
    place = Box(settings.problem.bounds).to_unit(trace.x[values.argmin()])
    return [values.min(), len(minima.at), bool(trace.failure), *place]


class Contest(NamedTuple):
    """The outcome on one measure. Each pair has GBNM's figure, and then the rival's."""

    winner: str  # one of `SIDES`; empty if it is too close to call, or too early
    wins: tuple[int, int]  # the seeds on which each side did better
    typical: tuple[float, float]  # the median best value, as minimised, or the mean count of minima
    sentence: str


class Verdict(NamedTuple):
    """Who finds the better value, and who reaches more minima."""

    best: Contest
    minima: Contest
    seeds: int  # on which both sides have finished
    sentence: str  # all of it in words


def verdict(race: Race, results: Results) -> Verdict:
    """Judge the seeds that both sides have finished. No winner is named before the last one."""
    done = sorted(set(results.finished("gbnm")) & set(results.finished("rival")))
    if len(done) < race.seeds:
        undecided = Contest("", (0, 0), (np.nan, np.nan), "")
        return Verdict(
            undecided, undecided, len(done), f"Racing: {len(done)} of {race.seeds} seeds are done."
        )
    rows = np.array([results.rows(side) for side in SIDES])
    best, minima = _best_value(race, rows), _minima(race, rows[:, :, _MINIMA])
    sentences = [best.sentence, minima.sentence]
    if failures := int(rows[1, :, _FAILED].sum()):
        sentences.append(f"{RIVALS[race.rival].title} failed on {failures} of the seeds.")
    return Verdict(best, minima, len(done), " ".join(sentences))


def _winner(scores: Array) -> str:
    """The side whose scores are higher beyond chance, by the paired test, or else nothing."""
    difference = real_differences(scores)[0, 1]
    return SIDES[int(difference > 0)] if difference else ""


def _names(race: Race) -> tuple[str, str]:
    return "GBNM", RIVALS[race.rival].name


def _best_value(race: Race, rows: Array) -> Contest:
    """Give a point for each seed to the side with the clearly better value, and test the points.

    So a wild value weighs no more than any other, and a side with no feasible point just loses.
    """
    values, places = rows[:, :, _BEST], rows[:, :, _PLACE]
    lowest = values.min(axis=0)
    margins = np.minimum(list(map(value_tolerance, lowest)), _negligible(race.settings.problem))
    gaps = abs(places[0] - places[1]).max(axis=1, initial=0.0)
    is_same_answer = (gaps <= _SAME_PLACE) & np.isfinite(values).all(axis=0)
    points = (values[::-1] > lowest + margins) & ~is_same_answer
    winner, (ours, theirs) = _winner(points.astype(float)), points.sum(axis=1).tolist()
    gbnm, rival = _names(race)
    if np.isinf(lowest).all():
        sentence = f"Neither side finds a feasible point on any of {race.seeds} seeds."
    elif not ours + theirs:
        sentence = f"The best value is too close to call: they tie on all {race.seeds} seeds."
    elif winner:
        name, won, lost = (gbnm, ours, theirs) if winner == "gbnm" else (rival, theirs, ours)
        sentence = (
            f"{_capitalised(name)} wins on the best value: better on {won} of {race.seeds} "
            f"seeds, and worse on {lost or 'none'}."
        )
    else:
        sentence = (
            f"The best value is too close to call: {gbnm} is better on {ours or 'none'} of "
            f"{race.seeds} seeds, and {rival} on {theirs or 'none'}."
        )
    first, second = np.median(values, axis=1).tolist()
    return Contest(winner, (ours, theirs), (first, second), sentence)


def _capitalised(name: str) -> str:
    return name[0].upper() + name[1:]


def _negligible(problem: Problem) -> float:
    """A difference in f that is small beside its range, in whatever units it is measured."""
    low, high = np.array(problem.bounds, dtype=float).T
    points = np.random.default_rng(0).uniform(low, high, (_RANGE_SAMPLES, len(low)))
    values, _ = problem.sample(points.T)
    values = values[np.isfinite(values)]
    return (_NEGLIGIBLE * float(np.ptp(values)) if len(values) else 0.0) or np.inf


def _minima(race: Race, counts: Array) -> Contest:
    winner, (ours, theirs) = _winner(counts), counts.mean(axis=1).tolist()
    gbnm, rival = _names(race)
    one, many = ("maximum", "maxima") if race.settings.problem.maximise else ("minimum", "minima")
    if not counts.any():
        sentence = f"Neither side closes in on a {one}."
    elif winner:
        name, more, fewer = (gbnm, ours, theirs) if winner == "gbnm" else (rival, theirs, ours)
        counted = f"{more:.1f} a run, against {fewer:.1f}"
        sentence = f"{_capitalised(name)} reaches more {many}: {counted}."
    else:
        sentence = (
            f"The count of {many} is too close to call: {ours:.1f} a run for {gbnm}, and "
            f"{theirs:.1f} for {rival}."
        )
    first, second = (counts > counts[::-1]).sum(axis=1).tolist()
    return Contest(winner, (first, second), (ours, theirs), sentence)
