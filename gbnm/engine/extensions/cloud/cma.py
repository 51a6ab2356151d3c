"""The covariance matrix adaptation evolution strategy, in the unit box.

The symbols and the equation numbers are those of N. Hansen, *The CMA Evolution Strategy: A
Tutorial* (arXiv:1604.00772), with his λ written `popsize`.
"""

import math

import numpy as np

from ...types import Array


class CMA:
    """A normal distribution N(m, σ² C) that moves and narrows towards low values.

    Three constants are simpler than the tutorial's: c_c is 4 / (n + 4), d_σ is 1 + c_σ, and the
    stall indicator h_σ is left out. They differ little at these small populations.
    """

    def __init__(self, m: Array, sigma: float) -> None:
        n = len(m)
        self.m, self.sigma = m, sigma
        self.popsize = 4 + int(3 * math.log(n))  # (48)
        self.mu = self.popsize // 2
        w = math.log((self.popsize + 1) / 2) - np.log(np.arange(1, self.popsize + 1))  # (49)
        positive, negative = w[: self.mu] / w[: self.mu].sum(), w[self.mu :] / -w[self.mu :].sum()
        self.mu_eff = mu_eff = 1 / (positive @ positive)  # (8)
        self.c_sigma = (mu_eff + 2) / (n + mu_eff + 3)  # (55)
        self.c_c = 4 / (n + 4)  # (56)
        self.c_1 = c_1 = 2 / ((n + 1.3) ** 2 + mu_eff)  # (57)
        self.c_mu = c_mu = min(1 - c_1, 2 * (mu_eff - 1.75 + 1 / mu_eff) / ((n + 2) ** 2 + mu_eff))
        alpha_minus = min(1 + c_1 / c_mu, (1 - c_1 - c_mu) / (n * c_mu))  # (50), (52)
        self.w = np.concatenate([positive, alpha_minus * negative])  # (53)
        self.p_sigma, self.p_c = np.zeros(n), np.zeros(n)
        self._set_covariance(np.eye(n))

    @property
    def size(self) -> float:
        """The standard deviation along the distribution's longest axis."""
        return self.sigma * self.D[-1]

    def x_of(self, z: Array) -> Array:
        """Return the points that the standard normal vectors `z` stand for, (39) and (40)."""
        return self.m + self.sigma * (z * self.D) @ self.B.T

    def z_of(self, x: Array) -> Array:
        """Return the inverse of `x_of`."""
        return (x - self.m) @ self.B / self.D / self.sigma

    def update(self, x: Array) -> None:
        """Adapt the distribution to one generation of points, sorted best first."""
        n, mu, w = len(self.m), self.mu, self.w
        z, y = self.z_of(x), (x - self.m) / self.sigma
        y_w = w[:mu] @ y[:mu]  # (41)
        self.m = self.m + self.sigma * y_w  # (42)
        self.p_sigma = self._cumulate(
            self.p_sigma, self.B @ (w[:mu] @ z[:mu]), self.c_sigma
        )  # (43)
        self.p_c = self._cumulate(self.p_c, y_w, self.c_c)  # (45)
        w_circle = np.where(w >= 0, w, w * n / (np.vecdot(z, z) + 1e-30))  # (46)
        self._set_covariance(  # (47)
            (1 - self.c_1 - self.c_mu * w.sum()) * self.C
            + self.c_1 * np.outer(self.p_c, self.p_c)
            + self.c_mu * (y.T * w_circle) @ y
        )
        expected_length = math.sqrt(n) * (1 - 1 / (4 * n))  # E‖N(0, I)‖
        excess = float(np.linalg.norm(self.p_sigma)) / expected_length - 1
        self.sigma *= math.exp(min(1, excess * self.c_sigma / (1 + self.c_sigma)))  # (44)

    def _cumulate(self, path: Array, step: Array, c: float) -> Array:
        return (1 - c) * path + math.sqrt(c * (2 - c) * self.mu_eff) * step

    def _set_covariance(self, covariance: Array) -> None:
        self.C = covariance
        variances, self.B = np.linalg.eigh(covariance)
        self.D = np.sqrt(np.maximum(variances, 1e-14 * variances[-1]))
