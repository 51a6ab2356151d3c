"""Estimating the landscape of a recorded run, whose function cannot be called.

f and each g are fitted with a cubic radial basis function (RBF) interpolant through some of the
evaluations, its centres. The error is measured by leave-one-out cross-validation at the centres,
and at further evaluations that are held out. The landscape is drawn only where the expected error
is small.

Lengths are shares of the window, which is the part of the box being drawn. Errors are in *levels*:
the lowest value has level 0, the highest has level 1, and the others are spaced evenly by rank, as
contours are.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine.types import Array
from ..formatting import plural
from ..problems.problem import Problem
from .run import RunData

# Which evaluations are used. The window is divided into cells, and each cell gives at most one.
_CENTRE_CELLS = 14  # cells across the window, for the centres of the interpolant
_VALIDATION_CELLS = 42  # cells across the window, for the held-out validation points
_WINDOW_MARGIN = 0.4  # evaluations this far outside the window are still used
_MIN_CENTRES = 12  # an interpolant through fewer cannot be validated
_MAX_VALUE = 1e150  # a larger value counts as undefined, since its square could overflow

# Where the estimate is drawn.
_MAX_DISTANCE = 0.15  # nothing is drawn further than this from a centre
_MIN_DISTANCE = 0.5 / _CENTRE_CELLS  # being nearer to a centre does not lower the expected error
_MAX_ERROR = 0.04  # the largest expected error, in levels, at which f is drawn
_SIGN_MARGIN = 3.0  # the sign of g is known where g is this many expected errors away from 0
_EXACT_ERROR = 0.01  # with a smaller expected error, in levels, g is trusted right up to g = 0
_MIN_DRAWN_SHARE = 0.12  # of the window; a smaller area passes validation mostly by chance

# The interpolant.
_RIDGE = 1e-9  # added to the diagonal, so that centres on one line leave the system solvable
_PLATEAU_NEIGHBOURS = 3  # a centre is on a plateau if this many nearest ones have the same value
_LINEAR_SCALE = 1e3  # at this multiple of the values' range, asinh is as good as linear
_MAX_SINH_ARGUMENT = 300  # keeps sinh from overflowing

_CELL_ID_BASE = 1000.0  # more than the cells in any row, so that each cell gets its own number


@dataclass(frozen=True, eq=False)
class EstimatedProblem(Problem):
    """A problem whose pictures are interpolated from a run's evaluations and earlier points."""

    x: Array = field(kw_only=True)
    values: Array = field(kw_only=True)  # f and then each g, for each row of x

    def sample(self, points: Array) -> tuple[Array, Array]:
        """Estimates of f and every g at points of shape (n, count).

        f is NaN wherever its value, or whether the point is feasible, is not known well enough.
        """
        estimates = np.full((self.values.shape[1], points.shape[1]), np.nan)
        shown = np.ptp(points, axis=1) > 0
        # Beyond two variables, the evaluations lie off any plane that could be drawn.
        if len(points) <= 2 and shown.any():
            origin, span = points[shown].min(axis=1), np.ptp(points[shown], axis=1)
            targets, known = (points[shown].T - origin) / span, (self.x[:, shown] - origin) / span
            near = (abs(known - 0.5) <= 0.5 + _WINDOW_MARGIN).all(axis=1)
            _fill_trusted(estimates, known[near], self.values[near], targets)
        return estimates[0], estimates[1:]


def estimated_problem(run: RunData) -> Problem:
    """A stand-in for the run's problem, which can be drawn but not evaluated."""
    evaluations, description = run.tables["evaluations"], f"{run.result.nfev:,} evaluations"
    x = evaluations["x"]
    values = np.column_stack([evaluations["fun"], evaluations["constraints"]])
    if earlier := run.earlier:
        x = np.vstack([earlier.x, x])
        values = np.vstack([np.column_stack([earlier.fun, earlier.constraints]), values])
        description += f", after {plural(len(earlier.x), 'earlier point')}"
    return EstimatedProblem(
        "recorded",
        f"A recorded run of {run.labels.title}",
        "",
        f"{description}.",
        tuple(map(tuple, run.bounds.tolist())),
        _unknown,
        all_minima_known=False,
        maximise=run.labels.maximise,
        variables=run.labels.variables,
        grid_size=Problem.grid_size if len(run.bounds) <= 2 else 2,
        x=x,
        values=values,
    )


def _unknown(x: Array) -> float:
    """Stand in for a recorded run's function. Unlike a lambda, this can be sent to a worker."""
    return np.nan


def _fill_trusted(estimates: Array, known: Array, values: Array, targets: Array) -> None:
    """Write the estimates at `targets` into `estimates`, leaving f as NaN where it is not trusted.

    `known` has a row for each evaluated point, and `values` has f and each g there. `estimates` has
    a row for f and for each g, and a column for each target.
    """
    defined = (abs(values) < _MAX_VALUE).all(axis=1)
    failures = known[~defined][_one_per_cell(known[~defined], _VALIDATION_CELLS)]
    known, values = known[defined], values[defined]
    centres = _one_per_cell(known, _CENTRE_CELLS)
    if len(centres) < _MIN_CENTRES:
        return
    held_out = np.setdiff1d(_one_per_cell(known, _VALIDATION_CELLS), centres)
    used = np.concatenate([centres, held_out])
    interpolant = _CubicRBF(known[centres], known[held_out], targets)
    (f, error, _), *constraints = (interpolant.predict(column) for column in values[used].T)
    trusted = (error < _MAX_ERROR) & (interpolant.distances < _MAX_DISTANCE)
    if len(failures):  # f may become undefined anywhere between a centre and a failure
        trusted &= (
            _distances(targets, failures).min(axis=1) > 2 * interpolant.distances + _MIN_DISTANCE
        )
    if constraints:
        g, error, from_zero = map(np.array, zip(*constraints, strict=True))
        sure = (from_zero > _SIGN_MARGIN * error) | (error < _EXACT_ERROR)
        # Feasibility is known if every sign is, or if one constraint is surely violated.
        trusted &= sure.all(axis=0) | (sure & (g > 0)).any(axis=0)
        estimates[1:] = g
    if trusted.mean() >= _MIN_DRAWN_SHARE:
        estimates[0, trusted] = f[trusted]


