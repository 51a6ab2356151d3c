"""A landscape for a run whose function is not at hand, interpolated from its evaluations."""

from dataclasses import dataclass, field

import numpy as np

from ..engine.types import Array
from ..problems.problem import Problem
from .run import RunData

_CELLS = 14  # across the window; each lends its lowest evaluation
_SURROUND = 0.4  # evaluations this far outside the window, in windows, still count
_REACH = 0.25  # further than this from any evaluation, the picture stays blank


@dataclass(frozen=True, eq=False)
class Estimated(Problem):
    x: Array = field(kw_only=True)
    values: Array = field(kw_only=True)  # f and then each g, for each row of x

    def sample(self, points: Array) -> tuple[Array, Array]:
        """Only the variables that differ among `points` count; the others are projected away."""
        shown = np.ptp(points, axis=1) > 0
        origin, span = points[shown].min(axis=1), np.ptp(points[shown], axis=1)
        targets, known = (points[shown].T - origin) / span, (self.x[:, shown] - origin) / span
        chosen = self._spread_out(known)
        estimates = np.full((len(targets), self.values.shape[1]), np.nan)
        if len(chosen):
            distances = _distances(targets, known[chosen])
            for column, values in enumerate(self.values[chosen].T):
                estimates[:, column] = _interpolate(known[chosen], values, targets, distances)
            estimates[distances.min(axis=1) > _REACH, 0] = np.nan
        return estimates[:, 0], estimates[:, 1:].T

    def _spread_out(self, known: Array) -> np.ndarray:
        near = np.flatnonzero((abs(known - 0.5) <= 0.5 + _SURROUND).all(axis=1))
        lowest_first = near[np.argsort(self.values[near, 0])]
        cells = np.floor(known[lowest_first] * _CELLS) @ 100.0 ** np.arange(known.shape[1])
        return lowest_first[np.unique(cells, return_index=True)[1]]


def estimated_problem(run: RunData) -> Problem:
    evaluations = run.tables["evaluations"]
    return Estimated(
        "recorded",
        f"A recorded run of {run.labels.title}",
        "",
        f"{run.result.nfev:,} evaluations.",
        tuple(map(tuple, run.bounds.tolist())),
        lambda x: np.nan,
        all_minima_known=False,
        maximise=run.labels.maximise,
        variables=run.labels.variables,
        x=evaluations["x"],
        values=np.column_stack([evaluations["fun"], evaluations["constraints"]]),
    )


def _distances(a: Array, b: Array) -> Array:
    return np.sqrt(np.maximum(np.vecdot(a, a)[:, None] - 2 * a @ b.T + np.vecdot(b, b), 0))


def _interpolate(known: Array, values: Array, targets: Array, distances: Array) -> Array:
    """A thin-plate spline. It is undefined wherever the nearest evaluation was."""
    usable = abs(values) < 1e150
    if not usable.any():
        return np.full(len(targets), np.nan)

    def basis(points: Array, r: Array) -> Array:
        return np.column_stack([r**2 * np.log(r + 1e-300), np.ones(len(points)), points])

    centres, count = known[usable], usable.sum()
    top = basis(centres, _distances(centres, centres))
    bottom = np.pad(top[:, count:].T, [(0, 0), (0, top.shape[1] - count)])
    system = np.vstack([top, bottom]) + 1e-6 * np.eye(top.shape[1])
    # asinh tames values that span decades, so that a spike does not ring across the picture.
    middle = np.median(values[usable])
    scale = np.median(abs(values[usable] - middle)) or 1.0
    tamed = np.arcsinh((values[usable] - middle) / scale)
    weights = np.linalg.lstsq(system, np.pad(tamed, (0, len(system) - count)))[0]
    spline = basis(targets, distances[:, usable]) @ weights
    estimates = middle + scale * np.sinh(np.clip(spline, tamed.min() - 1, tamed.max() + 1))
    return np.where(usable[distances.argmin(axis=1)], estimates, np.nan)
