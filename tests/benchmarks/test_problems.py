"""The benchmark problems' stored minima, and the judge of stars."""

import numpy as np
import pytest

from benchmarks.problems import APPLIED, BY_NAME, SMOOTH
from benchmarks.problems.problem import FEASIBILITY, Collection
from benchmarks.smooth import slsqp_solves
from benchmarks.stars import better_neighbour


def problem_of(formulas, bounds, **settings):
    collection = Collection(__file__)
    collection.add(bounds, **settings)(formulas)
    return collection[0]


def test_every_problem_has_its_own_name_and_a_stored_minimiser():
    stored = [name for each in (*SMOOTH.values(), *APPLIED.values()) for name in each.minimisers]
    assert stored == list(dict.fromkeys(stored))
    assert set(stored) == set(BY_NAME)


@pytest.mark.parametrize("name", BY_NAME)
def test_the_stored_minimiser_is_feasible_and_has_the_published_value(name):
    problem = BY_NAME[name]
    x, (low, high) = problem.minimiser, problem.bounds.T
    assert np.all((low <= x) & (x <= high))
    assert np.all(problem.g(x) <= FEASIBILITY)
    assert 0 < problem.magnitude(problem.best) < np.inf
    if problem.published is not None:
        assert abs(problem.best - problem.published) <= 1e-4 * problem.magnitude(problem.best)


@pytest.mark.parametrize(
    "name", ["spring", "three_bar_truss", "minimax_cubic", "rates_over_nine_decades", "diode"]
)
def test_the_judge_accepts_a_minimum(name):
    assert better_neighbour(BY_NAME[name], BY_NAME[name].minimiser) is None


@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("spring", [0.05, 0.317425, 14.0279]),  # on a bound and two constraints
        ("three_bar_truss", [1, 0]),  # in a corner
        ("rates_over_nine_decades", [1.2e-6, 1e-3]),  # wrong by 2e-7 of the box
        ("hs33", [0, 0, 2]),  # a stationary point from which f falls only at second order
    ],
)
def test_the_judge_rejects_a_point_that_is_no_minimum(name, x):
    problem, x = BY_NAME[name], np.array(x, float)
    assert np.all(problem.g(x) <= FEASIBILITY)
    better = better_neighbour(problem, x)
    assert problem.fun(better) < problem.fun(x)
    assert np.all(problem.g(better) <= FEASIBILITY)


def test_the_judge_follows_a_crease_along_which_no_axis_descends():
    crease = lambda x: 1 + 50 * np.abs(np.diff(x)).max() + x.sum() ** 2  # noqa: E731
    problem = problem_of(crease, [(-1, 1)] * 5, smooth=False)
    assert better_neighbour(problem, np.full(5, 0.02)) is not None


@pytest.mark.parametrize("size", [1, 1e-3, 1e-7])
def test_the_judge_does_not_cross_a_ridge_however_small_the_variable(size):
    def two_wells(x):
        t = x[0] / size
        return 1 + min((t - 0.1) ** 2, (t - 0.3) ** 2 - 0.01) * 50

    assert better_neighbour(problem_of(two_wells, [(0, 1)]), np.array([0.1 * size])) is None


@pytest.mark.parametrize("scaled", [False, True])
def test_slsqp_solves_an_easy_problem(scaled):
    assert slsqp_solves(scaled, "hs35", 0)
