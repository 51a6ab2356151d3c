"""The bounds on the variables, and the unit box in which the method measures lengths."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..types import Array, Bounds, frozen

# A length is coarse, however small it is beside the box, if it exceeds this share of max(|x|, 1).
COARSE = 0.025
_LARGEST_BOUND = 1e300  # leaves room to add and subtract coordinates without overflow
_LOWER_UPPER_HINT = (
    "If these are all the lower limits and then all the upper limits, as SciPy's least_squares "
    "takes them, write list(zip(lower, upper))"
)


class Box:
    """The search domain: a lower and an upper bound for each variable.

    A variable with equal bounds is fixed and takes no part in the search. `free` holds the indices
    of the others, and `dimension`, the papers' n, counts them.
    """

    def __init__(self, bounds: Bounds) -> None:
        self.low, self.high = (
            frozen(side.copy()) for side in _checked_pairs(_as_sequence(bounds)).T
        )
        self.width = self.high - self.low
        self.free = np.flatnonzero(self.width > 0)
        self.dimension = len(self.free)
        self._has_fixed_axes = self.dimension < len(self.low)
        self._free_width = self.width[self.free]
        # A centroid of points on a bound can miss that bound by a rounding error, so a point
        # within this slack of a bound counts as on it.
        slack = np.minimum(
            8 * np.spacing(np.maximum(abs(self.low), abs(self.high))), 1e-6 * self.width
        )
        self._inner_low = np.where(self.width > 0, self.low + slack, -np.inf)
        self._inner_high = np.where(self.width > 0, self.high - slack, np.inf)

    def project(self, x: Array) -> Array:
        """Return the point of the box that is nearest to `x`, (A.4)."""
        return np.minimum(np.maximum(x, self.low), self.high)

    def scale(self, vectors: Array) -> Array:
        """Express displacements as shares of each free axis's width, dropping the fixed axes."""
        return (vectors[..., self.free] if self._has_fixed_axes else vectors) / self._free_width

    def unscale(self, shares: Array) -> Array:
        """Turn shares of each free axis back into displacements. The inverse of `scale`."""
        vectors = np.zeros((*shares.shape[:-1], len(self.low)))
        vectors[..., self.free] = shares * self._free_width
        return vectors

    def to_unit(self, x: Array) -> Array:
        """Return the coordinates of `x` in the unit box."""
        return self.scale(x - self.low)

    def from_unit(self, unit: Array) -> Array:
        """Return the point that has these coordinates in the unit box."""
        return self.project(self.low + self.unscale(unit))

    def distance(self, points: Array, x: Array) -> Array:
        """Return each point's distance from `x`: the largest along any axis of the unit box."""
        return np.abs(self.scale(points - x)).max(axis=-1, initial=0.0)

    def inwards(self, x: Array) -> Array:
        """Return the inward direction on each axis: 1 on the low bound, -1 on the high, else 0."""
        return np.subtract(x <= self._inner_low, x >= self._inner_high, dtype=float)

    def touches(self, points: Array) -> bool:
        """Whether any of the points lies on a bound."""
        return bool(np.count_nonzero((points <= self._inner_low) | (points >= self._inner_high)))


def every_digit(value: float) -> str:
    """Write a number so that no other looks the same, as an error that compares two must.

    >>> every_digit(5.0), every_digit(0.1 + 0.2)
    ('5', '0.30000000000000004')
    """
    return repr(float(value)).removesuffix(".0")


def _as_sequence(bounds: Any) -> Any:
    """Turn an object with `lb` and `ub`, or any ordered iterable, into pairs that NumPy can read.

    Anything else is returned as it is, for `_checked_pairs` to refuse.
    """
    if hasattr(bounds, "__array__") or isinstance(bounds, str | set | frozenset | Mapping):
        return bounds
    if np.iterable(bounds):
        return list(bounds)
    if not (hasattr(bounds, "lb") and hasattr(bounds, "ub")):
        return bounds
    try:
        return np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    except ValueError:
        raise ValueError(f"bounds must have as many lb as ub, not {bounds!r}") from None


def _checked_pairs(bounds: Any) -> Array:
    """Return the bounds as an array with a row (low, high) for each variable, or refuse them."""
    advice = "bounds must be a sequence of (low, high) pairs, one for each variable"
    hint = f". {_LOWER_UPPER_HINT}" if _fits_lower_and_upper(bounds) else ""
    try:
        pairs = np.array(bounds, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{advice}, not {bounds!r}{hint}") from None
    if pairs.ndim != 2 or pairs.shape[1] != 2 or len(pairs) == 0:
        raise ValueError(f"{advice}, such as [(0, 5), (-1, 1)]; got shape {pairs.shape}{hint}")
    for axis, (low, high) in enumerate(pairs.tolist()):
        if not (abs(low) < _LARGEST_BOUND and abs(high) < _LARGEST_BOUND):
            raise ValueError(
                f"bounds[{axis}] must be finite and between -1e300 and 1e300, since restarts "
                f"sample the whole box; got ({low}, {high})"
            )
        if low > high:
            raise ValueError(
                f"bounds[{axis}] has its low ({every_digit(low)}) above its high "
                f"({every_digit(high)}){hint}"
            )
    return pairs


def _fits_lower_and_upper(bounds: Any) -> bool:
    """Whether `bounds` makes sense as (lower, upper): two vectors, the first below the second.

    One of the two may be a number, which stands for every variable.
    """
    try:
        lower, upper = (np.array(side, dtype=float) for side in bounds)
        is_below = lower < upper
    except (TypeError, ValueError, OverflowError):
        return False
    return is_below.ndim == 1 and is_below.size > 0 and bool(is_below.all())


def ambiguity_of(bounds: Any) -> str | None:
    """Return a warning if valid `bounds` were probably meant as (lower, upper), or else None.

    With two variables, ([0, 1], [10, 20]) is valid both as two (low, high) pairs and in the
    (lower, upper) form of SciPy's `least_squares`. The numbers cannot tell which was meant, but the
    brackets can: that form is a tuple of two lists or arrays, and pairs are seldom written so.
    """
    if not isinstance(bounds, tuple) or any(isinstance(side, tuple) for side in bounds):
        return None
    if not _fits_lower_and_upper(bounds):
        return None
    (a, b), (c, d) = np.array(bounds, dtype=float).tolist()
    if b == c:  # both readings give the same box
        return None
    return (
        f"bounds was read as one (low, high) pair for each variable: {a:g} <= x[0] <= {b:g} and "
        f"{c:g} <= x[1] <= {d:g}. {_LOWER_UPPER_HINT}, which is {[(a, c), (b, d)]}. "
        f"If the reading is right, write {[(a, b), (c, d)]} to avoid this warning."
    )
