"""One cloud's walk. As in Hansen's lq-CMA-ES (2019), a trend spares it most of its evaluations."""

import math
from collections import deque

import numpy as np

from ..point import Point
from ..types import Array
from ..workspace import Workspace
from .cloud import Cloud
from .trend import Trend

_FIRST_RADIUS, _LEAST_RADIUS = 0.15, 1e-11  # of the box
_MOST_REMEMBERED = 300  # points
_AGREEMENT = 0.85  # from here on, the trend ranks the rest of a generation


class CloudWalk:
    def __init__(self, work: Workspace, start: Array) -> None:
        n = work.box.dimension
        self._work = work
        self.since = work.objective.nfev
        self.cloud = Cloud(work.box.to_unit(start), _FIRST_RADIUS)
        self.is_smooth = False  # the ground that it has come to
        self._seen: deque[tuple[Array, float]] = deque(
            maxlen=min((n + 1) * (n + 2) + 2, max(_MOST_REMEMBERED, 3 * n))
        )
        self._bottom: Array | None = None
        self._best, self._idle = math.inf, 0  # and the generations since it was found

    @property
    def is_stuck(self) -> bool:
        return self.cloud.size < _LEAST_RADIUS or self._idle > 10 + 2 * self._work.box.dimension

    @property
    def spread(self) -> float:
        """Of its latest values."""
        latest = [value for _, value in self._seen][-2 * self.cloud.count :]
        return max(latest) - min(latest) if latest else 0.0

    def step(self) -> list[tuple[Point, float]]:
        """Draw a generation, evaluate the most promising part of it, and move."""
        cloud, box, points = self.cloud, self._work.box, self._draw()
        standard, trend = cloud.standard(points), self._trend()
        known: dict[int, tuple[Point, float]] = {}
        while len(known) < cloud.count and not (known and trend and trend.agreement >= _AGREEMENT):
            ranking = trend.ranking(standard) if trend else range(cloud.count)
            batch = math.ceil(len(known) / 2) + (len(known) != 1) if trend else cloud.count
            for at in reversed([at for at in ranking if at not in known][:batch]):
                known[at] = self._work.objective.evaluate("cloud", box.from_unit(points[at]))
                if math.isfinite(known[at][1]):
                    self._seen.append((points[at], known[at][1]))
            trend = self._trend()
        bottom = trend.bottom() if trend else None
        self._bottom = None if bottom is None else cloud.place(bottom)
        self.is_smooth = bool(trend and trend.is_exact)
        if trend and len(known) < cloud.count:
            cloud.follow(points[trend.ranking(standard)])
        else:
            cloud.follow(points[sorted(known, key=lambda at: known[at][1])])
        best = min(value for _, value in known.values())
        self._best, self._idle = (best, 0) if best < self._best else (self._best, self._idle + 1)
        return list(known.values())

    def _draw(self) -> Array:
        """One point goes towards the last trend's bottom, no further than chance might take it."""
        n = self._work.box.dimension
        standard = self._work.starts.rng.standard_normal((self.cloud.count, n))
        if self._bottom is not None:
            aim, reach = self.cloud.standard(self._bottom), math.sqrt(n) + 2 * n / (n + 2)
            standard[0] = aim * reach / max(reach, math.hypot(*aim))
        return np.clip(self.cloud.place(standard), 0, 1)

    def _trend(self) -> Trend | None:
        if len(self._seen) < self._work.box.dimension + 2:
            return None
        points, values = map(np.array, zip(*self._seen, strict=True))
        return Trend(self.cloud.standard(points), values)
