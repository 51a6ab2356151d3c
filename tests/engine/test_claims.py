"""`confirmed`, `success` and the message can be believed."""

import re

import numpy as np
import pytest

import gbnm
from gbnm.diagnosis.summary import summary_of
from gbnm.diagnosis.termination import summary_findings
from gbnm.problems import PROBLEMS
from gbnm.settings.settings import Settings

PRESETS = pytest.mark.parametrize(
    "options", [gbnm.Options(), gbnm.Options.tuned()], ids=["", "tuned"]
)
SQUARE = [(-5, 5)] * 2


def bowl(x):
    return (x[0] - 2) ** 2 + (x[1] - 2) ** 2


def valley(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


def confirmed(result):
    return [each for each in result.optima if each.confirmed]


def follow(fun, bounds, **arguments):
    """The run, and the run again with the first remedy that it offers."""
    run = gbnm.record(fun, bounds, **arguments)
    remedy = summary_findings(summary_of(run))[0].remedy
    return run.result, gbnm.minimize(fun, bounds, **arguments | remedy)


@PRESETS
@pytest.mark.parametrize("unit", [1e-100, 1e-20, 1e-9, 1e-5, 1e20])
def test_the_units_of_f_do_not_matter(options, unit):
    himmelblau = PROBLEMS["himmelblau"]
    result = gbnm.minimize(lambda x: unit * himmelblau.fun(x), SQUARE, seed=1, options=options)
    assert result.success
    assert result.fun / unit < 1e-5
    assert 2 <= len(confirmed(result)) <= len(result.optima) <= 4


def test_a_failure_value_does_not_hide_that_f_is_tiny():
    def f(x):
        return 1e10 if x[0] < 0 else 1e-18 * bowl(x)

    for seed in range(4):
        assert gbnm.minimize(f, SQUARE, seed=seed).x == pytest.approx([2, 2], abs=1e-3)


@pytest.mark.parametrize("fun", [np.sum, bowl, lambda x: 0.0])
def test_at_ordinary_scales_the_flat_test_is_as_printed(fun):
    assert {step.tests.flat_tol for step in gbnm.steps(fun, [(0, 5)] * 2, seed=1)} == {1e-12}


@pytest.mark.parametrize("width", [1e4, 1e5, 1e6])
@pytest.mark.parametrize("x0", [None, [-1.2, 1]])
def test_in_a_box_too_wide_no_point_on_a_slope_is_confirmed_and_the_message_says_why(width, x0):
    result = gbnm.minimize(valley, [(-width, width)] * 2, x0=x0, seed=2)
    assert not confirmed(result)
    assert not result.success
    assert "too wide" in result.message


def test_the_finer_tolerance_that_the_message_offers_works():
    before, after = follow(bowl, [(-1e6, 1e6)] * 2, seed=0)
    assert before.fun > 1 > 1e-6 > after.fun
    assert after.success and after.optima[0].confirmed


@pytest.mark.parametrize("seed", range(3))
def test_a_stop_on_the_floor_of_a_narrow_valley_is_not_confirmed(seed):
    t = np.linspace(0, 5, 30)

    def misfit(p):
        return np.sum((p[0] * np.exp(-t * p[1]) + p[2] - 2 * np.exp(-0.7 * t) - 0.5) ** 2)

    result = gbnm.minimize(misfit, [(0, 1e3), (0, 100), (-1e3, 1e3)], seed=seed, max_evals=1500)
    assert all(each.fun < 1e-2 for each in confirmed(result))


@pytest.mark.parametrize(
    ("beyond", "reason"), [(np.nan, "undefined"), (np.inf, "undefined"), (1e10, "a jump")]
)
def test_nothing_is_confirmed_along_a_wall(beyond, reason):
    result = gbnm.minimize(lambda x: beyond if x.sum() > 2 else bowl(x), SQUARE, seed=3)
    assert not confirmed(result)
    assert reason in result.message


@PRESETS
@pytest.mark.parametrize("noise", [0.1, 1e-3])
def test_noise_is_named_and_confirms_nothing_false(options, noise):
    rng = np.random.default_rng(5)
    result = gbnm.minimize(
        lambda x: bowl(x) + rng.normal(0, noise), SQUARE, seed=0, options=options
    )
    assert len(confirmed(result)) <= 1
    assert "noisy" in result.message


@PRESETS
def test_a_plateau_is_listed_once(options):
    result = gbnm.minimize(lambda x: 1e10 if x[0] < 1 else bowl(x), SQUARE, seed=1, options=options)
    assert [each.confirmed for each in result.optima if each.fun == 1e10] == [False]
    assert result.optima[0].confirmed


@pytest.mark.parametrize("key", ["f1", "camel", "branin", "rastrigin", "test1", "corner", "ex"])
def test_true_minima_are_not_put_in_doubt(key):
    for seed in range(3):
        assert set(Settings.of(key, seed=seed).run().tables["endings"]["doubt"]) == {""}


@pytest.mark.parametrize("fun", [lambda x: abs(x - 1).sum(), lambda x: 1e8 * ((x - 1) ** 4).sum()])
def test_a_minimum_need_not_be_quadratic(fun):
    assert gbnm.minimize(fun, SQUARE, seed=0).optima[0].confirmed


def test_without_a_convergence_there_is_no_success():
    before, after = follow(valley, SQUARE, seed=0, max_evals=60)
    assert (before.success, after.success) == (False, True)
    assert "max_evals=600" in before.message


@pytest.mark.parametrize("seed", range(6))
def test_a_feasible_point_that_searches_only_passed_is_not_a_success(seed):
    limits = [lambda x: x[0] - 2.9, lambda x: x[0] + x[1] - 2]
    before, after = follow(bowl, [(-3, 3)] * 2, constraints=limits, seed=seed)
    assert before.success == (before.feasible and before.fun < 2.02)
    assert before.success or re.search(r"\bg2\b.*tuned", before.message)
    assert after.success and after.fun == pytest.approx(2, abs=1e-6)


def test_an_optimum_just_outside_the_constraint_still_makes_a_success():
    result = gbnm.minimize(**Settings.of("rosenbrock", seed=1, max_evals=4000).arguments())
    assert result.success
    assert result.fun == pytest.approx(1, abs=0.01)


@PRESETS
def test_the_message_names_the_constraint_and_suggests_no_option_already_set(options):
    limits = [lambda x: -1.0, lambda x: 11 - x.sum()]
    message = gbnm.minimize(
        bowl, SQUARE, constraints=limits, max_evals=200, options=options
    ).message
    assert "violates g2 by" in message
    assert not options.auto_penalty or not re.search("penalty|tuned", message)


@pytest.mark.parametrize("key", ["plateau", "cliff", "rosenbrock"])
def test_a_recorded_run_is_judged_as_the_engine_judged_it(key):
    run = Settings.of(key, seed=1).run()
    found = summary_findings(summary_of(run))
    assert found
    assert run.result.message.endswith(" ".join(each.text for each in found))


@pytest.mark.parametrize("key", ["mckinnon1", "mckinnon2", "mckinnon3"])
def test_mckinnons_stall_is_not_confirmed(key):
    (stall,) = gbnm.minimize(**Settings.of(key, restarts=False).arguments()).optima
    assert stall.x.tolist() == [0, 0]
    assert not stall.confirmed


def test_a_start_on_the_very_minimum_is_confirmed():
    result = gbnm.minimize(valley, SQUARE, x0=[1, 1], seed=0, options=gbnm.Options(restarts=False))
    assert result.optima[0].confirmed
