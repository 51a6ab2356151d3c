"""The forms in which bounds and constraints come, and in which functions answer."""

import warnings
from collections import deque
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import gbnm

LOW, HIGH = [-1, 0], [2, 3]
PAIRS = [(-1, 2), (0, 3)]
CONSTRAINTS = [lambda x: 0.5 - x[0], lambda x: 1 - x[1]]
ENTRIES = {
    "minimize": lambda *given, **more: gbnm.minimize(*given, **more).x,
    "steps": lambda *given, **more: list(gbnm.steps(*given, **more))[-1].simplex,
    "record": lambda *given, **more: gbnm.record(*given, **more).result.x,
}


def answer(entry, bounds, **more):
    return ENTRIES[entry](lambda x: x @ x, bounds, max_evals=30, seed=1, **more).tolist()


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize(
    "make",
    [
        lambda: zip(LOW, HIGH, strict=True),
        lambda: (pair for pair in PAIRS),
        lambda: dict(zip("xy", PAIRS, strict=True)).values(),
        lambda: optimize.Bounds(LOW, HIGH),
        lambda: SimpleNamespace(lb=LOW, ub=HIGH),
    ],
)
def test_each_form_of_bounds_gives_the_same_run(entry, make):
    assert answer(entry, make()) == answer(entry, PAIRS)


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize("wrap", [iter, lambda items: dict(enumerate(items)).values(), np.array])
def test_each_form_of_constraints_gives_the_same_run(entry, wrap):
    options = gbnm.Options(penalties=[10, 20])
    expected = answer(entry, PAIRS, constraints=CONSTRAINTS, options=options)
    assert answer(entry, PAIRS, constraints=wrap(CONSTRAINTS), options=options) == expected


@pytest.mark.parametrize(
    ("bounds", "words"),
    [
        (set(PAIRS), "sequence of"),
        ({"x": (0, 1)}, "sequence of"),
        (iter([]), "one for each variable"),
        (iter([(0, 1), (0,)]), r"not \[\(0, 1\), \(0,\)\]"),
        (optimize.Bounds(LOW), "finite"),
        (SimpleNamespace(lb=[0, 0], ub=[1, 1, 1]), "as many lb as ub"),
    ],
)
def test_bad_bounds_are_explained(bounds, words):
    with pytest.raises(ValueError, match=words):
        answer("minimize", bounds)


@pytest.mark.parametrize("constraints", [iter([1]), {"type": "ineq", "fun": sum}, {}, "", 3])
def test_bad_constraints_are_explained(constraints):
    with pytest.raises(ValueError, match="constraints must be a callable"):
        answer("minimize", PAIRS, constraints=constraints)


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize("start", [{"x0": [1, 2]}, {"initial_simplex": [[1, 2], [2, 2], [1, 1]]}])
def test_scalar_limits_serve_every_variable_of_the_start(entry, start):
    assert answer(entry, optimize.Bounds(0, 3), **start) == answer(entry, [(0, 3)] * 2, **start)


def first_trial(fun, constraints=None):
    return next(gbnm.steps(fun, PAIRS, constraints=constraints, seed=1)).trials[0]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("returned", "expected"),
    [
        (np.ma.masked, [np.nan]),
        ([np.ma.masked], [np.nan]),
        (np.ma.array(3.0, mask=True), [np.nan]),
        (np.ma.array([3.0]), [3]),
        (np.ma.array([1, 2], mask=[True, False]), [np.nan, 2]),
        (np.ma.array([None, 2], mask=[True, False]), [np.nan, 2]),
        ((-1.0, np.ma.masked), [-1, np.nan]),
        ([np.ma.array([1.0, 2.0], mask=[False, True]), [3, np.ma.masked]], [1, np.nan, 3, np.nan]),
        (np.array([np.ma.masked, 2], dtype=object), [np.nan, 2]),
    ],
)
def test_masked_values_are_undefined(returned, expected):
    np.testing.assert_array_equal(first_trial(sum, lambda x: returned).constraints, expected)
    if len(expected) == 1:
        np.testing.assert_array_equal(first_trial(lambda x: returned).fun, expected[0])


@pytest.mark.parametrize("returned", [np.ma.array([1j]), np.ma.array(["1"]), np.ma.array([True])])
def test_a_mask_lets_no_bad_value_through(returned):
    with pytest.raises(ValueError, match="constraints must return"):
        first_trial(sum, lambda x: returned)


def test_a_fit_avoids_the_region_where_its_model_is_masked():
    result = gbnm.minimize(lambda x: 1 + (np.ma.log(x[0]) - np.log(2)) ** 2, [(-5, 5)], seed=1)
    assert result.x[0] == pytest.approx(2, abs=1e-3)


def through_scipy(fun, bounds, constraints=None, max_evals=30, seed=1):
    return optimize.minimize(
        fun,
        [1, 10],
        method=gbnm.scipy_method,
        bounds=bounds,
        constraints=constraints and {"type": "ineq", "fun": constraints},
        options={"maxfev": max_evals, "seed": seed},
    ).x


ALL_ENTRIES = ENTRIES | {"scipy": through_scipy}


