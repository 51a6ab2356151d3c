"""The density of past searches, and the probabilistic restart's use of it."""

import numpy as np
import pytest

from gbnm.engine.restarts.density import densities, log_density


def midpoints(n, cells):
    axis = (np.arange(cells) + 0.5) / cells
    return np.stack(np.meshgrid(*[axis] * n), axis=-1).reshape(-1, n)


@pytest.mark.parametrize("alpha", [1e-3, 1e-2, 1])
@pytest.mark.parametrize("count", [0, 1, 12])
@pytest.mark.parametrize("n", [1, 2])
def test_phi_is_a_density_over_the_box(n, count, alpha):
    memory = np.random.default_rng(count).random((count, n))
    result = densities(midpoints(n, 300), memory, alpha)
    assert result.phi.mean() == pytest.approx(1, abs=1e-3)
    assert result.phi.min() == (0 if count else 1)
    assert result.bounded.mean() == pytest.approx(1 if count else 0, abs=1e-3)


def test_candidates_do_not_tie_where_p_underflows():
    points = np.linspace(0.5, 1, 5)[:, None] * np.ones(12)
    log_p = log_density(points, np.zeros((1, 12)), alpha=1e-5)
    assert not np.exp(log_p).any()
    assert (np.diff(log_p) < 0).all()
