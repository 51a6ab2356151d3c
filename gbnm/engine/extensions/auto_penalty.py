"""A penalty that finds its own scale, in place of (12)."""

import math
from collections.abc import Sequence

from ..evaluation.penalty import Penalty
from ..options import Options
from ..space.point import Point
from ..types import Array

# Each λ is a factor times an exchange rate. These are the factor's range and its first value.
_LEAST_FACTOR, _GREATEST_FACTOR, _FIRST_FACTOR = 2.0, 1e12, 10.0
_RISE, _FALL = 1.0, 0.3  # how far the factor's logarithm moves in n + 1 steps


class AutoPenalty(Penalty):
    """Each λ is a factor times an exchange rate: f's spread over the simplex, divided by g's.

    At a constrained optimum that rate is about the multiplier, whatever the units of f and g.
    The factor rises while the best vertex violates the constraint, and sinks while it does not.
    Gradient steps estimate the multipliers themselves, and λ then follows those.
    """

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        self._rates: list[float | None] = []
        self._factors: list[float] = []
        self._is_following = False

    def observe(self, new: Point, vertices: Sequence[Point]) -> None:
        if not self.weights:
            self.weights = (0.0,) * len(new.g)
            self.begin_fresh_search()

    def begin_fresh_search(self) -> None:
        self._is_following = False
        self._rates = [None] * len(self.weights)
        self._factors = [_FIRST_FACTOR] * len(self.weights)

    def follow(self, multipliers: Array | None) -> None:
        """Keep each λ above its multiplier by Powell's rule, until this is called with None."""
        self._is_following = multipliers is not None
        if multipliers is not None:
            needed = (_LEAST_FACTOR * multipliers).tolist()
            self.weights = tuple(
                max(a, (a + b) / 2) for a, b in zip(needed, self.weights, strict=True)
            )

    def commit(self, vertices: Sequence[Point]) -> bool:
        """Set λ from the current simplex. The rates are averaged over about n + 1 steps."""
        if not self.weights or self._is_following:
            return bool(self.weights)
        pace, f_spread = 1 / len(vertices), _spread([vertex.f for vertex in vertices])
        weights = []
        for i, old in enumerate(self._rates):
            g_spread = _spread([vertex.g[i] for vertex in vertices])
            if g_spread and 1e-200 < (rate := f_spread / g_spread) < 1e200:
                self._rates[i] = rate if old is None else old * (rate / old) ** pace
            violated = not vertices[0].g[i] <= self.options.feasibility_tol
            factor = self._factors[i] * math.exp(pace * (_RISE if violated else -_FALL))
            self._factors[i] = min(max(factor, _LEAST_FACTOR), _GREATEST_FACTOR)
            # Where f or g is level there is no rate yet, and any positive λ serves.
            weights.append(self._factors[i] * (self._rates[i] or 1.0))
        self.weights = tuple(weights)
        return True


def _spread(values: list[float]) -> float:
    finite = [value for value in values if math.isfinite(value)]
    return max(finite) - min(finite) if finite else 0.0
