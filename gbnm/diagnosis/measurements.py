"""The measurements of a recorded run that several checks share."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..engine.kinds import FRESH_STARTS
from ..engine.optimality.precision import DIGITS_OF_F
from ..engine.options import Options
from ..runs.run import RunData
from ..runs.searches import Search, step_of
from ..runs.stops import stops_by_step
from .earlier import costed_searches, earlier_optima, known_values
from .finding import Finding, Kind
from .remedies import Remedy, suitable_small_tol
from .summary import summary_of
from .termination import without_effect

# Where the minimum is 0, values count as the same within this share of their scale,
_NEGLIGIBLE_SHARE = 1e-9
# but never by more than this, because in a wide box that scale is vast and says nothing.
_LARGEST_NEGLIGIBLE = 1e-6
# Noise is measured over a search's last evaluations: this many for each vertex.
_NOISE_SAMPLES = 5
# A loose tolerance stopped a search short if its simplex was this many times the default εs1.
_LARGE_SIMPLEX = 10


class SearchChain(NamedTuple):
    """A search from a fresh start, together with the small and large tests that followed it."""

    last: int  # its last step
    value: float  # the penalised value there
    optimum: int | None  # the number of the optimum at which it ended
    new: bool  # it was the first to save some optimum


class Measurements:
    """A recorded run, with what the checks need to know about it.

    Attributes:
        values: f at each row of the table of evaluations.
        known_values: f at every point that is known, the earlier points included.
        nfev, spent: the evaluations that the run made itself, in all and by the end of each step.
        earlier_optima: the numbers of the optima that an earlier run handed on.
        best, best_step: the answer, and the step that evaluated it.
        has_answer: the answer's value is finite, and some variable is free to move.
        chains: the chains of searches that finished. Each is an independent try.
        tries: the last search of every such chain, and of one that the run's end cut short.
        stop_at: what each search saved or met, by its last step.
        best_optimum: the best of the saved optima. The answer may be a better point than this.
        searches_at_best: the searches that ended at the best optimum.
        best_search, best_search_end: the lowest of those, and its last step.
        value_scale: how much f varies over the box.
        value_tol: values of f that are closer than this count as the same.
        coarseness: εs1, divided by the εs1 that suits this box.
    """

    def __init__(self, run: RunData) -> None:
        self.run = run
        self.options = run.options
        self.steps = run.tables["steps"]
        self.values = run.tables["evaluations"]["fun"]
        self.known_values = known_values(run)
        self.nfev, self.spent = run.result.nfev, run.new_evaluations
        self.earlier_optima = earlier_optima(run)
        self.last_step = run.step_count - 1
        self.summary = summary = summary_of(run)
        self.best = summary.best
        self.best_step = min(int(step_of(run, np.array(self.best.index))), self.last_step)
        self.has_answer = math.isfinite(self.best.f) and summary.box.dimension > 0
        self.searches = costed_searches(run)
        self.chains = self._chains()
        self.stop_at = stops_by_step(run)
        following = [*(each.kind for each in self.searches[1:]), "start"]
        pairs = zip(self.searches, following, strict=True)
        self.tries = [search for search, kind in pairs if kind in FRESH_STARTS]
        self.best_optimum = summary.best_optimum if len(run.tables["optima"]["number"]) else None
        self.searches_at_best = self._searches_at_best()
        self.best_search = min(self.searches_at_best, key=self.final_value, default=None)
        self.best_search_end = self.best_search.last if self.best_search else self.best_step
        self.value_scale = self._value_scale()
        self.value_tol = max(
            DIGITS_OF_F * min(abs(self.best.f), self.value_scale),
            min(_NEGLIGIBLE_SHARE * self.value_scale, _LARGEST_NEGLIGIBLE),
        )
        self.coarseness = self.options.small_tol / suitable_small_tol(summary.box, self.best.x)

    @cached_property
    def without_effect(self) -> Finding | None:
        """The finding that some variables have no effect on f, so that the minima form a line."""
        return without_effect(self.summary)

    @property
    def best_doubt(self) -> str | None:
        """The doubt that stands against the best optimum, if there is one."""
        return self.best_optimum.doubt if self.best_optimum else None

    @property
    def agreeing(self) -> int:
        """How many chains ended with the answer's value."""
        return sum(abs(chain.value - self.best.f) <= self.value_tol for chain in self.chains)

    @property
    def was_found_once(self) -> bool:
        """Whether no two chains ended at the best optimum, or with the answer's value."""
        numbers = {search.optimum for search in self.searches_at_best}
        return self.agreeing < 2 and sum(chain.optimum in numbers for chain in self.chains) < 2

    @property
    def known_points(self) -> dict[str, Any]:
        """The evidence that says how many `known_values` there are, and if some are earlier."""
        return {"nfev": len(self.known_values), "includes_earlier": bool(self.run.earlier)}

    def ended_in_doubt(self, doubt: str) -> list[Search]:
        return [each for each in self.searches if each.ending and each.ending.doubt == doubt]

    def stopped_short_by(self, step: int) -> str | None:
        """Return the tolerance, if any, that stopped short the search which ended at `step`.

        It is looser than its default, and held while f still varied over the simplex. A point that
        is confirmed all the same was not stopped short of.
        """
        steps, stop = self.steps, self.stop_at.get(step)
        size, spread = steps["size"][step], steps["spread"][step]
        is_coarse = spread > self.value_tol and size >= _LARGE_SIMPLEX * Options.small_tol
        if not stop or stop.confirmed or not is_coarse:
            return None
        option = {"small": "small_tol", "flat": "flat_tol"}.get(self._cause_at.get(step, ""))
        is_loose = option and getattr(self.options, option) > getattr(Options, option)
        return option if is_loose else None

    @cached_property
    def _cause_at(self) -> dict[int, str]:
        return {each.last: each.ending.cause for each in self.searches if each.ending}

    def noise(self) -> float:
        """Return the standard deviation of f where noise had shrunk a simplex to almost nothing."""
        deviations = []
        for search in self.ended_in_doubt("noisy"):
            stop = int(self.steps["nfev"][search.last])
            count = min(search.cost, _NOISE_SAMPLES * self.steps["vertices"].shape[1])
            values = self.values[stop - count : stop]
            values = values[np.isfinite(values)]
            deviations.append(values.std() if len(values) else 0.0)
        return float(np.median(deviations))

    def final_value(self, search: Search) -> float:
        """Return the penalised value of the best vertex at the end of `search`."""
        return float(self.steps["values"][search.last, 0])

    def signed(self, value: float) -> float:
        """Return a value of f with the sign that its user knows, who may be maximising."""
        return self.run.sign * value

    def finding(
        self, kind: Kind, *, step: int, remedy: Remedy, serious: bool = False, **evidence: Any
    ) -> Finding:
        """Return a finding about this run, with NumPy's scalars turned into Python's."""
        plain = {
            name: value.item() if isinstance(value, np.generic) else value
            for name, value in evidence.items()
        }
        return Finding(kind, plain, remedy, self.options, bool(serious), step=int(step))

    def _chains(self) -> list[SearchChain]:
        """Join each search to the tests that followed it, and keep the chains that finished."""
        chains, is_new = [], False
        for search in self.searches:
            is_new = is_new or search.new
            if search.ending and search.ending.next in (*FRESH_STARTS, "stop"):
                value = self.final_value(search)
                chains.append(SearchChain(search.last, value, search.optimum, is_new))
                is_new = False
        return chains

    def _searches_at_best(self) -> list[Search]:
        if not self.best_optimum:
            return []
        optima = self.run.tables["optima"]
        number = optima["number"][optima["evaluation"] == self.best_optimum.point.index][-1]
        return [search for search in self.searches if search.optimum == number]

    def _value_scale(self) -> float:
        """Return the lower quartile of how far f at the fresh starts lies from the answer."""
        starts = [each.first for each in self.searches if each.kind in FRESH_STARTS]
        heights = abs(self.values[self.steps["vertices"][starts]] - self.best.f)
        heights = np.sort(heights[np.isfinite(heights) & (heights > 0)])
        return float(heights[len(heights) // 4]) if len(heights) else 0.0
