"""Lengths for a box that may be far wider than the ground of interest."""

import numpy as np

from ..box import Box
from ..events import SearchStart
from ..types import Array

_SIZES_IN_A_UNIT = 25  # a variable's unit is the box, or this many times its own size if less


class Ruler:
    """A variable's own size is never taken as under 1, unless the search began on that scale."""

    def __init__(self, box: Box, start: SearchStart) -> None:
        self._width = np.where(box.width > 0, box.width, np.inf)
        self._least_size = 1.0 if start.sizes is None else start.sizes

    def units(self, x: Array) -> Array:
        return np.minimum(self._width, _SIZES_IN_A_UNIT * np.maximum(abs(x), self._least_size))

    def distance(self, points: Array, x: Array) -> Array:
        """The largest gap along any axis."""
        return (abs(points - x) / self.units(x)).max(axis=-1)

    def size(self, vertices: Array) -> float:
        """As in (7)."""
        return float((abs(vertices - vertices[0]) / self.units(vertices[0])).sum(axis=1).max())
