"""The map of basins: where a single search stops from each start."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..api import minimize
from ..runs.stops import stop_name
from ..settings.settings import Settings
from .observations import FOUND_WITHIN, gaps
from .runner import Cell, Results

# The labels of starts that lie in no basin.
ELSEWHERE = -1  # the search ended at none of the map's stops
OUT_OF_BUDGET = -2  # the search had not ended when its budget did
UNFINISHED = -3  # the search has not been run yet
CELL_KEY = "ends"  # the study has a single cell, with a run for each start
_TYPICAL_SEARCH_COST = 120  # evaluations; for the estimate of the study's time
_SEARCHES_IN_LEAST_BUDGET = 5  # roughly, on a problem whose searches are far longer than that
_MAX_BASINS = 150  # a noisy function would otherwise get one for every start


class Stop(NamedTuple):
    """A point at which searches stop."""

    x: tuple[float, ...]
    value: float  # of the function that is minimised
    feasible: bool = True
    confirmed: bool = True


class End(NamedTuple):
    """How the search from one start ended."""

    start: int  # the start's number
    evaluations: int
    stop: Stop | None  # None if the search saved no point


class BasinMap(NamedTuple):
    """The points at which searches stop, and which of them each start leads to."""

    labels: NDArray[Any]  # rows from the bottom: an index into `stops`, or a constant above
    stops: list[Stop]
    ends: list[End]  # of the searches that have been run

    def share(self, label: int) -> float:
        """The share of the searches so far that have this label."""
        return int((self.labels == label).sum()) / len(self.ends)

    def name(self, label: int) -> str:
        """What a search with this label has ended at, such as "possible optimum"."""
        if label >= 0:
            return stop_name(self.stops[label])
        return {ELSEWHERE: "elsewhere", OUT_OF_BUDGET: "out of budget"}[label]


@dataclass(frozen=True)
class Basins:
    """A study that runs one search from each of `size` by `size` starts, in two variables.

    Each search has the whole budget of `settings`.
    """

    settings: Settings
    size: int = 40

    def search_from(self, index: int) -> Settings:
        """The settings of the search from start number `index`, counted row by row from the bottom.

        Every start gets the same size of simplex, so that only the start's position decides its
        colour.
        """
        low, high = np.array(self.settings.problem.bounds, dtype=float).T
        shares = (np.array(divmod(index, self.size)[::-1]) + 0.5) / self.size
        size = (self.settings.options.min_start_size + self.settings.options.max_start_size) / 2
        return self.settings.changed(
            x0=tuple(float(f"{each:.12g}") for each in low + shares * (high - low)),
            restarts=False,
            first_size=0.0,
            min_start_size=round(size, 6),
            max_start_size=round(size, 6),
        )

    def cells(self) -> list[Cell]:
        """One cell, whose run number is the number of the start."""
        settings = self.settings
        cost = max(_TYPICAL_SEARCH_COST, settings.problem.least_budget // _SEARCHES_IN_LEAST_BUDGET)
        measure, slow = partial(_search, self), settings.options.model_steps
        return [Cell(CELL_KEY, measure, self.size**2, min(cost, settings.max_evals), slow)]

    def summary(self, results: Results) -> BasinMap:
        """Label each start with the stop at which its search ended."""
        ends = list(map(_end_of, results.finished(CELL_KEY), results.rows(CELL_KEY).tolist()))
        saved = {end.start: end.stop for end in ends if end.stop}
        stops = self._distinct(list(saved.values()))
        labels = np.full(self.size**2, UNFINISHED)
        for end in ends:
            is_cut_short = not end.stop and end.evaluations >= self.settings.max_evals
            labels[end.start] = OUT_OF_BUDGET if is_cut_short else ELSEWHERE
        if stops and saved:
            distances = self._gaps(stops, list(saved.values()))
            arrived = distances.min(axis=1) <= FOUND_WITHIN
            labels[np.array(list(saved))[arrived]] = distances.argmin(axis=1)[arrived]
        return BasinMap(labels.reshape(self.size, self.size), stops, ends)

    def _distinct(self, saved: list[Stop]) -> list[Stop]:
        """The problem's known minima, then the best of each other cluster of the saved points.

        Optima come before possible optima, and those before infeasible stops. If all minima are
        known, another feasible point cannot be one, and is left out.
        """
        problem = self.settings.problem
        stops = [Stop(x, float(problem.fun(np.array(x, dtype=float)))) for x in problem.minima]
        others = [each for each in saved if not (problem.all_minima_known and each.feasible)]
        others.sort(key=lambda each: (not each.feasible, not each.confirmed, each.value))
        points = np.reshape([each.x for each in others], (-1, 2))
        is_new = self._gaps(stops, others).min(axis=1, initial=1) > FOUND_WITHIN
        while is_new.any() and len(stops) < _MAX_BASINS:
            stops.append(best := others[is_new.argmax()])
            is_new &= gaps(problem, list(points), [best.x])[0] > FOUND_WITHIN
        return stops

    def _gaps(self, columns: list[Stop], rows: list[Stop]) -> NDArray[Any]:
        """The distances between two lists of stops, as `gaps` measures them."""
        points = [np.array(each.x) for each in columns]
        return gaps(self.settings.problem, points, [each.x for each in rows])


def _search(basins: Basins, index: int) -> list[float]:
    """Run one search, and return its end as a row of numbers, which `_end_of` reads."""
    result = minimize(**basins.search_from(index).arguments())
    if not result.optima:
        return [result.nfev, *[math.nan] * 5]
    saved = result.optima[0]
    return [result.nfev, *saved.x, saved.fun, saved.feasible, saved.confirmed]


def _end_of(start: int, row: list[float]) -> End:
    evaluations, x, y, value, feasible, confirmed = row
    stop = None if math.isnan(x) else Stop((x, y), value, bool(feasible), bool(confirmed))
    return End(start, int(evaluations), stop)
