"""Finding the variables, and the combinations of variables, that have no effect on f.

A run's lowest evaluations trace the shape of its minimum. Around an isolated minimum they form a
cluster, and around a line of minima they lie all along that line. There one quadratic fits them
all, and is level in the line's direction. Separate minima of equal value fit no single quadratic.
A product or a ratio of variables is a line in their logarithms, so those are tried too.
"""

from typing import NamedTuple

import numpy as np

from ..engine.optimality.local_fit import points_needed
from ..engine.optimality.precision import same_value_tol
from ..engine.quadratic.fitting import LeastSquares
from ..engine.space.box import Box
from ..engine.types import Array, Flags

_MOST_VARIABLES = 12  # beyond this, the fits take more time than a remark is worth
# Two places are apart if they differ by this share of the box, or by this share of max(|x|, 1).
_APART_IN_THE_BOX, _APART_IN_SIZE = 0.02, 0.5
_LOW = 1e-3  # of the usual heights: a line of minima has been reached this nearly, in three places
_SAMPLES = (1, 2, 4, 8)  # the numbers of lowest points to try, as multiples of the fewest
# A fit's errors are relative to a point's height plus a base, which is this share of the greatest
# height, or else this share of |f|, because of rounding.
_BASE, _ROUNDING = 1e-3, 1e-12
_GOOD_FIT = 0.02  # the most that those errors may be
_SINGULAR = 1e-11  # a spread under this share of the largest is a rounding error
_NO_PART = 0.02  # a variable takes no part in a direction if its share of it is under this

Combination = list[tuple[int, float]]  # variables by their index, each with its coefficient


class Undetermined(NamedTuple):
    """What f leaves open around the best point."""

    idle: list[int]  # the variables that have no effect
    combinations: list[Combination]  # some other variables count only through these
    is_product: bool  # the coefficients are exponents in a product, and not factors in a sum


def undetermined(x: Array, f: Array, box: Box) -> Undetermined | None:
    """Return what has no effect on f around the lowest of these evaluations, if they show any."""
    if not 1 < box.dimension <= _MOST_VARIABLES or len(f) < 2 * points_needed(box.dimension):
        return None
    order = f.argsort(kind="stable")
    x, f = x[order], f[order]
    # In a product the signs do not count, so mirror images are one place.
    return _level_among(x, f, box, is_product=False) or _level_among(
        abs(x), f, box, is_product=True
    )


