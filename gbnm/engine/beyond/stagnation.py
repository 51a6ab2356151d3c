"""Kelley's test for stagnation and his oriented restart. Equation numbers are his."""

import math
from typing import NamedTuple

import numpy as np

from ..box import Box
from ..simplex import Simplex, fit_in_box
from ..types import Array

SUFFICIENT_DECREASE = 1e-4
RESTARTS_BEFORE_FAILURE = 3


def simplex_gradient(vertices: Array, values: Array) -> Array | None:
    """Definition 2.1; None where the simplex has collapsed or a value is not finite."""
    if not np.isfinite(values).all():
        return None
    try:
        gradient = np.linalg.solve(vertices[1:] - vertices[0], values[1:] - values[0])
    except np.linalg.LinAlgError:
        return None
    return gradient.astype(float) if np.abs(gradient).max() < 1e150 else None


def oriented_lengths(vertices: Array) -> tuple[float, float]:
    """σ- and σ+: the shortest and longest edge from the best vertex."""
    lengths = [math.hypot(*edge) for edge in (vertices[1:] - vertices[0]).tolist()]
    return min(lengths), max(lengths)


class Decrease(NamedTuple):
    """(3.1): how far a move lowered the simplex's mean value, and how far it had to."""

    achieved: float
    required: float

    @property
    def insufficient(self) -> bool:
        # A shrink may raise the mean; the remedy is for moves that lower it too little.
        return 0 < self.achieved <= self.required


class StagnationWatch:
    """Follows one local search, through its oriented restarts."""

    def __init__(self, box: Box, scaled: bool) -> None:
        self._box = box
        self._alpha = None if scaled else SUFFICIENT_DECREASE
        self.restarts = 0

    def measure(self, before: Simplex, after: Simplex) -> Decrease | None:
        # At an optimum on a bound the gradient does not vanish, so (3.1) would always fail.
        gradient = None if self._box.touches(before.x) else self._gradient(before)
        if gradient is None or not gradient.any():
            return None
        norm = math.hypot(*gradient)
        if self._alpha is None:  # as printed, (3.1) depends on the units of f and x
            self._alpha = SUFFICIENT_DECREASE * oriented_lengths(before.x)[1] / norm
        achieved = (sum(before.values) - sum(after.values)) / len(before.values)  # (1.3)
        return Decrease(achieved, self._alpha * norm**2)

    def restart_vertices(self, simplex: Simplex) -> Array:
        """(3.5): n short edges from the best vertex, one along each axis."""
        self.restarts += 1
        gradient = self._gradient(simplex)
        assert gradient is not None  # `measure` has just used it
        beta = oriented_lengths(simplex.x)[0] / 2 * np.where(gradient < 0, -1.0, 1.0)
        reach = fit_in_box(simplex.x[0], beta / self._box.width[self._box.free], self._box)
        return simplex.x[0] + self._box.unscale(np.diag(reach))

    def _gradient(self, simplex: Simplex) -> Array | None:
        return simplex_gradient(simplex.x[:, self._box.free], np.array(simplex.values))
