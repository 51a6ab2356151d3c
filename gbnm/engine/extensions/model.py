"""A quadratic fitted to points already paid for, and its minimum."""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..box import Box
from ..point import Point
from ..simplex import Simplex
from ..types import Array
from .charts import Chart
from .trust_region import Quadratics, Walls, constrained_step

MANY_VARIABLES = 7
_POINTS_PER_COEFFICIENT = 1.5
_IN_MANY_VARIABLES = 1.15  # there, older points come from another part of a valley
_MOST_POINTS = 160  # the fit's cost is cubic in this
_DOUBT = 1e-3  # a point's error variance, per sixth power of its distance: a cubic remainder
_STRETCH = 0.4  # lengths scale as curvature to this power; 0.5 would make the model round
_STRETCH_RATE = 0.1
_RADII = (0.3, 4.0)  # the least and greatest trust radius, in spreads of the fitted points
_NARROW = 100  # the greatest curvature over the least
_LEAST_SINGULAR = 1e-3
_EXACT, _CLEARLY_BETTER = 1e-6, 0.4  # misfits
_MEMORY_OF_SUCCESS = 20  # steps


class Proposal(NamedTuple):
    x: Array
    gain: float  # the fall in L that the model predicts
    length: float
    is_minimum: bool  # the model's own, and not merely as far as it is trusted
    is_worth_trying: bool


class Bowl(NamedTuple):
    """A fit, kept to foretell f elsewhere."""

    chart: Chart
    origin: Array
    from_box: Array
    models: Quadratics

    def values(self, points: Array) -> Array:
        z = self.chart.offsets(points, self.origin) @ self.from_box.T
        c, a, hessian = (part[0] for part in self.models)
        return c + np.vecdot(a + z @ hessian / 2, z)


