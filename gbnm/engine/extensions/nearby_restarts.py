import math

import numpy as np

from ..decision import Decision
from ..events import SearchStart
from ..simplex import Simplex
from ..workspace import Workspace
from .hooks import Extension

FEW_OPTIMA = 5
_SIZES = (0.02, 0.4)


class NearbyRestarts(Extension):
    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self._unlisted = 0

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        self._unlisted += decision.optimum is None

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        work = self.work
        best = work.objective.best
        if not (last and best) or last.kind == "nearby_restart":
            return None
        values = sorted(each.fun for each in work.optima.entries)
        if len(values) + self._unlisted <= FEW_OPTIMA:
            return None
        if len(values) > 1 and values[1] - values[0] <= 1e-6 * max(
            abs(values[0]), values[len(values) // 2] - values[0]
        ):
            return None
        box, starts = work.box, work.starts
        n, size = box.dimension, math.exp(starts.rng.uniform(*np.log(_SIZES)))
        offset = box.unscale(size * starts.rng.standard_normal(n) / math.sqrt(n))
        return SearchStart("nearby_restart", starts.regular(box.project(best.x + offset), size))
