"""The simplex: its vertices in order of value, and how a fresh one is laid out."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from operator import itemgetter

import numpy as np

from .box import Box
from .point import Point
from .types import Array


@dataclass(slots=True, eq=False)
class Simplex:
    """Vertices sorted best first. A move makes a new simplex and leaves the old one intact."""

    points: list[Point]
    values: list[float]
    x: Array  # a row for each vertex
    log_volume: float | None = None  # log |det e| of (9), while it is known
    log_reach: float = math.inf  # no two vertices are further apart, in the unit box

    @classmethod
    def sorted(cls, vertices: Iterable[tuple[Point, float]]) -> "Simplex":
        points, values = zip(*sorted(vertices, key=itemgetter(1)), strict=True)
        return cls(list(points), list(values), np.array([point.x for point in points]))

    def with_worst_replaced(self, point: Point, value: float, stretch: float | None) -> "Simplex":
        """`stretch` is |δ| if the point is x(δ), which multiplies the volume by that much."""
        points, values, x = self.points[:-1], self.values[:-1], self.x.copy()
        rank = bisect_right(values, value)  # behind its equals, as a stable sort would put it
        points.insert(rank, point)
        values.insert(rank, value)
        if rank + 1 < len(points):
            x[rank + 1 :] = self.x[rank:-1]
        x[rank] = point.x
        if stretch is None or self.log_volume is None:
            return Simplex(points, values, x)
        log_volume = self.log_volume + math.log(stretch)
        return Simplex(points, values, x, log_volume, self.log_reach + math.log1p(stretch))

    def offered(self, point: Point, value: float) -> "Simplex":
        """A point that no move has made joins if it beats the worst vertex."""
        return self.with_worst_replaced(point, value, None) if value < self.values[-1] else self


def regular_vertices(origin: Array, size: float, box: Box) -> Array:
    """The other n vertices of a regular simplex at `origin`, with edges `size` in the unit box."""
    n = box.dimension
    p = size / (n * math.sqrt(2)) * (math.sqrt(n + 1) + n - 1)  # (A.2)
    q = size / (n * math.sqrt(2)) * (math.sqrt(n + 1) - 1)
    offsets = q + (p - q) * np.eye(n)  # (A.1)
    return origin + box.unscale(offsets / p * fit_in_box(origin, np.full(n, p), box))


def fit_in_box(origin: Array, reach: Array, box: Box) -> Array:
    """Mirror each axis's `reach` where it would leave the box; clipping would collapse it.

    Where neither side has room, it is cut to the roomier side.
    """
    unit = box.to_unit(origin)
    fits = (unit + reach >= 0) & (unit + reach <= 1)
    inward = np.where(unit < 0.5, np.minimum(abs(reach), 1 - unit), -np.minimum(abs(reach), unit))
    return np.where(fits, reach, inward)
