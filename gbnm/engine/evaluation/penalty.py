"""The adaptive linear penalty, (10-12), from section 3 of the paper on constrained problems."""

import math
from collections.abc import Sequence

from ..options import Options
from ..space.point import Point
from ..types import Array


def penalised(point: Point, weights: Sequence[float]) -> float:
    """Return L(x, λ) = f + Σ λi max(0, gi), (11). NaN becomes +inf, to rank behind every number."""
    value = point.f
    for weight, g in zip(weights, point.g, strict=True):
        if not g <= 0:
            value += weight * g
    return value if value == value else math.inf


class Penalty:
    """The penalty weights λ, which (12) adapts after every evaluation.

    All the comparisons within one move must use the same λ. So `weights`, by which points are
    ranked, takes on the adapted values only between moves, in `commit`.
    """

    def __init__(self, options: Options) -> None:
        self.options = options
        self.weights: tuple[float, ...] = ()
        self._adapted: tuple[float, ...] = ()
        self._best: Point | None = None  # x_best of (12)

    def value(self, point: Point) -> float:
        """Return the point's penalised value L at the λ that ranks points."""
        return penalised(point, self.weights)

    def observe(self, new: Point, vertices: Sequence[Point]) -> None:
        """Apply (12): if the new point has the lowest L so far, add s max(0, gi) to each λi."""
        if self._best is None:
            self.weights = self._adapted = self._initial_weights(len(new.g))
            self._best = new
        value = penalised(new, self._adapted)
        if value < math.inf and value <= penalised(self._best, self._adapted):
            self._adapted = tuple(
                weight + self.options.penalty_step * violation
                for weight, violation in zip(self._adapted, new.violations, strict=True)
            )
            self._best = min(
                (new, self._best, *vertices), key=lambda point: penalised(point, self._adapted)
            )

    def begin_fresh_search(self) -> None:
        """Let a subclass reset itself when a search starts at a new place. The papers' λ carries
        over.
        """

    def follow(self, multipliers: Array | None) -> None:
        """Hear of estimates of the Lagrange multipliers. The papers' rule has no use for them."""

    def commit(self, vertices: Sequence[Point]) -> bool:
        """Rank points by the adapted λ from here on. Return whether that changed λ."""
        changed = self._adapted != self.weights
        self.weights = self._adapted
        return changed

    def _initial_weights(self, count: int) -> tuple[float, ...]:
        """Return λ0 for each of the `count` constraints."""
        given = self.options.penalties
        if not isinstance(given, tuple):
            return (given,) * count
        if len(given) != count:
            raise ValueError(
                f"penalties has {len(given)} values, but the constraints return {count}"
            )
        return given
