"""Whether a search ended well or too early. Nothing else answers that question.

A review rests on the rest of the run and, if it has been computed, on the search's continuation.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..engine.evaluation.penalty import penalised
from ..engine.kinds import rules_in
from ..engine.optimality.precision import same_value_tol
from ..engine.options import Options
from ..engine.space.box import COARSE
from ..engine.space.point import Point
from ..runs.continuation import Continuation
from ..runs.run import RunData
from ..runs.searches import Search
from ..runs.stops import SavedStop, stops_by_step, stops_known_at
from .measurements import Measurements
from .summary import doubts, point_of

# These searches start where the one before them ended, and so test it.
_TESTS = ("small_test", "large_test", "oriented_restart")
# A gain below this share of the value may be a rounding error.
_ROUNDING = 1e-12
# A continuation has arrived at a saved point if it ends within this share of the box from it.
_ARRIVED = 0.01

Conclusion = Literal[
    "minimum",
    "known",
    "upheld",
    "overtaken",
    "doubted",
    "outside",
    "spared",
    "unknown",
    "early",
    "heading",
    "behind",
    "in_time",
]


class SearchReview(NamedTuple):
    """The review of one search that ended. From the run alone, its conclusion is one of these:

    - minimum, known: it converged on a confirmed minimum, which was new or already known.
    - upheld: the tests that followed it found nothing better.
    - overtaken: those tests went on to a better point. It may have been stuck, or ended too early.
    - doubted: `doubt` stands against its optimum.
    - outside: it ended at an infeasible point.
    - spared: a shortcut ended it on purpose, to save budget.
    - unknown: the run does not show whether it ended in time.

    A continuation may replace that with one of these:

    - early: it would have made progress, to something that the run did not have.
    - heading: it would have made progress, but only to `goal`, which was already saved.
    - behind: it was spared, and its progress would not have beaten the best point.
    - in_time: it would have made no progress, which the run alone had left open.
    """

    conclusion: Conclusion
    doubt: str = ""
    before: float = 0.0  # if overtaken or early, the penalised value where it ended
    after: float = 0.0  # and the one that the tests or the continuation reached
    goal: SavedStop | None = None


class Reviewer:
    """Reviews the searches of one run."""

    def __init__(self, run: RunData) -> None:
        self._run = run
        with np.errstate(all="ignore"):  # a run may hold any float
            measured = Measurements(run)
        self._box, self._value_scale = measured.summary.box, measured.value_scale
        self._stop_at = stops_by_step(run)
        self._doubt_at = dict(zip(run.tables["optima"]["step"].tolist(), doubts(run), strict=True))

    def is_progress(self, start: Point, end: Point, weights: Sequence[float]) -> bool:
        """Whether `end` is elsewhere, and lower than `start` by more than a star allows.

        So neither more digits of one point count, nor more digits of one value. A value's digits
        are counted on the scale of f's variation if that is smaller, as a constant adds none.
        """
        before, after = penalised(start, weights), penalised(end, weights)
        scale = self._value_scale
        tolerance = 2 * same_value_tol(min(abs(after), scale), scale) + _ROUNDING * abs(after)
        same = np.minimum(
            Options.same_point_tol * self._box.width, COARSE * np.maximum(abs(end.x), 1)
        )
        is_lower = before - after > tolerance or after == -np.inf < before
        return bool(is_lower and (abs(end.x - start.x) > same).any())

    def reviews(self, searches: list[Search]) -> list[SearchReview | None]:
        """Review each search from the run alone. A search that did not end gets None."""
        reviews: list[SearchReview | None] = []
        last_test = None  # the last of the tests that follow the search in hand
        for search in reversed(searches):
            if search.ending is None:
                reviews.append(None)
            elif search.ending.next in _TESTS:
                reviews.append(self._by_tests(search, last_test))
            else:
                reviews.append(self._by_ending(search))
            last_test = (last_test or search) if search.kind in _TESTS else None
        return reviews[::-1]

    def continued(
        self, search: Search, review: SearchReview, continuation: Continuation
    ) -> SearchReview:
        """Return the review of a search, given its `review` from the run and its continuation."""
        start, end = continuation.best_vertices[0], continuation.best_vertices[-1]
        weights, run = continuation.penalties, self._run
        if not self.is_progress(start, end, weights):
            is_open = review.conclusion in ("doubted", "unknown")
            return review._replace(conclusion="in_time") if is_open else review
        for stop in stops_known_at(run, search.last):
            known = point_of(run, stop.evaluation)
            is_near = self._box.distance(known.x, end.x) <= _ARRIVED
            if is_near and not self.is_progress(known, end, weights):
                return SearchReview("heading", goal=stop)
        best = point_of(run, int(run.tables["steps"]["best"][search.last]))
        if review.conclusion == "spared" and not self.is_progress(best, end, weights):
            return SearchReview("behind")
        return SearchReview("early", "", penalised(start, weights), penalised(end, weights))

    def _best_vertex(self, search: Search) -> Point:
        return point_of(self._run, int(self._run.tables["steps"]["vertices"][search.last, 0]))

    def _weights(self, search: Search) -> list[float]:
        return self._run.tables["steps"]["penalties"][search.last].tolist()

    def _by_tests(self, search: Search, last_test: Search | None) -> SearchReview:
        """Review a search by what the tests that followed it found."""
        if last_test is None:
            return SearchReview("unknown")
        start, end = self._best_vertex(search), self._best_vertex(last_test)
        weights = self._weights(last_test)
        if self.is_progress(start, end, weights):
            return SearchReview("overtaken", "", penalised(start, weights), penalised(end, weights))
        final = self._by_ending(last_test)
        if final.conclusion in ("minimum", "known"):
            return SearchReview("upheld")
        return SearchReview("unknown") if final.conclusion == "spared" else final

    def _by_ending(self, search: Search) -> SearchReview:
        """Review a search that no test followed, by its own ending and the optimum there."""
        ending, best = search.ending, self._best_vertex(search)
        if ending and ending.rule in rules_in("given_up"):
            return SearchReview("spared")
        if ending is None or search.last not in self._stop_at:
            return SearchReview("unknown")
        stop = self._stop_at[search.last]
        if not stop.feasible:
            return SearchReview("outside")
        if doubt := self._doubt_at[search.last]:
            return SearchReview("doubted", doubt)
        saved = point_of(self._run, stop.evaluation)
        if not stop.confirmed or self.is_progress(best, saved, self._weights(search)):
            return SearchReview("unknown")
        return SearchReview("minimum" if search.new else "known")
