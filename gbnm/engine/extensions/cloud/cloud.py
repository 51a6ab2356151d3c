"""A cloud of points: CMA-ES, with a quadratic surrogate that saves most of its evaluations.

This follows N. Hansen, "A Global Surrogate Assisted CMA-ES" (GECCO 2019), known as lq-CMA-ES.
"""

import math
from collections import deque

import numpy as np

from ...quadratic.fitting import LeastSquares, coefficient_count
from ...space.point import Point
from ...types import Array
from ...workspace import Workspace
from .cma import CMA

_FIRST_SIGMA, _LEAST_SIZE = 0.15, 1e-11  # shares of the box
_MOST_POINTS = 300  # that a surrogate is fitted to
_LEAST_TAU = 0.85  # with this rank correlation, the surrogate ranks the rest of a generation
_POINTS_TO_JUDGE = 15  # the latest ones, on which the correlation is measured
_POINTS_PER_TERM = 1.1  # with fewer, the surrogate goes without cross terms, or is linear
_GREATEST_WEIGHT = 20  # of the best point in the fit; the worst has 1

# A surrogate counts as exact if it misses by under this share of the values' scatter, although it
# has this many points for each term.
_EXACT, _POINTS_PER_TERM_IF_EXACT = 1e-3, 1.4


class Surrogate:
    """A quadratic through many points by least squares, which looks past ripples and noise."""

    def __init__(self, points: Array, values: Array) -> None:
        count, n = points.shape
        self._points_per_term = count / coefficient_count(n)
        squares = np.arange(n if count >= _POINTS_PER_TERM * (2 * n + 1) else 0)
        pairs = None if self._points_per_term >= _POINTS_PER_TERM else (squares, squares)
        heights = values / 2 - values.min() / 2  # halved, since a value may be the largest float
        heights /= heights.max() or 1
        weights = np.empty(count)
        weights[values.argsort()] = np.linspace(_GREATEST_WEIGHT, 1, count)
        fit = LeastSquares(points, heights[:, None], weights, pairs)
        self._model = fit.model
        self._true = heights[-_POINTS_TO_JUDGE:]
        self._fitted = self._true - fit.residuals[-_POINTS_TO_JUDGE:, 0]

    @property
    def tau(self) -> float:
        """Kendall's τ, which is 1 if it ranks the latest points as f does."""
        fitted, true = (np.sign(each[:, None] - each) for each in (self._fitted, self._true))
        return float((fitted * true).sum()) / (len(true) * (len(true) - 1))

    @property
    def is_exact(self) -> bool:
        misfit, scatter = abs(self._fitted - self._true), abs(self._true - np.median(self._true))
        is_tested = self._points_per_term >= _POINTS_PER_TERM_IF_EXACT
        return is_tested and misfit.sum() <= _EXACT * scatter.sum()

    def ranking(self, points: Array) -> list[int]:
        """Return the points' indices, the lowest prediction first."""
        return self._model.at_each(points)[:, 0].argsort().tolist()

    def minimiser(self) -> Array | None:
        """Return its minimiser or, if it has none, a point far downhill. A plane gives None."""
        if not self._model.hessians.any():
            return None
        curvatures, axes = np.linalg.eigh(self._model.hessians[0])
        if curvatures[0] <= 0:
            curvatures = np.maximum(curvatures, 1e-3 * abs(curvatures).max())
        return -axes @ (self._model.a[0] @ axes / curvatures)


class Cloud:
    """One run of lq-CMA-ES from a given point."""

    def __init__(self, work: Workspace, start: Array) -> None:
        n = work.box.dimension
        self._work = work
        self.cma = CMA(work.box.to_unit(start), _FIRST_SIGMA)
        self.is_smooth = False  # whether it has reached a part of the landscape that is quadratic
        self._seen: deque[tuple[Array, float]] = deque(
            maxlen=min(2 * coefficient_count(n) + 2, max(_MOST_POINTS, 3 * n))
        )
        self._minimiser: Array | None = None  # of the last surrogate
        self._best, self._generations_since_best = math.inf, 0

    @property
    def is_stuck(self) -> bool:
        patience = 10 + 2 * self._work.box.dimension
        return self.cma.size < _LEAST_SIZE or self._generations_since_best > patience

    @property
    def spread(self) -> float:
        """The range of its values over the last two generations' worth of evaluations."""
        latest = [value for _, value in self._seen][-2 * self.cma.popsize :]
        return max(latest) - min(latest) if latest else 0.0

    def step(self) -> list[tuple[Point, float]]:
        """Draw a generation, evaluate its most promising points, adapt, and return those points.

        Points are evaluated in growing batches until the surrogate ranks well enough to stand in
        for the rest.
        """
        cma, work, points = self.cma, self._work, self._draw()
        z, surrogate = cma.z_of(points), self._surrogate()
        known: dict[int, tuple[Point, float]] = {}
        while len(known) < cma.popsize and not (
            known and surrogate and surrogate.tau >= _LEAST_TAU
        ):
            ranking = surrogate.ranking(z) if surrogate else range(cma.popsize)
            batch = math.ceil(len(known) / 2) + (len(known) != 1) if surrogate else cma.popsize
            for at in reversed([at for at in ranking if at not in known][:batch]):
                known[at] = work.objective.evaluate("cloud", work.box.from_unit(points[at]))
                if math.isfinite(known[at][1]):
                    self._seen.append((points[at], known[at][1]))
            surrogate = self._surrogate()
        minimiser = surrogate.minimiser() if surrogate else None
        self._minimiser = None if minimiser is None else cma.x_of(minimiser)
        self.is_smooth = bool(surrogate and surrogate.is_exact)
        if surrogate and len(known) < cma.popsize:
            cma.update(points[surrogate.ranking(z)])
        else:
            cma.update(points[sorted(known, key=lambda at: known[at][1])])
        best = min(value for _, value in known.values())
        self._generations_since_best = 0 if best < self._best else self._generations_since_best + 1
        self._best = min(best, self._best)
        return list(known.values())

    def _draw(self) -> Array:
        """Draw a generation. Its first point goes towards the last surrogate's minimiser."""
        n = self._work.box.dimension
        z = self._work.starts.rng.standard_normal((self.cma.popsize, n))
        if self._minimiser is not None:
            # It goes no further than chance might take a point, or it would mislead the update.
            aim, reach = self.cma.z_of(self._minimiser), math.sqrt(n) + 2 * n / (n + 2)
            z[0] = aim * reach / max(reach, math.hypot(*aim))
        return np.clip(self.cma.x_of(z), 0, 1)

    def _surrogate(self) -> Surrogate | None:
        if len(self._seen) < self._work.box.dimension + 2:
            return None
        points, values = map(np.array, zip(*self._seen, strict=True))
        return Surrogate(self.cma.z_of(points), values)
