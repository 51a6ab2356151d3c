"""What a quadratic through the evaluations around a point says about a minimum there.

The test is the second-order sufficient condition (Nocedal and Wright, *Numerical Optimization*,
Theorem 12.6), applied with the fit's standard errors. Each bound or constraint that holds the point
must have a clearly positive multiplier, and the Lagrangian must clearly curve upwards in every
direction that they leave open. Evaluations that leave a direction unexplored give a large standard
error there, and so confirm nothing.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..box import Box
from ..point import Point
from ..quadratic.fitting import LeastSquares, coefficient_count
from ..quadratic.minimising import projected_step
from ..types import Array, Flags

MOST_VARIABLES = 24  # beyond this, a fit needs more evaluations and time than it is worth
_GOOD_FIT = 0.02  # the residuals' standard deviation, as a share of the values'
_CLEAR = 4  # standard errors, by which a curvature or a multiplier must exceed 0
_ROUNDING = 1e-15  # of a value: no fit is trusted beyond this
_NOTICEABLE = 1e-12  # of a value: a smaller change may be rounding, and its point is left out
_ACTIVE_WITHIN = 30  # spreads of the points: a constraint further away cannot hold the point
_WINDOWS = (1, 2, 4)  # the numbers of points to try, as multiples of the fewest that will do


class Estimate(NamedTuple):
    """The fit's view of a point. Lengths are shares of the box."""

    is_minimum: bool  # the model clearly has a strict local minimum, at `step` from the point
    step: Array  # to that minimum
    step_error: Array  # how far the true one may be from it, along each axis
    gain: float  # how much lower that minimum is
    is_held: bool  # a bound or a constraint is active there


def points_needed(n: int) -> int:
    """Return how many points besides the origin determine a quadratic, with some to test it on."""
    return coefficient_count(n) + n if n else 0


def estimate_minimum(best: Point, trail: Sequence[Point], box: Box) -> Estimate | None:
    """Fit quadratics to the latest evaluations of `trail`. Return None if none fits."""
    if box.dimension > MOST_VARIABLES:
        return None
    latest = list(trail)[-4 * _WINDOWS[-1] * points_needed(box.dimension) :]
    offsets = box.scale(np.array([point.x for point in latest]) - best.x)
    origin = np.array([best.f, *best.g])
    changes = np.array([(point.f, *point.g) for point in latest]) - origin
    is_usable = np.isfinite(changes).all(axis=1) & offsets.any(axis=1)
    is_usable &= (abs(changes) > _NOTICEABLE * abs(origin)).any(axis=1)
    offsets, changes = offsets[is_usable], changes[is_usable]

    estimate = None
    inwards = box.inwards(best.x)[box.free]
    # Projection puts most points on the bounds that the best one is on, but not always.
    for is_on_bound in (inwards != 0, np.zeros(len(inwards), bool))[: 1 + inwards.any()]:
        is_on_face = (abs(offsets[:, is_on_bound]) <= _ROUNDING * 16).all(axis=1)
        fewest, on_face = points_needed(int((~is_on_bound).sum())), np.flatnonzero(is_on_face)
        counts = dict.fromkeys(min(times * fewest, len(on_face)) for times in _WINDOWS)
        for count in counts if len(on_face) >= fewest else ():
            face = on_face[len(on_face) - count :]
            try:
                model = _LocalModel(origin, is_on_bound, offsets[face], changes[face])
                if not model.fits:
                    continue
                model.add_inward_slopes(offsets[~is_on_face], changes[~is_on_face])
                estimate = model.minimum(box.to_unit(best.x)) or estimate
            except np.linalg.LinAlgError:
                continue
            if estimate and estimate.is_minimum:
                return estimate
    return estimate


