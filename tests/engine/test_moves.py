"""The Nelder-Mead moves and the first simplex."""

import numpy as np
import pytest
from scipy import optimize

import gbnm

TRIANGLE = [[0, 0], [2, 0], [0, 2]]  # worth 1, 2 and 3; the centroid is (1, 0)
REFLECTED, EXPANDED, OUTSIDE, INSIDE = (2, -2), (3, -4), (1.5, -1), (0.5, 1)


def first_move(values, bounds=((-9, 9), (-9, 9)), **options):
    table = {(0, 0): 1, (2, 0): 2, (0, 2): 3} | values
    run = gbnm.steps(
        lambda x: table.get(tuple(x), 50),
        bounds,
        initial_simplex=TRIANGLE,
        options=gbnm.Options(**options),
    )
    next(run)
    return next(run)


@pytest.mark.parametrize(
    ("values", "kind", "simplex"),
    [
        ({REFLECTED: 1.5}, "reflect", [(0, 0), REFLECTED, (2, 0)]),
        ({REFLECTED: 1}, "reflect", [(0, 0), REFLECTED, (2, 0)]),
        ({REFLECTED: 0, EXPANDED: -1}, "expand", [EXPANDED, (0, 0), (2, 0)]),
        ({REFLECTED: 0, EXPANDED: 0}, "reflect", [REFLECTED, (0, 0), (2, 0)]),
        ({REFLECTED: 2, OUTSIDE: 2}, "contract_outside", [(0, 0), (2, 0), OUTSIDE]),
        ({REFLECTED: 3, INSIDE: 2.5}, "contract_inside", [(0, 0), (2, 0), INSIDE]),
        ({REFLECTED: np.nan, INSIDE: 0}, "contract_inside", [INSIDE, (0, 0), (2, 0)]),
        ({REFLECTED: 2.5, OUTSIDE: 2.6}, "shrink", [(0, 0), (1, 0), (0, 1)]),
        ({REFLECTED: 4, INSIDE: 3}, "shrink", [(0, 0), (1, 0), (0, 1)]),
    ],
)
def test_each_move_and_its_ties(values, kind, simplex):
    step = first_move(values)
    assert step.kind == kind
    assert step.simplex.tolist() == [list(vertex) for vertex in simplex]
    assert step.simplex_before.tolist() == TRIANGLE
    assert step.centroid.tolist() == [1, 0]
    for trial in step.trials:
        assert trial.accepted == (trial.x.tolist() in step.simplex.tolist())


def test_a_trial_keeps_its_place_before_and_after_projection():
    (trial,) = first_move({(2, -1): 1.5}, bounds=[(-9, 9), (-1, 9)]).trials
    assert (trial.unprojected.tolist(), trial.x.tolist()) == ([2, -2], [2, -1])


def test_coefficients_place_the_trials():
    step = first_move({(1.5, -1): 0}, reflection=0.5, expansion=3)
    assert [trial.x.tolist() for trial in step.trials] == [[1.5, -1], [2.5, -3]]


@pytest.mark.parametrize("n", [1, 2, 3, 7])
def test_visits_the_same_points_as_scipy(n):
    simplex = np.random.default_rng(n).uniform(-2, 2, (n + 1, n))
    ours, theirs = [], []

    def recording(points):
        return lambda x: points.append(x.copy()) or np.sum((x - 0.3) ** 4 + np.sin(3 * x) ** 2)

    options = gbnm.Options(restarts=False, small_tol=1e-9)
    gbnm.minimize(recording(ours), [(-99, 99)] * n, initial_simplex=simplex, options=options)
    optimize.minimize(
        recording(theirs),
        simplex[0],
        method="Nelder-Mead",
        options={"initial_simplex": simplex, "xatol": 0, "fatol": 0, "maxfev": len(ours)},
    )
    assert len(ours) > 30
    np.testing.assert_array_equal(ours, theirs)


@pytest.mark.parametrize("start", [(0.5, 0.5, 0.5), (1, 1, 1), (0, 1, 0.99)])
def test_first_simplex_is_regular_in_the_unit_box_even_on_a_bound(start):
    widths = np.array([1e-6, 1, 1e6])
    options = gbnm.Options(min_start_size=0.1, max_start_size=0.1)
    step = next(gbnm.steps(np.sum, [(0, w) for w in widths], x0=start * widths, options=options))
    unit = step.simplex / widths
    edges = np.linalg.norm(unit[:, None] - unit, axis=2)[np.triu_indices(4, 1)]
    np.testing.assert_allclose(edges, 0.1)
