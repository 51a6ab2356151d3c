"""The bounds on the variables, and the unit box in which the method measures lengths."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .types import Array, Bounds, frozen

COARSE = 0.025  # a length that is not small beside a variable's own size or, near 0, beside 1


class Box:
    """The search domain. An axis with equal bounds is fixed and takes no part."""

    def __init__(self, bounds: Bounds) -> None:
        self.low, self.high = (frozen(side.copy()) for side in _checked(_listed(bounds)).T)
        self.width = self.high - self.low
        self.free = np.flatnonzero(self.width > 0)
        self.dimension = len(self.free)
        self._has_fixed_axes = self.dimension < len(self.low)
        self._free_width = self.width[self.free]
        # A centroid of points on a bound can miss that bound by a rounding error.
        slack = np.minimum(
            8 * np.spacing(np.maximum(abs(self.low), abs(self.high))), 1e-6 * self.width
        )
        self._inner_low = np.where(self.width > 0, self.low + slack, -np.inf)
        self._inner_high = np.where(self.width > 0, self.high - slack, np.inf)

    def project(self, x: Array) -> Array:
        """(A.4)"""
        return np.minimum(np.maximum(x, self.low), self.high)

    def scale(self, vectors: Array) -> Array:
        """Displacements as shares of each free axis."""
        return (vectors[..., self.free] if self._has_fixed_axes else vectors) / self._free_width

    def unscale(self, shares: Array) -> Array:
        """The inverse of `scale`."""
        vectors = np.zeros((*shares.shape[:-1], len(self.low)))
        vectors[..., self.free] = shares * self._free_width
        return vectors

    def to_unit(self, x: Array) -> Array:
        return self.scale(x - self.low)

    def from_unit(self, unit: Array) -> Array:
        return self.project(self.low + self.unscale(unit))

    def distance(self, points: Array, x: Array) -> Array:
        """The largest gap along any axis, as a share of the box."""
        return np.abs(self.scale(points - x)).max(axis=-1, initial=0.0)

    def inwards(self, x: Array) -> Array:
        """1 along each axis where x is on the low bound, -1 on the high one, and else 0."""
        return np.subtract(x <= self._inner_low, x >= self._inner_high, dtype=float)

    def touches(self, points: Array) -> bool:
        """Whether any of the points lies on a bound."""
        return bool(np.count_nonzero((points <= self._inner_low) | (points >= self._inner_high)))


def _listed(bounds: Any) -> Any:
    """Pairs that NumPy can read, from `lb` and `ub` or from any iterable that has an order."""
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


def _checked(bounds: Any) -> Array:
    advice = "bounds must be a sequence of (low, high) pairs, one for each variable"
    try:
        pairs = np.array(bounds, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{advice}, not {bounds!r}") from None
    if pairs.ndim != 2 or pairs.shape[1] != 2 or len(pairs) == 0:
        raise ValueError(f"{advice}, such as [(0, 5), (-1, 1)]; got shape {pairs.shape}")
    for axis, (low, high) in enumerate(pairs.tolist()):
        if not (abs(low) < 1e300 and abs(high) < 1e300):
            raise ValueError(
                f"bounds[{axis}] must be finite and within ±1e300, since restarts sample the "
                f"whole box; got ({low}, {high})"
            )
        if low > high:
            raise ValueError(f"bounds[{axis}] has its low ({low:g}) above its high ({high:g})")
    return pairs
