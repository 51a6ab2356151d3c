"""The adaptive linear penalty (Constrained, section 3)."""

import math
from collections.abc import Sequence

from .options import Options
from .point import Point


def penalised(point: Point, weights: Sequence[float]) -> float:
    """L(x, λ) of (11). NaN becomes +inf, to rank behind every number."""
    value = point.f
    for weight, g in zip(weights, point.g, strict=True):
        if not g <= 0:
            value += weight * g
    return value if value == value else math.inf


class Penalty:
    """λ, adapted after every evaluation.

    One move must compare like with like, so the λ that ranks points (`weights`) catches up
    with the adapted one only between moves, in `commit`.
    """

    def __init__(self, options: Options) -> None:
        self.options = options
        self.weights: tuple[float, ...] = ()
        self._adapted: tuple[float, ...] = ()
        self._best: Point | None = None

    def value(self, point: Point) -> float:
        return penalised(point, self.weights)

    def observe(self, new: Point, vertices: Sequence[Point]) -> None:
        """(12): a point that takes the lead raises the λ of each constraint that it violates."""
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

    def forget(self) -> None:
        """A search starts somewhere new. The papers' λ carries over."""

    def commit(self, vertices: Sequence[Point]) -> bool:
        """Rank by the adapted λ from now on. True if that changes anything."""
        changed = self._adapted != self.weights
        self.weights = self._adapted
        return changed

    def _initial_weights(self, count: int) -> tuple[float, ...]:
        given = self.options.penalties
        if not isinstance(given, tuple):
            return (given,) * count
        if len(given) != count:
            raise ValueError(
                f"penalties has {len(given)} values, but the constraints return {count}"
            )
        return given
