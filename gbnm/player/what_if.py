"""Answers "What if it had gone on?" with a continuation to draw and a report on its gain."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..diagnosis.search_review import is_progress
from ..engine.evaluation.penalty import penalised
from ..engine.types import Array
from ..formatting import from_to, number, percent
from ..runs.continuation import Continuation, continue_search
from ..settings.settings import Settings
from . import grids
from .packing import to_json
from .records import answers as records

_EVALUATIONS_PER_VARIABLE = 100
_MOST_OF_THE_GAIN = 0.99  # the share that the report means by "most of it"


class WhatIf(NamedTuple):
    """A task for the workers: continue the search that ended at `step`, with its tests off."""

    settings: Settings
    axes: tuple[int, ...]
    step: int

    def compute(self, on_step: Callable[[Any], None]) -> str:
        """Return the continuation and its report, as JSON."""
        problem = self.settings.problem
        bounds = np.array(problem.bounds, dtype=float)
        evaluations = _EVALUATIONS_PER_VARIABLE * max(2, len(bounds))
        continuation = continue_search(self.settings.arguments(), self.step, evaluations, on_step)
        was_right, report = _report(continuation, bounds, self.settings)
        width = np.ptp(bounds, axis=1)
        shares = (continuation.best_vertices[-1].x - bounds[:, 0]) / np.where(width > 0, width, 1)
        trail, tried = (
            grids.on_plane(np.array([point.x for point in points]), bounds, self.axes)
            for points in (continuation.best_vertices, continuation.tried)
        )
        end = np.where(width > 0, shares, 0.5).tolist()
        return to_json(records.Continuation(trail, tried, end, was_right, report))

    def finish(self, computed: str) -> str:
        """Return the JSON as it is, since the server has nothing to add."""
        return computed


def _report(continuation: Continuation, bounds: Array, settings: Settings) -> tuple[bool, str]:
    """Return whether it was right to end the search, and a sentence that says why."""
    sign = -1 if settings.problem.maximise else 1
    ending = "this restart" if settings.options.restarts else "stopping here"
    start, end, weights = (
        continuation.best_vertices[0],
        continuation.best_vertices[-1],
        continuation.penalties,
    )
    values = [penalised(point, weights) for point in continuation.best_vertices]
    gain, cost = values[0] - values[-1], len(continuation.tried)
    if not gain > 0:
        return True, f"Nothing in {cost:,} evaluations: {ending} was right."
    if not is_progress(start, end, weights, bounds):
        return True, (
            f"Nothing new in {cost:,} evaluations, only {number(gain, 2)} from more digits of the "
            f"same point: {ending} was right."
        )
    enough = values[-1] + (1 - _MOST_OF_THE_GAIN) * gain
    arrival = next(
        at for at, value in zip(continuation.best_vertices, values, strict=True) if value <= enough
    )
    needed = max(1, arrival.index + 1 - continuation.tried[0].index)
    width = np.ptp(bounds, axis=1)
    moved = float((abs(end.x - start.x)[width > 0] / width[width > 0]).max())
    went = from_to(sign * values[0], sign * values[-1]).capitalize()
    return False, (
        f"{went}, {percent(moved)} of the box away, most of it in {needed:,} of "
        f"{cost:,} evaluations: {ending} came too early."
    )
