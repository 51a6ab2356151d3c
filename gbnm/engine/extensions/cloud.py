"""A Gaussian cloud of points that drifts and narrows towards low values: Hansen's CMA-ES.

The constants are those of his tutorial (arXiv:1604.00772). Everything is in the unit box.
"""

import math

import numpy as np

from ..types import Array


class Cloud:
    def __init__(self, centre: Array, radius: float) -> None:
        n = len(centre)
        self.centre, self._radius = centre, radius
        self.count = 4 + int(3 * math.log(n))
        weights = math.log((self.count + 1) / 2) - np.log(np.arange(1, self.count + 1))
        good, bad = np.split(weights, [self.count // 2])
        self._good = good / good.sum()
        self._mass = mass = 1 / (self._good @ self._good)
        self._size_rate, self._path_rate = (mass + 2) / (n + mass + 3), 4 / (n + 4)
        self._rank_one = one = 2 / ((n + 1.3) ** 2 + mass)
        self._rank_many = many = min(1 - one, 2 * (mass - 1.75 + 1 / mass) / ((n + 2) ** 2 + mass))
        self._bad = bad / -bad.sum() * min(1 + one / many, (1 - one - many) / (n * many))
        self._size_path, self._shape_path = np.zeros(n), np.zeros(n)
        self._reshape(np.eye(n))

    @property
    def size(self) -> float:
        """The standard deviation along its longest axis."""
        return self._radius * self._lengths[-1]

    def place(self, z: Array) -> Array:
        """From coordinates in which the cloud is a standard normal one."""
        return self.centre + self._radius * (z * self._lengths) @ self._axes.T

    def standard(self, points: Array) -> Array:
        return (points - self.centre) @ self._axes / self._lengths / self._radius

    def follow(self, points: Array) -> None:
        """Learn from `count` points, best first."""
        n, good = len(self.centre), self._good
        z, y = self.standard(points), (points - self.centre) / self._radius
        shift, standard_shift = good @ y[: len(good)], self._axes @ (good @ z[: len(good)])
        self._size_path = self._extended(self._size_path, standard_shift, self._size_rate)
        self._shape_path = self._extended(self._shape_path, shift, self._path_rate)
        bad = self._bad * n / (np.vecdot(z, z)[len(good) :] + 1e-30)
        kept = 1 - self._rank_one - self._rank_many * (1 + self._bad.sum())
        self._reshape(
            kept * self._covariance
            + self._rank_one * np.outer(self._shape_path, self._shape_path)
            + self._rank_many * (y.T * np.concatenate([good, bad])) @ y
        )
        self.centre = self.centre + self._radius * shift
        # A path longer than a random walk's means that the steps could be longer.
        excess = float(np.linalg.norm(self._size_path)) / (math.sqrt(n) * (1 - 1 / (4 * n))) - 1
        self._radius *= math.exp(min(1, excess * self._size_rate / (1 + self._size_rate)))

    def _extended(self, path: Array, shift: Array, rate: float) -> Array:
        return (1 - rate) * path + math.sqrt(rate * (2 - rate) * self._mass) * shift

    def _reshape(self, covariance: Array) -> None:
        self._covariance = covariance
        variances, self._axes = np.linalg.eigh(covariance)
        self._lengths = np.sqrt(np.maximum(variances, 1e-14 * variances[-1]))