class LocalModel:
    """Quadratics of f and of each g, through one search's latest points."""

    def __init__(self, box: Box, sizes: Array | None, chart: Chart | None = None) -> None:
        n = box.dimension
        coefficients = (n + 1) * (n + 2) // 2
        plenty = _POINTS_PER_COEFFICIENT if n < MANY_VARIABLES else _IN_MANY_VARIABLES
        self._box, self.chart = box, chart or Chart(box)
        self._points: deque[Point] = deque(maxlen=min(int(plenty * coefficients) + n, _MOST_POINTS))
        self._hessians = np.zeros((1, n, n))  # in the chart
        self._multipliers = np.zeros(0)
        self._log_metric = np.zeros((n, n))
        self._radius = math.inf
        shares = np.ones(n) if sizes is None else np.minimum(box.scale(sizes), 1)
        self._shares = shares / shares.max(initial=1e-300)  # each axis's own scale
        self.bowl: Bowl | None = None
        self.is_trusted = False
        self.success_rate = 0.2
        self._last_gain = 0.0

    def remember(self, point: Point) -> None:
        if math.isfinite(point.f + sum(point.g)):
            self._points.append(point)

    def propose(self, simplex: Simplex, penalties: Sequence[float]) -> Proposal | None:
        if not math.isfinite(simplex.values[0] + sum(simplex.points[0].g)):
            return None
        try:
            with np.errstate(all="ignore"):
                return self._propose(simplex, np.array(penalties))
        except np.linalg.LinAlgError:
            return None

    def judge(self, proposal: Proposal, gain: float) -> None:
        """Trust the model further if it was right."""
        if gain > 0.7 * proposal.gain:
            self._radius = max(self._radius, 2 * proposal.length)
        elif not gain > 0.1 * proposal.gain:
            self._radius = min(self._radius, proposal.length) / 2
        self.success_rate += ((gain > 0.1 * proposal.gain) - self.success_rate) / _MEMORY_OF_SUCCESS
        # At the very end the gains are so small that missing them is no fault.
        error = abs(gain - proposal.gain)
        is_trifling = self.is_trusted and error < 0.01 * self._last_gain
        self.is_trusted = error < 0.3 * proposal.gain or is_trifling
        if gain > 0.5 * proposal.gain:
            self._last_gain = gain

    @property
    def highest_value(self) -> float:
        return max((point.f for point in self._points), default=math.inf)

    def is_in_a_valley(self, best: Point) -> bool:
        """Across a narrow valley the model is sure, and along it wrong: it sees minima on a slope.

        Its curvature is partly inherited, so a plain regression on the points has a say too.
        """
        box, n = self._box, self._box.dimension
        is_free = box.inwards(best.x)[box.free] == 0
        if self._multipliers.any() or not is_free.any():
            return False
        hessians = [self._hessians[0] * np.outer(self._shares, self._shares)]
        if is_free.all():
            if len(self._points) < (n + 1) * (n + 2) // 2 + 2:
                return True
            offsets = self._offsets(self._points, best.x)
            rises = np.array([point.f for point in self._points]) - best.f
            hessians.append(_regressed_hessian(offsets / self._shares, rises))
        curvatures = np.linalg.eigvalsh(np.array(hessians)[:, is_free][:, :, is_free])
        return not (curvatures[:, 0] > curvatures[:, -1] / _NARROW).all()

    def recharted(self, chart: Chart) -> "LocalModel":
        """A fresh model of the same points if a quadratic fits them clearly better there."""
        if len(self._points) < (self._points.maxlen or 0):
            return self
        points = np.array([point.x for point in self._points])
        values = np.array([point.f for point in self._points])
        misfit = self.chart.misfit(points, values)
        if not (misfit > _EXACT and chart.misfit(points, values) < _CLEARLY_BETTER * misfit):
            return self
        model = LocalModel(self._box, None, chart)
        model._points = self._points
        return model

    def least_known(self, best: Array) -> Array:
        """Half a trust radius along the direction that the near points cover least, downhill."""
        assert self.bowl
        radius, (to_box, from_box) = self._radius / 2, self._metric()
        z = self._offsets(self._points, best) @ from_box.T
        near = z / (1 + np.vecdot(z, z) / radius**2)[:, None]
        shift = to_box @ np.linalg.eigh(near.T @ near)[1][:, 0] * radius
        is_uphill = self.bowl.models.a[0] @ self.bowl.from_box @ shift > 0
        return self.chart.moved(best, -shift if is_uphill else shift)

    def _propose(self, simplex: Simplex, penalties: Array) -> Proposal | None:
        best, box = simplex.points[0], self._box
        finite = (each for each in simplex.points if math.isfinite(each.f + sum(each.g)))
        points = list(dict.fromkeys([*finite, *self._points]))
        if len(points) < box.dimension + 2:
            return None
        if len(self._multipliers) != len(penalties):
            self._multipliers = np.zeros(len(penalties))
            self._hessians = np.zeros((1 + len(penalties), box.dimension, box.dimension))

        # Work in coordinates where the ground is nearly round and the points have unit spread.
        offsets = self._offsets(points, best.x)
        to_box, from_box = self._metric()
        z = offsets @ from_box.T
        spread = math.sqrt(np.vecdot(z, z).mean())
        if not spread > 0:
            return None
        z, to_box, from_box = z / spread, to_box * spread, from_box / spread
        values = np.array([(point.f, *point.g) for point in points])
        models = _fit(z, values, to_box.T @ self._hessians @ to_box)
        if not np.isfinite(models.hessians).all():
            self._hessians[:] = 0
            return None
        self._hessians = from_box.T @ models.hessians @ from_box

        self.bowl = Bowl(self.chart, best.x, from_box, models)
        radius = (
            min(max(self._radius / spread, _RADII[0]), _RADII[1])
            if self._radius < math.inf
            else 1.0
        )
        self._radius = radius * spread
        above, below = abs(self.chart.offsets(np.array([box.high, box.low]), best.x))
        walls = Walls(np.vstack([to_box, -to_box]), np.concatenate([above, below]))
        step, multipliers = constrained_step(
            models, self._lagrangian(models.hessians), penalties, walls, radius
        )
        now, then = models.c, models.at(step)
        gain = now[0] - then[0] + penalties @ (np.maximum(now[1:], 0) - np.maximum(then[1:], 0))
        length = math.sqrt(step @ step)
        if not math.isfinite(gain + length):
            return None
        is_worth_trying = length > 1e-7 and (gain > 0 or (now[1:] > 0).any())
        if length > 1e-7:
            self._multipliers = multipliers
        # A step that stops at a wall should land on it, not a rounding error short of it.
        shift = to_box @ step
        reached = np.sign(shift) * (np.where(shift > 0, above, below) < (1 + 1e-9) * abs(shift))
        x = box.project(self.chart.moved(best.x, shift + reached))
        return Proposal(
            x, float(gain), length * spread, length < 0.5 * radius, bool(is_worth_trying)
        )

    def _offsets(self, points: Iterable[Point], origin: Array) -> Array:
        return self.chart.offsets(np.array([point.x for point in points]), origin)

    def _lagrangian(self, hessians: Array) -> Array:
        return hessians[0] + (hessians[1:].T @ self._multipliers)

    def _metric(self) -> tuple[Array, Array]:
        """A map of volume 1 that stretches along gentle curvature, and its inverse."""
        curvatures, axes = np.linalg.eigh(
            self._lagrangian(self._hessians) * np.outer(self._shares, self._shares)
        )
        if largest := abs(curvatures).max():
            logs = np.log(np.maximum(abs(curvatures) / largest, 1e-8))
            wanted = axes * (-_STRETCH * (logs - logs.mean())) @ axes.T
            self._log_metric += _STRETCH_RATE * (wanted - self._log_metric)
        logs, axes = np.linalg.eigh(self._log_metric)
        return self._shares[:, None] * axes * np.exp(logs), (axes * np.exp(-logs)).T / self._shares


