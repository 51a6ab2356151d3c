"""Kelley's test for stagnation and his oriented restart."""

import numpy as np
import pytest

import gbnm
from gbnm.engine.extensions.kelley import simplex_gradient
from gbnm.problems.catalogue import PROBLEMS
from gbnm.problems.published import rosenbrock


def solve(problem, **options):
    steps = []
    result = gbnm.minimize(
        **PROBLEMS[problem].arguments(),
        seed=0,
        options=gbnm.Options(**options),
        callback=steps.append,
    )
    return result, steps, [i for i, step in enumerate(steps) if step.kind == "oriented_restart"]


@pytest.mark.parametrize("problem", ["mckinnon1", "mckinnon2", "mckinnon3"])
def test_plain_nelder_mead_stalls_at_the_origin_and_gbnm_does_not(problem):
    result, steps, _ = solve(problem, restarts=False)
    assert result.x.tolist() == [0, 0]
    assert {step.kind for step in steps[1:]} == {"contract_inside"}
    assert solve(problem)[0].fun == pytest.approx(-0.25, abs=1e-5)


@pytest.mark.parametrize("problem", ["mckinnon2", "mckinnon3"])
def test_one_oriented_restart_cures_the_smooth_functions(problem):
    result, steps, (at,) = solve(problem, restarts=False, oriented_restart=True)
    assert result.success
    assert result.fun == pytest.approx(-0.25, abs=1e-7)
    failed = steps[at - 1]
    assert at - 1 == 17
    assert 0 < failed.decrease.achieved <= failed.decrease.required
    old = failed.simplex_before
    half_shortest = np.linalg.norm(old[1:] - old[0], axis=1).min() / 2
    signs = np.sign(simplex_gradient(old, np.array(failed.values_before)))
    edges = [trial.x - old[0] for trial in steps[at].trials]
    np.testing.assert_allclose(edges, np.diag(half_shortest * signs))


def test_the_remedy_reports_failure_at_the_kink():
    result, _, restarts = solve("mckinnon1", restarts=False, oriented_restart=True)
    assert (result.success, len(restarts)) == (False, 3)
    assert "stagnated" in result.message


def test_oriented_restarts_also_work_with_restarts_on():
    result, steps, restarts = solve("mckinnon2", oriented_restart=True)
    assert restarts
    assert any(step.kind == "probabilistic_restart" for step in steps)
    assert result.fun == pytest.approx(-0.25, abs=1e-7)


def test_the_scaled_test_does_not_fire_at_once_on_a_steep_function():
    def outcome(test):
        options = gbnm.Options(restarts=False, oriented_restart=True, decrease_test=test)
        box = [(-5, 5)] * 2
        return gbnm.minimize(lambda x: 1e6 * rosenbrock(x), box, seed=0, options=options)

    assert not outcome("printed").success
    np.testing.assert_allclose(outcome("scaled").x, [1, 1], atol=1e-3)


def test_the_simplex_gradient_of_a_plane_is_exact():
    vertices = np.random.default_rng(0).random((4, 3))
    np.testing.assert_allclose(simplex_gradient(vertices, vertices @ [1, -2, 3]), [1, -2, 3])
    assert simplex_gradient(np.zeros((4, 3)), np.zeros(4)) is None
