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

from ...quadratic.fitting import LeastSquares
from ...quadratic.minimising import projected_step
from ...space.box import Box
from ...space.point import Point
from ...types import Array, Flags
from ..coordinates import Coordinates

# Powell's damping, (18.15), keeps B positive definite: along a step, an update leaves at least this
# share of B's curvature. Where the measured curvature is positive and no constraint is active it
# can be trusted further, and a B that is far too large is then corrected at once.
_DAMPING, _LIGHT_DAMPING = 0.2, 1e-3
_ULPS = 1e3  # a stencil's edges are at least this many rounding errors of x long
_MARGIN_IN_ULPS = 3e4  # and a step aims this many inside each constraint
_GREATEST_MULTIPLIER = 1e3  # times |∇f| / |∇g|; it bounds the step where constraints conflict
_SMOOTH = 0.05  # a quadratic fits if it misses by less than this share of the values
_FLATTEST = 1e-8  # the least curvature that a fit may set, as a share of the greatest

# BFGS recovers sooner from too little curvature than from too much, so the first B is this share of
# what the simplex suggests. The model steps' Hessian is better only in few variables.
_FIRST_CURVATURE, _FEW_VARIABLES = 0.03, 3


class NewtonStep(NamedTuple):
    """The solution of the quadratic subproblem."""

    w: Array
    multipliers: Array  # μ, one for each constraint
    bounds_reached: Array  # 1 for each variable that it takes to its upper bound, -1 to its lower


def first_factor(n: int, spread: float, size: float, hessian: Array | None) -> Array:
    """Return the first Z, from the `spread` of a simplex's values and its `size`, or a model."""
    typical = spread / size / size
    if hessian is not None and n <= _FEW_VARIABLES and 0 < abs(hessian).max() < typical / _FLATTEST:
        curvatures, axes = np.linalg.eigh(hessian)
        least = math.sqrt(_FLATTEST) * max(typical, abs(curvatures).max())
        return axes / np.sqrt(np.maximum(abs(curvatures), least))
    return np.eye(n) / np.sqrt(_FIRST_CURVATURE * typical)


