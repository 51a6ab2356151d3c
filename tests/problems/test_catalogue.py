"""The built-in problems, and the minima that each lists."""

import numpy as np
import pytest
from scipy import optimize

from gbnm.problems.catalogue import PROBLEMS

PLANAR = [key for key, problem in PROBLEMS.items() if len(problem.bounds) == 2 and problem.minima]


@pytest.mark.parametrize(
    ("key", "count", "best"),
    [
        ("f1", 4, -1.456526),
        ("camel", 6, -1.031628),
        ("branin", 3, 0.397887),
        ("griewank12", 1, -1),
        ("test1", 4, -0.095825),
        ("test2", 1, 680.630057),
        ("rosenbrock", 1, 1),
        ("himmelblau", 4, 0),
        ("rastrigin", 121, 0),
        ("mckinnon3", 1, -0.25),
    ],
)
def test_published_minima(key, count, best):
    problem = PROBLEMS[key]
    assert len(problem.minima) == count
    assert problem.best_value == pytest.approx(best, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("key", PLANAR)
def test_each_listed_minimum_is_a_local_minimum_and_the_first_is_global(key):
    problem = PROBLEMS[key]
    low, high = np.array(problem.bounds, dtype=float).T
    angles = np.linspace(0, 2 * np.pi, 90)
    ring = 1e-3 * (high - low) * np.column_stack([np.cos(angles), np.sin(angles)])
    for minimum in np.array(problem.minima, dtype=float):
        assert all(g(minimum) < 1e-4 for g in problem.constraints)
        f, g = problem.sample(np.clip(minimum + ring, low, high).T)
        assert f[(g <= 0).all(axis=0)].min() >= problem.fun(minimum) - 1e-9
    f, g = problem.sample(np.random.default_rng(0).uniform(low, high, (100_000, 2)).T)
    assert f[(g <= 0).all(axis=0)].min() >= problem.best_value - 1e-9


@pytest.mark.parametrize("key", ["f1", "camel", "branin", "griewank", "himmelblau", "corner"])
def test_no_minimum_is_left_off_the_list(key):
    problem = PROBLEMS[key]
    low, high = np.array(problem.bounds, dtype=float).T
    for start in np.random.default_rng(0).uniform(low, high, (150, 2)):
        found = optimize.minimize(problem.fun, start, bounds=problem.bounds, tol=1e-13)
        assert abs(found.x - problem.minima).max(axis=1).min() < 1e-2


@pytest.mark.parametrize("key", PROBLEMS)
def test_many_points_at_once_equal_one_at_a_time(key):
    problem = PROBLEMS[key]
    low, high = np.array(problem.bounds, dtype=float).T
    points = np.random.default_rng(0).uniform(low, high, (5, len(low)))
    f, g = problem.sample(points.T)
    for values, fun in zip((f, *g), (problem.fun, *problem.constraints), strict=True):
        np.testing.assert_allclose(values, [fun(x) for x in points])
