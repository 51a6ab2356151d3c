"""Answers "What if it had gone on?" with a continuation to draw and a report on its gain."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..diagnosis.search_review import Reviewer, SearchReview
from ..engine.evaluation.penalty import penalised
from ..formatting import from_to, number, percent
from ..runs.continuation import Continuation, continue_search
from ..runs.run import RunData
from ..runs.searches import searches
from ..settings.settings import Settings
from . import grids
from .records import answers as records
from .text.explanation import judgement

_EVALUATIONS_PER_VARIABLE = 100
_MOST_OF_THE_GAIN = 0.99  # the share that the report means by "most of it"


class WhatIf(NamedTuple):
    """A task for the workers: continue the search that ended at `step`, with its tests off."""

    settings: Settings
    step: int

    def compute(self, on_step: Callable[[Any], None]) -> Continuation:
        """Return the continuation."""
        evaluations = _EVALUATIONS_PER_VARIABLE * max(2, len(self.settings.problem.bounds))
        return continue_search(self.settings.arguments(), self.step, evaluations, on_step)

    def finish(self, computed: Continuation) -> Continuation:
        """Return the continuation as it is, since the server has nothing to add."""
        return computed


def continuation_record(
    run: RunData, step: int, continuation: Continuation, axes: tuple[int, ...] = ()
) -> records.Continuation:
    """Return the continuation of the search that ended at `step`, as the player receives it.

    Its judgement takes the place of the one that the run alone allowed. The report's verdict comes
    from the same review, so the two cannot disagree.
    """
    reviewer, all_searches = Reviewer(run), searches(run)
    index = [search.last for search in all_searches].index(step)
    search, review = all_searches[index], reviewer.reviews(all_searches)[index]
    assert review
    review = reviewer.continued(search, review, continuation)
    bounds, width = run.bounds, np.ptp(run.bounds, axis=1)
    shares = (continuation.best_vertices[-1].x - bounds[:, 0]) / np.where(width > 0, width, 1)
    trail, tried = (
        grids.on_plane(np.array([point.x for point in points]), bounds, axes)
        for points in (continuation.best_vertices, continuation.tried)
    )
    return records.Continuation(
        trail,
        tried,
        end=np.where(width > 0, shares, 0.5).tolist(),
        judgement=judgement(run, search, index + 1, review),
        report=f"{_gain(run, reviewer, continuation)}: {_verdict(run, review)}.",
    )


def _gain(run: RunData, reviewer: Reviewer, continuation: Continuation) -> str:
    """Say what the continuation gained, and at what cost."""
    vertices, weights = continuation.best_vertices, continuation.penalties
    start, end = vertices[0], vertices[-1]
    values = [penalised(point, weights) for point in vertices]
    gain, cost = values[0] - values[-1], len(continuation.tried)
    if not gain > 0:
        return f"Nothing in {cost:,} evaluations"
    if not reviewer.is_progress(start, end, weights):
        return f"Nothing new in {cost:,} evaluations, only {number(gain, 2)} from more digits"
    enough = values[-1] + (1 - _MOST_OF_THE_GAIN) * gain
    arrival = next((at for at, value in zip(vertices, values, strict=True) if value <= enough), end)
    needed = max(1, arrival.index + 1 - continuation.tried[0].index)
    width = np.ptp(run.bounds, axis=1)
    moved = float((abs(end.x - start.x)[width > 0] / width[width > 0]).max())
    went = from_to(run.sign * values[0], run.sign * values[-1]).capitalize()
    return (
        f"{went}, {percent(moved)} of the box away, most of it in {needed:,} of "
        f"{cost:,} evaluations"
    )


def _verdict(run: RunData, review: SearchReview) -> str:
    """Say what follows from the gain."""
    ending = "this restart" if run.options.restarts else "stopping here"
    if review.goal:
        return f"that is {review.goal.label} again, so {ending} was right"
    return {
        "early": f"{ending} came too early",
        "overtaken": "it was stuck, and only a new simplex could help",
        "behind": "that does not beat the best point",
    }.get(review.conclusion, f"{ending} was right")
