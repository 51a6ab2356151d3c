"""Checking the best earlier point against the new evaluations beside it.

The first search starts at that point. If its stored values are false, as when a table holds -f or
has its columns in another order, the simplex shrinks onto it. The new values there then agree with
each other, and not with the stored ones. The check makes no evaluation.
"""

from bisect import insort
from typing import NamedTuple

import numpy as np

from ..space.box import COARSE, Box
from ..space.point import Point
from ..types import Array
from .earlier import Earlier

_SAME_POINT = 1e-3  # of the box, unless that is coarse beside the variable
# The witnesses are the nearest new points: one for each variable, and this many more, so that noise
# does not make them agree by chance.
_SPARE_WITNESSES = 5
_CLEAR = 10  # a false value is this many times as far from theirs as they are from each other
# A table may be rounded. These shares of a value's size, and of 1 near 0, are no contradiction.
_ROUNDED, _ROUNDED_TO_ZERO = 1e-2, 1e-4


class Contradiction(NamedTuple):
    """A stored value that the new evaluations beside its point do not bear out."""

    x: Array
    constraint: int | None  # which g it is a value of, or None for f
    stored: float
    measured: float


class EarlierCheck:
    """Watches a run's new evaluations, and keeps what they say about the best earlier point."""

    def __init__(self, earlier: Earlier, row: int, box: Box) -> None:
        self._box, self._x = box, earlier.x[row]
        self._reach = np.minimum(_SAME_POINT * box.width, COARSE * np.maximum(abs(self._x), 1))
        # Arrays of values have a column for f, and then one for each g.
        table = np.column_stack([earlier.fun, earlier.constraints])
        self._stored = table[row]
        self._lowest = table.min(axis=0, where=np.isfinite(table), initial=np.inf)
        self._highest = table.max(axis=0, where=np.isfinite(table), initial=-np.inf)
        self._least_gaps = np.full(len(self._stored), np.inf)
        self._witnesses: list[tuple[float, tuple[float, ...]]] = []  # with the nearest first
        self.is_over = not np.isfinite(self._stored).all()  # no evaluation can change the outcome
        self.contradiction: Contradiction | None = None

    def observe(self, point: Point) -> None:
        """Take in a new evaluation, and bring `contradiction` up to date."""
        if self.is_over or not point.is_defined:
            return
        values, count = (point.f, *point.g), self._box.dimension + _SPARE_WITNESSES
        self._lowest = np.minimum(self._lowest, values)
        self._highest = np.maximum(self._highest, values)
        with np.errstate(all="ignore"):  # the difference of two huge values may overflow
            if (abs(point.x - self._x) <= self._reach).all():
                self._least_gaps = np.minimum(self._least_gaps, abs(self._stored - values))
                insort(self._witnesses, (float(self._box.distance(point.x, self._x)), values))
                del self._witnesses[count:]
            if len(self._witnesses) == count:
                self._judge()

    def _judge(self) -> None:
        ranges = self._highest - self._lowest
        rounding = _ROUNDED * np.minimum(abs(self._stored), ranges)
        is_apart = self._least_gaps > rounding + _ROUNDED_TO_ZERO * np.minimum(ranges, 1)
        self.is_over = not is_apart.any()
        values = np.array([values for _, values in self._witnesses])
        is_false = is_apart & (self._least_gaps > _CLEAR * np.ptp(values, axis=0))
        self.contradiction = None
        if is_false.any():
            column = int(is_false.argmax())
            stored, measured = float(self._stored[column]), float(values[0, column])
            constraint = column - 1 if column else None
            self.contradiction = Contradiction(self._x, constraint, stored, measured)
