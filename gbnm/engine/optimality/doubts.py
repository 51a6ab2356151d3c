"""Why a point could not be confirmed, where the evaluations around it show a reason.

A doubt explains. A point without a doubt may still lack the evidence for a star.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..space.box import COARSE, Box
from ..space.point import Point
from ..types import Array, Doubt

_NEAREST_SIMPLEXES = 3  # the nearest points are as many as the vertices of this many simplexes
_NEAR = 3  # an undefined point counts within this many times the distance of the nearest ones
_FAR = 30  # and points count as far away from this many times that distance
# At 1/30 of the distance, f changes by less than this share even at the cusp of a square root.
_ROUGH = 0.25
_CLIFF = 100  # a change in f this many times the next smaller one is a jump
_SETTLED = 1e-3  # of the changes nearby: under noise, the vertices differ by more
_ROUNDING = 1e-13  # of f


class Surroundings:
    """A search's evaluations as seen from its best vertex."""

    def __init__(
        self, vertices: Sequence[Point], trail: Sequence[Point], box: Box, same_point_tol: float
    ) -> None:
        self._vertices, self._trail, self._box = vertices, trail, box
        self._best = vertices[0]
        self._same_point_tol = same_point_tol
        self._few = _NEAREST_SIMPLEXES * (box.dimension + 1)

    def is_level(self) -> bool:
        """Whether f is exactly the same at every vertex, and also some way off or everywhere."""
        level = self._best.f
        if any(vertex.f != level for vertex in self._vertices):
            return False
        distances, f, _ = self._by_distance
        return level in f[distances >= self._same_point_tol / 2] or bool((f == level).all())

    def is_near_undefined(self) -> bool:
        """Whether f or a constraint is NaN or inf at one of the nearest points."""
        distances, _, sums = self._by_distance
        return not np.isfinite(sums[distances <= _NEAR * self._near_distance()]).all()

    def is_coarse(self) -> bool:
        """Whether the simplex is large beside the variables themselves, or beside 1 near 0."""
        size = self._box.scale(np.ptp([vertex.x for vertex in self._vertices], axis=0)).max()
        return bool((size * self._box.width > COARSE * np.maximum(abs(self._best.x), 1)).any())

    def obstacle(self) -> Doubt | None:
        """Return "undefined", "jump" or "noisy" if such a landscape stopped the search.

        Around an ordinary minimum, f changes far less close by than further out.
        """
        if self.is_near_undefined():
            return "undefined"
        distances, f, _ = self._by_distance
        changes = abs(f - self._best.f)
        far_from = max(_FAR * self._near_distance(), self._same_point_tol / _NEAR)
        near = np.sort(changes[: self._few])
        far = changes[(distances >= far_from) & np.isfinite(changes)][: self._few]
        if len(far) <= self._box.dimension or near[-1] <= _ROUNDING * abs(self._best.f):
            return None
        is_sheer = (near[1:] > _CLIFF * near[:-1]) & (near[1:] > _ROUGH * near[-1])
        if near[-1] > _ROUGH * far.max() and (is_sheer.any() or near[-1] == near[-2]):
            return "jump"
        if np.median(near) <= _ROUGH * np.median(far):
            return None
        return "noisy" if near[-1] - near[0] > _ROUGH * near[-1] else "jump"

    def do_vertices_agree(self) -> bool:
        """Whether the vertices' values are far closer than noise would let them be.

        Along a line of minima f changes no more far away than close by, just as under noise. But a
        simplex can settle on that line, whereas noise scatters its values like all the others.
        """
        spread = np.ptp([vertex.f for vertex in self._vertices])
        is_point = not np.ptp([vertex.x for vertex in self._vertices], axis=0).any()
        return bool(not is_point and spread < _SETTLED * self.largest_change_nearby())

    def largest_change_nearby(self) -> float:
        """Return the most by which f at the nearest points differs from f at the best vertex."""
        return float(abs(self._by_distance[1][: self._few] - self._best.f).max())

    @cached_property
    def _by_distance(self) -> tuple[Array, Array, Array]:
        """The other points' distances, their f, and their f + Σ g, with the nearest first."""
        trail = self._trail
        places = np.concatenate([point.x for point in trail]).reshape(len(trail), -1)
        distances = self._box.distance(places, self._best.x)
        order = distances.argsort(kind="stable")
        order = order[distances[order] > 0]
        f = np.array([point.f for point in trail])
        sums = f + [sum(point.g) for point in trail] if self._best.g else f
        return distances[order], f[order], sums[order]

    def _near_distance(self) -> float:
        """Return the distance within which the nearest points lie."""
        return float(self._by_distance[0][: self._few].max(initial=0.0))
