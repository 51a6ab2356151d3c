"""Two starts that the papers do not have."""

import math

import numpy as np

from ..additions import Additions
from ..events import Opening

FEW_OPTIMA = 5  # up to this many, finding them all is a better use of a restart than staying near
_NEARBY_SIZES = (0.02, 0.5)


class LargeFirstSimplex(Additions):
    """It sees the overall slope before the ripples."""

    def choose_start(self, last: Opening | None) -> Opening | None:
        return None if last else self.work.starts.first(self.work.options.first_size)


class NearbyRestarts(Additions):
    """Once the ground has proved rugged, every other restart stays near the best point."""

    def choose_start(self, last: Opening | None) -> Opening | None:
        box, starts, best = self.work.box, self.work.starts, self.work.objective.best
        if not (last and best):
            return None
        if last.kind == "nearby_restart" or len(self.work.optima.points) <= FEW_OPTIMA:
            return None
        # The way to a better basin is unknown, so the size is log-uniform.
        n, size = box.dimension, math.exp(starts.rng.uniform(*np.log(_NEARBY_SIZES)))
        offset = box.unscale(size * starts.rng.standard_normal(n) / math.sqrt(n))
        return Opening("nearby_restart", starts.regular(box.project(best.x + offset), size))
