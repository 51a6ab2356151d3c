"""One evaluation: f and every g at one place."""

import math
from dataclasses import dataclass

from ..types import Array


@dataclass(slots=True, eq=False)
class Point:
    """An evaluated point.

    It holds f and g, never the penalised value L, so it can be ranked again without a new
    evaluation when λ changes.
    """

    index: int  # counts evaluations from 0
    x: Array
    f: float
    g: tuple[float, ...]
    scaled: list[float] | None = None  # x in shares of the box, once the tests have needed it

    @property
    def violations(self) -> list[float]:
        """max(0, g) for each constraint. One that is undefined counts as infinitely violated."""
        return [0.0 if g <= 0 else g if g > 0 else math.inf for g in self.g]

    @property
    def is_defined(self) -> bool:
        """Whether f and every constraint are finite."""
        return math.isfinite(self.f + sum(self.g))

    def is_feasible(self, tolerance: float) -> bool:
        return all(g <= tolerance for g in self.g)
