"""Nearby restarts: where there are many minima, better ones often lie close to good ones.

This is the idea of Wales and Doye's basin hopping (1997). A *funnel* is a wide valley lined with
small minima, and is known here by the lowest point at which a search has ended in it.
"""

import math

import numpy as np

from ..optimality.precision import Precision
from ..restarts.decision import Decision
from ..search.events import SearchStart
from ..space.point import Point
from ..space.simplex import Simplex
from ..workspace import Workspace
from .hooks import Extension

FEW_OPTIMA = 5  # up to this many, finding them all is a better use of a restart
_FUNNEL_RADIUS = 0.12  # of the box's diagonal

# The way to a better minimum is unknown, so a hop's length is log-uniform between these box shares.
_HOPS = (0.02, 0.4)


class NearbyRestarts(Extension):
    """Makes every other restart a random hop from the bottom of a funnel, mostly the best one."""

    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self._unlisted = 0  # searches that were given up somewhere new
        self._hops: dict[Point, int] = {}  # how many have left from the bottom of each funnel
        self._returns = 0  # hops in a row that led to a known optimum
        self._skipped = 0  # turns since the last hop

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        work = self.work
        is_rugged = len(work.optima.points) + self._unlisted > FEW_OPTIMA
        if not (last and is_rugged) or last.kind == "nearby_restart":
            return None
        funnels = self._open_funnels()
        # Each hop in a row that has found nothing new costs a turn.
        self._skipped += 1
        if not funnels or self._skipped <= self._returns:
            return None
        self._skipped = 0
        # The funnel of rank k gets a share of the hops in proportion to 1 / k².
        turns = [rank**2 * (self._hops[each] + 1) for rank, each in enumerate(funnels, start=1)]
        bottom = funnels[turns.index(min(turns))]
        self._hops[bottom] += 1
        rng, n = work.starts.rng, work.box.dimension
        hop = math.exp(rng.uniform(*np.log(_HOPS)))
        x = bottom.x + work.box.unscale(hop * rng.standard_normal(n) / math.sqrt(n))
        return SearchStart("nearby_restart", work.starts.regular(work.box.project(x), hop))

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        """Note where the search ended, as the bottom of its funnel if nothing near it is lower."""
        self._unlisted += decision.rule == "outclassed" and decision.optimum is None
        if decision.facts.began_as == "nearby_restart":
            self._returns = self._returns + 1 if decision.facts.known else 0
        box, value_of = self.work.box, self.work.objective.penalty.value
        point, value = simplex.points[0], simplex.values[0]
        places = np.reshape([each.x for each in self._hops], (-1, len(point.x)))
        is_close = (box.scale(places - point.x) ** 2).mean(axis=1) < _FUNNEL_RADIUS**2
        neighbours = [each for each, close in zip(self._hops, is_close, strict=True) if close]
        if value < math.inf and all(value + 1e-9 * abs(value) < value_of(e) for e in neighbours):
            self._hops = {each: n for each, n in self._hops.items() if each not in neighbours}
            self._hops[point] = 0

    def _open_funnels(self) -> list[Point]:
        """Return the funnels to hop from, best first.

        Several that tie for the best have probably reached the floor, and get one hop each.
        """
        funnels = sorted(self._hops, key=self.work.objective.penalty.value)
        precision = Precision.of(self.work)
        tied = [each for each in funnels if not precision.trails(each, funnels[0])]
        finished = {each for each in tied if self._hops[each] and len(tied) > 1}
        return [each for each in funnels if each not in finished]
