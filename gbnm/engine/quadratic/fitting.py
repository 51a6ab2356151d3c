"""The one type of quadratic model, and the two ways to fit one to evaluations."""

from typing import Any, NamedTuple

import numpy as np

from ..types import Array

# In a least-change fit, the variance of a point's error is this times the sixth power of its
# distance, as it is when the error is the cubic term that a quadratic leaves out.
_CUBIC_VARIANCE = 1e-3
_RIDGE = 1e-12  # keeps a linear system solvable when the points do not determine the model


class Quadratic(NamedTuple):
    """Models c + a·s + s·Hs/2 of one or more functions, around s = 0.

    Each array has a row for each function. By convention f comes first, and then the constraints.
    """

    c: Array
    a: Array
    hessians: Array

    def at(self, s: Array) -> Array:
        """Return every function's value at one point."""
        return self.c + (self.a + self.hessians @ s / 2) @ s

    def at_each(self, points: Array) -> Array:
        """Return the values at several points, with a row for each point."""
        return self.c + points @ self.a.T + np.vecdot(points @ self.hessians, points).T / 2

    def lagrangian_hessian(self, multipliers: Array) -> Array:
        """Return the Hessian of f + Σ μ g."""
        return self.hessians[0] + self.hessians[1:].T @ multipliers


def coefficient_count(n: int) -> int:
    """Return how many coefficients a quadratic in n variables has."""
    return (n + 1) * (n + 2) // 2


class LeastSquares:
    """The weighted least-squares fit of a quadratic to `values`, which has a column a function.

    `pairs` lists the second-order terms by the indices of their two variables. By default the model
    has all of them.
    """

    def __init__(
        self,
        points: Array,
        values: Array,
        weights: Array | None = None,
        pairs: tuple[Any, Any] | None = None,
    ) -> None:
        count, n = points.shape
        self._pairs = rows, columns = pairs or np.triu_indices(n)
        terms = np.column_stack([np.ones(count), points, points[:, rows] * points[:, columns]])
        weighted = terms if weights is None else terms * (weights * weights)[:, None]
        self._normal = weighted.T @ terms
        self._normal.flat[:: len(self._normal) + 1] *= 1 + _RIDGE
        self._normal.flat[:: len(self._normal) + 1] += 1e-300
        coefficients = np.linalg.solve(self._normal, weighted.T @ values)
        upper = np.zeros((values.shape[1], n, n))
        upper[:, rows, columns] = coefficients[n + 1 :].T
        self.model = Quadratic(coefficients[0], coefficients[1 : n + 1].T, upper + upper.mT)
        self.residuals = values - terms @ coefficients
        self.spare_points = count - len(self._normal)

    def errors(self, directions: Array) -> tuple[Array, Array]:
        """Return the standard errors of the slope and of the curvature along each row.

        They are those for values whose own errors have a standard deviation of 1.
        """
        count, n = directions.shape
        rows, columns = self._pairs
        contrasts = np.zeros((2 * count, len(self._normal)))
        contrasts[:count, 1 : n + 1] = directions
        contrasts[count:, n + 1 :] = 2 * directions[:, rows] * directions[:, columns]
        variances = np.vecdot(contrasts, np.linalg.solve(self._normal, contrasts.T).T)
        errors = np.sqrt(abs(variances))
        return errors[:count], errors[count:]


def least_change(points: Array, values: Array, previous: Array) -> Quadratic:
    """Return the quadratic that fits `values` with the least change to the `previous` Hessians.

    This is the update of Powell's NEWUOA, which needs only n + 2 points. He interpolates. Here a
    point's error may grow with its distance from the first point, the origin, so any number of
    points can be given.
    """
    count, n = points.shape
    products = points @ points.T
    system = np.zeros((count + n + 1, count + n + 1))
    system[:count, :count] = products**2 / 2
    system[:count, count] = system[count, :count] = 1
    system[:count, count + 1 :], system[count + 1 :, :count] = points, points.T
    variances = _CUBIC_VARIANCE * products.diagonal() ** 3 + _RIDGE
    system.flat[:: len(system) + 1] += np.concatenate([variances, np.full(n + 1, -_RIDGE)])
    unexplained = np.zeros((len(system), values.shape[1]))
    unexplained[:count] = values - values[0] - np.vecdot(points @ previous, points).T / 2
    solution: Any = np.linalg.solve(system, unexplained)
    hessians = previous + (solution[:count].T[:, None, :] * points.T) @ points
    return Quadratic(values[0], solution[count + 1 :].T, hessians)
