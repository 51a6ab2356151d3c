"""A quadratic through many points by least squares, which looks past ripples and noise."""

import numpy as np

from ..types import Array

_POINTS_A_TERM = 1.1
_POINTS_A_TERM_TO_JUDGE = 1.4  # with fewer, any ground seems to fit
_LATEST = 15  # points on which the fit is judged
_EXACT = 1e-3  # of their scatter


def relative_heights(values: Array) -> Array:
    """From 0 to 1. They are halved first, since a failure value may be the largest float."""
    heights = values / 2 - values.min() / 2
    return heights / (heights.max() or 1)


class Trend:
    """With too few points it goes without cross terms, or is a plane."""

    def __init__(self, points: Array, values: Array) -> None:
        count, n = points.shape
        self._spare = count / ((n + 1) * (n + 2) / 2)
        squares = np.arange(n if count >= _POINTS_A_TERM * (2 * n + 1) else 0)
        self._pairs = np.triu_indices(n) if self._spare >= _POINTS_A_TERM else (squares, squares)
        heights = relative_heights(values)
        weights = np.empty(count)
        weights[values.argsort()] = np.linspace(20, 1, count)  # low points matter most
        terms = self._terms(points)
        weighted = terms * weights[:, None]
        normal = weighted.T @ weighted
        normal += np.diag(1e-12 * normal.diagonal() + 1e-300)
        self._factors = np.linalg.solve(normal, weighted.T @ (heights * weights))
        self._fitted, self._true = terms[-_LATEST:] @ self._factors, heights[-_LATEST:]
        self._dimension = n

    @property
    def agreement(self) -> float:
        """Kendall's τ: 1 if it ranks the latest points as f does."""
        fitted, true = (np.sign(each[:, None] - each) for each in (self._fitted, self._true))
        return float((fitted * true).sum()) / (len(true) * (len(true) - 1))

    @property
    def is_exact(self) -> bool:
        misfit, scatter = abs(self._fitted - self._true), abs(self._true - np.median(self._true))
        return self._spare >= _POINTS_A_TERM_TO_JUDGE and misfit.sum() <= _EXACT * scatter.sum()

    def ranking(self, points: Array) -> list[int]:
        return (self._terms(points) @ self._factors).argsort().tolist()

    def bottom(self) -> Array | None:
        """Where it has none, a point far downhill; for a plane, nothing."""
        n = self._dimension
        half = np.zeros((n, n))
        half[self._pairs] = self._factors[n + 1 :]
        if not half.any():
            return None
        curvatures, axes = np.linalg.eigh(half + half.T)
        if curvatures[0] <= 0:
            curvatures = np.maximum(curvatures, 1e-3 * abs(curvatures).max())
        return -axes @ (self._factors[1 : n + 1] @ axes / curvatures)

    def _terms(self, points: Array) -> Array:
        rows, columns = self._pairs
        return np.column_stack([np.ones(len(points)), points, points[:, rows] * points[:, columns]])
