"""The coordinates in which the tuned preset models f and measures distances."""

import numpy as np

from ..box import Box
from ..types import Array

_SIZES_IN_A_UNIT = 25  # see `Coordinates.units`
_LINEAR_BELOW = 1e-2  # of a variable's size; see `LogCoordinates`


class Coordinates:
    """Shares of the box, as in the papers."""

    def __init__(self, box: Box) -> None:
        self._box = box
        self._width = np.where(box.width > 0, box.width, np.inf)
        self._least_sizes: Array | float = 1.0

    def offsets(self, points: Array, origin: Array) -> Array:
        """Return the coordinates of `points` relative to `origin`."""
        return self._box.scale(points - origin)

    def moved(self, origin: Array, offsets: Array) -> Array:
        """Return the points at `offsets` from `origin`. This is the inverse of `offsets`."""
        return origin + self._box.unscale(offsets)

    def around(self, x: Array) -> "Coordinates":
        """Return coordinates of the same kind that suit the neighbourhood of `x`."""
        return self

    def units(self, x: Array) -> Array:
        """Return the length that counts as 1 along each axis, for distances near `x`.

        It is the box's width, unless that is over 25 times the variable's size. A share of so wide
        a box would make distinct minima look like neighbours.
        """
        return np.minimum(self._width, _SIZES_IN_A_UNIT * np.maximum(abs(x), self._least_sizes))

    def distance(self, points: Array, x: Array) -> Array:
        """Return each point's largest gap to `x` along any axis, in `units`."""
        return (abs(points - x) / self.units(x)).max(axis=-1)

    def size(self, vertices: Array) -> float:
        """Return the size of a simplex as (7) defines it, in `units`."""
        return float((abs(vertices - vertices[0]) / self.units(vertices[0])).sum(axis=1).max())


class LogCoordinates(Coordinates):
    """The logarithms of the variables, which straighten a valley where one factor offsets another.

    They are really inverse hyperbolic sines, which turn linear far below the given `sizes`, so that
    a variable can still reach 0 and change its sign.
    """

    def __init__(self, box: Box, sizes: Array) -> None:
        super().__init__(box)
        self._least_sizes = sizes
        self._linear_below = _LINEAR_BELOW * box.scale(sizes)

    def offsets(self, points: Array, origin: Array) -> Array:
        return self._logs(points) - self._logs(origin)

    def moved(self, origin: Array, offsets: Array) -> Array:
        start = self._logs(origin)
        logs = np.clip(start + offsets, -100, 100)  # already far outside any box
        return origin + self._box.unscale(self._linear_below * (np.sinh(logs) - np.sinh(start)))

    def around(self, x: Array) -> Coordinates:
        return LogCoordinates(self._box, sizes_of(x, self._box))

    def _logs(self, x: Array) -> Array:
        return np.arcsinh(self._box.scale(x) / self._linear_below)


def sizes_of(x: Array, box: Box) -> Array:
    """Return each variable's magnitude. One that is next to 0 has none, and takes its range."""
    return np.where(abs(x) > 1e-14 * box.width, abs(x), np.where(box.width > 0, box.width, 1))


def coordinates_for(box: Box, sizes: Array | None) -> Coordinates:
    """Return the coordinates of a search, given the `sizes` of its `SearchStart`."""
    return Coordinates(box) if sizes is None else LogCoordinates(box, sizes)
