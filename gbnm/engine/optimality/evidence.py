"""Whether the evaluations that a search has paid for bear out a local minimum where it ended.

A small simplex proves only that the search has stopped. This changes no step of the method: it
decides what a point is called. docs/method.md has the reasoning.
"""

from collections.abc import Sequence

import numpy as np

from ..box import COARSE, Box
from ..decision import Decision
from ..kinds import rules_in
from ..penalty import penalised
from ..point import Point
from ..simplex import Simplex
from ..types import Doubt
from ..workspace import Workspace
from .slopes import quadratic_falls_on, slides_along

LONGEST_TRAIL = 3000  # of a search's latest evaluations
_FAR = 30  # times the near points' distance
_ROUGH = 0.25  # at 1/30 of the distance, even a square root's cusp rises by less than this share
_CLIFF = 100  # one rise over the next lower one
_MOST_OF_A_SEARCH = 0.8
_NEEDLE = 1e-5  # its width over its length
_ROUNDING = 1e-13
_MOST_VARIABLES_TO_FIT = 20
_AT_ANY_SIZE = rules_in("finished_early")  # rules that do not wait for a small simplex


def check_minimum(decision: Decision, simplex: Simplex, work: Workspace) -> Decision:
    """A point in doubt is saved as only possible."""
    vertices, reach = simplex.points, work.optima.same_point_tol
    may_be_level = decision.saved == "possible" and vertices[0].f == vertices[-1].f
    if decision.saved != "confirmed" and not may_be_level:
        return decision
    evidence = Evidence(vertices, work.trail, work.objective.penalty.weights, work.box)
    if may_be_level:
        return decision._replace(doubt="level" if evidence.is_level(reach) else None)
    doubt = evidence.doubt(reach, decision.rule)
    return decision._replace(saved="possible", doubt=doubt) if doubt else decision


class Evidence:
    """A search's evaluations as seen from its best vertex, nearest first."""

    def __init__(
        self, vertices: Sequence[Point], trail: Sequence[Point], weights: Sequence[float], box: Box
    ) -> None:
        self._box, self._vertices = box, vertices
        self._best = best = vertices[0]
        trail = list(trail)
        offsets = box.scale(
            np.concatenate([point.x for point in trail]).reshape(len(trail), -1) - best.x
        )
        distances = abs(offsets).max(axis=1)
        order = distances.argsort(kind="stable")
        order = order[distances[order] > 0]
        self._points = [trail[i] for i in order.tolist()]
        self._offsets, self._distances = offsets[order], distances[order]
        self._value = penalised(best, weights)
        self._f = np.array([point.f for point in self._points])
        values = [penalised(point, weights) for point in self._points] if weights else self._f
        with np.errstate(invalid="ignore"):  # inf - inf
            self._rises = np.subtract(values, self._value)
        self._few = 3 * (box.dimension + 1)

    def is_level(self, reach: float) -> bool:
        """f is the very same at every vertex, and at a point clearly apart or at every one."""
        f, far = self._best.f, int(self._distances.searchsorted(reach / 2))
        is_wide = f in self._f[far:] or bool((self._f == f).all())
        return all(vertex.f == f for vertex in self._vertices) and is_wide

    def doubt(self, reach: float, rule: str) -> Doubt | None:
        """`reach` is the distance within which two points count as the same."""
        if not self._points or not np.isfinite(self._value):
            return None
        near = self._distances[: self._few][-1]
        if not np.isfinite(self._rises[self._distances <= 3 * near]).all():
            return "undefined"
        if self.is_level(reach):
            return "level"
        if rule not in _AT_ANY_SIZE and self._is_coarse():
            return "wide"
        if roughness := self._roughness(max(_FAR * near, reach / 3)):
            return roughness
        with np.errstate(all="ignore"):
            return "slope" if self._has_stalled() or self._slopes_on(reach) else None

    def _roughness(self, far_from: float) -> Doubt | None:
        """Around a minimum, f changes far less close by than further out."""
        changes = abs(self._f - self._best.f)
        near = np.sort(changes[: self._few])
        far = changes[(self._distances >= far_from) & np.isfinite(changes)][: self._few]
        if len(far) <= self._box.dimension or near[-1] <= _ROUNDING * abs(self._value):
            return None
        is_sheer = (near[1:] > _CLIFF * near[:-1]) & (near[1:] > _ROUGH * near[-1])
        if near[-1] > _ROUGH * far.max() and (is_sheer.any() or near[-1] == near[-2]):
            return "jump"
        if np.median(near) <= _ROUGH * np.median(far):
            return None
        return "noisy" if near[-1] - near[0] > _ROUGH * near[-1] else "jump"

    def _is_coarse(self) -> bool:
        """The simplex is small beside the box, but not beside the point."""
        size = self._box.scale(np.ptp([vertex.x for vertex in self._vertices], axis=0)).max()
        return bool((size * self._box.width > COARSE * np.maximum(abs(self._best.x), 1)).any())

    def _has_stalled(self) -> bool:
        """As on McKinnon's functions: it has shrunk to a needle on a vertex that never moved."""
        box, vertices = self._box, np.array([vertex.x for vertex in self._vertices])
        since = sum(point.index > self._best.index for point in self._points)
        if since < _MOST_OF_A_SEARCH * len(self._points) or box.touches(vertices):
            return False
        lengths = np.linalg.svd(box.scale(vertices[1:] - vertices[0]), compute_uv=False)
        return bool(lengths[-1] < _NEEDLE * lengths[0])

    def _slopes_on(self, reach: float) -> bool:
        """Only a model that fits has a say, so a minimum at a kink is left in peace."""
        box, best, n = self._box, self._best, self._box.dimension
        is_clear = np.isfinite(self._rises) & (
            abs(self._rises) > 1e3 * _ROUNDING * abs(self._value)
        )
        chosen = np.flatnonzero(is_clear & (self._distances < reach))[: (n + 1) * (n + 2)]
        if n > _MOST_VARIABLES_TO_FIT or len(chosen) < self._few:
            return False
        offsets, points = self._offsets[chosen], [self._points[i] for i in chosen]
        changes = np.array([(each.f, *each.g) for each in points]) - (best.f, *best.g)
        if (changes[:, 1:] + best.g > 0).any() or box.touches(
            np.array([each.x for each in points])
        ):
            return slides_along(offsets, changes, np.array(best.g), box.to_unit(best.x), reach)
        return quadratic_falls_on(offsets, changes[:, 0], reach)
