"""Fitting and minimising quadratic models, against answers that are known otherwise."""

import numpy as np
import pytest
from scipy import optimize

from gbnm.engine.quadratic.fitting import LeastSquares, Quadratic, least_change
from gbnm.engine.quadratic.minimising import Walls, projected_step, trust_region_step


def random_quadratic(rng, n):
    root = rng.normal(size=(2, n, n))
    return Quadratic(rng.normal(size=2), rng.normal(size=(2, n)), root + root.mT)


@pytest.mark.parametrize("n", [1, 2, 5])
def test_both_fits_recover_an_exact_quadratic(n):
    rng = np.random.default_rng(n)
    true, points = random_quadratic(rng, n), rng.normal(size=(60, n))
    points[0] = 0
    values = true.at_each(points)
    assert values[7] == pytest.approx(true.at(points[7]))
    for model in (LeastSquares(points, values).model, least_change(points, values, true.hessians)):
        for found, wanted in zip(model, true, strict=True):
            np.testing.assert_allclose(found, wanted, atol=1e-7)


def test_the_standard_errors_are_the_scatter_of_fits_to_noise():
    rng = np.random.default_rng(0)
    points, direction = rng.normal(size=(20, 2)), np.array([0.6, 0.8])
    fit = LeastSquares(points, rng.normal(size=(20, 4000)))
    slope_error, curvature_error = fit.errors(direction[None])
    assert (fit.model.a @ direction).std() == pytest.approx(slope_error[0], rel=0.05)
    curvatures = fit.model.hessians @ direction @ direction
    assert curvatures.std() == pytest.approx(curvature_error[0], rel=0.05)


@pytest.mark.parametrize("seed", range(20))
def test_the_projected_step_meets_the_conditions_for_a_minimum(seed):
    rng = np.random.default_rng(seed)
    slope, normals = 3 * rng.normal(size=4), rng.normal(size=(9, 4))
    normals[-1] = 2 * normals[0]  # parallel constraints must do no harm
    excess = -normals @ rng.normal(size=4) - rng.random(9)
    step, multipliers = projected_step(slope, normals, excess)
    slack = excess + normals @ step
    assert slack.max() < 1e-8
    assert multipliers.min() >= 0
    assert multipliers @ slack == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("seed", range(20))
def test_the_step_solves_its_quadratic_programme(seed):
    rng = np.random.default_rng(seed)
    root = rng.normal(size=(6, 4))
    hessians = np.array([root.T @ root, *np.zeros((3, 4, 4))])
    models = Quadratic(
        np.append(0, -rng.random(3)), rng.normal(size=(4, 4)) * [[9], [1], [1], [1]], hessians
    )
    walls = Walls(np.vstack([np.eye(4), -np.eye(4)]), np.full(8, 0.7))
    step, _ = trust_region_step(models, hessians[0], np.full(3, 1e4), walls, radius=100)
    exact = optimize.minimize(
        lambda s: models.at(s)[0],
        np.zeros(4),
        bounds=[(-0.7, 0.7)] * 4,
        constraints={"type": "ineq", "fun": lambda s: -models.at(s)[1:]},
        tol=1e-12,
    )
    assert (models.at(step)[1:] <= 0).all()
    np.testing.assert_allclose(step, exact.x, atol=0.03)
