"""Where each kind of search lays its first simplex."""

import math

import numpy as np

from .box import Box
from .density import Candidates, Memory
from .options import Options
from .simplex import regular_vertices
from .types import Array

FEW_OPTIMA = 5  # up to this many, finding them all is a better use of a restart than staying near
_NEARBY_SIZES = (0.02, 0.5)


class Starts:
    """All the run's randomness is here. Fresh starts give every vertex, the start itself first."""

    def __init__(self, box: Box, options: Options, rng: np.random.Generator) -> None:
        self._box, self._options, self._rng = box, options, rng

    def first(self, given: Array | None) -> Array:
        """`given` is the caller's whole simplex, or one vertex of it, or nothing."""
        if given is None:
            given = self._box.from_unit(self._rng.random((1, self._box.dimension)))
        if len(given) == self._box.dimension + 1:
            return given
        drawn = self._random_size()
        return self._regular(given[0], self._options.first_size or drawn)

    def probabilistic(self, memory: Memory) -> tuple[Array, Candidates]:
        candidates = memory.draw(self._options.n_candidates, self._options.alpha, self._rng)
        return self._regular(candidates.x[candidates.winner], self._random_size()), candidates

    def nearby(self, best: Array) -> Array:
        """Not in the papers. The way to a better basin is unknown, so the size is log-uniform."""
        n = self._box.dimension
        size = math.exp(self._rng.uniform(*np.log(_NEARBY_SIZES)))
        offset = self._box.unscale(size * self._rng.standard_normal(n) / math.sqrt(n))
        return self._regular(self._box.project(best + offset), size)

    def test(self, best: Array, small: bool) -> Array:
        """The other n vertices of a small or large test, since `best` is already evaluated."""
        options = self._options
        # A small test must start well above εs1, or it would be over before it began.
        small_size = max(options.small_test_size, 20 * options.small_tol)
        return regular_vertices(best, small_size if small else options.large_test_size, self._box)

    def _random_size(self) -> float:
        return self._rng.uniform(self._options.min_start_size, self._options.max_start_size)

    def _regular(self, start: Array, size: float) -> Array:
        return np.vstack([start, regular_vertices(start, size, self._box)])