def _fit(z: Array, values: Array, previous: Array) -> Quadratics:
    """The quadratics whose Hessians change least, as in Powell's NEWUOA; z[0] is the origin.

    It works with fewer points than coefficients, and with more, trusting the near ones most.
    """
    count, n = z.shape
    products = z @ z.T
    system = np.zeros((count + n + 1, count + n + 1))
    system[:count, :count] = products**2 / 2
    system[:count, count] = system[count, :count] = 1
    system[:count, count + 1 :], system[count + 1 :, :count] = z, z.T
    ridge = np.concatenate([_DOUBT * products.diagonal() ** 3 + 1e-12, np.full(n + 1, -1e-12)])
    system.flat[:: len(system) + 1] += ridge
    unexplained = np.zeros((len(system), values.shape[1]))
    unexplained[:count] = values - values[0] - np.vecdot(z @ previous, z).T / 2
    solution: Any = np.linalg.solve(system, unexplained)
    hessians = previous + (solution[:count].T[:, None, :] * z.T) @ z
    return Quadratics(values[0], solution[count + 1 :].T, hessians)


def _regressed_hessian(offsets: Array, rises: Array) -> Array:
    """Up to a positive factor, or zero if the points do not determine it."""
    n, distances = offsets.shape[1], np.linalg.norm(offsets, axis=1)
    z = offsets / (distances.max() or 1.0)
    rows, columns = np.triu_indices(n)
    weights = 1 / (np.linalg.norm(z, axis=1) + 1e-3)
    terms = np.column_stack([z, z[:, rows] * z[:, columns]]) * weights[:, None]
    upper = np.zeros((n, n))
    fit, _, _, singular = np.linalg.lstsq(terms, rises / (abs(rises).max() or 1.0) * weights)
    if singular[-1] > _LEAST_SINGULAR * singular[0]:
        upper[rows, columns] = fit[n:]
    return upper + upper.T
