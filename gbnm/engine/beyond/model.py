"""A step to the minimum of a quadratic fitted to points already paid for."""

import math
from collections import deque
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..additions import Additions
from ..box import Box
from ..events import Event, Opening
from ..point import Point
from ..simplex import Simplex
from ..types import Array
from ..workspace import Workspace
from .trust_region import Quadratics, Walls, constrained_step

_POINTS_PER_COEFFICIENT = 1.5
_MOST_POINTS = 160  # the fit's cost is cubic in this
_DOUBT = 1e-3  # a point's error variance, per sixth power of its distance: a cubic remainder
_STRETCH = 0.4  # lengths scale as curvature to this power; 0.5 would make the model round
_STRETCH_RATE = 0.1
_RADII = (0.3, 4.0)  # the least and greatest trust radius, in spreads of the fitted points


class Proposal(NamedTuple):
    x: Array
    gain: float  # the fall in L that the model predicts
    length: float


class ModelSteps(Additions):
    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        work.objective.listeners.append(lambda point: self._model.remember(point))

    def begin_search(self, opening: Opening) -> None:
        self._model = LocalModel(self.work.box)

    def propose(self, simplex: Simplex) -> Event | None:
        objective, best = self.work.objective, simplex.values[0]
        proposal = self._model.propose(simplex, objective.penalty.weights)
        if proposal is None:
            return None
        point, value = objective.evaluate("model", proposal.x)
        self._model.judge(proposal, best - value)
        if value < simplex.values[-1]:
            simplex = simplex.with_worst_replaced(point, value, None)
        return Event("model", simplex, predicted=best - proposal.gain)


class LocalModel:
    """Quadratics of f and of each g, through one search's latest points."""

    def __init__(self, box: Box) -> None:
        n = box.dimension
        coefficients = (n + 1) * (n + 2) // 2
        self._box = box
        self._points: deque[Point] = deque(
            maxlen=min(int(_POINTS_PER_COEFFICIENT * coefficients) + n, _MOST_POINTS)
        )
        self._hessians = np.zeros((1, n, n))  # in the unit box
        self._multipliers = np.zeros(0)
        self._log_metric = np.zeros((n, n))
        self._radius = math.inf
        self._is_due = False

    def remember(self, point: Point) -> None:
        if math.isfinite(point.f + sum(point.g)):
            self._points.append(point)

    def propose(self, simplex: Simplex, penalties: Sequence[float]) -> Proposal | None:
        """None when a Nelder-Mead move should come next. Those also keep the points spread out."""
        was_due, self._is_due = self._is_due, True
        if not was_due or not math.isfinite(simplex.values[0] + sum(simplex.points[0].g)):
            return None
        try:
            with np.errstate(all="ignore"):
                return self._propose(simplex, np.array(penalties))
        except np.linalg.LinAlgError:
            return None

    def judge(self, proposal: Proposal, gain: float) -> None:
        """Trust the model further if it was right. If it was wrong, a move comes next."""
        if gain > 0.7 * proposal.gain:
            self._radius = max(self._radius, 2 * proposal.length)
        elif not gain > 0.1 * proposal.gain:
            self._radius = min(self._radius, proposal.length) / 2
        self._is_due = gain > 0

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
        offsets = box.scale(np.array([point.x for point in points]) - best.x)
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

        radius = (
            min(max(self._radius / spread, _RADII[0]), _RADII[1])
            if self._radius < math.inf
            else 1.0
        )
        self._radius = radius * spread
        unit = box.to_unit(best.x)
        walls = Walls(np.vstack([to_box, -to_box]), np.concatenate([1 - unit, unit]))
        step, multipliers = constrained_step(
            models, self._lagrangian(models.hessians), penalties, walls, radius
        )
        now, then = models.c, models.at(step)
        gain = now[0] - then[0] + penalties @ (np.maximum(now[1:], 0) - np.maximum(then[1:], 0))
        length = math.sqrt(step @ step)
        if not (math.isfinite(gain) and length > 1e-7):
            return None
        self._multipliers = multipliers
        if not gain > 0 and (now[1:] <= 0).all():
            return None
        target = unit + to_box @ step
        # A step that stops at a wall should land on it, not a rounding error short of it.
        target = np.where(abs(target - 0.5) > 0.5 - 1e-9 * spread, target > 0.5, target)
        return Proposal(box.from_unit(target), float(gain), length * spread)

    def _lagrangian(self, hessians: Array) -> Array:
        return hessians[0] + (hessians[1:].T @ self._multipliers)

    def _metric(self) -> tuple[Array, Array]:
        """A map of volume 1 that stretches along gentle curvature, and its inverse."""
        curvatures, axes = np.linalg.eigh(self._lagrangian(self._hessians))
        if largest := abs(curvatures).max():
            logs = np.log(np.maximum(abs(curvatures) / largest, 1e-8))
            wanted = axes * (-_STRETCH * (logs - logs.mean())) @ axes.T
            self._log_metric += _STRETCH_RATE * (wanted - self._log_metric)
        logs, axes = np.linalg.eigh(self._log_metric)
        return axes * np.exp(logs), (axes * np.exp(-logs)).T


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
