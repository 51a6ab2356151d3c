"""The axis that a panel's rows share: where a value stands on it, and its ticks."""

import math
from collections.abc import Iterable

from ...formatting import number
from ...studies.papers.rows import AsinhScale

_MARGIN = 0.05  # of the axis, at each end, so that marks stay clear of the labels
_MAX_STEPS = 4  # between ticks, so that their labels fit a narrow panel
_TICK_DIGITS = 9  # enough for any tick, and few enough to hide floating-point noise


class Axis:
    """A horizontal axis that spans the given values. It is linear unless it is given a scale."""

    def __init__(self, values: Iterable[float], axis_scale: AsinhScale | None) -> None:
        self._scale = axis_scale
        shown = [*filter(math.isfinite, values), *(axis_scale.ticks if axis_scale else ())]
        self._low, self._high = min(shown, default=0.0), max(shown, default=1.0)
        if self._low == self._high:
            self._low, self._high = self._low - 1, self._high + 1

    def percent(self, value: float) -> float:
        """A value's position, in percent from the left. An infinite value is at the edge."""
        low, high = self._warped(self._low), self._warped(self._high)
        share = (self._warped(value) - low) / (high - low)
        return 100 * min(1, max(0, _MARGIN + (1 - 2 * _MARGIN) * share))

    def ticks(self) -> dict[float, str]:
        """The label of each tick, by its value."""
        values = self._scale.ticks if self._scale else self._round_values()
        return {value: number(value, _TICK_DIGITS) for value in values}

    def _round_values(self) -> list[float]:
        """A few evenly spaced round numbers on the axis."""
        span = self._high - self._low
        power = 10.0 ** math.floor(math.log10(span / _MAX_STEPS))
        step = next(
            each * power for each in (1, 2, 2.5, 5, 10) if span / (each * power) <= _MAX_STEPS
        )
        first = math.ceil((self._low - _MARGIN * span) / step)
        last = math.floor((self._high + _MARGIN * span) / step)
        return [index * step for index in range(first, last + 1)]

    def _warped(self, value: float) -> float:
        """The value on the axis's scale, where equal distances are drawn equally long."""
        if not self._scale:
            return value
        return math.asinh((value - self._scale.origin) / self._scale.unit)
