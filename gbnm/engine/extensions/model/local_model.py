"""A quadratic model of f and the constraints that follows one search, with its trust region."""

import math
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...quadratic.fitting import Quadratic, coefficient_count, least_change
from ...quadratic.minimising import Walls, trust_region_step
from ...space.box import Box
from ...space.point import Point
from ...space.simplex import Simplex
from ...types import Array
from ..coordinates import Coordinates

_POINTS_PER_COEFFICIENT = 1.5
_MOST_POINTS = 100  # the fit's cost is cubic in this

# The usual trust-region rule: the radius grows after a step that gains over HIGH_RATIO of what the
# model predicted, and shrinks after one that gains under LOW_RATIO.
HIGH_RATIO, LOW_RATIO = 0.7, 0.1
_LEAST_RADIUS, _GREATEST_RADIUS = 0.3, 4.0  # in spreads of the fitted points
_SHORTEST_STEP = 1e-7  # in the same spreads

# The trust region is an ellipsoid, whose axes scale as the curvature to this negative power.
# At 0.5 the model would be round in it. Each fit moves it a tenth of the way to that shape.
_STRETCH_POWER, _STRETCH_RATE = 0.4, 0.1


class Proposal(NamedTuple):
    """The point that the model expects most of."""

    x: Array
    predicted_reduction: float  # of L
    length: float  # of the step, as the trust region measures it


class FittedQuadratic(NamedTuple):
    """One fit, kept to predict f elsewhere."""

    coordinates: Coordinates
    origin: Array
    to_model: Array  # from `coordinates` to the variables of `model`
    model: Quadratic

    def values(self, points: Array) -> Array:
        """Return the predicted f at each point."""
        offsets = self.coordinates.offsets(points, self.origin)
        return self.model.at_each(offsets @ self.to_model.T)[:, 0]


class LocalModel:
    """Quadratics through a search's latest evaluations, refitted for each proposal."""

    def __init__(self, box: Box, coordinates: Coordinates) -> None:
        n = box.dimension
        self._box, self._coordinates = box, coordinates
        capacity = int(_POINTS_PER_COEFFICIENT * coefficient_count(n)) + n
        self._points: deque[Point] = deque(maxlen=min(capacity, max(_MOST_POINTS, 3 * n)))
        self._hessians = np.zeros((1, n, n))  # in `coordinates`
        self._multipliers = np.zeros(0)
        self._log_stretch = np.zeros((n, n))
        self._radius = math.inf
        self.fit: FittedQuadratic | None = None

    @property
    def hessian(self) -> Array:
        """The Lagrangian's, in the search's coordinates."""
        return self._hessians[0] + self._hessians[1:].T @ self._multipliers

    def remember(self, point: Point) -> None:
        if point.is_defined:
            self._points.append(point)

    def propose(self, simplex: Simplex, penalties: Sequence[float]) -> Proposal | None:
        """Refit the model, and return its minimum in the trust region if that is worth trying."""
        if not simplex.points[0].is_defined:
            return None
        try:
            with np.errstate(all="ignore"):
                return self._propose(simplex, np.array(penalties))
        except np.linalg.LinAlgError:
            return None

    def update_radius(self, step: Proposal, actual_reduction: float) -> None:
        """Grow or shrink the trust region by how well the model predicted the last step."""
        if actual_reduction > HIGH_RATIO * step.predicted_reduction:
            self._radius = max(self._radius, 2 * step.length)
        elif not actual_reduction > LOW_RATIO * step.predicted_reduction:
            self._radius = min(self._radius, step.length) / 2

    def _propose(self, simplex: Simplex, penalties: Array) -> Proposal | None:
        best, box, coordinates = simplex.points[0], self._box, self._coordinates
        vertices = (vertex for vertex in simplex.points if vertex.is_defined)
        points = list(dict.fromkeys([*vertices, *self._points]))
        if len(points) < box.dimension + 2:
            return None
        if len(self._multipliers) != len(penalties):
            self._multipliers = np.zeros(len(penalties))
            self._hessians = np.zeros((1 + len(penalties), box.dimension, box.dimension))

        # Work in variables z in which the trust region is a ball and the points have unit spread.
        from_z, to_z = self._stretch()
        z = coordinates.offsets(np.array([point.x for point in points]), best.x) @ to_z.T
        spread = math.sqrt(np.vecdot(z, z).mean())
        if not spread > 0:
            return None
        z, from_z, to_z = z / spread, from_z * spread, to_z / spread
        values = np.array([(point.f, *point.g) for point in points])
        model = least_change(z, values, from_z.T @ self._hessians @ from_z)
        if not np.isfinite(model.hessians).all():
            self._hessians[:] = 0
            return None
        self._hessians = to_z.T @ model.hessians @ to_z
        self.fit = FittedQuadratic(coordinates, best.x, to_z, model)

        radius = 1.0
        if self._radius < math.inf:
            radius = min(max(self._radius / spread, _LEAST_RADIUS), _GREATEST_RADIUS)
        self._radius = radius * spread
        above, below = abs(coordinates.offsets(np.array([box.high, box.low]), best.x))
        walls = Walls(np.vstack([from_z, -from_z]), np.concatenate([above, below]))
        hessian = model.lagrangian_hessian(self._multipliers)
        step, multipliers = trust_region_step(model, hessian, penalties, walls, radius)
        now, then = model.c, model.at(step)
        gain = now[0] - then[0] + penalties @ (np.maximum(now[1:], 0) - np.maximum(then[1:], 0))
        length = math.sqrt(step @ step)
        if not (math.isfinite(gain + length) and length > _SHORTEST_STEP):
            return None
        self._multipliers = multipliers
        if gain <= 0 and (now[1:] <= 0).all():
            return None
        # A step that stops at a wall should land on it, not a rounding error short of it.
        shift = from_z @ step
        reached = np.sign(shift) * (np.where(shift > 0, above, below) < (1 + 1e-9) * abs(shift))
        x = box.project(coordinates.moved(best.x, shift + reached))
        return Proposal(x, float(gain), length * spread)

    def _stretch(self) -> tuple[Array, Array]:
        """Return a map of determinant 1 that stretches along gentle curvature, and its inverse."""
        curvatures, axes = np.linalg.eigh(self.hessian)
        if largest := abs(curvatures).max():
            logs = np.log(np.maximum(abs(curvatures) / largest, 1e-8))
            wanted = axes * (-_STRETCH_POWER * (logs - logs.mean())) @ axes.T
            self._log_stretch += _STRETCH_RATE * (wanted - self._log_stretch)
        logs, axes = np.linalg.eigh(self._log_stretch)
        return axes * np.exp(logs), (axes * np.exp(-logs)).T
