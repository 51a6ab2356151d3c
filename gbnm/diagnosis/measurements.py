"""The measurements of a run that several checks share."""

import math
from typing import NamedTuple

import numpy as np

from ..formatting import number
from ..runs.run import RunData
from ..runs.searches import FRESH_STARTS, Search, searches, step_of
from .finding import Finding
from .remedies import Remedy, suitable_small_tol
from .summary import summary_of
from .termination import Trouble

_FRESH = (*FRESH_STARTS, "stop")
_BLURRED = 100  # the coarseness beyond which different optima count as one
_SAME_VALUE = 1e-4  # of |f|
_NEGLIGIBLE = 1e-9  # of the relief, for an f whose minimum is 0
_MOST_NEGLIGIBLE = 1e-6  # in a wide box the relief is vast, and says nothing


class Descent(NamedTuple):
    """From a fresh start, through any small and large tests, to where it ended."""

    step: int  # its last
    value: float  # L there
    optimum: int | None
    new: bool


class Survey:
    def __init__(self, run: RunData) -> None:
        self.run = run
        self.options = run.options
        self.steps = run.tables["steps"]
        self.values = run.tables["evaluations"]["fun"]
        self.account = account = summary_of(run)
        self.best = account.best
        self.best_step = min(int(step_of(run, np.array(self.best.index))), run.step_count - 1)
        self.has_answer = math.isfinite(self.best.f) and account.box.dimension > 0
        self.searches = searches(run)
        self.descents = self._descents()
        self.leader = account.leader
        self.leader_searches = self._leader_searches()
        self.leader_search = self._leader_search()
        self.leader_step = self.leader_search.last if self.leader_search else self.best_step
        self.relief = self._relief()
        # εs1 over the one that suits this box.
        self.coarseness = self.options.small_tol / suitable_small_tol(account.box, self.best.x)
        # Values of f that are closer than this count as the same.
        self.margin = max(
            _SAME_VALUE * min(abs(self.best.f), self.relief),
            min(_NEGLIGIBLE * self.relief, _MOST_NEGLIGIBLE),
        )

    @property
    def agreeing(self) -> int:
        """How many descents ended at the best optimum, or as low as the answer."""
        leader = self.leader_searches[0].optimum if self.leader else -1
        is_led = self.leader is not None and self.leader.point.f <= self.best.f + self.margin
        is_led = is_led and self.coarseness <= _BLURRED
        return sum(
            (is_led and each.optimum == leader) or abs(each.value - self.best.f) <= self.margin
            for each in self.descents
        )

    @property
    def is_repeated(self) -> bool:
        """Searches from different starts agree on the answer, which outweighs most doubts."""
        return self.agreeing > 1

    def shown(self, value: float) -> str:
        """A value of f, with the sign that its user knows."""
        return number(self.run.sign * value, digits=5)

    def finding(
        self, kind: str, cause: str, step: int, serious: bool, remedy: Remedy, hint: str = ""
    ) -> Finding:
        trouble = Trouble(kind, cause, remedy=remedy, hint=hint)
        return Finding.of(trouble, self.options, int(step), bool(serious))

    def _descents(self) -> list[Descent]:
        descents, is_new = [], False
        for search in self.searches:
            is_new = is_new or search.new
            if search.ending and search.ending.next in _FRESH:
                value = float(self.steps["values"][search.last, 0])
                descents.append(Descent(search.last, value, search.optimum, is_new))
                is_new = False
        return descents

    def _leader_searches(self) -> list[Search]:
        """Those that ended at the best optimum."""
        optima = self.run.tables["optima"]
        if not self.leader or not len(optima["number"]):
            self.leader = None
            return []
        leader = optima["number"][optima["evaluation"] == self.leader.point.index][-1]
        return [search for search in self.searches if search.optimum == leader]

    def _leader_search(self) -> Search | None:
        """The one that ended at its best point."""

        def value(search: Search) -> float:
            return float(self.steps["values"][search.last, 0])

        return min(self.leader_searches, key=value, default=None)

    def _relief(self) -> float:
        """How far f at the lower starts lies from the answer: the scale of the landscape."""
        starts = [each.first for each in self.searches if each.kind in ("start", *_FRESH)]
        heights = abs(self.values[self.steps["vertices"][starts]] - self.best.f)
        heights = np.sort(heights[np.isfinite(heights) & (heights > 0)])
        return float(heights[len(heights) // 4]) if len(heights) else 0.0
