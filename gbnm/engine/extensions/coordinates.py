"""The coordinates in which the tuned preset models f and measures distances."""

import math

import numpy as np

from ..space.box import Box
from ..types import Array

_SIZES_IN_A_UNIT = 25  # see `Coordinates.units`
_LINEAR_BELOW = 1e-2  # of a variable's size; see `LogCoordinates`

# A path that bends less than this follows the floor of a valley. Logarithms are then used unless
# they bend it clearly more, since a short path looks the same either way.
_NEARLY_STRAIGHT, _CLEARLY_MORE = 0.05, 1.1


class Coordinates:
    """The variables as shares of the box or, given typical `sizes`, as multiples of those."""

    def __init__(self, box: Box, sizes: Array | None = None) -> None:
        self._box = box
        self._width = np.where(box.width > 0, box.width, np.inf)
        self._least_sizes = 1.0 if sizes is None else sizes
        self._shares = np.ones(box.dimension) if sizes is None else box.scale(sizes)

    def offsets(self, points: Array, origin: Array) -> Array:
        """Return the coordinates of `points` relative to `origin`."""
        return self._box.scale(points - origin) / self._shares

    def moved(self, origin: Array, offsets: Array) -> Array:
        """Return the points at `offsets` from `origin`. This is the inverse of `offsets`."""
        return origin + self._box.unscale(offsets * self._shares)

    def slopes(self, x: Array) -> Array:
        """Return how fast each coordinate changes with its variable's share of the box, at `x`."""
        return 1 / self._shares

    def units(self, x: Array) -> Array:
        """Return the length that counts as 1 along each axis, for distances near `x`.

        It is the box's width, unless that is over 25 times the variable's size. As shares of so
        wide a box, distinct minima would look like neighbours.
        """
        return np.minimum(self._width, _SIZES_IN_A_UNIT * np.maximum(abs(x), self._least_sizes))

    def distance(self, points: Array, x: Array) -> Array:
        """Return each point's largest gap to `x` along any axis, in `units`."""
        return (abs(points - x) / self.units(x)).max(axis=-1)

    def size(self, vertices: Array) -> float:
        """Return how far a simplex reaches from its best vertex along any axis, in `units`."""
        return float(self.distance(vertices, vertices[0]).max())


class LogCoordinates(Coordinates):
    """The logarithms of the variables, which straighten a valley where one factor offsets another.

    They are really inverse hyperbolic sines, which turn linear far below the given `sizes`, so that
    a variable can still reach 0 and change its sign.
    """

    def offsets(self, points: Array, origin: Array) -> Array:
        return self._logs(points) - self._logs(origin)

    def moved(self, origin: Array, offsets: Array) -> Array:
        start = self._logs(origin)
        logs = np.clip(start + offsets, -100, 100)  # already far outside any box
        change = _LINEAR_BELOW * self._shares * (np.sinh(logs) - np.sinh(start))
        return origin + self._box.unscale(change)

    def slopes(self, x: Array) -> Array:
        return 1 / np.hypot(_LINEAR_BELOW * self._shares, self._box.scale(x))

    def _logs(self, x: Array) -> Array:
        return np.arcsinh(self._box.scale(x) / (_LINEAR_BELOW * self._shares))


def sizes_of(x: Array, box: Box, size_of_zero: Array | float = math.inf) -> Array:
    """Return each variable's magnitude, or `size_of_zero` if it is next to 0, up to its range."""
    ranges = np.where(box.width > 0, box.width, 1)
    return np.minimum(np.where(abs(x) > 1e-14 * ranges, abs(x), size_of_zero), ranges)


def straightest(path: Array, linear: Coordinates, box: Box) -> Coordinates:
    """Return `linear` or logarithms, whichever a search's latest `path` is straighter in."""

    def bend(coordinates: Coordinates) -> float:
        offsets = coordinates.offsets(path, path[-1])
        offsets = (offsets - offsets.mean(axis=0)) / (np.ptp(offsets, axis=0) + 1e-300)
        spreads = np.linalg.svd(offsets, compute_uv=False)
        return float(np.linalg.norm(spreads[1:]) / spreads[0])

    logarithmic = LogCoordinates(box, sizes_of(path[-1], box))
    is_better = bend(logarithmic) < min(_CLEARLY_MORE * bend(linear), _NEARLY_STRAIGHT)
    return logarithmic if is_better else linear
