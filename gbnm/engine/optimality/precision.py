"""How close to a minimum a point must be to stand for it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..space.box import COARSE, Box
from ..space.point import Point
from ..types import Array
from ..workspace import Workspace
from .local_fit import Estimate

DIGITS_OF_F = 1e-4  # a change under this share of |f| is negligible
# That means nothing where the minimum of f is 0, so these two serve there.
_DIGITS_OF_X = 1e-3  # a move under this share of a variable's size is negligible
_NEAR_ZERO = 1e-6  # and so is a change under this share of the typical |f|
_TIE = 1e-7  # of |f| or of its typical size: polished values this close are equal
# Values cannot be told from 0 within this many times their range of it.
_RANGES_FROM_ZERO = 10


def same_value_tol(f: float, typical_f: float) -> float:
    """Return by how much a value may differ from `f` and still count as the same.

    The typical |f| counts as 1 at most, because in a wide box it is vast and says nothing.
    """
    return DIGITS_OF_F * abs(f) + _NEAR_ZERO * min(typical_f, 1.0)


class Precision(NamedTuple):
    """The tolerances, in x and in f, within which a star is true."""

    box: Box
    same_point_tol: float
    typical_f: float  # the median |f| where searches started

    @classmethod
    def of(cls, work: Workspace) -> "Precision":
        return cls(work.box, work.optima.same_point_tol, work.tests.typical_magnitude)

    def reach(self, x: Array) -> Array:
        """Return, for each variable, how far from `x` a point may be and count as the same."""
        return np.minimum(self.same_point_tol * self.box.width, COARSE * np.maximum(abs(x), 1))

    def is_clear_of_bounds(self, x: Array) -> bool:
        """Whether no point on a bound counts as the same as `x`.

        A bound gathers searches from everywhere, so beside one they can agree on a false point.
        """
        return bool((np.minimum(x - self.box.low, self.box.high - x) >= self.reach(x)).all())

    def confirms(self, estimate: Estimate | None, point: Point) -> bool:
        """Whether the model has a minimum so near that it is the same point, in x and in f."""
        if not (estimate and estimate.is_minimum):
            return False
        step, error = self.box.unscale(estimate.step), self.box.unscale(estimate.step_error)
        if (abs(step) > self.reach(point.x)).any():
            return False
        if estimate.gain <= DIGITS_OF_F * abs(point.f):
            return True
        # A variable that the model cannot tell from 0 has no digits of its own.
        minimiser = abs(point.x + step)
        is_zero = minimiser <= error + _DIGITS_OF_X * abs(step)
        sizes = np.where(is_zero, self._sizes(point.x), minimiser)
        has_digits = bool((abs(step) <= _DIGITS_OF_X * sizes).all())
        return has_digits and estimate.gain <= _NEAR_ZERO * self.typical_f

    def agree(self, vertices: Sequence[Point], other: Point) -> bool:
        """Whether a whole simplex and another point are the same, in x and in f."""
        points = [*vertices, other]
        extent = np.ptp([each.x for each in points], axis=0)
        values = [each.f for each in points]
        least, difference = min(map(abs, values)), max(values) - min(values)
        if (extent > self.reach(other.x)).any():
            return False
        if difference <= DIGITS_OF_F * least:
            return True
        if difference <= same_value_tol(least, self.typical_f):
            return least <= _RANGES_FROM_ZERO * difference
        # At the tip of a cone f is only as near 0 as the simplex is small.
        has_digits = (extent <= _DIGITS_OF_X * self._sizes(other.x)).all()
        return bool(has_digits and max(map(abs, values)) <= _RANGES_FROM_ZERO * np.ptp(values[:-1]))

    def is_clearly_lower(self, point: Point, other: Point) -> bool:
        """Whether `point` is so much lower that a star for one says nothing about the other.

        Two points that both stand for a minimum may differ by twice the tolerance.
        """
        return point.f < other.f - 2 * same_value_tol(other.f, self.typical_f)

    def trails(self, point: Point, other: Point) -> bool:
        """Whether `point` is higher than `other` by more than polished searches would differ."""
        return point.f - other.f > _TIE * max(abs(other.f), self.typical_f)

    def _sizes(self, x: Array) -> Array:
        """Return each variable's magnitude, or 1 if that is more, or its range if that is less."""
        return np.maximum(abs(x), np.minimum(self.box.width, 1.0))
