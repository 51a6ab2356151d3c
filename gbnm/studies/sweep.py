"""What one or two options do, over many seeds."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from ..engine.optimizer import Optimizer
from ..engine.options import Options, whole_number
from ..engine.types import Array, Flags
from ..settings.links import to_query
from ..settings.parameters import MAIN_PARAMETERS
from ..settings.settings import Settings
from . import intervals
from .intervals import Estimate
from .measures import Searches, best_at, minima_found
from .runner import Cell, Results

# The columns of a run's row
_OPTIMA, _MISSED, _FOUND, _KNOWN, _SEARCHES = range(5)
_CURVE = slice(5, None)
_MOST_DIGITS = 10


class Outcome(NamedTuple):
    """One combination of values, over the seeds that have finished."""

    found_global: Estimate
    missed_a_minimum: Estimate  # Pnfm; needs a problem whose minima are all known
    optima: Estimate
    best: Estimate  # the median, in the problem's own sense of best
    curve: list[Estimate]  # the same at each of `Sweep.budgets`


@dataclass(frozen=True, init=False)
class Sweep:
    """Every combination of the given option values, each run with seeds 0 to `seeds` - 1.

    >>> len(Sweep("branin", {"n_candidates": [1, 10], "alpha": [0.01, 0.1]}, seeds=50).cells())
    4
    """

    settings: Settings
    names: tuple[str, ...]
    values: tuple[tuple[Any, ...], ...]
    seeds: int

    def __init__(
        self,
        problem: str | Settings,
        vary: Mapping[str, Sequence[Any]],
        seeds: int = 100,
        **fixed: Any,
    ) -> None:
        if not vary or not all(map(len, vary.values())):
            raise ValueError("vary must give at least one value for each of one or more options")
        settings = Settings.of(problem) if isinstance(problem, str) else problem
        # Without what it varies, two sweeps that make the same runs are equal.
        unset = {name: getattr(Options, name) for name in vary if name in MAIN_PARAMETERS}
        self.__dict__.update(
            settings=settings.changed(**fixed | unset | {"seed": 0}),
            names=tuple(vary),
            values=tuple(tuple(dict.fromkeys(each)) for each in vary.values()),
            seeds=whole_number("seeds", seeds),
        )

    @property
    def combinations(self) -> list[tuple[Any, ...]]:
        return list(itertools.product(*self.values))

    @property
    def budgets(self) -> list[int]:
        most = self.settings.max_evals
        return sorted({round(each) for each in np.geomspace(min(10, most), most, 24).tolist()})

    def settings_of(self, combination: tuple[Any, ...], seed: int = 0) -> Settings:
        settings = self.settings.changed(seed=seed)
        for name, value in zip(self.names, combination, strict=True):
            settings = settings.with_value(name, value)
        return settings

    def cells(self) -> list[Cell]:
        return list(_cells(self))

    def reference(self, results: Results) -> float:
        """The global minimum or, where that is not known, the best value of any run."""
        if (known := self.settings.problem.best_value) is not None:
            return known
        finals = (rows[:, -1] for each in self.combinations if len(rows := results.rows(each)))
        return float(np.fmin.reduce(np.concatenate([[math.nan], *finals])))

    def summary(self, results: Results) -> dict[tuple[Any, ...], Outcome]:
        problem, reference = self.settings.problem, self.reference(results)
        outcomes = {}
        for each in self.combinations:
            if not len(rows := results.rows(each)):
                continue
            curve = [
                _signed(intervals.median(column), problem.maximise) for column in rows[:, _CURVE].T
            ]
            outcomes[each] = Outcome(
                intervals.share_of(_is_global(rows[:, -1], reference)),
                intervals.share_of(rows[:, _MISSED] > 0)
                if problem.all_minima_known
                else Estimate(),
                intervals.mean(rows[:, _OPTIMA]),
                curve[-1],
                curve,
            )
        return outcomes

    def measured(self, results: Results, combination: tuple[Any, ...], measure: str) -> Array:
        """One of `luck.MEASURES`, for each finished run."""
        rows = results.rows(combination)
        if measure in ("digits", "global"):
            best, reference = rows[:, -1], self.reference(results)
            return (
                np.where(_is_global(best, reference), 100.0, 0.0)
                if measure == "global"
                else _digits(best, reference)
            )
        columns = {"minima": _FOUND, "optima": _OPTIMA, "known": _KNOWN, "searches": _SEARCHES}
        return rows[:, columns[measure]]

    def runs(
        self, results: Results, combination: tuple[Any, ...]
    ) -> list[tuple[int, float, int, bool]]:
        """The seed, best value, count of optima and success of each finished run."""
        sign, reference = -1 if self.settings.problem.maximise else 1, self.reference(results)
        return [
            (seed, sign * row[-1], int(row[_OPTIMA]), bool(_is_global(row[-1:], reference)[0]))
            for seed, row in zip(
                results.finished(combination), results.rows(combination), strict=True
            )
        ]


@lru_cache(maxsize=32)  # a curve that is filling in asks twice a second
def _cells(sweep: Sweep) -> tuple[Cell, ...]:
    budgets, cells = sweep.budgets, []
    for key in sweep.combinations:
        settings = sweep.settings_of(key)
        measure = partial(_measure, settings, budgets)
        slow, identity = settings.options.model_steps, tuple(to_query(settings).items())
        cells.append(Cell(key, measure, sweep.seeds, budgets[-1], slow, identity=identity))
    return tuple(cells)


def _measure(settings: Settings, budgets: list[int], seed: int) -> list[float]:
    optimizer = Optimizer(**settings.changed(seed=seed).arguments())
    searches = Searches(optimizer)
    best = best_at(searches.points(), budgets, settings.options.feasibility_tol)
    optima = optimizer.work.optima.best_first()
    found = minima_found(settings.problem, optima)
    known = 100 * searches.known.spent / optimizer.objective.nfev
    counts = [len(optima), not found.all(), found.sum(), known, searches.count]
    return [*map(float, counts), *(point.f if point else math.nan for point in best)]


def _digits(values: Array, reference: float) -> Array:
    """Significant ones, or decimals where the reference is under 1. No answer has none."""
    error = np.nan_to_num((values - reference) / max(1, abs(reference)), nan=1)
    return -np.log10(np.clip(error, 10.0**-_MOST_DIGITS, 1)) + 0.0


def _is_global(values: Array, reference: float) -> Flags:
    return values <= reference + 1e-3 * abs(reference) + 1e-4


def _signed(estimate: Estimate, maximise: bool) -> Estimate:
    value, low, high, runs = estimate
    return Estimate(-value, -high, -low, runs) if maximise else estimate