@pytest.mark.parametrize("entry", ALL_ENTRIES)
@pytest.mark.parametrize(
    "returned",
    [
        pd.DataFrame([[0.2, 0.7]]) <= 0.5,
        pd.DataFrame({"margin": [-1.0], "is_safe": [True]}),
        pd.DataFrame({"is_safe": [True, False]}, dtype="boolean"),
        pd.Series([True, None], dtype="boolean"),
        pd.Series([True, False], dtype="category"),
        pd.array([False], dtype="boolean"),
        [[True, False]],
        [[-1.0], (np.True_,)],
        [np.array([1.0]), np.array([True])],
        deque([-1.0, True]),
        np.array([-1.0, False], dtype=object),
        np.array(True, dtype=object),
    ],
)
def test_true_and_false_are_refused_in_any_container(entry, returned):
    with pytest.raises(ValueError, match="not True or False"):
        ALL_ENTRIES[entry](sum, [(0, 20)] * 2, constraints=lambda x: returned, max_evals=5)


@pytest.mark.parametrize(
    "returned",
    [
        pd.DataFrame({"a": [0], "b": [1.0]}),
        pd.Series([0, 1], dtype="Int64"),
        [[0], [1]],
        np.array([Fraction(0), 1], dtype=object),
    ],
)
def test_zero_and_one_are_numbers_in_any_container(returned):
    assert first_trial(sum, lambda x: returned).constraints == (0, 1)


@pytest.mark.parametrize("entry", ALL_ENTRIES)
@pytest.mark.parametrize("side", [list, np.array])
def test_lower_and_upper_lists_warn_once_at_the_callers_line(entry, side):
    with pytest.warns(UserWarning, match=r"0 <= x\[0\] <= 1 and 10 <= x\[1\] <= 20") as heard:
        found = ALL_ENTRIES[entry](sum, (side([0, 1]), side([10, 20])), max_evals=30, seed=1)
    (warning,) = heard
    assert warning.filename == __file__
    assert "[(0.0, 10.0), (1.0, 20.0)]" in str(warning.message)
    assert np.array_equal(found, ALL_ENTRIES[entry](sum, [(0, 1), (10, 20)], max_evals=30, seed=1))


def test_a_run_kept_in_a_file_warns_once_and_loads_without_a_warning(tmp_path):
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        gbnm.record(sum, ([0, 0], [5, 5]), max_evals=10, path=tmp_path / "run.json")
        gbnm.load(tmp_path / "run.json")
    assert [warning.category for warning in heard] == [UserWarning]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("entry", ALL_ENTRIES)
@pytest.mark.parametrize(
    "bounds",
    [
        [(0, 1), (10, 20)],
        [[0, 1], [10, 20]],
        ((0, 1), (10, 20)),
        np.array([[0, 1], [10, 20]]),
        ([0, 10], [0, 10]),  # as lower and upper limits, these would leave no room
        ([0, 5], [5, 10]),  # both readings are the same
    ],
)
def test_ordinary_pairs_get_no_warning(entry, bounds):
    found = ALL_ENTRIES[entry](sum, bounds, max_evals=10, seed=1)
    low, high = np.transpose(bounds)
    assert ((low <= found) & (found <= high)).all()


@pytest.mark.parametrize("entry", ALL_ENTRIES)
@pytest.mark.parametrize(
    "bounds",
    [([0, 0, 0], [1, 2, 3]), [np.zeros(4), np.ones(4)], ([5, 0], [9, 9]), (0, [1, 2]), ([0], [1])],
)
def test_lower_and_upper_lists_that_cannot_be_pairs_are_named_as_the_cause(entry, bounds):
    with pytest.raises(ValueError, match=r"list\(zip\(lower, upper\)\)"):
        ALL_ENTRIES[entry](sum, bounds)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("start", "bounds", "moved_to"),
    [
        (np.float32(0.7), (0.7, 2), 0.7),
        (np.float32(0.3), (0.3, 0.3), 0.3),
        (0.1 + 0.2, (0, 0.3), 0.3),
        (0.3 - 0.1 - 0.2, (0, 1), 0),
    ],
)
def test_a_start_that_rounding_has_put_outside_is_moved_onto_the_bound(
    start, bounds, moved_to, tmp_path
):
    gbnm.record(sum, [bounds, (0, 1)], x0=[start, 0.5], max_evals=5, path=tmp_path / "run.json")
    assert gbnm.load(tmp_path / "run.json").tables["evaluations"]["x"][0, 0] == moved_to


@pytest.mark.parametrize(
    ("start", "bounds", "words"),
    [
        (2.000001, (0, 2), "= 2.000001 lies outside its bounds (0, 2)"),
        (1e9 + 2, (1e9, 1e9 + 1), "= 1000000002 lies outside its bounds (1000000000, 1000000001)"),
        (-1, (0, 1e9), "= -1 lies outside"),
        (np.inf, (0, 1), "= inf lies outside"),
        (0.3, (0.1 + 0.2, 0.3), "low (0.30000000000000004) above its high (0.3)"),
    ],
)
def test_an_error_about_a_bound_shows_the_digits_that_differ(start, bounds, words):
    with pytest.raises(ValueError) as caught:
        gbnm.minimize(sum, [bounds], x0=[start])
    assert words in str(caught.value)
