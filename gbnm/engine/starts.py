"""Where each kind of search lays its first simplex."""

import numpy as np

from .box import Box
from .density import Memory
from .events import SearchStart
from .options import Options
from .point import Point
from .simplex import regular_vertices
from .types import Array


class Starts:
    """All the run's randomness comes from `rng`."""

    def __init__(
        self, box: Box, options: Options, rng: np.random.Generator, given: Array | None
    ) -> None:
        """`given` is the caller's whole first simplex, or one vertex of it, or nothing."""
        self._box = box
        self._options = options
        self.rng = rng
        self.given = given

    def first(self, size: float | None = None) -> SearchStart:
        vertices = self.given
        if vertices is None:
            vertices = self._box.from_unit(self.rng.random((1, self._box.dimension)))
        if len(vertices) <= self._box.dimension:
            drawn = self.random_size()
            vertices = self.regular(vertices[0], size or drawn)
        return SearchStart("start", vertices)

    def probabilistic(self, memory: Memory) -> SearchStart:
        drawn = memory.draw(self._options.n_candidates, self._options.alpha, self.rng)
        vertices = self.regular(drawn.x[drawn.winner], self.random_size())
        return SearchStart(
            "probabilistic_restart", vertices, candidates=drawn, memory=memory.points
        )

    def small_test(self, best: Point) -> SearchStart:
        # It must start well above εs1, or it would be over before it began.
        size = max(self._options.small_test_size, 20 * self._options.small_tol)
        return SearchStart("small_test", regular_vertices(best.x, size, self._box), best)

    def large_test(self, best: Point, on_trial: int | None) -> SearchStart:
        vertices = regular_vertices(best.x, self._options.large_test_size, self._box)
        return SearchStart("large_test", vertices, best, on_trial)

    def regular(self, start: Array, size: float) -> Array:
        return np.concatenate([start[None], regular_vertices(start, size, self._box)])

    def random_size(self) -> float:
        return self.rng.uniform(self._options.min_start_size, self._options.max_start_size)
