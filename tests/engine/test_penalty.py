"""The papers' adaptive penalty, and the answer of a constrained run."""

import numpy as np
import pytest

import gbnm
from gbnm.problems.published import ROSENBROCK, TEST_1


def test_lambda_climbs_to_the_multiplier_from_below():
    steps = list(gbnm.steps(**ROSENBROCK.arguments(), max_evals=3000, seed=0))
    climb = [step.penalties[0] for step in steps]
    assert climb == sorted(climb)
    assert 0.495 < climb[-1] <= 0.5


def test_only_a_new_best_point_changes_lambda():
    options = gbnm.Options(penalty_step=0.1)
    step = next(
        gbnm.steps(
            lambda x: x[0],
            [(0, 10)],
            constraints=lambda x: [5 - x[0], -1],
            initial_simplex=[[2], [4]],
            options=options,
        )
    )
    assert step.penalties == pytest.approx((0.3, 0))


def test_vertices_are_ranked_again_when_lambda_moves():
    options = gbnm.Options(penalty_step=0.1)
    for step in gbnm.steps(**ROSENBROCK.arguments(), seed=1, options=options):
        x = step.simplex.T
        expected = ROSENBROCK.fun(x) + step.penalties[0] * np.maximum(0, 4 - x[0] ** 2)
        np.testing.assert_allclose(step.values, expected)
        assert list(step.values) == sorted(step.values)


def test_the_answer_is_the_best_feasible_point_and_infeasible_optima_are_flagged():
    trials = []
    result = gbnm.minimize(
        **TEST_1.arguments(),
        max_evals=4000,
        seed=0,
        options=gbnm.Options(penalties=(5.5, 20), penalty_step=0),
        callback=lambda step: trials.extend(step.trials),
    )
    assert result.fun == min(t.fun for t in trials if max(t.constraints) <= 1e-6)
    assert result.penalties.tolist() == [5.5, 20]
    flags = [optimum.feasible for optimum in result.optima]
    assert flags == sorted(flags, reverse=True)
    assert set(flags) == {True, False}


@pytest.mark.parametrize("g", [1.0, np.nan, np.inf])
def test_no_feasible_point_is_a_failure_with_advice(g):
    result = gbnm.minimize(np.sum, [(0, 1)], constraints=lambda x: g, max_evals=60, seed=0)
    assert not result.success
    assert not result.feasible
    assert "penalty_step" in result.message
    assert np.isfinite(result.penalties).all()
