"""Why a point could not be confirmed, where the evaluations around it show a reason.

A doubt explains; it decides nothing. A point without a doubt may still lack the evidence for a star.
"""

from collections.abc import Sequence

import numpy as np

from ..box import COARSE, Box
from ..point import Point
from ..types import Doubt

_FAR = 30  # points count as far away from this many times the distance of the nearest ones
# At 1/30 of the distance, f changes by less than this share even at the cusp of a square root.
_ROUGH = 0.25
_CLIFF = 100  # a change in f this many times the next smaller one is a jump
_ROUNDING = 1e-13  # of f


class Surroundings:
    """A search's evaluations as seen from its best vertex, nearest first."""

    def __init__(self, vertices: Sequence[Point], trail: Sequence[Point], box: Box) -> None:
        self._box, self._vertices = box, vertices
        self._best = best = vertices[0]
        trail = list(trail)
        places = np.concatenate([point.x for point in trail]).reshape(len(trail), -1)
        distances = box.distance(places, best.x)
        order = distances.argsort(kind="stable")
        order = order[distances[order] > 0]
        self._distances = distances[order]
        self._f = np.array([point.f for point in trail])[order]
        self._is_defined = np.isfinite([point.f + sum(point.g) for point in trail])[order]
        self._few = 3 * (box.dimension + 1)

    def is_level(self, same_point_tol: float) -> bool:
        """Whether f is exactly the same at every vertex, and also some way off or everywhere."""
        f, far = self._best.f, int(self._distances.searchsorted(same_point_tol / 2))
        is_wide = f in self._f[far:] or bool((self._f == f).all())
        return all(vertex.f == f for vertex in self._vertices) and is_wide

    def obstacle(self, same_point_tol: float) -> Doubt | None:
        """Return what kind of landscape stopped the search, unless it looks like an ordinary one."""
        if not len(self._f) or not np.isfinite(self._best.f):
            return None
        near = self._distances[: self._few][-1]
        if not self._is_defined[self._distances <= 3 * near].all():
            return "undefined"
        if self.is_level(same_point_tol):
            return "level"
        return self._roughness(max(_FAR * near, same_point_tol / 3))

    def is_coarse(self) -> bool:
        """Whether the simplex is large beside the variables themselves, or beside 1 near 0."""
        size = self._box.scale(np.ptp([vertex.x for vertex in self._vertices], axis=0)).max()
        return bool((size * self._box.width > COARSE * np.maximum(abs(self._best.x), 1)).any())

    def _roughness(self, far_from: float) -> Doubt | None:
        """Detect noise or a jump: around a minimum, f changes far less close by than further out."""
        changes = abs(self._f - self._best.f)
        near = np.sort(changes[: self._few])
        far = changes[(self._distances >= far_from) & np.isfinite(changes)][: self._few]
        if len(far) <= self._box.dimension or near[-1] <= _ROUNDING * abs(self._best.f):
            return None
        is_sheer = (near[1:] > _CLIFF * near[:-1]) & (near[1:] > _ROUGH * near[-1])
        if near[-1] > _ROUGH * far.max() and (is_sheer.any() or near[-1] == near[-2]):
            return "jump"
        if np.median(near) <= _ROUGH * np.median(far):
            return None
        return "noisy" if near[-1] - near[0] > _ROUGH * near[-1] else "jump"
