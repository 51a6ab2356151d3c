"""Which optimum a single search reaches from each start."""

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

UNFINISHED, ELSEWHERE = -2, -1
_SEARCH_BUDGET = 600
_MOST_BASINS = 150


class BasinMap(NamedTuple):
    labels: NDArray[Any]  # rows from the bottom: an index into `optima`, or a constant above
    optima: Array
    values: Array


@dataclass(frozen=True)
class Basins:
    """For a problem of two variables, on a grid of `size` by `size` starts."""

    settings: Settings
    size: int = 40

    def search_from(self, index: int) -> Settings:
        """Every start gets the same size of simplex, so that the map shows places, not luck."""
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
        typical_cost = _SEARCH_BUDGET // 5
        measure, slow = partial(_end_of_search, self), self.settings.options.model_steps
        return [Cell("ends", measure, self.size**2, typical_cost, slow)]

    def summary(self, results: Results) -> BasinMap:
        """Ends are grouped at the known minima or, lacking those, at the best of each cluster."""
        problem, indices = self.settings.problem, results.finished("ends")
        ends = results.rows("ends").reshape(-1, 3)
        centres = [np.array(minimum, dtype=float) for minimum in problem.minima]
        if not problem.all_minima_known:
            converged = ends[np.isfinite(ends[:, 2])]
            for end in converged[converged[:, 2].argsort(), :2]:
                is_new = (gaps(problem, centres, [end]) > FOUND_WITHIN).all()
                if is_new and len(centres) < _MOST_BASINS:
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
    optima = minimize(**basins.search_from(index).arguments()).optima
    return [*optima[0].x, optima[0].fun] if optima else [np.nan] * 3
