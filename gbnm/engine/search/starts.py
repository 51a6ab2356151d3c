"""Where each kind of search lays its first simplex."""

import numpy as np

from ..options import Options
from ..restarts.density import Memory
from ..space.box import Box
from ..space.point import Point
from ..space.simplex import regular_vertices
from ..types import Array
from .events import SearchStart

# A small test starts at least this many times εs1 in size, or (7) would end it at once.
LEAST_SMALL_TEST = 20


class Starts:
    """Lays out the first simplex of each search. All the run's randomness comes from `rng`."""

    def __init__(
        self, box: Box, options: Options, rng: np.random.Generator, given: Array | None
    ) -> None:
        """`given` is the caller's whole first simplex, or one vertex of it, or nothing."""
        self._box = box
        self._options = options
        self.rng = rng
        self.given = given
        self.first_size = options.first_size  # 0 draws it like any other

    def first(self) -> SearchStart:
        """Return the run's first start: the caller's simplex or point, or else a random point."""
        vertices = self.given
        if vertices is None:
            vertices = self._box.from_unit(self.rng.random((1, self._box.dimension)))
        if len(vertices) <= self._box.dimension:
            drawn = self.random_size()  # even if unused, so that later draws stay the same
            vertices = self.regular(vertices[0], self.first_size or drawn)
        return SearchStart("start", vertices)

    def probabilistic(self, memory: Memory) -> SearchStart:
        """Return a start at the least explored of Nr random candidates, (1-6)."""
        drawn = memory.draw(self._options.n_candidates, self._options.alpha, self.rng)
        vertices = self.regular(drawn.x[drawn.winner], self.random_size())
        return SearchStart(
            "probabilistic_restart", vertices, candidates=drawn, memory=memory.points
        )

    def small_test(self, best: Point) -> SearchStart:
        """Return a start with a small simplex at `best`, to check a point on a bound."""
        size = max(self._options.small_test_size, LEAST_SMALL_TEST * self._options.small_tol)
        return SearchStart("small_test", regular_vertices(best.x, size, self._box), best)

    def large_test(self, best: Point, tested_optimum: int | None) -> SearchStart:
        """Return a start with a large simplex at `best`, to get out of a degenerate one."""
        vertices = regular_vertices(best.x, self._options.large_test_size, self._box)
        return SearchStart("large_test", vertices, best, tested_optimum)

    def regular(self, start: Array, size: float) -> Array:
        """Return all n + 1 vertices of a regular simplex, beginning with `start`."""
        return np.concatenate([start[None], regular_vertices(start, size, self._box)])

    def random_size(self) -> float:
        """Draw the size a of a new simplex, as a share of the box."""
        return self.rng.uniform(self._options.min_start_size, self._options.max_start_size)