def _one_per_cell(points: Array, cells: int) -> NDArray[Any]:
    """The index of the point nearest to the middle of each occupied cell, with `cells` a side.

    Choosing each cell's lowest point instead would make a rugged landscape look smooth.
    """
    corners, offsets = np.divmod(points * cells, 1)
    order = np.argsort(abs(offsets - 0.5).sum(axis=1))
    cell_ids = corners[order] @ _CELL_ID_BASE ** np.arange(points.shape[1])
    return order[np.unique(cell_ids, return_index=True)[1]]


def _distances(a: Array, b: Array) -> Array:
    """The Euclidean distance from each row of `a` to each row of `b`."""
    return np.sqrt(np.maximum(np.vecdot(a, a)[:, None] - 2 * a @ b.T + np.vecdot(b, b), 0))


class _CubicRBF:
    """A cubic RBF interpolant with a quadratic polynomial tail, and an estimate of its error.

    The constructor does the work that depends only on the points, so that f and every g share it.
    `distances` has the distance from each target to its nearest centre.
    """

    def __init__(self, centres: Array, held_out: Array, targets: Array) -> None:
        count = len(centres)
        among, to_held_out, to_targets = (
            _distances(p, centres) for p in (centres, held_out, targets)
        )
        top = self._basis(centres, among)
        bottom = np.pad(top[:, count:].T, [(0, 0), (0, top.shape[1] - count)])
        system = np.vstack([top, bottom]) + _RIDGE * np.eye(top.shape[1])
        self._inverse = np.linalg.inv(system)[:, :count]
        self._at_held_out = self._basis(held_out, to_held_out)
        self._at_targets = self._basis(targets, to_targets)
        np.fill_diagonal(among, np.inf)
        self._neighbours = among.argsort(axis=1)[:, :_PLATEAU_NEIGHBOURS]
        # Every centre (when left out) and every validation point measures one error. These are its
        # distance from the nearest other centre, and the centre to which that error is assigned.
        self._error_distances = np.vstack([among, to_held_out]).min(axis=1)
        self._error_centres = np.concatenate([np.arange(count), to_held_out.argmin(axis=1)])
        self._nearest_centres = to_targets.argmin(axis=1)
        self.distances = to_targets.min(axis=1)
        # Inverse-distance weights: how much each centre's error counts at each target.
        closeness = 1 / (to_targets * to_targets + _MIN_DISTANCE**2)
        self._error_weights = closeness * closeness

    @staticmethod
    def _basis(points: Array, r: Array) -> Array:
        """A row for each point: r³ for each centre, then the monomials up to degree two."""
        first, second = np.triu_indices(points.shape[1])
        squares = points[:, first] * points[:, second]
        return np.column_stack([r * r * r, np.ones(len(points)), points, squares])

    def predict(self, values: Array) -> tuple[Array, Array, Array]:
        """At each target: the estimate, its expected error and its distance from 0.

        The last two are in levels. `values` are those at the centres, followed by those at the
        held-out points.
        """
        count = len(self._neighbours)
        centre_values = values[:count]
        sorted_values = np.unique(centre_values)

        def level(value: Array | float) -> Any:
            return np.interp(value, sorted_values, np.linspace(0, 1, len(sorted_values)))

        # Two fits are made, and the one with the smaller validation error is kept. In the first,
        # asinh compresses values that span decades. In the second it is practically linear.
        median = np.median(centre_values)
        scales = (
            np.median(abs(centre_values - median)) or 1.0,
            _LINEAR_SCALE * np.ptp(centre_values) or 1.0,
        )
        fits = []
        for scale in scales:
            compressed = np.arcsinh((centre_values - median) / scale)
            weights = self._inverse @ compressed
            # Rippa's formula gives every leave-one-out prediction without fitting again.
            left_out = compressed - weights[:count] / self._inverse.diagonal()
            predictions = np.concatenate([left_out, self._at_held_out @ weights])
            errors = abs(level(median + scale * _safe_sinh(predictions)) - level(values))
            fits.append((errors, scale, weights))
        errors, scale, weights = min(fits, key=lambda fit: fit[0].mean())

        estimates = median + scale * _safe_sinh(self._at_targets @ weights)
        # An interpolant oscillates on a plateau, and contours would show that, so flatten it.
        on_plateau = (centre_values[self._neighbours] == centre_values[:, None]).all(axis=1)
        estimates = np.where(
            on_plateau[self._nearest_centres], centre_values[self._nearest_centres], estimates
        )
        # The error is taken to grow in proportion to the distance from a centre. Each centre gets
        # the worst rate measured near it, and each target a weighted root mean square of those.
        rates = np.zeros(count)
        np.maximum.at(
            rates, self._error_centres, errors / np.maximum(self._error_distances, _MIN_DISTANCE)
        )
        rate = np.sqrt(self._error_weights @ rates**2 / self._error_weights.sum(axis=1))
        return (
            estimates,
            rate * np.maximum(self.distances, _MIN_DISTANCE),
            abs(level(estimates) - level(0.0)),
        )


def _safe_sinh(values: Array) -> Array:
    return np.sinh(np.clip(values, -_MAX_SINH_ARGUMENT, _MAX_SINH_ARGUMENT))
