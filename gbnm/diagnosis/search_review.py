"""Whether a search ended well or too early, as far as the rest of its run shows."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..engine.evaluation.penalty import penalised
from ..engine.kinds import rules_in
from ..engine.options import Options
from ..engine.space.box import COARSE
from ..engine.space.point import Point
from ..engine.types import Array
from ..runs.run import RunData
from ..runs.searches import Search
from .summary import doubts, point_of

# These searches start where the one before them ended, and so test it.
_TESTS = ("small_test", "large_test", "oriented_restart")
# A gain below this share of the value may be a rounding error.
_ROUNDING = 1e-8


class _OptimumRow(NamedTuple):
    """An optimum as it stood when a search ended there."""

    confirmed: bool
    evaluation: int
    doubt: str


class SearchReview(NamedTuple):
    """The review of one search that ended. Its conclusion is one of these:

    - minimum, known: it converged on a confirmed minimum, which was new or already known.
    - upheld: the tests that followed it found nothing better.
    - overtaken: those tests went on to a better point, so it ended too early.
    - doubted: `doubt` stands against its optimum.
    - outside: it ended at an infeasible point.
    - spared: a shortcut ended it on purpose, to save budget.
    - unknown: the run does not show whether it ended in time.
    """

    conclusion: Literal[
        "minimum", "known", "upheld", "overtaken", "doubted", "outside", "spared", "unknown"
    ]
    doubt: str = ""
    before: float = 0.0  # if overtaken, the penalised value where it ended
    after: float = 0.0  # and the one that the tests reached


def is_progress(start: Point, end: Point, weights: Sequence[float], bounds: Array) -> bool:
    """Whether `end` is lower than `start`, and elsewhere. More digits of one point do not count."""
    before, after = penalised(start, weights), penalised(end, weights)
    width = bounds[:, 1] - bounds[:, 0]
    same = np.minimum(Options.same_point_tol * width, COARSE * np.maximum(abs(end.x), 1))
    is_lower = before - after > _ROUNDING * abs(after)
    return bool(is_lower and (abs(end.x - start.x) > same).any())


def review_searches(run: RunData, searches: list[Search]) -> list[SearchReview | None]:
    """Review each search of the run. A search that did not end gets None."""
    optima = run.tables["optima"]
    columns = (optima["confirmed"].tolist(), optima["evaluation"].tolist(), doubts(run))
    optimum_at = dict(zip(optima["step"].tolist(), map(_OptimumRow, *columns), strict=True))
    reviews: list[SearchReview | None] = []
    last_test = None  # the last of the tests that follow the search in hand
    for search in reversed(searches):
        if search.ending is None:
            reviews.append(None)
        elif search.ending.next in _TESTS:
            reviews.append(_review_by_tests(run, search, last_test, optimum_at))
        else:
            reviews.append(_review_by_ending(run, search, optimum_at))
        last_test = (last_test or search) if search.kind in _TESTS else None
    return reviews[::-1]


def _best_vertex(run: RunData, step: int) -> Point:
    return point_of(run, int(run.tables["steps"]["vertices"][step, 0]))


def _review_by_tests(
    run: RunData, search: Search, last_test: Search | None, optimum_at: dict[int, _OptimumRow]
) -> SearchReview:
    """Review a search by what the tests that followed it found."""
    if last_test is None:
        return SearchReview("unknown")
    start, end = _best_vertex(run, search.last), _best_vertex(run, last_test.last)
    weights = run.tables["steps"]["penalties"][last_test.last].tolist()
    if is_progress(start, end, weights, run.bounds):
        return SearchReview("overtaken", "", penalised(start, weights), penalised(end, weights))
    final = _review_by_ending(run, last_test, optimum_at)
    return SearchReview("upheld") if final.conclusion in ("minimum", "known") else final


def _review_by_ending(
    run: RunData, search: Search, optimum_at: dict[int, _OptimumRow]
) -> SearchReview:
    """Review a search that no test followed, by its own ending and the optimum there."""
    ending, best = search.ending, _best_vertex(run, search.last)
    if ending and ending.rule in rules_in("given_up"):
        return SearchReview("spared")
    if ending is None or search.last not in optimum_at:
        return SearchReview("unknown")
    confirmed, evaluation, doubt = optimum_at[search.last]
    if doubt:
        return SearchReview("doubted", doubt)
    if not best.is_feasible(run.options.feasibility_tol):
        return SearchReview("outside")
    weights = run.tables["steps"]["penalties"][search.last].tolist()
    if not confirmed or is_progress(best, point_of(run, evaluation), weights, run.bounds):
        return SearchReview("unknown")
    return SearchReview("minimum" if search.new else "known")
