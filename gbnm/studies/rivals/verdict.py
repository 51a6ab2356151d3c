"""Who wins a race or a pair over many seeds."""

from typing import NamedTuple

import numpy as np

from ...engine.types import Array
from ...problems.problem import Problem
from ..measures import value_tolerance
from ..runner import Results
from ..significance import real_differences, waiting_sentence, written_means
from .matches import BEST, FAILED, MINIMA, PLACE, Match
from .track import CONVERGED

_SAME_PLACE = 10 * CONVERGED  # as a share of the box; any nearer, and only tolerances differ
_NEGLIGIBLE = 1e-4  # as a share of the function's range in the box
_RANGE_SAMPLES = 500


class Contest(NamedTuple):
    """The outcome on one measure. Each tuple has a figure for each of the match's `SIDES`."""

    winner: str  # one of those sides; empty if it is too close to call, or too early
    wins: tuple[int, int]  # the seeds on which each side did better
    typical: tuple[float, float]  # the median best value, as minimised, or the mean count of minima
    sentence: str


_UNDECIDED = Contest("", (0, 0), (np.nan, np.nan), "")


class Verdict(NamedTuple):
    """Who finds the better value, and who finds more minima."""

    best: Contest
    minima: Contest
    sentence: str  # all of it in words


def verdict(match: Match, results: Results) -> Verdict:
    """Judge the match. No winner is named before both sides have finished the last seed."""
    first, second = match.names
    if not match.cells():
        same = f"{first} and {second} have the same options, so they tie on every seed."
        return Verdict(_UNDECIDED, _UNDECIDED, same)
    done = len(set.intersection(*(set(results.finished(side)) for side in match.SIDES)))
    if done < match.seeds:
        return Verdict(_UNDECIDED, _UNDECIDED, waiting_sentence(done, match.seeds))
    rows = np.array([results.rows(side) for side in match.SIDES])
    best, minima = _best_value(match, rows), _minima(match, rows[:, :, MINIMA])
    sentences = [best.sentence, minima.sentence]
    if failures := int(rows[1, :, FAILED].sum()):
        sentences.append(f"{_capitalised(second)} failed on {failures} of the seeds.")
    return Verdict(best, minima, " ".join(sentences))


def _leader(scores: Array) -> int | None:
    """The index of the side whose scores are higher beyond chance, or None."""
    difference = real_differences(scores)[0, 1]
    return int(difference > 0) if difference else None


def _best_value(match: Match, rows: Array) -> Contest:
    """Give a point for each seed to the side with the clearly better value, and test the points.

    So a wild value weighs no more than any other, and a side with no feasible point just loses.
    """
    values, places = rows[:, :, BEST], rows[:, :, PLACE]
    lowest = values.min(axis=0)
    margins = np.minimum(list(map(value_tolerance, lowest)), _negligible(match.settings.problem))
    gaps = abs(places[0] - places[1]).max(axis=1, initial=0.0)
    is_same_answer = (gaps <= _SAME_PLACE) & np.isfinite(values).all(axis=0)
    points = (values[::-1] > lowest + margins) & ~is_same_answer
    leader, wins, names = _leader(points.astype(float)), points.sum(axis=1).tolist(), match.names
    if np.isinf(lowest).all():
        sentence = f"Neither side finds a feasible point on any of {match.seeds} seeds."
    elif not any(wins):
        sentence = f"The best value is too close to call: they tie on all {match.seeds} seeds."
    elif leader is not None:
        sentence = (
            f"{_capitalised(names[leader])} wins on the best value: better on {wins[leader]} of "
            f"{match.seeds} seeds, and worse on {wins[1 - leader] or 'none'}."
        )
    else:
        sentence = (
            f"The best value is too close to call: {names[0]} is better on {wins[0] or 'none'} of "
            f"{match.seeds} seeds, and {names[1]} on {wins[1] or 'none'}."
        )
    first, second = np.median(values, axis=1).tolist()
    winner = "" if leader is None else match.SIDES[leader]
    return Contest(winner, (wins[0], wins[1]), (first, second), sentence)


def _capitalised(name: str) -> str:
    return name[0].upper() + name[1:]


def _negligible(problem: Problem) -> float:
    """A difference in f that is small beside its range, in whatever units it is measured."""
    low, high = np.array(problem.bounds, dtype=float).T
    points = np.random.default_rng(0).uniform(low, high, (_RANGE_SAMPLES, len(low)))
    values, _ = problem.sample(points.T)
    values = values[np.isfinite(values)]
    return (_NEGLIGIBLE * float(np.ptp(values)) if len(values) else 0.0) or np.inf


def _minima(match: Match, counts: Array) -> Contest:
    leader, (first, second), names = _leader(counts), counts.mean(axis=1).tolist(), match.names
    means = written_means(first, second)
    one, many = ("maximum", "maxima") if match.settings.problem.maximise else ("minimum", "minima")
    verb = {"reached": "reaches", "minima": "finds", "precise": "precisely finds"}[match.count]
    if not counts.any():
        sentence = f"Neither side closes in on a {one}."
    elif leader is not None:
        counted = f"{means[leader]} a run, against {means[1 - leader]}"
        sentence = f"{_capitalised(names[leader])} {verb} more {many}: {counted}."
    else:
        sentence = (
            f"The count of {many} is too close to call: {means[0]} a run for {names[0]}, and "
            f"{means[1]} for {names[1]}."
        )
    wins = (counts > counts[::-1]).sum(axis=1).tolist()
    winner = "" if leader is None else match.SIDES[leader]
    return Contest(winner, (wins[0], wins[1]), (first, second), sentence)
