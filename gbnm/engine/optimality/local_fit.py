"""What a quadratic through the evaluations around a point says about a minimum there.

The test is the second-order sufficient condition (Nocedal and Wright, *Numerical Optimization*,
Theorem 12.6), applied with the fit's standard errors. Each bound or constraint that holds the point
must have a clearly positive multiplier, and the Lagrangian must clearly curve upwards in every
direction that they leave open. Evaluations that leave a direction unexplored give a large standard
error there, and so confirm nothing.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..quadratic.fitting import LeastSquares, coefficient_count
from ..quadratic.minimising import projected_step
from ..space.box import Box
from ..space.point import Point
from ..types import Array, Flags

Indices = NDArray[np.intp]

MOST_VARIABLES = 24  # beyond this, a fit needs more evaluations and time than it is worth
_GOOD_FIT = 0.02  # the residuals' standard deviation, as a share of the values'
# A curvature or a multiplier must exceed 0 by this many standard errors. It is more than is usual
# in statistics, because the residuals are few, and come from the terms left out, not from chance.
_CLEAR = 10
_WINDOWS = (1, 2, 4)  # the numbers of points to try, as multiples of the fewest that will do
_LOOK_BACK = 16  # and how many times that fewest to look through, since some are of no use
NEARBY = 0.02  # of the box: a point further away says nothing about the slope at this one
_INWARD_POINTS = 3  # the slope away from a bound is fitted to this many points
_POOR_GEOMETRY = 1000  # points that magnify an error in f this many times determine no slope
_ACTIVE_WITHIN = 30  # spreads of the points: a constraint further away cannot hold the point

_ROUNDING = 4e-15  # of a value or of the box: no fit is trusted beyond this
_NOTICEABLE = 1e-12  # of a value: a smaller change may be rounding, and its point is left out
_SINGULAR = 1e-9  # a singular value under this share of the largest counts as 0
_TINY = 1e-300  # keeps a divisor above 0

_all_pairs = cache(np.triu_indices)  # which would otherwise take a tenth of a check's time


class Estimate(NamedTuple):
    """The fit's view of a point. Lengths are shares of the box."""

    is_minimum: bool  # the model clearly has a strict local minimum; if not, it clearly falls on
    step: Array  # from the point to that minimum
    step_error: Array  # how far the true minimum may be from the model's, along each axis
    gain: float  # by how much f may differ there


def points_needed(n: int) -> int:
    """Return how many points besides the origin determine a quadratic, with some to test it on."""
    return coefficient_count(n) + n if n else 0


def estimate_minimum(best: Point, trail: Sequence[Point], box: Box) -> Estimate | None:
    """Fit quadratics to the latest evaluations of `trail`, and return what they say about `best`.

    The answer is None if none fits, or if those that do leave it open whether there is a minimum.
    """
    if box.dimension > MOST_VARIABLES:
        return None
    latest = trail[-_LOOK_BACK * points_needed(box.dimension) :]
    places = np.concatenate([point.x for point in latest]).reshape(len(latest), -1)
    offsets = box.scale(places - best.x)
    origin = np.array([best.f, *best.g])
    values = np.array([point.f for point in latest])[:, None]
    changes = (np.hstack([values, [point.g for point in latest]]) if best.g else values) - origin
    distances = abs(offsets).max(axis=1)
    is_usable = np.isfinite(changes).all(axis=1) & (distances > 0) & (distances <= NEARBY)
    is_usable &= (abs(changes) > _NOTICEABLE * abs(origin)).any(axis=1)
    offsets, changes = offsets[is_usable], changes[is_usable]

    estimate = None
    for is_on_bound, face, off_face in _samples(offsets, box.inwards(best.x)[box.free] != 0):
        try:
            model = _LocalModel(origin, is_on_bound, offsets[face], changes[face])
            if model.fits:
                model.add_inward_slopes(offsets[off_face], changes[off_face])
                estimate = model.minimum(box.to_unit(best.x)) or estimate
        except np.linalg.LinAlgError:
            continue
        if estimate and estimate.is_minimum:
            break
    return estimate


def _samples(offsets: Array, is_on_bound: Flags) -> Iterator[tuple[Flags, Indices, Indices]]:
    """Yield the sets of points to try: a face of the box, the points on it, and the points off it.

    Projection puts most points on the bounds that the best one is on. In case it has not, the whole
    box is tried after that face.
    """
    if is_on_bound.any():
        has_left = abs(offsets[:, is_on_bound]) > _ROUNDING
        off_face = _nearest_off_each_bound(offsets, has_left)
        if (has_left[off_face].sum(axis=0) > 1).all():  # one point cannot show a slope to be true
            on_face = np.flatnonzero(~has_left.any(axis=1))
            for face in _latest(on_face, int((~is_on_bound).sum())):
                yield is_on_bound, face, off_face
    for face in _latest(np.arange(len(offsets)), len(is_on_bound)):
        yield np.zeros_like(is_on_bound), face, face[:0]


