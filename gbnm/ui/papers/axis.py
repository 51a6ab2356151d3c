"""The axis that a panel's rows share: where a value stands on it, and its ticks."""

import math
from collections.abc import Iterable

from ...formatting import number
from ...studies.papers.panels import Stretch

_MARGIN = 0.05  # of the axis, at each end, so that marks stay clear of the labels
_MOST_STEPS = 4  # between ticks, so that their labels fit a narrow panel
_TICK_DIGITS = 9  # enough for any tick, and few enough to hide floating-point noise


class Axis:
    def __init__(self, values: Iterable[float], stretch: Stretch | None) -> None:
        self._stretch = stretch
        shown = [*filter(math.isfinite, values), *(stretch.ticks if stretch else ())]
        self._low, self._high = min(shown, default=0.0), max(shown, default=1.0)
        if self._low == self._high:
            self._low, self._high = self._low - 1, self._high + 1

    def percent(self, value: float) -> float:
        """From the left. An endless interval runs to the edge."""
        low, high = self._warped(self._low), self._warped(self._high)
        share = (self._warped(value) - low) / (high - low)
        return 100 * min(1, max(0, _MARGIN + (1 - 2 * _MARGIN) * share))

    def ticks(self) -> dict[float, str]:
        values = self._stretch.ticks if self._stretch else self._round_values()
        return {value: number(value, _TICK_DIGITS) for value in values}

    def _round_values(self) -> list[float]:
        span = self._high - self._low
        power = 10.0 ** math.floor(math.log10(span / _MOST_STEPS))
        step = next(
            each * power for each in (1, 2, 2.5, 5, 10) if span / (each * power) <= _MOST_STEPS
        )
        first = math.ceil((self._low - _MARGIN * span) / step)
        last = math.floor((self._high + _MARGIN * span) / step)
        return [index * step for index in range(first, last + 1)]

    def _warped(self, value: float) -> float:
        if not self._stretch:
            return value
        return math.asinh((value - self._stretch.origin) / self._stretch.unit)
