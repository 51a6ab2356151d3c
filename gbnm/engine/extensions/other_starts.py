"""Two starts that the papers do not have, and what they know of the ground."""

import math

import numpy as np

from ..decision import Decision
from ..events import SearchEnd, SearchStart
from ..point import Point
from ..workspace import Workspace
from .hooks import Extension

FEW_OPTIMA = 5  # up to this many, finding them all is a better use of a restart than choosing
_NEARBY_SIZES = (0.02, 0.4)
_FUNNEL = 0.12  # of the box's diagonal
_TIE = 1e-6


class LargeFirstSimplex(Extension):
    """It sees the overall slope before the ripples."""

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        return None if last else self.work.starts.first(self.work.options.first_size)


class OnRuggedGround(Extension):
    """For restarts that wait until searches have ended in many places."""

    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self._unlisted = 0

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        is_unlisted = decision.optimum is None and decision.saved == "nothing"
        self._unlisted += decision.rule == "outclassed" and is_unlisted
        return decision

    @property
    def is_rugged(self) -> bool:
        return len(self.work.optima.points) + self._unlisted > FEW_OPTIMA


class NearbyRestarts(OnRuggedGround):
    """Every other restart stays near a good ending that has no better one close by.

    Ripples often line a funnel. The best funnel gets most of these restarts.
    """

    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self._tries: dict[Point, int] = {}  # by the lowest known point of each funnel

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        box, value_of = self.work.box, self.work.objective.penalty.value
        point, value = end.event.simplex.points[0], end.event.simplex.values[0]
        places = np.reshape([each.x for each in self._tries], (-1, len(point.x)))
        is_close = (box.scale(places - point.x) ** 2).mean(axis=1) < _FUNNEL**2
        rivals = [each for each, close in zip(self._tries, is_close, strict=True) if close]
        if value < math.inf and all(value + 1e-9 * abs(value) < value_of(each) for each in rivals):
            self._tries = {each: n for each, n in self._tries.items() if each not in rivals}
            self._tries[point] = 0
        return super().amend(decision, end)

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        if not (last and self.is_rugged) or last.kind == "nearby_restart":
            return None
        if not (funnels := self._open_funnels()):
            return None
        turns = [rank**2 * (self._tries[each] + 1) for rank, each in enumerate(funnels, start=1)]
        centre = funnels[turns.index(min(turns))]
        self._tries[centre] += 1
        # The way to a better basin is unknown, so the size is log-uniform.
        box, starts = self.work.box, self.work.starts
        n, size = box.dimension, math.exp(starts.rng.uniform(*np.log(_NEARBY_SIZES)))
        offset = box.unscale(size * starts.rng.standard_normal(n) / math.sqrt(n))
        return SearchStart("nearby_restart", starts.regular(box.project(centre.x + offset), size))

    def _open_funnels(self) -> list[Point]:
        """Best first. Several that tie for the best have reached the bottom, and get one try."""
        funnels = sorted(self._tries, key=self.work.objective.penalty.value)
        values = list(map(self.work.objective.penalty.value, funnels)) or [0.0]
        scale = max(values[len(values) // 2] - values[0], abs(values[0]))
        ties = sum(value - values[0] <= _TIE * scale for value in values)
        done = ties if ties > 1 else 0
        return [each for rank, each in enumerate(funnels) if rank >= done or not self._tries[each]]
