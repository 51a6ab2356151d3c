"""The small, flat and degenerate tests (7-9). Edges run from the best vertex, in the unit box."""

import math
from typing import NamedTuple

import numpy as np

from .box import Box
from .options import Options
from .simplex import Simplex
from .types import Array

_LARGEST_PUBLISHED_DIMENSION = 12


class Tests(NamedTuple):
    """Each test's value beside its threshold, and what the tests conclude."""

    size: float
    small_tol: float
    spread: float
    flat_tol: float
    edge_ratio: float
    edge_ratio_tol: float
    shape: float
    shape_tol: float
    touches_bound: bool

    @property
    def small(self) -> bool:
        return self.size < self.small_tol  # (7)

    @property
    def flat(self) -> bool:
        return self.spread < self.flat_tol  # (8)

    @property
    def degenerate(self) -> bool:
        thin = self.edge_ratio < self.edge_ratio_tol or self.shape < self.shape_tol  # (9)
        return thin and not self.small and not self.touches_bound


class Examiner:
    def __init__(self, box: Box, options: Options) -> None:
        self._box = box
        self._small_tol = options.small_tol
        self._flat_tol = options.flat_tol
        self._edge_ratio_tol = options.edge_ratio_tol
        # The shape in (9) falls exponentially with n: at 39 variables even a regular simplex is
        # under 1e-5. Beyond the papers' sizes the threshold falls at the same pace.
        self._shape_tol = options.shape_tol ** max(1, box.dimension / _LARGEST_PUBLISHED_DIMENSION)

    def examine(self, simplex: Simplex) -> Tests:
        edges = self._edges(simplex)
        _, edge_ratio, shape = _proportions(simplex, edges)
        return Tests(
            max(np.add.reduce(np.abs(edges), axis=1).tolist(), default=0.0),
            self._small_tol,
            _spread(simplex),
            self._flat_tol,
            edge_ratio,
            self._edge_ratio_tol,
            shape,
            self._shape_tol,
            self._box.touches(simplex.x),
        )

    def may_have_converged(self, simplex: Simplex) -> bool:
        """A cheaper look that is false only where no test would hold, as after most moves."""
        longest, edge_ratio, shape = _proportions(simplex, self._edges(simplex))
        return (
            longest < self._small_tol  # no edge is longer than its sum in (7)
            or _spread(simplex) < self._flat_tol
            or edge_ratio < self._edge_ratio_tol
            or shape < self._shape_tol
        )

    def _edges(self, simplex: Simplex) -> Array:
        return self._box.scale(simplex.x[1:] - simplex.points[0].x)


def _spread(simplex: Simplex) -> float:
    best, worst = simplex.values[0], simplex.values[-1]
    return 0.0 if best == worst else worst - best  # inf everywhere is a plateau too


def _proportions(simplex: Simplex, edges: Array) -> tuple[float, float, float]:
    """The longest edge, and the two ratios of (9)."""
    squares = np.vecdot(edges, edges).tolist() or [0.0]
    shortest, longest = min(squares), max(squares)
    if shortest == 0:
        return math.sqrt(longest), 0.0, 0.0
    if simplex.log_volume is None:
        simplex.log_volume = float(np.linalg.slogdet(edges).logabsdet)
    log_shape = simplex.log_volume - sum(map(math.log, squares)) / 2
    return math.sqrt(longest), math.sqrt(shortest / longest), math.exp(min(log_shape, 0.0))
