"""Whether a model through the points around a vertex shows a way further down.

`offsets` lead from the vertex to those points, in the unit box. Where the model does not fit, or
the points do not determine it, the answer is no.
"""

import numpy as np

from ..types import Array

_GOOD_FIT = 0.015  # the misfit, as a share of the values' variation
_WORST_CONDITION = 1e3
_CLEAR_CURVATURE = 3  # times the misfit
_UNBALANCED = 0.05  # of f's gradient


def quadratic_falls_on(offsets: Array, rises: Array, reach: float) -> bool:
    """True on the floor of a valley too narrow to read, or if the minimum is out of reach."""
    count, n = offsets.shape
    z, lengths, axes = np.linalg.svd(offsets, full_matrices=False)  # z: the points, made round
    z, lengths = z * np.sqrt(count), lengths / np.sqrt(count)
    rows, columns = np.triu_indices(n)
    fit = _fit(np.column_stack([z, z[:, rows] * z[:, columns]]), rises)
    if fit is None:
        return False
    coefficients, misfit = fit
    upper = np.zeros((n, n))
    upper[rows, columns] = coefficients[n:]
    hessian = upper + upper.T
    if np.linalg.eigvalsh(hessian)[0] <= _CLEAR_CURVATURE * misfit:
        return True
    newton_step = np.linalg.solve(hessian, coefficients[:n]) * lengths @ axes
    return bool(abs(newton_step).max() > reach)


def slides_along(offsets: Array, changes: Array, g: Array, unit: Array, reach: float) -> bool:
    """True if the constraints and bounds within reach do not balance f's gradient (Kuhn-Tucker).

    `changes` has a column for f and one for each g. `g` and `unit` are the vertex's own.
    """
    z, lengths, axes = np.linalg.svd(offsets, full_matrices=False)
    fits = [_fit(z, column) for column in changes.T]
    gradients = [fit[0] / lengths @ axes for fit in fits if fit]
    if len(gradients) < len(fits) or not lengths[0] < 1e6 * lengths[-1]:
        return False
    slope, walls = gradients[0], np.eye(len(unit))
    normals = [*walls[unit > 1 - reach], *-walls[unit < reach]]
    for value, gradient in zip(g, gradients[1:], strict=True):
        if gradient.any() and value + reach * abs(gradient).sum() > 0:
            normals.append(gradient / np.linalg.norm(gradient))
    if not normals:
        return False
    held = np.array(normals).T
    unbalanced = slope - held @ np.linalg.lstsq(held, slope)[0]
    return bool(np.linalg.norm(unbalanced) > _UNBALANCED * np.linalg.norm(slope))


def _fit(terms: Array, values: Array) -> tuple[Array, float] | None:
    """The coefficients and the misfit, if they mean anything."""
    squares = terms.T @ terms
    least, greatest = np.linalg.eigvalsh(squares)[[0, -1]]
    if len(values) < 1.5 * len(squares) or not greatest < _WORST_CONDITION**2 * least:
        return None
    scale = abs(values).max() or 1.0
    coefficients = np.linalg.solve(squares, terms.T @ (values / scale))
    misfit = float(np.std(terms @ coefficients - values / scale))
    fits = misfit <= _GOOD_FIT * np.std(values / scale)
    return (coefficients * scale, misfit * scale) if fits else None
