"""A class's runs, one for each seed: their histogram, and where each stands in it."""

import json
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...engine.optimizer import Optimizer
from ...formatting import number, plural
from ...player import grids
from ...settings.settings import Settings
from ...studies.measures import MEASURES
from ...studies.significance import main_measure
from ...studies.sweep import Sweep, row_of, runs_of

_MOST_BINS = 11  # of one value each
_MOST_RANGES = 6  # beyond that; a range's label is wider, and has to fit on a phone
_MOST_OPTIMA_DRAWN = 40
# For each measure: what a run did, one of the things counted, and several of them.
_WORDS = {
    "minima": ("found", "minimum", "minima"),
    "optima": ("confirmed", "optimum", "optima"),
    "digits": ("got", "digit of the best value", "digits of the best value"),
}


class SeedRuns(NamedTuple):
    """A task for the workers: a run for each of a few seeds."""

    settings: Settings
    seeds: tuple[int, ...]

    def compute(self, on_step: Callable[[Any], None]) -> str:
        """Return each run's row of results, as a sweep has it, and its optima, as JSON."""
        bounds, runs = np.array(self.settings.problem.bounds, dtype=float), []
        for seed in self.seeds:
            on_step(seed)
            optimizer = Optimizer(**self.settings.changed(seed=seed).arguments())
            row = row_of(optimizer, self.settings, [self.settings.max_evals])
            optima = [each.x for each in optimizer.work.optima.best_first()[:_MOST_OPTIMA_DRAWN]]
            points = grids.on_plane(np.reshape(optima, (-1, len(bounds))), bounds, ())
            runs.append({"row": row, "optima": points.round(3).tolist()})
        return json.dumps(runs)

    def finish(self, computed: str) -> str:
        """Return the JSON as it is, since the server has nothing to add."""
        return computed


def measure_for(settings: Settings) -> str:
    """Return the key of the measure in which runs of these settings are best compared."""
    if not settings.options.restarts:
        return "digits"  # one search has nothing to count
    return main_measure(Sweep(settings, {"n_candidates": [settings.options.n_candidates]}))


class Tally:
    """The finished runs, as `SeedRuns` gave them, by their seeds. Every measure is a count."""

    def __init__(self, settings: Settings, runs: dict[int, dict[str, Any]]) -> None:
        problem, key = settings.problem, measure_for(settings)
        self.measure, self._words, self._runs = MEASURES[key], _WORDS[key], runs
        if key == "minima" and problem.maximise:
            self._words = ("found", "maximum", "maxima")
        if key == "digits" and not problem.minima:
            self._words = ("got", "digit of the best seen", "digits of the best seen")
        self.values: dict[int, int] = {}
        self.best: dict[int, float] = {}  # NaN if a run found no feasible point
        if runs:
            rows = np.array([each["row"] for each in runs.values()])
            known = problem.best_value
            reference = np.fmin.reduce(rows[:, -1]) if known is None else known
            measured = runs_of(rows, problem, reference)
            counts = self.measure.of_each_run(measured).astype(int).tolist()
            self.values = dict(zip(runs, counts, strict=True))
            self.best = dict(zip(runs, measured.best_so_far[:, -1].tolist(), strict=True))
        self._sorted = np.sort(list(self.values.values()))
        low, high = min(self.values.values(), default=0), max(self.values.values(), default=0)
        if key == "minima":  # every result that is possible has its place, even an empty one
            low, high = min(low, 1), len(problem.minima)
        span = high - low + 1
        self._low, self._width = low, 1 if span <= _MOST_BINS else math.ceil(span / _MOST_RANGES)
        self.histogram: dict[str, Any] = {
            "measure": f"{self._words[2]} {self._words[0] * (key != 'digits')}".strip(),
            "bins": [self._bin(first) for first in range(low, high + 1, self._width)],
        }

    def summary(self) -> dict[str, str]:
        """Return a headline and a sentence on what one of these runs alone would have told."""
        count, verb = len(self._sorted), self._words[0]
        if not count:
            return {"headline": "No run yet.", "sentence": "Each phone that joins gets a seed."}
        low, high = int(self._sorted[0]), int(self._sorted[-1])
        if count == 1:
            headline = f"One run {verb} {self._counted(low)}."
            sentence = "One run is an anecdote: it cannot show what another seed would do."
        elif low == high:
            headline = f"All {count:,} runs {verb} {self._counted(low)}."
            sentence = "One run is an anecdote: it took the others to show that it was not luck."
        else:
            headline = f"{count:,} runs {verb} from {low} to {self._counted(high)}."
            sentence = (
                "Only the seed differs, so one run is an anecdote: it could have been any of these."
            )
        return {"headline": headline, "sentence": sentence}

    def outcome(self, seed: int) -> dict[str, Any] | None:
        """Return what a phone is told of its run, or None if that has not finished."""
        if seed not in self.values:
            return None
        value, best, count = self.values[seed], self.best[seed], len(self._sorted)
        fewer, at_most = np.searchsorted(self._sorted, [value, value + 1]).tolist()
        verb = self._words[0]
        found = f"Its best value is {number(best, 5)}."
        standing = (
            f"Of {plural(count - 1, 'other run')}, {count - at_most:,} {verb} more, "
            f"{at_most - fewer - 1:,} as many and {fewer:,} fewer."
        )
        return {
            "bin": (value - self._low) // self._width,
            "optima": self._runs[seed]["optima"],
            "headline": f"Your run {verb} {self._counted(value)}.",
            "sentence": ("It met no feasible point." if math.isnan(best) else found)
            + (f" {standing}" if count > 1 else ""),
        }

    def _bin(self, first: int) -> dict[str, Any]:
        last = first + self._width - 1
        runs = int(((first <= self._sorted) & (self._sorted <= last)).sum())
        return {"label": f"{first}–{last}" if last > first else str(first), "runs": runs}

    def _counted(self, value: int) -> str:
        return f"{value} {self._words[1 if value == 1 else 2]}"
