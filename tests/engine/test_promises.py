"""What `minimize` and `steps` promise for any function, as seeded property tests."""

import dataclasses
import random
from fractions import Fraction

import numpy as np
import pytest

import gbnm

BOX = [(-1, 1), (-1, 1)]


def sphere(x):
    return x @ x


def random_case(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 6)
    low = rng.normal(size=n) * 10.0 ** rng.integers(-6, 7, n)
    width = abs(low) * rng.uniform(0.1, 3, n) * (rng.random(n) > 0.15)
    centre, holes = rng.uniform(-0.3, 1.3, n), rng.choice([np.nan, np.inf, 0.0])

    def fun(x):
        unit = (x - low) / np.where(width > 0, width, 1)
        return holes if np.sin(9 * unit.sum()) > 0.8 else np.abs(unit - centre).sum()

    preset = gbnm.Options.tuned if seed % 3 == 0 else gbnm.Options
    options = preset(
        memory=str(rng.choice(["starts", "starts_and_optima", "all"])),
        small_tol=10 ** rng.uniform(-8, -1),
        large_test_size=rng.uniform(0.01, 1),
        penalty_step=rng.random(),
        restarts=rng.random() < 0.8,
        oriented_restart=rng.random() < 0.3,
    )
    return fun, {
        "bounds": np.column_stack([low, low + width]),
        "constraints": (lambda x: fun(x) - 1) if rng.random() < 0.4 else None,
        "max_evals": int(rng.choice([1, 2, 3, 7, 50, 300])),
        "seed": seed,
        "options": options,
    }


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(180))
def test_stays_in_the_box_and_the_budget_and_reports_every_call(seed):
    fun, arguments = random_case(seed)
    calls = []

    def vandal(x):
        calls.append(x.copy())
        value = fun(x)
        x[:] = np.nan
        return value

    steps = list(gbnm.steps(vandal, **arguments))
    low, high = arguments["bounds"].T
    assert ((low <= calls) & (calls <= high)).all()
    np.testing.assert_array_equal([trial.x for step in steps for trial in step.trials], calls)
    assert steps[-1].nfev == len(calls) <= arguments["max_evals"]
    if arguments["options"].restarts and (high > low).any():
        assert len(calls) == arguments["max_evals"]

    result = gbnm.minimize(fun, **arguments)
    assert result.nfev == len(calls)
    np.testing.assert_array_equal(result.x, calls[steps[-1].best_evaluation])
    assert all(np.isfinite(optimum.fun) for optimum in result.optima)


def test_global_random_state_is_untouched():
    before = random.getstate(), np.random.get_state()[1].tolist()
    gbnm.minimize(sphere, BOX, max_evals=300)
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before


def test_steps_are_lazy_and_immutable():
    calls = []
    run = gbnm.steps(lambda x: calls.append(1) or sphere(x), BOX, seed=0)
    assert not calls
    step = next(run)
    assert len(calls) == 3
    kept = step.simplex.copy(), step.memory.copy()
    for array in (step.simplex, step.memory, step.trials[0].x):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    with pytest.raises(AttributeError):
        step.kind = "shrink"
    with pytest.raises(dataclasses.FrozenInstanceError):
        gbnm.Options().alpha = 1
    list(run)
    np.testing.assert_equal((step.simplex, step.memory), kept)


@pytest.mark.parametrize("wrap", [np.float32, np.atleast_1d, np.atleast_2d, np.array, Fraction])
def test_fun_may_return_any_single_number(wrap):
    result = gbnm.minimize(lambda x: wrap(sphere(x)), BOX, max_evals=200, seed=0)
    assert type(result.fun) is float
    assert result.fun < 1e-8


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_no_finite_value_is_a_failure_with_advice(value):
    result = gbnm.minimize(lambda x: value, BOX, max_evals=80, seed=0)
    assert (result.success, result.optima) == (False, ())
    assert "x0" in result.message


def test_minus_infinity_is_reported():
    result = gbnm.minimize(lambda x: -np.inf if x[0] < 0 else x[0], BOX, max_evals=200, seed=0)
    assert not result.success
    assert "-inf" in result.message


def test_axes_of_very_different_width_and_a_fixed_one():
    result = gbnm.minimize(
        lambda x: (x[0] * 1e6 - 0.3) ** 2 + (x[2] / 1e6 - 0.6) ** 2 + x[1],
        [(0, 1e-6), (0.1, 0.1), (0, 1e6)],
        seed=0,
    )
    np.testing.assert_allclose(result.x, [3e-7, 0.1, 6e5], rtol=1e-4)
    assert result.optima[0].confirmed


def test_a_callback_can_stop_the_run():
    result = gbnm.minimize(sphere, BOX, seed=0, callback=lambda step: step.nfev >= 20)
    assert 20 <= result.nfev < 24
    assert "callback" in result.message


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("bounds", []),
        ("bounds", (0, 1)),
        ("bounds", [(1, 0)]),
        ("bounds", [(0, np.inf)]),
        ("bounds", [(0, None)]),
        ("bounds", [(0, 1), (0,)]),
        ("x0", [0]),
        ("x0", [0, 2]),
        ("x0", [0, np.nan]),
        ("x0", "middle"),
        ("initial_simplex", [[0, 0], [1, 0]]),
        ("initial_simplex", [[0, 0], [1, 0], [0, 5]]),
        ("max_evals", 0),
        ("max_evals", 2.5),
        ("seed", -1),
        ("options", {"alpha": 1}),
        ("constraints", [1]),
        ("callback", 3),
        ("fun", None),
    ],
)
@pytest.mark.parametrize("entry", [gbnm.minimize, gbnm.steps])
def test_a_bad_argument_is_named_at_once(entry, name, value):
    with pytest.raises(ValueError, match=name):
        entry(**{"fun": sphere, "bounds": BOX, name: value})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("n_candidates", 0),
        ("n_candidates", 1.5),
        ("n_candidates", True),
        ("alpha", 0),
        ("alpha", "0.1"),
        ("small_tol", np.nan),
        ("memory", "everything"),
        ("penalties", [1, -1]),
        ("penalty_step", -1),
        ("expansion", 1),
        ("restarts", "no"),
        ("min_start_size", 0.5),
    ],
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        gbnm.Options(**{name: value})


@pytest.mark.parametrize("returned", [None, "1", 1j, [1, 2]])
def test_a_bad_return_value_is_named(returned):
    with pytest.raises(ValueError, match="fun must return"):
        gbnm.minimize(lambda x: returned, BOX)


@pytest.mark.parametrize("g", [lambda x: x[0] <= 2, lambda x: x <= 2, lambda x: [-1.0, True]])
def test_a_constraint_written_as_a_comparison_is_refused(g):
    with pytest.raises(ValueError, match="not True or False"):
        gbnm.minimize(sphere, BOX, constraints=g)


def test_penalties_must_match_the_constraints():
    with pytest.raises(ValueError, match="penalties has 2"):
        gbnm.minimize(sphere, BOX, constraints=sphere, options=gbnm.Options(penalties=[1, 2]))


def test_an_exhausted_iterator_inside_fun_is_raised_as_it_is():
    values = iter([1.0, 2.0, 3.0, 4.0])
    with pytest.raises(StopIteration):
        gbnm.minimize(lambda x: next(values), [(0, 1)] * 2)