def _level_among(x: Array, f: Array, box: Box, is_product: bool) -> Undetermined | None:
    """Fit ever more of the points, which have the lowest first, and name the level directions."""
    heights = f - f[0]
    apart = np.minimum(_APART_IN_THE_BOX * box.width, _APART_IN_SIZE * np.maximum(abs(x[0]), 1))
    third, usual = _first_at_a_third_place(x, apart), float(heights[len(heights) * 9 // 10])
    if third is None or heights[third] > _LOW * usual:
        return None
    tolerance = same_value_tol(min(abs(f[0]), usual), usual)
    fit = _Fit(_ROUNDING * abs(f[0]), tolerance, is_tied=bool(heights[third] <= tolerance))
    # Heights that are lost in rounding show no shape, so they do not count towards the fewest.
    shapeless = int(np.count_nonzero(heights <= fit.rounding / _BASE))
    fewest = max(third + 1, shapeless + 2 * points_needed(box.dimension))
    found, most = None, 0
    for count in sorted({min(times * fewest, len(x)) for times in _SAMPLES}):
        sample = x[:count]
        is_spread = np.ptp(sample, axis=0) > apart
        places = np.where(is_spread, np.log(sample), sample) if is_product else sample
        directions = fit.level_directions(places, heights[:count])
        # A few places on a plane of minima show only some of its directions. So the sample that
        # shows the most counts.
        if directions is not None and len(directions) > most:
            found, most = _named(directions, np.ptp(places, axis=0), is_product), len(directions)
    return found


def _first_at_a_third_place(x: Array, apart: Array) -> int | None:
    """Return the first row that is apart from row 0, and from the first that is apart from that."""
    is_new = (abs(x - x[0]) > apart).any(axis=1)
    is_new &= (abs(x - x[is_new.argmax()]) > apart).any(axis=1)
    return int(is_new.argmax()) if is_new.any() else None


class _Fit(NamedTuple):
    """The standards that a quadratic through the lowest points must meet."""

    rounding: float  # of f
    tolerance: float  # a change in f under this is no effect
    is_tied: bool  # the lowest value was reached in three places

    def level_directions(self, places: Array, heights: Array) -> Array | None:
        """Return, as rows, the directions in which the fit is level, or None if it shows none.

        Their components are shares of each variable's spread.
        """
        spreads = np.ptp(places, axis=0)
        varies, base = spreads > 0, max(_BASE * heights[-1], self.rounding)
        needed = points_needed(int(varies.sum()))
        if not np.isfinite(spreads).all() or np.count_nonzero(heights > base) < needed:
            return None
        # In the coordinates z, the points are spread equally in every direction.
        offsets = (places - places[0])[:, varies] / spreads[varies]
        z, lengths, axes = np.linalg.svd(offsets, full_matrices=False)
        if not lengths[-1] > _SINGULAR * lengths[0]:
            return None
        z, heights = z * np.sqrt(len(z)), heights / base
        try:
            fit = LeastSquares(z, heights[:, None], 1 / (heights + 1))
            curvatures, turn = np.linalg.eigh(fit.model.hessians[0])
        except np.linalg.LinAlgError:
            return None
        errors = fit.residuals[:, 0] / (heights + 1)
        if not np.sqrt(np.mean(errors**2)) < _GOOD_FIT:
            return None
        slopes = fit.model.a[0] @ turn
        is_level = abs(slopes) + abs(curvatures) < min(1.0, self.tolerance / base)
        if is_level.all() or not is_level.any():
            return None
        if not (self.is_tied or _has_a_floor(slopes, curvatures, ~is_level)):
            return None
        directions = np.zeros((int(is_level.sum()), len(spreads)))
        directions[:, varies] = turn.T[is_level] * lengths @ axes
        return directions


def _has_a_floor(slopes: Array, curvatures: Array, matters: Flags) -> bool:
    """Whether the fit falls by less than its base from the lowest point.

    If it falls further, a bound or a constraint holds that point, and may well make it unique.
    """
    slopes, curvatures = slopes[matters], curvatures[matters]
    return bool((curvatures > 0).all() and (slopes**2 / curvatures).sum() / 2 < 1)


def _named(directions: Array, spreads: Array, is_product: bool) -> Undetermined:
    """Describe the level directions by the variables, and by the combinations that stay fixed."""
    basis = np.linalg.svd(directions, full_matrices=False).Vh
    moving = np.flatnonzero(np.linalg.norm(basis, axis=0) > _NO_PART)
    fixed = _reduced(np.linalg.svd(basis[:, moving]).Vh[len(basis) :])
    combinations = []
    for row in fixed:
        (parts,) = np.nonzero(row)
        coefficients = row[parts] / spreads[moving[parts]]
        pairs = zip(moving[parts].tolist(), (coefficients / coefficients[0]).tolist(), strict=True)
        combinations.append(list(pairs))
    return Undetermined(moving[~fixed.any(axis=0)].tolist(), combinations, is_product)


def _reduced(rows: Array) -> Array:
    """Return rows with the same span and few entries each, by Gauss-Jordan elimination."""
    rows = rows.copy()
    for index in range(len(rows)):
        pivot = rows[index] / rows[index, abs(rows[index]).argmax()]
        rows -= np.outer(rows[:, abs(pivot).argmax()], pivot)
        rows[index] = pivot
    return np.where(abs(rows) > _NO_PART, rows, 0.0)
