"""SciPy's L-BFGS-B as a rival: finite differences, and an augmented Lagrangian around it."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...engine.types import Array
from .track import Track

# Lengths are shares of the box.
_PROBE = 1e-8  # a finite difference's step: about the square root of a float's precision
_FIRST_STEP = 0.1
_LEAST_STEP = 1e-7  # a descent has ended once it moves less than this
_ROUGH_STEP = 1e-3  # or less than this, while the constraints are far from met
_ROUGHNESS = 0.01  # in between, less than this share of the distance from them
_MARGIN = 2e-7  # the search aims this far inside each constraint, so that it ends feasible
_FIRST_STIFFNESS = 10.0  # ρ, for constraints measured as distances
_STIFFENING = 10.0
_MOST_DESCENTS = 12  # in one search, which may be caught where nothing is feasible


class _Sample(NamedTuple):
    """f and then every g at a point, and their slopes, with a row for each axis."""

    x: Array
    values: Array
    slopes: Array

    @property
    def is_defined(self) -> bool:
        return bool(np.isfinite(self.values).all())


class _Converged(Exception):
    """Ends a descent from inside SciPy's line search."""


def bfgs(track: Track, start: Array) -> None:
    """Descend from `start`. While a constraint is not met, raise its weight and descend again."""
    here = _sample(track, start)
    if not here.is_defined:
        return
    lagrangian = _Lagrangian(here)
    for _ in range(_MOST_DESCENTS):
        here = _descend(track, lagrangian, here)
        if not lagrangian.adapt(here):
            return


def _sample(track: Track, x: Array) -> _Sample:
    """Evaluate a point and a probe along each axis, as one iteration."""

    def values_at(unit: Array) -> Array:
        point, _ = track.evaluate(unit)
        return np.array([point.f, *point.g])

    values, box = values_at(x), track.box
    slopes = np.zeros((len(x), len(values)))
    if np.isfinite(values).all():
        # In a narrow box far from 0, the usual step would be lost in rounding.
        steps = np.clip(box.scale(100 * np.spacing(abs(box.low) + abs(box.high))), _PROBE, 0.5)
        for axis, step in enumerate(np.where(x + steps > 1, -steps, steps)):
            probe = x.copy()
            probe[axis] += step
            slopes[axis] = (values_at(probe) - values) / step
    track.end_iteration()
    return _Sample(x.copy(), values, np.where(np.isfinite(slopes), slopes, 0.0))


class _Lagrangian:
    """Powell, Hestenes and Rockafellar's f + Σ max(0, λ + ρ g)² / 2ρ, or just f if there is no g.

    f and each g are divided by their slopes at the descent's start, so their units do not matter.
    """

    def __init__(self, start: _Sample) -> None:
        self._scales = np.ones(len(start.values))
        self._multipliers = np.zeros(len(start.values) - 1)
        self._stiffness = _FIRST_STIFFNESS
        self._error = np.inf
        self._rescale(start)
        # Precision is wasted while the weights are still wrong.
        self.least_step = _ROUGH_STEP if len(self._multipliers) else _LEAST_STEP

    def at(self, sample: _Sample) -> tuple[float, Array]:
        """The value and the gradient."""
        pull, slopes = self._pull(sample), sample.slopes / self._scales
        value = sample.values[0] / self._scales[0] + pull @ pull / (2 * self._stiffness)
        return float(value), slopes[:, 0] + slopes[:, 1:] @ pull

    def adapt(self, end: _Sample) -> bool:
        """Update λ and ρ after a descent, and return whether another one is needed."""
        pull = self._pull(end)
        error = abs(pull - self._multipliers).max(initial=0.0) / self._stiffness
        if error > self._error / 4:
            self._stiffness *= _STIFFENING
        self._multipliers, self._error = pull, error
        if error <= _MARGIN and self.least_step == _LEAST_STEP:
            return False
        self.least_step = float(np.clip(error * _ROUGHNESS, _LEAST_STEP, _ROUGH_STEP))
        if pull.any():  # otherwise f may be level here, and its slope no measure of it
            self._rescale(end)
        return True

    def _rescale(self, sample: _Sample) -> None:
        steepness = np.hypot.reduce(abs(sample.slopes), axis=0)
        scales = np.where(steepness > 0, steepness, self._scales)
        growth = scales / self._scales
        self._scales, self._multipliers = scales, self._multipliers * growth[1:] / growth[0]

    def _pull(self, sample: _Sample) -> Array:
        g = sample.values[1:] / self._scales[1:] + _MARGIN
        return np.maximum(0.0, self._multipliers + self._stiffness * g)


def _descend(track: Track, lagrangian: _Lagrangian, start: _Sample) -> _Sample:
    """Run L-BFGS-B until it stops moving, and return its lowest point."""
    from scipy.optimize import minimize

    lowest = latest = start
    first_value, first_gradient = lagrangian.at(start)
    # The first step is as long as the gradient, so the function's scale decides where it lands.
    scale = float(np.linalg.norm(first_gradient)) / _FIRST_STEP or 1.0
    least = first_value

    def value_and_gradient(x: Array) -> tuple[float, Array]:
        nonlocal lowest, latest, least
        step = abs(x - latest.x).max()
        if step:
            latest = _sample(track, x)
        if latest.is_defined:
            value, gradient = lagrangian.at(latest)
        else:  # a line search cannot use NaN, but it backs away from a value above the start's
            value, gradient = first_value + scale * _LEAST_STEP, np.zeros(len(x))
        if value < least:
            lowest, least = latest, value
        if 0 < step < lagrangian.least_step:
            raise _Converged
        return (value - first_value) / scale, gradient / scale

    with suppress(_Converged):
        # SciPy's own tests for convergence depend on the units of f, so they are switched off.
        options = {"ftol": 0.0, "gtol": 0.0}
        box = [(0.0, 1.0)] * track.dimension
        minimize(
            value_and_gradient, start.x, jac=True, method="L-BFGS-B", bounds=box, options=options
        )
    return lowest
