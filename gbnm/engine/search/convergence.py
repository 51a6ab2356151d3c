"""The small, flat and degenerate tests, (7-9), which end a local search.

An edge e runs from the best vertex to another vertex, and is measured in the unit box.
"""

import math
from itertools import repeat
from operator import sub
from statistics import median_low
from typing import NamedTuple

import numpy as np

from ..options import Options
from ..space.box import Box
from ..space.simplex import Simplex
from .events import Event, SearchEnd

LARGEST_PUBLISHED_DIMENSION = 12  # the papers have no problem with more variables
LEAST_ORDINARY_VALUE = 0.01  # where |f| is smaller than this, εs2 is taken relative to |f|
VALUES_FOR_A_SCALE = 64  # this many values of |f| are enough to know its typical size


class Tests(NamedTuple):
    """Each test's value beside its threshold, and what the tests conclude."""

    size: float  # max Σ|e_i| over the edges e, (7)
    small_tol: float  # εs1
    spread: float  # the worst value less the best, (8)
    flat_tol: float  # εs2
    edge_ratio: float  # min ‖e‖ / max ‖e‖, (9)
    edge_ratio_tol: float  # εs3
    shape: float  # |det e| / Π‖e‖, (9)
    shape_tol: float  # εs4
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


class ConvergenceTests:
    """Applies the three tests to a simplex, with the thresholds of one run."""

    def __init__(self, box: Box, options: Options) -> None:
        self._box = box
        self._small_tol = options.small_tol
        self._magnitudes: set[float] = set()
        self.typical_magnitude = 0.0  # the median |f| at the vertices of fresh starts
        self._degeneracy_counts = options.restarts
        self._flat_tol = options.flat_tol
        self._edge_ratio_tol = options.edge_ratio_tol
        # The shape in (9) falls exponentially with n: at 39 variables even a regular simplex is
        # under 1e-5. Beyond the papers' sizes the threshold falls at the same pace.
        self._shape_tol = options.shape_tol ** max(1, box.dimension / LARGEST_PUBLISHED_DIMENSION)
        # The thresholds for `_volume_rules_out_convergence`, doubled to leave room for rounding.
        self._log_small = math.log(2 * self._small_tol + 1e-300)
        self._log_thin = math.log(2 * max(self._edge_ratio_tol, self._shape_tol) + 1e-300)

    def record_magnitudes(self, start: Simplex) -> None:
        """Update the typical size of |f| from the first simplex of a fresh search.

        It is the median of the distinct values, so a repeated failure value such as 1e10 cannot
        sway it.
        """
        if len(self._magnitudes) < VALUES_FOR_A_SCALE:
            self._magnitudes |= {abs(each.f) for each in start.points if 0 < abs(each.f) < math.inf}
            self.typical_magnitude = median_low(self._magnitudes or [0.0])

    def _flat_threshold(self, simplex: Simplex) -> float:
        """Return εs2 of (8), scaled down where f is so small that all of it would count as flat."""
        scale = max(self.typical_magnitude, abs(simplex.values[0]))
        return self._flat_tol * scale if 0 < scale < LEAST_ORDINARY_VALUE else self._flat_tol

    def converged(self, event: Event) -> SearchEnd | None:
        """Return the end of the search if a test holds after this step, or else None."""
        # A simplex that has only been rebuilt, and has not moved, says nothing yet.
        if not self._may_have_converged(event.simplex) or event.kind == "oriented_restart":
            return None
        tests = self.measure(event.simplex)
        if tests.small or tests.flat or (tests.degenerate and self._degeneracy_counts):
            return SearchEnd(event, tests.small, tests.flat)
        return None

    def size(self, simplex: Simplex) -> float:
        """Return the left side of (7): the longest edge, summed over the axes."""
        best, *others = self._vertices(simplex)
        return max([sum(map(abs, map(sub, vertex, best))) for vertex in others], default=0.0)

    def measure(self, simplex: Simplex) -> Tests:
        """Return the value and the threshold of every test for this simplex."""
        best, *others = self._vertices(simplex)
        _, edge_ratio, shape = self._proportions(simplex, best, others)
        return Tests(
            self.size(simplex),
            self._small_tol,
            _spread(simplex),
            self._flat_threshold(simplex),
            edge_ratio,
            self._edge_ratio_tol,
            shape,
            self._shape_tol,
            self._box.touches(simplex.x),
        )

    def _may_have_converged(self, simplex: Simplex) -> bool:
        """Return False if no test can hold. It costs less than `measure`."""
        if not simplex.values[-1] - simplex.values[0] >= self._flat_tol:  # NaN if all are inf
            return True
        if self._volume_rules_out_convergence(simplex):
            return False
        best, *others = self._vertices(simplex)
        longest, edge_ratio, shape = self._proportions(simplex, best, others)
        return (
            longest < self._small_tol  # no edge is longer than its sum in (7)
            or edge_ratio < self._edge_ratio_tol
            or shape < self._shape_tol
        )

    def _volume_rules_out_convergence(self, simplex: Simplex) -> bool:
        """Whether the volume alone shows that the simplex is neither small nor degenerate.

        Measuring the edges takes a sixth of a step's time, whereas the volume is updated with each
        move. By Hadamard's inequality |det e| is at most the product of the edges' lengths. So the
        longest edge is at least the n-th root of |det e|, and both ratios of (9) are at least |det
        e| / D^n, where D is an upper bound on the simplex's diameter.
        """
        log_volume, n = simplex.log_volume, self._box.dimension
        return (
            log_volume is not None
            and log_volume > n * self._log_small
            and log_volume - n * simplex.log_diameter > self._log_thin
        )

    def _proportions(
        self, simplex: Simplex, best: list[float], others: list[list[float]]
    ) -> tuple[float, float, float]:
        """Return the longest edge and the two ratios of (9).

        It also stores the volume and a bound on the diameter in the simplex, for later moves to
        update.
        """
        lengths = sorted(map(math.dist, others, repeat(best))) or [0.0]
        if lengths[0] == 0:
            return lengths[-1], 0.0, 0.0
        if simplex.log_volume is None:
            edges = self._box.scale(simplex.x[1:] - simplex.x[0])
            simplex.log_volume = float(np.linalg.slogdet(edges).logabsdet)
        simplex.log_diameter = math.log(2 * lengths[-1])
        log_shape = simplex.log_volume - sum(map(math.log, lengths))
        return lengths[-1], lengths[0] / lengths[-1], math.exp(log_shape) if log_shape < 0 else 1.0

    def _vertices(self, simplex: Simplex) -> list[list[float]]:
        """Return the vertices, scaled by the box's widths, as plain lists.

        At these sizes NumPy's overhead for each call would outweigh the arithmetic.
        """
        vertices = []
        for point in simplex.points:
            if point.scaled is None:
                point.scaled = self._box.scale(point.x).tolist()
            vertices.append(point.scaled)
        return vertices


def _spread(simplex: Simplex) -> float:
    """Return the left side of (8): the worst vertex's value less the best one's."""
    best, worst = simplex.values[0], simplex.values[-1]
    return 0.0 if best == worst else worst - best  # inf everywhere is a plateau too
