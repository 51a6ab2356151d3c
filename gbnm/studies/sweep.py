"""The sweep: a study of what one or more options do, over many seeds."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from ..engine.optimizer import Optimizer
from ..engine.options import RETIRED, Options, whole_number
from ..engine.types import Array
from ..problems.problem import Problem
from ..runs.stops import StopCount
from ..settings.links import to_query
from ..settings.parameters import MAIN_PARAMETERS
from ..settings.settings import Settings
from .intervals import Estimate
from .measures import MEASURES, Runs, median_best
from .observations import SearchCounter, best_at, minima_found, minima_found_precisely
from .runner import Cell, Results

# A run's row of results holds the counts of `Runs`, then its lowest value within each budget.
_COUNT_COLUMNS = 6
# The budgets at which the best value is noted, evenly spaced on a logarithmic scale.
_FIRST_BUDGET = 10
_BUDGET_COUNT = 24

Combination = tuple[Any, ...]  # a value for each option that a sweep varies


class Outcome(NamedTuple):
    """What one combination of values achieved, over the seeds that have finished."""

    found_global: Estimate
    missed_a_minimum: Estimate  # Pnfm; needs a problem whose minima are all known
    optima: Estimate  # the length of `result.optima`, with its possible and infeasible stops
    best: Estimate  # the median; the highest values are the best if the problem is maximised
    curve: list[Estimate]  # the same at each of `Sweep.budgets`

    @classmethod
    def of(cls, runs: Runs) -> "Outcome":
        """Summarise the runs of one combination."""
        return cls(
            found_global=MEASURES["global"].estimate(runs),
            missed_a_minimum=MEASURES["missed"].estimate(runs),
            optima=MEASURES["saved"].estimate(runs),
            best=MEASURES["best"].estimate(runs),
            curve=[median_best(column, runs.problem) for column in runs.best_so_far.T],
        )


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
        # The varied options and the seed are reset, so that two sweeps which make the same runs
        # are equal, and share their results in a cache.
        unset = {
            name: getattr(Options, name) for name in vary if name in (*MAIN_PARAMETERS, *RETIRED)
        }
        self.__dict__.update(
            settings=settings.changed(**fixed | unset | {"seed": 0}),
            names=tuple(vary),
            values=tuple(tuple(dict.fromkeys(each)) for each in vary.values()),
            seeds=whole_number("seeds", seeds),
        )

    @property
    def combinations(self) -> list[Combination]:
        """Every combination of the options' values. Each is the key of a cell."""
        return list(itertools.product(*self.values))

    @property
    def budgets(self) -> list[int]:
        """The numbers of evaluations at which a run's best value is noted, up to its budget."""
        most = self.settings.max_evals
        spaced = np.geomspace(min(_FIRST_BUDGET, most), most, _BUDGET_COUNT)
        return sorted({round(each) for each in spaced.tolist()})

    @property
    def all_settings(self) -> list[Settings]:
        """The settings of each combination, with the first seed."""
        return [self.settings_of(each) for each in self.combinations]

    def settings_of(self, combination: Combination, seed: int = 0) -> Settings:
        """The settings of one run of the sweep."""
        settings = self.settings.changed(seed=seed)
        for name, value in zip(self.names, combination, strict=True):
            settings = settings.with_value(name, value)
        return settings

    def cells(self) -> list[Cell]:
        """A cell for each combination, with a run for each seed."""
        return list(_cells(self))

    def reference(self, results: Results) -> float:
        """The global minimum or, where that is not known, the lowest value of any run."""
        if (known := self.settings.problem.best_value) is not None:
            return known
        finals = (rows[:, -1] for each in self.combinations if len(rows := results.rows(each)))
        return float(np.fmin.reduce(np.concatenate([[math.nan], *finals])))

    def runs(self, results: Results) -> dict[Combination, Runs]:
        """The finished runs, in the order of their seeds, of each combination that has any."""
        problem, reference = self.settings.problem, self.reference(results)
        runs = {}
        for combination in self.combinations:
            if len(rows := results.rows(combination)):
                runs[combination] = runs_of(rows, problem, reference)
        return runs

    def summary(self, results: Results) -> dict[Combination, Outcome]:
        """The outcome of each combination that has finished runs."""
        return {combination: Outcome.of(runs) for combination, runs in self.runs(results).items()}


@lru_cache(maxsize=32)  # while a slider's curve fills in, it asks for the cells twice a second
def _cells(sweep: Sweep) -> tuple[Cell, ...]:
    """Return a cell for each combination of the sweep's values.

    A cell's identity is the app's address for its settings, so sweeps that have the same settings
    can share runs.
    """
    budgets, cells = sweep.budgets, []
    for key in sweep.combinations:
        settings = sweep.settings_of(key)
        measure = partial(_run_once, settings, budgets)
        slow, identity = settings.options.model_steps, tuple(to_query(settings).items())
        cells.append(Cell(key, measure, sweep.seeds, budgets[-1], slow, identity=identity))
    return tuple(cells)


def _run_once(settings: Settings, budgets: list[int], seed: int) -> list[float]:
    """Make one run, and return its row of results."""
    return row_of(Optimizer(**settings.changed(seed=seed).arguments()), settings, budgets)


def row_of(optimizer: Optimizer, settings: Settings, budgets: list[int]) -> list[float]:
    """Run an optimiser that was made from `settings` to its end, and return its row of results."""
    searches = SearchCounter(optimizer)
    best = best_at(searches.points(), budgets, settings.options.feasibility_tol)
    optima = optimizer.work.optima.best_first()
    minima = minima_found(settings.problem, optima).sum()
    precise = minima_found_precisely(settings.problem, optima).sum()
    share_on_known_optima = searches.known.spent / optimizer.objective.nfev
    confirmed = StopCount.of(optima).confirmed
    counts = [len(optima), confirmed, minima, precise, share_on_known_optima, searches.count]
    return [*map(float, counts), *(point.f if point else math.nan for point in best)]


def runs_of(rows: Array, problem: Problem, reference: float) -> Runs:
    """Return rows of results as the runs that the measures read."""
    saved, confirmed, minima, precise, known, searches = rows[:, :_COUNT_COLUMNS].T
    lowest = rows[:, _COUNT_COLUMNS:]
    return Runs(problem, reference, saved, confirmed, minima, precise, known, searches, lowest)
