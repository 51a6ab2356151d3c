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
        ({"constraints": {"type": "eq", "fun": np.sum}}, "substitute"),
        ({"constraints": optimize.LinearConstraint([[1, 1]], 1, 1)}, "substitute"),
    ],
)
def test_what_it_cannot_do_is_said(arguments, words):
    with pytest.raises(ValueError, match=words):
        solve(**arguments)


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