class _LocalModel:
    """Quadratics of f and g on the face of the box that the point is on, and slopes off that face.

    It works in coordinates z in which the points on the face are spread equally in every direction.
    The face's coordinates come first, and then one for each variable that is on a bound.
    """

    def __init__(self, origin: Array, is_on_bound: Flags, offsets: Array, changes: Array) -> None:
        n, count = len(is_on_bound), len(offsets)
        self._origin, self._is_on_bound = origin, is_on_bound
        self._k = k = n - int(is_on_bound.sum())  # the face's dimension
        self._to_box = np.zeros((n, n))
        z = np.zeros((count, 0))
        if k:
            # Each axis is scaled first, since the variables' sizes may be many decades apart.
            spreads = abs(offsets[:, ~is_on_bound]).max(axis=0) + 1e-300
            z, lengths, axes = np.linalg.svd(offsets[:, ~is_on_bound] / spreads, False)
            z *= math.sqrt(count)
            self._to_box[~is_on_bound, :k] = spreads[:, None] * axes.T * lengths / math.sqrt(count)
        self._fit = LeastSquares(np.vstack([z, np.zeros(k)]), np.vstack([changes, 0 * origin]))
        self._slopes = np.hstack([self._fit.model.a, np.zeros((len(origin), n - k))])
        self._inward_residuals = np.zeros((0, len(origin)))
        self._inward_errors = np.zeros(0)
        self._variation = np.sqrt((changes**2).sum(axis=0) / max(count, 1))
        self.fits = not k or bool(
            lengths[-1] > 1e-9 * lengths[0]
            and self._noise(np.eye(len(origin))[0]) <= _GOOD_FIT * self._variation[0]
        )

    def add_inward_slopes(self, offsets: Array, changes: Array) -> None:
        """Fit the slopes into the box to the nearest evaluations that are off the face.

        A linear model's error grows as the square of the distance, so points are weighted by that.
        """
        k, is_on_bound = self._k, self._is_on_bound
        held = len(is_on_bound) - k
        if not held:
            return
        distances = abs(offsets).max(axis=1)
        nearest = distances.argsort()[: 2 * held + 2]
        if len(nearest) <= held:
            raise np.linalg.LinAlgError("too few points off the face")
        unit = distances[nearest[0]]
        self._to_box[is_on_bound, k:] = unit * np.eye(held)
        z = np.linalg.solve(self._to_box, offsets[nearest].T).T
        weights = (unit / distances[nearest, None]) ** 2
        terms = z[:, k:] * weights
        unexplained = (changes[nearest] - self._fit.model.at_each(z[:, :k])) * weights
        u, lengths, axes = np.linalg.svd(terms, False)
        inverse = axes.T / lengths
        slopes = inverse @ (u.T @ unexplained)
        self._slopes[:, k:] = slopes.T
        self._inward_residuals = (unexplained - terms @ slopes) / math.sqrt(len(nearest) - held)
        self._inward_errors = np.linalg.norm(inverse, axis=1)

    def minimum(self, unit: Array) -> Estimate | None:
        """Locate the model's minimum. `unit` is the point itself, in the unit box.

        The answer is None if the evaluations leave it open whether there is one.
        """
        n, k, m = len(unit), self._k, len(self._origin) - 1
        normals = np.vstack([self._slopes[1:], self._to_box, -self._to_box])
        excess = np.concatenate([self._origin[1:], unit - 1, -unit])
        if not np.isfinite(normals).all():
            return None
        slope = self._slopes[0]
        stiffness = np.linalg.norm(slope) / _ACTIVE_WITHIN + np.linalg.norm(
            self._fit.model.hessians[0]
        )
        if not stiffness > 0:
            return None
        multipliers = stiffness * projected_step(slope / stiffness, normals, excess)[1]
        weights = np.concatenate([[1.0], multipliers[:m]])  # of f and each g in the Lagrangian
        noise = self._noise(weights)
        if k and noise > _GOOD_FIT * (weights @ self._variation):
            return None
        slope_errors = np.concatenate(
            [
                noise * self._fit.errors(np.eye(k))[0],
                (np.linalg.norm(self._inward_residuals @ weights) + self._rounding(weights))
                * self._inward_errors,
            ]
        )

        # A constraint holds the point only if its multiplier is clearly positive.
        active = np.flatnonzero(multipliers > 0)
        inverse = np.linalg.pinv(normals[active] / _lengths(normals[active]))
        forces = multipliers[active] * _lengths(normals[active])[:, 0]
        active = active[forces > _CLEAR * np.linalg.norm(inverse.T * slope_errors, axis=1)]
        lengths = _lengths(normals[active])
        u, singular, axes = np.linalg.svd(normals[active] / lengths)
        rank = int((singular > 1e-9).sum())
        step = -axes[:rank].T @ (u[:, :rank].T @ (excess[active] / lengths[:, 0]) / singular[:rank])
        open_directions = axes[rank:]

        hessian = np.zeros((n, n))
        hessian[:k, :k] = self._fit.model.lagrangian_hessian(multipliers[:m])
        curvatures, turn = np.linalg.eigh(open_directions @ hessian @ open_directions.T)
        directions = turn.T @ open_directions
        slopes = directions @ (slope + hessian @ step)
        errors = np.linalg.norm(directions * slope_errors, axis=1)
        curvature_errors = noise * self._fit.errors(directions[:, :k])[1]
        is_measured = abs(directions[:, k:]).max(axis=1, initial=0.0) < 1e-6
        is_curved = is_measured & (curvatures > _CLEAR * curvature_errors)
        if not is_curved.all():
            falls = (abs(slopes) > _CLEAR * errors)[~is_curved].any()
            return Estimate(False, 0 * unit, 0 * unit, math.inf, bool(rank)) if falls else None
        gain = abs(slope @ step + step @ hessian @ step / 2)
        gain += ((abs(slopes) + errors) ** 2 / curvatures).sum() / 2
        step = step - slopes / curvatures @ directions
        step_errors = np.linalg.norm(self._to_box @ directions.T * errors / curvatures, axis=1)
        return Estimate(True, self._to_box @ step, _CLEAR * step_errors, float(gain), bool(rank))

    def _noise(self, weights: Array) -> float:
        """Return the residuals' standard deviation, for a weighted sum of f and the constraints."""
        residuals = self._fit.residuals @ weights
        spare = max(self._fit.spare_points, 1)
        return math.sqrt(residuals @ residuals / spare) + self._rounding(weights)

    def _rounding(self, weights: Array) -> float:
        return float(_ROUNDING * (weights @ abs(self._origin)))


def _lengths(rows: Array) -> Array:
    return np.linalg.norm(rows, axis=1, keepdims=True) + 1e-300
