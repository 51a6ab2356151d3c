"""Sequential quadratic programming with a BFGS Hessian and finite-difference gradients.

The method and its symbols are those of Nocedal and Wright, *Numerical Optimization*, chapter 18.
The Hessian B is kept as a factor Z of its inverse, B⁻¹ = Z Zᵀ, as in Powell's "Updating conjugate
directions by the BFGS formula" (1987). A step is Z w, and in the variables w the model's Hessian is
the identity. All the arithmetic is done there, so the variables' own scales do not matter.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..box import Box
from ..point import Point
from ..quadratic.fitting import LeastSquares
from ..quadratic.minimising import projected_step
from ..types import Array, Flags
from .coordinates import Coordinates

_DAMPING = 0.2  # Powell's, in Nocedal and Wright's (18.15)
_ULPS = 1e3  # a stencil's edges are at least this many rounding errors of x long
_GREATEST_MULTIPLIER = 1e3  # times |∇f| / |∇g|; it bounds the step where constraints conflict
_FLATTEST = 1e-8  # the least curvature that a fit may set, as a share of the greatest
SELF_SCALE = 0.5


class Step(NamedTuple):
    """The solution of the quadratic subproblem."""

    w: Array
    multipliers: Array  # μ, one for each constraint
    bounds_reached: Array  # 1 for each variable that it takes to its upper bound, -1 to its lower


class QuasiNewton:
    """The current point, the gradients there, and the Hessian of the Lagrangian."""

    def __init__(self, box: Box, coordinates: Coordinates, point: Point, factor: Array) -> None:
        self._box, self.coordinates = box, coordinates
        self.point = point
        self.Z = factor
        self.multipliers = np.zeros(len(point.g))
        self.gradients = np.zeros((1 + len(point.g), box.dimension))  # by w; f first, then each g
        self._last_step: Array | None = None

    # Stencils

    def stencil(self, rise: float, longest: float) -> tuple[Array, Flags]:
        """Return n edges, as rows, along each of which the model's curvature adds `rise` to f.

        They are conjugate directions, so that a narrow valley is measured along and across. A
        variable that is on a bound gets an edge of its own, straight inwards, and is flagged in the
        second array. No edge is longer than `longest` along any axis.
        """
        above, below = self._room()
        inverse = np.linalg.inv(self.Z)
        rounding = abs(self._offsets(np.nextafter(self.point.x, np.inf)))
        shortest = _ULPS * np.linalg.norm(inverse * rounding)
        h = max(math.sqrt(2 * rise), shortest)
        reach = np.minimum(h * np.linalg.norm(self.Z, axis=1), longest)
        is_on_bound = np.minimum(above, below) < 2 * reach
        count = int(is_on_bound.sum())
        # Rotating Z leaves B as it is. This rotation leaves the variables on bounds out of every
        # column but the first few, which are then replaced by the inward directions.
        edges = (self.Z @ np.linalg.qr(self.Z[is_on_bound].T, "complete")[0]).T
        edges[:, is_on_bound] = 0
        inwards = np.where(above > below, 1, -1) / np.linalg.norm(inverse, axis=0)
        edges[:count] = np.diag(inwards)[is_on_bound]
        lengths = np.maximum(np.minimum(h, longest / abs(edges).max(axis=1)), shortest)
        return edges * lengths[:, None], np.arange(len(edges)) < count

    def learn_gradients(self, stencil: Sequence[Point]) -> None:
        """Take the gradients from the evaluated stencil, and update B with their change."""
        w, changes = self._differences(stencil)
        changes[:, 0] -= np.vecdot(w, w) / 2  # the part that is due to the model's curvature
        lengths = np.linalg.norm(w, axis=1, keepdims=True)
        old, self.gradients = self.gradients, np.linalg.solve(w / lengths, changes / lengths).T
        if self._last_step is not None:
            self._update(self._last_step, np.append(1, self.multipliers) @ (self.gradients - old))
            self._last_step = None

    def learn_hessian(self, edges: Array, points: Sequence[Point]) -> float:
        """Replace B along `edges` by a quadratic fitted to `points`, which lie in their span.

        Return the misfit, as a share of the Lagrangian's variation.
        """
        w, changes = self._differences([*points, self.point])
        edges = np.linalg.solve(self.Z, edges.T).T
        lengths = np.linalg.norm(edges, axis=1)
        axes = edges / lengths[:, None]
        lagrangian = changes @ np.append(1, self.multipliers)
        fit = LeastSquares(w @ axes.T / lengths, lagrangian[:, None])
        misfit = float(np.linalg.norm(fit.residuals) / np.linalg.norm(lagrangian))
        if misfit < 0.05:
            curvatures, turn = np.linalg.eigh(fit.model.hessians[0] / np.outer(lengths, lengths))
            curvatures = np.maximum(abs(curvatures), _FLATTEST * abs(curvatures).max())
            axes = turn.T @ axes
            self._transform(np.eye(len(self.Z)) + axes.T * (curvatures**-0.5 - 1) @ axes)
            self._last_step = None
        return misfit

    # Steps

    def step(self, caps: Array | None, correction: Array | float = 0.0) -> Step:
        """Solve the quadratic subproblem (18.11), with `correction` added to the constraints.

        `caps` are the penalties λ, where these are given and the multipliers may not exceed them.
        """
        slope, normals = self.gradients[0], self.gradients[1:]
        n, m = len(slope), len(normals)
        excess = np.array(self.point.g) + correction + self._margin()
        if caps is None:
            lengths = np.linalg.norm(normals, axis=1) + 1e-150
            scale = np.linalg.norm(slope) + (excess / lengths).clip(0, 1e100).max(initial=0.0)
            caps = _GREATEST_MULTIPLIER * scale / lengths
        above, below = self._room()
        w, multipliers = projected_step(
            slope,
            np.vstack([normals, self.Z, -self.Z]),
            np.concatenate([excess, -above, -below]),
            np.concatenate([caps, np.full(2 * n, np.inf)]),
        )
        reached = np.sign(multipliers[m : m + n] - multipliers[m + n :])
        return Step(w, multipliers[:m], reached)

    def predicted_reduction(self, w: Array, penalties: Array) -> float:
        """Return how far the linear models of f and g expect L to fall over the step `w`."""
        changes, g = self.gradients @ w, np.array(self.point.g)
        return float(penalties @ (g.clip(0) - (g + changes[1:]).clip(0)) - changes[0])

    def place(self, w: Array, bounds_reached: Array | float = 0.0) -> Array:
        """Return the point at `w`, exactly on the bounds that the step reaches."""
        return self._box.project(self.coordinates.moved(self.point.x, self.Z @ w + bounds_reached))

    def constraint_errors(self, point: Point) -> Array:
        """Return how far each constraint at `point` exceeds its linear model."""
        w, changes = self._differences([point])
        return changes[0, 1:] - self.gradients[1:] @ w[0]

    def move_to(self, point: Point) -> None:
        self._last_step = self._differences([point])[0][0]
        self.point = point

    # Helpers

    def _update(self, s: Array, y: Array) -> None:
        """Apply the damped BFGS update, in which B s is s itself."""
        sBs, sy = s @ s, s @ y
        if not (sBs > 0 and math.isfinite(sy)):
            return
        if sy < _DAMPING * sBs:
            theta = (1 - _DAMPING) * sBs / (sBs - sy)  # (18.15)
            y, sy = theta * y + (1 - theta) * s, _DAMPING * sBs
        scale = max(1.0, sBs / sy) ** SELF_SCALE
        along = np.outer(s, s) / math.sqrt(sBs) / math.sqrt(sy)
        self._transform(scale * (np.eye(len(s)) - np.outer(s, y) / sy) + along)

    def _transform(self, matrix: Array) -> None:
        self.Z, self.gradients = self.Z @ matrix, self.gradients @ matrix

    def _margin(self) -> Array:
        """Return how far inside each constraint to aim, so that rounding leaves a point feasible."""
        if not self.point.g:
            return np.zeros(0)
        rounding = abs(self._offsets(np.nextafter(self.point.x, np.inf))) + 1e-18
        return 30 * _ULPS * abs(np.linalg.solve(self.Z.T, self.gradients[1:].T).T) @ rounding

    def _room(self) -> tuple[Array, Array]:
        """Return the distances to the upper and to the lower bounds."""
        return abs(self._offsets(self._box.high)), abs(self._offsets(self._box.low))

    def _offsets(self, x: Array) -> Array:
        return self.coordinates.offsets(x, self.point.x)

    def _differences(self, points: Sequence[Point]) -> tuple[Array, Array]:
        """Return each point's w, and the changes of f and g from the current point to it."""
        offsets = self._offsets(np.array([point.x for point in points]))
        values = np.array([(point.f, *point.g) for point in points])
        return np.linalg.solve(self.Z, offsets.T).T, values - (self.point.f, *self.point.g)
