"""GBNM as a method of `scipy.optimize.minimize`."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import optimize, sparse

import gbnm

BOX = [(-3, 3), (-3, 3)]


def solve(options=(), **arguments):
    return optimize.minimize(
        lambda x, centre=2: np.sum((x - centre) ** 2),
        **{"x0": [0, 0], "bounds": BOX} | arguments,
        method=gbnm.scipy_method,
        options={"seed": 0, **dict(options)},
    )


def test_args_bounds_and_the_budget():
    result = solve({"maxfev": 333}, args=(-1,), bounds=optimize.Bounds(0, 3))
    assert isinstance(result, optimize.OptimizeResult)
    assert (result.x.tolist(), result.nfev, result.success, result.status) == ([0, 0], 333, True, 0)


@pytest.mark.parametrize(
    "constraints",
    [
        {"type": "ineq", "fun": lambda x, top: top - x[0] - x[1], "args": (2,)},
        [{"type": "ineq", "fun": lambda x: [2 - x[0] - x[1], 5]}],
        optimize.NonlinearConstraint(np.sum, -np.inf, 2),
        optimize.NonlinearConstraint(lambda x: [-x.sum(), x[0]], [-2, -1], [np.inf, 2.5]),
        optimize.LinearConstraint([[1, 1]], -1, 2),
        (optimize.LinearConstraint(sparse.csr_array([[1, 1]]), ub=2),),
    ],
)
def test_each_kind_of_inequality_with_nothing_else_set(constraints):
    result = solve(constraints=constraints)
    assert result.success
    assert result.maxcv <= 1e-6
    np.testing.assert_allclose(result.x, [1, 1], atol=5e-3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"bounds": None}, "bounds are required"),
        ({"bounds": [(0, None)] * 2}, "finite"),
        ({"bounds": optimize.Bounds([0] * 3, 1)}, "one for each of the 2"),
        ({"options": {"maxfev": np.inf, "maxiter": np.inf}}, "both be infinite"),
        ({"options": {"maxiter": -np.inf}}, "maxiter must be"),
        ({"options": {"maxfev": np.nan}}, "maxfev must be"),
        ({"constraints": {"type": "ineq", "fun": lambda x: x[0] >= 1}}, ">= 0 where feasible"),
        ({"constraints": "x > 0"}, "not 'x > 0'"),
        ({"constraints": {"type": "eq", "fun": np.sum}}, "substitute"),
        ({"constraints": optimize.LinearConstraint([[1, 1]], 1, 1)}, "substitute"),
    ],
)
def test_what_it_cannot_do_is_said(arguments, words):
    with pytest.raises(ValueError, match=words):
        solve(**arguments)


@pytest.mark.parametrize(
    ("limits", "count", "expected"),
    [
        ({}, "nfev", 1000),
        ({"maxiter": np.inf}, "nfev", 1000),
        ({"maxiter": 900}, "nit", 900),
        ({"maxiter": 900, "maxfev": np.inf}, "nit", 900),
        ({"maxiter": np.inf, "maxfev": 1200}, "nfev", 1200),
        ({"maxiter": 900, "maxfev": 300}, "nfev", 300),
        ({"maxiter": 200.0, "maxfev": 3000}, "nit", 200),
        ({"maxfev": np.inf}, "nit", 400),
    ],
)
def test_which_limit_ends_the_run_and_that_it_is_no_failure(limits, count, expected):
    result = solve(limits)
    assert (result[count], result.success, result.status) == (expected, True, 0)


@pytest.mark.parametrize("restarts", [True, False])
def test_maxiter_before_any_optimum_is_a_failure(restarts):
    result = solve({"maxiter": 5, "restarts": restarts})
    assert (result.nit, result.success, result.status) == (5, False, 2)
    assert "maxiter" in result.message.partition("Try")[2]


def test_at_maxiter_only_a_confirmed_optimum_is_a_success():
    assert solve({"maxiter": 300}).message == "maxiter was reached."
    # Each search degenerates in the valley, short of the minimum.
    result = optimize.minimize(
        optimize.rosen,
        np.zeros(6),
        method=gbnm.scipy_method,
        bounds=[(-3, 3)] * 6,
        options={"maxiter": 1500, "seed": 1},
    )
    assert result.optima
    assert (result.success, result.status) == (False, 2)


@pytest.mark.parametrize(("limit", "status"), [("maxfev", 1), ("maxiter", 2)])
def test_advice_names_the_limit_that_was_reached(limit, status):
    result = solve({limit: 10, "restarts": False})
    assert result.status == status
    assert limit in result.message
    assert "max_evals" not in result.message


def test_infeasible_optima_are_no_success_at_maxiter():
    result = solve({"maxiter": 300}, constraints={"type": "ineq", "fun": lambda x: -1})
    assert (result.success, result.status, result.maxcv) == (False, 2, 1)


@pytest.mark.parametrize(
    "constraint",
    [
        optimize.NonlinearConstraint(np.sum, -np.inf, 2, keep_feasible=True),
        optimize.LinearConstraint(np.eye(2), ub=1, keep_feasible=[False, True]),
    ],
)
def test_keep_feasible_warns_at_the_callers_line(constraint):
    with pytest.warns(optimize.OptimizeWarning, match="keep_feasible") as caught:
        solve({"maxfev": 10}, constraints=constraint)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_bounds_are_kept_without_a_warning():
    assert solve(bounds=optimize.Bounds(0, 1, keep_feasible=True)).x.tolist() == [1, 1]


def test_one_pair_of_bounds_serves_every_variable():
    assert solve(bounds=[(0, 1)]).x.tolist() == [1, 1]


@pytest.mark.parametrize("wrap", [iter, lambda items: dict(enumerate(items)).values(), np.array])
def test_bounds_and_constraints_from_any_iterable(wrap):
    constraints = [{"type": "ineq", "fun": lambda x: 1 - x[0]}, optimize.LinearConstraint([0, 1])]
    expected = solve({"maxfev": 100}, constraints=constraints)
    result = solve({"maxfev": 100}, bounds=wrap(BOX), constraints=wrap(constraints))
    assert result.x.tolist() == expected.x.tolist()


def root(x):
    return np.ma.sqrt(1 - x)  # masked beyond 1


@pytest.mark.parametrize(
    "constraint",
    [
        {"type": "ineq", "fun": root},
        {"type": "ineq", "fun": lambda x: [root(x[0]), root(x[1])]},
        {"type": "ineq", "fun": lambda x: [root(x)]},
        optimize.NonlinearConstraint(root, -9, 9),
        optimize.NonlinearConstraint(lambda x: root(x.max()), 0, np.inf),
    ],
)
def test_a_masked_constraint_is_not_met(constraint):
    assert 0.9 < solve(constraints=constraint).x.max() <= 1


def test_a_masked_value_does_not_win():
    result = optimize.minimize(
        lambda x: 1 + root(x[0]), [0], method=gbnm.scipy_method, bounds=BOX[:1], options={"seed": 0}
    )
    assert result.fun == pytest.approx(1, abs=0.05)


def test_both_styles_of_callback():
    points = []
    assert solve(callback=points.append).nit == len(points)

    def stop(intermediate_result):
        if intermediate_result.fun < 0.1:
            raise StopIteration

    result = solve(callback=stop)
    assert (result.status, result.success) == (99, False)
    assert result.nfev < 100


def test_options_reach_the_engine_and_slips_are_warned_of():
    assert solve({"restarts": False}, tol=1e-2).nfev < solve({"restarts": False}).nfev < 200
    with pytest.warns(optimize.OptimizeWarning, match="xatol"):
        solve({"xatol": 1})
    with pytest.warns(optimize.OptimizeWarning, match="not within"):
        solve(x0=[9, 0])


def test_importing_gbnm_loads_no_heavy_library():
    code = "import sys, gbnm; print({'scipy', 'streamlit', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