class QuasiNewton:
    """The current point, the gradients there, and the Hessian of the Lagrangian."""

    def __init__(self, box: Box, coordinates: Coordinates, point: Point, factor: Array) -> None:
        self._box, self.coordinates = box, coordinates
        self.point = point
        self.Z = factor
        self.multipliers = np.zeros(len(point.g))
        # With respect to w: a row for f, and then one for each g.
        self.gradients: Array = np.zeros((1 + len(point.g), box.dimension))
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

    def least_rise(self, length: float) -> float:
        """Return what the model's curvature adds to f over `length` in its flattest direction."""
        x = self.point.x
        lengths = length * self._box.scale(self.coordinates.units(x)) * self.coordinates.slopes(x)
        return float(np.linalg.norm(self.Z / lengths[:, None], 2) ** -2 / 2)

    def learn_gradients(self, stencil: Sequence[Point]) -> None:
        """Take the gradients from the evaluated stencil, and update B with their change."""
        w, changes = self._differences(stencil)
        changes[:, 0] -= np.vecdot(w, w) / 2  # the part that is due to the model's curvature
        lengths = np.linalg.norm(w, axis=1, keepdims=True)
        old = self.gradients
        self.gradients = np.linalg.solve(w / lengths, changes / lengths).T.astype(float)
        if self._last_step is not None:
            self._update(self._last_step, np.append(1, self.multipliers) @ (self.gradients - old))
            self._last_step = None

    def learn_hessian(self, edges: Array, points: Sequence[Point]) -> bool:
        """Replace B along `edges` by a quadratic fitted to `points`, which lie in their span.

        Return whether the quadratic fits. If it does not, B is left as it was.
        """
        w, changes = self._differences([*points, self.point])
        edges_in_w = np.linalg.solve(self.Z, edges.T).T
        lengths = np.linalg.norm(edges_in_w, axis=1)
        axes = edges_in_w / lengths[:, None]
        lagrangian = changes @ np.append(1, self.multipliers)
        fit = LeastSquares(w @ axes.T / lengths, lagrangian[:, None])
        fits = bool(np.linalg.norm(fit.residuals) < _SMOOTH * np.linalg.norm(lagrangian))
        if fits:
            curvatures, turn = np.linalg.eigh(fit.model.hessians[0] / np.outer(lengths, lengths))
            curvatures = np.maximum(abs(curvatures), _FLATTEST * abs(curvatures).max())
            axes = turn.T @ axes
            self._transform(np.eye(len(self.Z)) + axes.T * (curvatures**-0.5 - 1) @ axes)
            self._last_step = None
        return fits

    # Steps

    def step(self, caps: Array | None, correction: Array | float = 0.0) -> NewtonStep:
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
        if not np.isfinite(w).all():
            raise np.linalg.LinAlgError("the step has overflowed")
        reached = np.sign(multipliers[m : m + n] - multipliers[m + n :])
        return NewtonStep(w, multipliers[:m], reached)

    def least_penalties(self) -> Array:
        """Return the λ above which a step to the feasible side lowers L.

        They are the multipliers, and more where a violation is small beside the step's margin.
        """
        violation = self.multipliers @ np.maximum(self.point.g, 0)
        margin = self.multipliers @ self._margin()
        return self.multipliers * (1 + (margin / violation if violation else 0))

    def predicted_reduction(self, w: Array, penalties: Array) -> float:
        """Return how far the linear models of f and g expect L to fall over the step `w`."""
        changes, g = self.gradients @ w, np.array(self.point.g)
        return float(penalties @ (g.clip(0) - (g + changes[1:]).clip(0)) - changes[0])

    def place(self, w: Array, bounds_reached: Array | float = 0.0) -> Array:
        """Return the point at `w`, exactly on the bounds that the step reaches."""
        return self._box.project(self.coordinates.moved(self.point.x, self.Z @ w + bounds_reached))

    def places(self, edges: Array) -> Array:
        """Return the points at the ends of a stencil's edges."""
        places = self.coordinates.moved(self.point.x, edges)
        if not np.isfinite(places).all():
            raise np.linalg.LinAlgError("the Hessian has overflowed")
        return places

    def constraint_errors(self, point: Point) -> Array:
        """Return how far each constraint at `point` exceeds its linear model."""
        w, changes = self._differences([point])
        return changes[0, 1:] - self.gradients[1:] @ w[0]

    def move_to(self, point: Point) -> None:
        """Make `point` the current one. The next stencil updates B with this step."""
        self._last_step = self._differences([point])[0][0]
        self.point = point

    def change_coordinates(self, coordinates: Coordinates) -> None:
        """Go on in other coordinates, with the Hessian that B amounts to in them."""
        x = self.point.x
        ratio = coordinates.slopes(x) / self.coordinates.slopes(x)
        self.Z = self.Z * ratio[:, None]
        self.coordinates = coordinates
        if not np.allclose(ratio, 1, rtol=0.01):  # the last gradients are no longer comparable
            self._last_step = None

    # Helpers

    def _update(self, s: Array, y: Array) -> None:
        """Apply the damped BFGS update, in which B s is s itself."""
        sBs, sy = s @ s, s @ y
        if not (sBs > 0 and math.isfinite(sy)):
            return
        least = (_DAMPING if sy <= 0 or self.multipliers.any() else _LIGHT_DAMPING) * sBs
        if sy < least:
            theta = (sBs - least) / (sBs - sy)  # (18.15)
            y, sy = theta * y + (1 - theta) * s, least
        along = np.outer(s, s) / math.sqrt(sBs) / math.sqrt(sy)
        self._transform(np.eye(len(s)) - np.outer(s, y) / sy + along)

    def _transform(self, matrix: Array) -> None:
        self.Z, self.gradients = self.Z @ matrix, self.gradients @ matrix

    def _margin(self) -> Array:
        """Return how far inside each constraint to aim, so that rounding cannot violate it."""
        if not self.point.g:
            return np.zeros(0)
        rounding = abs(self._offsets(np.nextafter(self.point.x, np.inf))) + 1e-18
        return _MARGIN_IN_ULPS * abs(np.linalg.solve(self.Z.T, self.gradients[1:].T).T) @ rounding

    def _room(self) -> tuple[Array, Array]:
        """Return the distances to the upper and to the lower bounds."""
        return abs(self._offsets(self._box.high)), abs(self._offsets(self._box.low))

    def _offsets(self, x: Array) -> Array:
        return self.coordinates.offsets(x, self.point.x)

    def _differences(self, points: Sequence[Point]) -> tuple[Array, Array]:
        """Return each point's w, and the changes of f and g from the current point to it."""
        offsets = self._offsets(np.array([point.x for point in points]))
        values = np.array([(point.f, *point.g) for point in points])
        w = np.linalg.solve(self.Z, offsets.T).T.astype(float)
        return w, values - (self.point.f, *self.point.g)
