"""A landscape for a run whose function is not at hand, drawn only where the record bears it out.

A spline goes through some of the evaluations, and is tried on evaluations that it has not seen.
Errors are measured in *levels*: shares of the way from the lowest value to the highest, by rank,
which is how contours are spaced.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine.types import Array
from ..problems.problem import Problem
from .run import RunData

# Lengths are in windows.
_CELLS = 14  # across the window; each lends the spline one evaluation
_TRIAL_CELLS = 42  # and each of these lends one to try it on
_SURROUND = 0.4  # evaluations this far outside the window still count
_REACH = 0.15  # further than this from any evaluation, nothing is known
_NEAR = 0.5 / _CELLS  # being nearer than this to an evaluation earns no more trust
_FEWEST = 12  # evaluations; a spline through fewer cannot be tried
_TOLERANCE = 0.04  # levels: the largest expected error of a contour that is drawn
_SIGN_MARGIN = 3.0  # expected errors between g and 0, for its sign to be known
_SHARP_EDGE = 0.01  # levels: with less error than this, the line g = 0 is known too
_LEAST_SHARE = 0.12  # of the window; smaller scraps of ground pass the trials mostly by luck
_LARGEST = 1e150  # beyond it, a value counts as undefined


@dataclass(frozen=True, eq=False)
class Estimated(Problem):
    x: Array = field(kw_only=True)
    values: Array = field(kw_only=True)  # f and then each g, for each row of x

    def sample(self, points: Array) -> tuple[Array, Array]:
        """f is NaN wherever it, or whether the point is feasible, is not known."""
        estimates = np.full((self.values.shape[1], points.shape[1]), np.nan)
        shown = np.ptp(points, axis=1) > 0
        # Beyond two variables, the evaluations lie off any plane that could be drawn.
        if len(points) <= 2 and shown.any():
            origin, span = points[shown].min(axis=1), np.ptp(points[shown], axis=1)
            targets, known = (points[shown].T - origin) / span, (self.x[:, shown] - origin) / span
            near = (abs(known - 0.5) <= 0.5 + _SURROUND).all(axis=1)
            _fill(estimates, known[near], self.values[near], targets)
        return estimates[0], estimates[1:]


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
        grid_size=Problem.grid_size if len(run.bounds) <= 2 else 2,
        x=evaluations["x"],
        values=np.column_stack([evaluations["fun"], evaluations["constraints"]]),
    )


def _fill(estimates: Array, known: Array, values: Array, targets: Array) -> None:
    defined = (abs(values) < _LARGEST).all(axis=1)
    failures = known[~defined][_spread_out(known[~defined], _TRIAL_CELLS)]
    known, values = known[defined], values[defined]
    centres = _spread_out(known, _CELLS)
    if len(centres) < _FEWEST:
        return
    trials = np.setdiff1d(_spread_out(known, _TRIAL_CELLS), centres)
    used = np.concatenate([centres, trials])
    spline = _Spline(known[centres], known[trials], targets)
    (f, error, _), *constraints = (spline.through(column) for column in values[used].T)
    trusted = (error < _TOLERANCE) & (spline.gaps < _REACH)
    if len(failures):  # the edge of undefined ground may be anywhere between the two kinds
        trusted &= _distances(targets, failures).min(axis=1) > 2 * spline.gaps + _NEAR
    if constraints:
        g, error, from_zero = map(np.array, zip(*constraints, strict=True))
        sure = (from_zero > _SIGN_MARGIN * error) | (error < _SHARP_EDGE)
        trusted &= sure.all(axis=0) | (sure & (g > 0)).any(axis=0)
        estimates[1:] = g
    if trusted.mean() >= _LEAST_SHARE:
        estimates[0, trusted] = f[trusted]


def _spread_out(points: Array, cells: int) -> NDArray[Any]:
    """For each cell, the point nearest to its middle. The lowest would hide a rugged ground."""
    corners, offsets = np.divmod(points * cells, 1)
    order = np.argsort(abs(offsets - 0.5).sum(axis=1))
    names = corners[order] @ 1000.0 ** np.arange(points.shape[1])
    return order[np.unique(names, return_index=True)[1]]


def _distances(a: Array, b: Array) -> Array:
    return np.sqrt(np.maximum(np.vecdot(a, a)[:, None] - 2 * a @ b.T + np.vecdot(b, b), 0))


class _Spline:
    """A cubic radial spline through `centres`, with all that does not depend on their values."""

    def __init__(self, centres: Array, trials: Array, targets: Array) -> None:
        count = len(centres)
        among, to_trials, to_targets = (_distances(p, centres) for p in (centres, trials, targets))
        top = self._basis(centres, among)
        bottom = np.pad(top[:, count:].T, [(0, 0), (0, top.shape[1] - count)])
        system = np.vstack([top, bottom]) + 1e-9 * np.eye(top.shape[1])
        self._solver = np.linalg.inv(system)[:, :count]
        self._at_trials = self._basis(trials, to_trials)
        self._at_targets = self._basis(targets, to_targets)
        np.fill_diagonal(among, np.inf)
        self._neighbours = among.argsort(axis=1)[:, :3]
        self._trial_gaps = np.vstack([among, to_trials]).min(axis=1)
        self._trial_homes = np.concatenate([np.arange(count), to_trials.argmin(axis=1)])
        self._homes = to_targets.argmin(axis=1)
        self.gaps = to_targets.min(axis=1)
        closeness = 1 / (to_targets * to_targets + _NEAR**2)
        self._say = closeness * closeness  # of each centre, on the error at each target

    @staticmethod
    def _basis(points: Array, r: Array) -> Array:
        first, second = np.triu_indices(points.shape[1])
        squares = points[:, first] * points[:, second]
        return np.column_stack([r * r * r, np.ones(len(points)), points, squares])

    def through(self, values: Array) -> tuple[Array, Array, Array]:
        """At each target: the estimate and, in levels, its expected error and its distance from 0.

        `values` are those of the centres, and then those of the trials.
        """
        count = len(self._neighbours)
        own = values[:count]
        ladder = np.unique(own)

        def level(of: Array | float) -> Any:
            return np.interp(of, ladder, np.linspace(0, 1, len(ladder)))

        # asinh tames values that span decades; on a scale far above them it changes nothing.
        middle = np.median(own)
        scales = (np.median(abs(own - middle)) or 1.0, 1e3 * np.ptp(own) or 1.0)
        fits = []
        for scale in scales:
            tamed = np.arcsinh((own - middle) / scale)
            weights = self._solver @ tamed
            left_out = tamed - weights[:count] / self._solver.diagonal()  # Rippa's formula
            guesses = np.concatenate([left_out, self._at_trials @ weights])
            misses = abs(level(middle + scale * _untamed(guesses)) - level(values))
            fits.append((misses, scale, weights))
        misses, scale, weights = min(fits, key=lambda fit: fit[0].mean())

        estimates = middle + scale * _untamed(self._at_targets @ weights)
        # A spline ripples on level ground, and contours would show the ripples.
        is_level = (own[self._neighbours] == own[:, None]).all(axis=1)
        estimates = np.where(is_level[self._homes], own[self._homes], estimates)
        rates = np.zeros(count)  # of error, for each length away from an evaluation
        np.maximum.at(rates, self._trial_homes, misses / np.maximum(self._trial_gaps, _NEAR))
        rate = np.sqrt(self._say @ rates**2 / self._say.sum(axis=1))
        return estimates, rate * np.maximum(self.gaps, _NEAR), abs(level(estimates) - level(0.0))


def _untamed(values: Array) -> Array:
    return np.sinh(np.clip(values, -300, 300))