def _latest(rows: Indices, dimension: int) -> list[Indices]:
    """Return ever longer tails of `rows`, each enough for a quadratic in so many variables."""
    fewest = points_needed(dimension)
    counts = {min(times * fewest, len(rows)) for times in _WINDOWS}
    return [rows[len(rows) - count :] for count in sorted(counts) if count >= fewest]


def _nearest_off_each_bound(offsets: Array, has_left: Flags) -> Indices:
    """Return the rows of the nearest points that have left each bound, which is a column."""
    order = abs(offsets).max(axis=1).argsort()
    is_among_nearest = has_left[order] & (has_left[order].cumsum(axis=0) <= _INWARD_POINTS)
    return order[is_among_nearest.any(axis=1)]


class _Hold(NamedTuple):
    """How the active constraints and bounds hold a point, in the model's coordinates."""

    weights: Array  # of f and of each g in the Lagrangian
    step: Array  # from the point onto those constraints
    open_directions: Array  # an orthonormal basis, as rows, of the directions along them all
    is_certain: bool  # no constraint was left out merely because its multiplier was unclear


class _LocalModel:
    """Quadratics of f and g on the face of the box that the point is on, and slopes off that face.

    It works in coordinates z in which the points on the face are spread equally in every direction.
    The face's k coordinates come first, and then one for each variable that is on a bound. Arrays
    of values have a column for f, and then one for each g.
    """

    def __init__(self, origin: Array, is_on_bound: Flags, offsets: Array, changes: Array) -> None:
        n, count = len(is_on_bound), len(offsets)
        self._origin, self._is_on_bound = origin, is_on_bound
        self._k = k = n - int(is_on_bound.sum())
        self._to_box = np.zeros((n, n))  # turns z into shares of the box
        z = np.zeros((count, 0))
        if k:
            # Each axis is scaled first, since the variables' sizes may be many decades apart.
            spreads = abs(offsets[:, ~is_on_bound]).max(axis=0) + _TINY
            z, lengths, axes = np.linalg.svd(offsets[:, ~is_on_bound] / spreads, False)
            if not lengths[-1] > _SINGULAR * lengths[0]:
                raise np.linalg.LinAlgError("the points do not span the face")
            z *= math.sqrt(count)
            self._to_box[~is_on_bound, :k] = spreads[:, None] * axes.T * lengths / math.sqrt(count)
        z, values = np.concatenate([z, np.zeros((1, k))]), np.concatenate([changes, [0 * origin]])
        self._fit = LeastSquares(z, values, pairs=_all_pairs(k))
        self._slopes = np.hstack([self._fit.model.a, np.zeros((len(origin), n - k))])
        self._inward_errors = np.zeros((n - k, len(origin)))
        self._variation = np.sqrt((changes**2).sum(axis=0) / max(count, 1))
        self._f_alone = np.eye(len(origin))[0]
        self.fits = self._fits(self._f_alone)

    def add_inward_slopes(self, offsets: Array, changes: Array) -> None:
        """Fit the slopes into the box to evaluations that are off the face.

        A linear model's error grows as the square of the distance, so points are weighted by that.
        The slopes' errors are the jackknife's: how far they move when one point is left out.
        """
        k, is_on_bound = self._k, self._is_on_bound
        if not is_on_bound.any():
            return
        distances = abs(offsets).max(axis=1, keepdims=True)
        self._to_box[is_on_bound, k:] = distances.min() * np.eye(len(is_on_bound) - k)
        z = np.linalg.solve(self._to_box, offsets.T).T.astype(float)
        weights = (distances.min() / distances) ** 2
        terms = z[:, k:] * weights
        unexplained = (changes - self._fit.model.at_each(z[:, :k])) * weights
        q, r = np.linalg.qr(terms)
        inverse = np.linalg.solve(r, q.T)
        slopes = inverse @ unexplained
        residuals = abs(unexplained - terms @ slopes) + _ROUNDING * abs(self._origin) * weights
        leverages = np.vecdot(q, q)[:, None]
        self._slopes[:, k:] = slopes.T
        self._inward_errors = np.sqrt(inverse**2 @ (residuals / (1 - leverages)) ** 2)

    def minimum(self, unit: Array) -> Estimate | None:
        """Locate the model's minimum. `unit` is the point itself, in the unit box.

        The answer is None if the evaluations leave it open whether there is one.
        """
        n, k, slope = len(unit), self._k, self._slopes[0]
        unit_errors = self._fit.errors(np.eye(k))[0]
        if not (np.isfinite(self._slopes).all() and (unit_errors < _POOR_GEOMETRY).all()):
            return None
        hold = self._hold(unit, unit_errors)
        if not self._fits(hold.weights):
            return None

        # The Lagrangian must clearly curve upwards in every direction that is left open.
        hessian = np.zeros((n, n))
        hessian[:k, :k] = self._fit.model.lagrangian_hessian(hold.weights[1:])
        curvatures, turn = np.linalg.eigh(hold.open_directions @ hessian @ hold.open_directions.T)
        directions = turn.T @ hold.open_directions
        slopes = directions @ (slope + hessian @ hold.step)
        errors = np.sqrt(directions**2 @ self._slope_errors(hold.weights, unit_errors) ** 2)
        is_on_face = (directions[:, k:] ** 2).sum(axis=1) < _SINGULAR
        curvature_errors = self._noise(hold.weights) * self._fit.errors(directions[:, :k])[1]
        is_curved = is_on_face & (curvatures > _CLEAR * curvature_errors)
        if not is_curved.all():
            falls = hold.is_certain and (abs(slopes) > _CLEAR * errors)[~is_curved].any()
            return Estimate(False, 0 * unit, 0 * unit, math.inf) if falls else None

        gain = abs(slope @ hold.step + hold.step @ hessian @ hold.step / 2)
        gain += ((abs(slopes) + errors) ** 2 / curvatures).sum() / 2
        step = hold.step - slopes / curvatures @ directions
        step_errors = np.sqrt((self._to_box @ directions.T) ** 2 @ (errors / curvatures) ** 2)
        return Estimate(True, self._to_box @ step, _CLEAR * step_errors, float(gain))

    def _hold(self, unit: Array, unit_errors: Array) -> _Hold:
        """Find the constraints and bounds whose multipliers are clearly positive."""
        # The constraints and then the bounds, as excess + normals·z <= 0 with unit normals.
        normals = np.concatenate([self._slopes[1:], self._to_box, -self._to_box])
        lengths = np.sqrt(np.vecdot(normals, normals)) + _TINY
        normals /= lengths[:, None]
        excess = np.concatenate([self._origin[1:], unit - 1, -unit]) / lengths
        active, is_certain = self._in_the_way(normals, excess), True
        while len(active):
            u, singular, axes = np.linalg.svd(normals[active])
            rank = np.count_nonzero(singular > _SINGULAR)
            inverse = axes[:rank].T / singular[:rank] @ u[:, :rank].T
            forces = -self._slopes[0] @ inverse
            multipliers = np.zeros(len(normals))
            multipliers[active] = forces.clip(0) / lengths[active]
            weights = np.concatenate([[1.0], multipliers[: len(self._origin) - 1]])
            margins = _CLEAR * np.sqrt(self._slope_errors(weights, unit_errors) ** 2 @ inverse**2)
            if (forces > margins).all():
                return _Hold(weights, -inverse @ excess[active], axes[rank:], is_certain)
            is_certain = is_certain and bool((abs(forces) > margins).all())
            active = active[forces > margins]
        return _Hold(self._f_alone, 0 * unit, np.eye(len(unit)), is_certain)

    def _in_the_way(self, normals: Array, excess: Array) -> Indices:
        """Return the constraints that stop a short step downhill from the point."""
        if (excess < -_ACTIVE_WITHIN).all():
            return np.zeros(0, int)
        slope, curvature = self._slopes[0], np.linalg.norm(self._fit.model.hessians[0])
        stiffness = np.linalg.norm(slope) / _ACTIVE_WITHIN + curvature + _TINY
        return np.flatnonzero(projected_step(slope / stiffness, normals, excess)[1] > 0)

    def _slope_errors(self, weights: Array, unit_errors: Array) -> Array:
        """Return the standard error of a weighted sum's slope along each coordinate."""
        return np.concatenate([self._noise(weights) * unit_errors, self._inward_errors @ weights])

    def _fits(self, weights: Array) -> bool:
        """Whether the quadratic fits a weighted sum of f and the constraints on the face."""
        return not self._k or bool(self._noise(weights) <= _GOOD_FIT * (weights @ self._variation))

    def _noise(self, weights: Array) -> float:
        """Return the residuals' standard deviation, for a weighted sum of f and the constraints."""
        residuals = self._fit.residuals @ weights
        rounding = float(_ROUNDING * (weights @ abs(self._origin)))
        return math.sqrt(residuals @ residuals / max(self._fit.spare_points, 1)) + rounding
