"""The coordinates in which a model is fitted."""

import numpy as np

from ..box import Box
from ..types import Array
from .trend import relative_heights

_EVEN_BELOW = 1e-3  # of a variable's size, so that it can still change its sign


class Chart:
    """Shares of the box."""

    def __init__(self, box: Box) -> None:
        self._box = box

    def offsets(self, points: Array, origin: Array) -> Array:
        return self._box.scale(points - origin)

    def moved(self, origin: Array, shift: Array) -> Array:
        return origin + self._box.unscale(shift)

    def misfit(self, points: Array, values: Array) -> float:
        """What is left when a quadratic is fitted here, in proportion to the values' heights."""
        z = np.linalg.svd(self.offsets(points, points[-1]), full_matrices=False)[0]
        rows, columns = np.triu_indices(z.shape[1])
        heights = relative_heights(values)
        weights = 1 / (heights + np.median(heights) + 1e-100)
        terms = np.column_stack([np.ones(len(z)), z, z[:, rows] * z[:, columns]]) * weights[:, None]
        wanted = heights * weights
        return float(np.linalg.norm(terms @ np.linalg.lstsq(terms, wanted)[0] - wanted))


class LogChart(Chart):
    """Logarithms, nearly. They straighten a valley along which one factor trades for another."""

    def __init__(self, box: Box, x: Array) -> None:
        super().__init__(box)
        sizes = abs(box.scale(x))
        self._units = _EVEN_BELOW * np.where(sizes > 1e-14, sizes, 1)

    def offsets(self, points: Array, origin: Array) -> Array:
        return self._logs(points) - self._logs(origin)

    def moved(self, origin: Array, shift: Array) -> Array:
        logs = np.clip(self._logs(origin) + shift, -100, 100)  # far outside any box
        return origin + self._box.unscale(self._units * np.sinh(logs) - self._box.scale(origin))

    def _logs(self, x: Array) -> Array:
        return np.arcsinh(self._box.scale(x) / self._units)
