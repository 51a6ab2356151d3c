"""The simplex: its vertices in order of value, and how a fresh one is laid out."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from operator import itemgetter

import numpy as np

from ..types import Array
from .box import Box
from .point import Point


@dataclass(slots=True, eq=False)
class Simplex:
    """Vertices sorted best first. A move makes a new simplex and leaves the old one intact."""

    points: list[Point]
    values: list[float]  # the penalised value L of each vertex
    x: Array  # a row for each vertex
    log_volume: float | None = None  # log |det e| of (9), while it is known
    log_diameter: float = math.inf  # log of an upper bound on the diameter, in the unit box

    @classmethod
    def sorted(cls, vertices: Iterable[tuple[Point, float]]) -> "Simplex":
        """Return the simplex of these (point, value) pairs. Ties keep their order."""
        points, values = zip(*sorted(vertices, key=itemgetter(1)), strict=True)
        return cls(list(points), list(values), np.array([point.x for point in points]))

    def with_worst_replaced(self, point: Point, value: float, stretch: float | None) -> "Simplex":
        """Return a new simplex that has `point` in place of the worst vertex.

        If the point is x(δ) of a Nelder-Mead move, `stretch` is |δ|, the factor by which the volume
        changes. For any other point it is None, and the volume must be measured again.
        """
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
        return Simplex(points, values, x, log_volume, self.log_diameter + math.log1p(stretch))

    def with_point_if_better(self, point: Point, value: float) -> "Simplex":
        """Return the simplex with `point` in place of the worst vertex if it is better, else
        unchanged.
        """
        return self.with_worst_replaced(point, value, None) if value < self.values[-1] else self


def regular_vertices(origin: Array, size: float, box: Box) -> Array:
    """Return the other n vertices of a regular simplex that has one vertex at `origin`.

    Its edges have the length `size`, the papers' a, in the unit box.
    """
    n = box.dimension
    p = size / (n * math.sqrt(2)) * (math.sqrt(n + 1) + n - 1)  # (A.2)
    q = size / (n * math.sqrt(2)) * (math.sqrt(n + 1) - 1)
    offsets = q + (p - q) * np.eye(n)  # (A.1)
    return origin + box.unscale(offsets / p * fit_in_box(origin, np.full(n, p), box))


def fit_in_box(origin: Array, reach: Array, box: Box) -> Array:
    """Return `reach`, a signed step along each axis of the unit box, adjusted to stay in the box.

    A step that would leave the box is mirrored, because clipping it could collapse the simplex.
    Where neither side has room, it goes as far as it can on the roomier side.
    """
    unit = box.to_unit(origin)
    fits = (unit + reach >= 0) & (unit + reach <= 1)
    inward = np.where(unit < 0.5, np.minimum(abs(reach), 1 - unit), -np.minimum(abs(reach), unit))
    return np.where(fits, reach, inward)
