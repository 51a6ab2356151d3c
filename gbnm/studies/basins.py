"""The map of basins: which optimum a single search reaches from each start."""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..api import minimize
from ..engine.types import Array
from ..settings.settings import Settings
from .observations import FOUND_WITHIN, gaps
from .runner import Cell, Results

UNFINISHED = -2  # the label of a start whose search has not been run yet
ELSEWHERE = -1  # the label of a start whose search ended at none of the optima
CELL_KEY = "ends"  # the study has a single cell, with a run for each start
_SEARCH_BUDGET = 600
_TYPICAL_SEARCH_COST = 120  # evaluations; for the estimate of the study's time
_MAX_BASINS = 150  # a noisy function would otherwise get one for every start


class BasinMap(NamedTuple):
    """The optima that searches reached, their values, and the optimum reached from each start."""

    labels: NDArray[Any]  # rows from the bottom: an index into `optima`, or a constant above
    optima: Array
    values: Array


@dataclass(frozen=True)
class Basins:
    """A study that runs one search from each of `size` by `size` starts, in two variables."""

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
            max_evals=_SEARCH_BUDGET,
            min_start_size=round(size, 6),
            max_start_size=round(size, 6),
        )

    def cells(self) -> list[Cell]:
        """One cell, whose run number is the number of the start."""
        measure, slow = partial(_end_of_search, self), self.settings.options.model_steps
        return [Cell(CELL_KEY, measure, self.size**2, _TYPICAL_SEARCH_COST, slow)]

    def summary(self, results: Results) -> BasinMap:
        """Label each start with the optimum at which its search ended.

        The optima are the problem's known minima. If those are not all known, the ends of the
        searches are clustered, and the best end of each new cluster is added.
        """
        problem, indices = self.settings.problem, results.finished(CELL_KEY)
        ends = results.rows(CELL_KEY).reshape(-1, 3)
        centres = [np.array(minimum, dtype=float) for minimum in problem.minima]
        if not problem.all_minima_known:
            converged = ends[np.isfinite(ends[:, 2])]
            for end in converged[converged[:, 2].argsort(), :2]:
                is_new = (gaps(problem, centres, [end]) > FOUND_WITHIN).all()
                if is_new and len(centres) < _MAX_BASINS:
                    centres.append(end)
        labels = np.full(self.size**2, UNFINISHED)
        labels[indices] = ELSEWHERE
        if centres and len(ends):
            distances = gaps(problem, centres, ends[:, :2].tolist())
            arrived = distances.min(axis=1) <= FOUND_WITHIN
            labels[np.array(indices)[arrived]] = distances.argmin(axis=1)[arrived]
        optima = np.reshape(centres, (-1, 2))
        return BasinMap(labels.reshape(self.size, self.size), optima, problem.sample(optima.T)[0])


def _end_of_search(basins: Basins, index: int) -> list[float]:
    """Run one search, and return x, y and f of its optimum; NaN if it saved none."""
    optima = minimize(**basins.search_from(index).arguments()).optima
    return [*optima[0].x, optima[0].fun] if optima else [np.nan] * 3
