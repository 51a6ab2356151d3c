"""Each kind of finding is made where it should be, and its remedy works."""

import re
from dataclasses import fields, replace
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from scipy.optimize import OptimizeResult

import gbnm
from gbnm import Options
from gbnm.diagnosis.finding import Kind
from gbnm.diagnosis.wording import _WORDINGS, APP_NAMES
from gbnm.paths import APP_ROOT
from gbnm.problems import PROBLEMS
from gbnm.settings.settings import Settings

SQUARE = [(-5, 5)] * 2
PYTHON_NAMES = "|".join(["max_evals", "x0", *(f.name for f in fields(Options) if "_" in f.name)])


def bowl(x):
    return float(np.arange(1, len(x) + 1) @ (x - 2) ** 2)


def valley(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


def gorge(x):
    return (x[0] + x[1] - 1) ** 2 + 1e6 * (x[0] - x[1]) ** 2 + (x[2] - 1) ** 2


def island(x):
    return bowl(x) if abs(x - 2).max() < 0.4 else np.nan


def with_noise(fun, deviation):
    rng = np.random.default_rng(0)
    return lambda x: fun(x) + rng.normal(0, deviation)


def half_plane(x):
    return [-1.0, x.sum() - 1]


def case(fun, best, bounds=SQUARE, **changes):
    """The arguments of a run, and the true minimum."""
    usual = {"max_evals": 1000, "constraints": None, "initial_simplex": None, "seed": 0}
    arguments = {name: changes.pop(name, value) for name, value in usual.items()}
    return arguments | {"fun": fun, "bounds": bounds, "options": Options(**changes)}, best


def built_in(key, **changes):
    problem = PROBLEMS[key]
    simplex = problem.initial_simplex
    return case(problem.fun, problem.best_value, problem.bounds, initial_simplex=simplex, **changes)


SICK = {
    "budget": case(valley, 0, max_evals=40),
    "low_penalty": case(bowl, 6, constraints=half_plane),
    "infeasible": case(bowl, 121, constraints=lambda x: x.sum() + 9, max_evals=100),
    "wide": case(valley, 0, [(-1e6, 1e6)] * 2),
    "wide, and so no success": case(valley, 0, [(-1e6, 1e6)] * 2, seed=1),
    "loose": case(valley, 0, flat_tol=1),
    "polishing": built_in("f1", small_tol=1e-14, flat_tol=0, max_evals=400, seed=1),
    "degenerate": case(valley, 0, edge_ratio_tol=0.5, shape_tol=0.5, max_evals=300),
    "level": case(lambda x: min(bowl(x), 0.3), 0, max_evals=100),
    "no_value": case(island, 0, max_evals=50),
    "undefined": case(lambda x: np.nan if x.max() > 1 else bowl(x), 6, [(-5, 2)] * 3, seed=2),
    "degenerate, alone": built_in("mckinnon2", restarts=False),
    "unconfirmed": case(gorge, 0, [(-500, 500)] * 3, restarts=False),
    "few_searches, and one cut short": built_in("f1", max_evals=150, seed=1),
    "new_optima": built_in("rastrigin"),
    "few_searches": built_in("f1", max_evals=150, seed=2),
}


def kinds(run):
    return {finding.kind: finding for finding in gbnm.diagnose(run)}


def is_right(result, best):
    return result.feasible and result.fun <= best + 1e-3 * max(abs(best), 1)


def is_near(best):
    """Ends a run that has its answer, which only ever improves."""
    return lambda step: any(
        trial.fun <= best + 1e-4 and max(trial.constraints, default=0) <= 0 for trial in step.trials
    )


@pytest.mark.parametrize("kind", SICK)
def test_a_wrong_answer_gets_a_serious_finding_whose_remedy_cures_it(kind):
    arguments, best = SICK[kind]
    run = gbnm.record(**arguments)
    finding = gbnm.diagnose(run)[0]
    assert not is_right(run.result, best)
    assert (finding.kind, finding.serious) == (kind.split(",")[0], True)
    assert run.result.success or finding.text in run.result.message
    assert is_right(gbnm.minimize(**arguments | finding.remedy, callback=is_near(best)), best)


def test_noise_is_measured_and_large_simplexes_see_past_it():
    arguments = {"bounds": [(-20, 20)] * 5, "seed": 0, "max_evals": 600}
    run = gbnm.record(with_noise(bowl, 3), **arguments)
    finding = gbnm.diagnose(run)[0]
    assert (finding.kind, finding.serious) == ("noisy", True)
    assert 2 < float(re.search(r"about ([\d.]+)", finding.text)[1]) < 4
    after = gbnm.minimize(with_noise(bowl, 3), **arguments | finding.remedy)
    assert bowl(after.x) < 3 < bowl(run.result.x)


def test_a_low_penalty_is_named_by_its_constraint():
    run = gbnm.record(**SICK["low_penalty"][0], constraint_names=["mass", "sag"])
    assert gbnm.diagnose(run)[0].text.startswith("λ is too low for sag.")


def test_a_penalty_that_is_still_rising_is_shown_where_it_rises():
    arguments, best = built_in("test1", constraints=PROBLEMS["test1"].constraints, seed=3)
    run = gbnm.record(**arguments)
    finding = kinds(run)["rising_penalty"]
    before, after = run.tables["steps"]["penalties"][finding.step - 1 : finding.step + 1]
    assert (after > before).any()
    assert is_right(gbnm.minimize(**arguments | finding.remedy, callback=is_near(best)), best)


def test_a_bound_that_holds_the_answer_back_is_a_note_and_is_moved():
    arguments = {"fun": bowl, "bounds": [(-5, 5), (-3, 1)], "seed": 0, "x0": [0, 0]}
    finding = kinds(gbnm.record(**arguments, names=["span", "depth"]))["bound"]
    assert not finding.serious
    assert "depth is at its upper bound, 1" in finding.text
    assert gbnm.minimize(**arguments | finding.remedy).fun < 1e-6


def test_a_bound_is_never_moved_across_zero():
    run = gbnm.record(np.sum, [(0, 1), (0.5, 3)], seed=0, max_evals=200)
    assert kinds(run)["bound"].remedy == {"bounds": [(0, 1), (0.05, 3)]}


def test_a_budget_spent_on_known_optima_can_be_cut_at_no_loss():
    finding = kinds(gbnm.record(bowl, SQUARE, seed=0))["known_optima"]
    assert not finding.serious
    assert finding.remedy["max_evals"] <= 500
    assert gbnm.minimize(bowl, SQUARE, seed=0, **finding.remedy).fun < 1e-6


def test_the_first_screen_has_nothing_to_report():
    assert gbnm.diagnose(Settings().run()) == []


@pytest.mark.parametrize(
    "key", ["camel", "griewank", "test1", "cliff", "corner", "plateau", "noisy", "buckling32"]
)
def test_a_good_run_has_no_serious_finding(key):
    assert not [each.text for each in gbnm.diagnose(Settings.of(key).run()) if each.serious]


def test_values_have_the_sign_that_their_user_knows():
    run = gbnm.record(lambda x: -7.0, SQUARE, max_evals=50, seed=0)
    run = replace(run, labels=run.labels._replace(maximise=True))
    assert "exactly 7 " in kinds(run)["level"].text


@pytest.mark.parametrize("kind", ["wide, and so no success", "level", "undefined"])
def test_a_run_from_a_file_without_doubts_is_checked_again(kind):
    run = gbnm.record(**SICK[kind][0])
    endings, optima = run.tables["endings"], run.tables["optima"]
    was_confirmed = (endings["doubt"] != "") & endings["small"]
    saved = np.where(was_confirmed, "confirmed", endings["saved"])
    tables = {
        "endings": endings | {"doubt": np.full(len(saved), ""), "saved": saved},
        "optima": optima | {"confirmed": np.ones_like(optima["confirmed"])},
    }
    old = replace(run, tables=run.tables | tables, call=None)
    assert gbnm.diagnose(old)[0].text == gbnm.diagnose(run)[0].text


def test_an_interruption_comes_first():
    calls = iter(range(300))
    with pytest.warns(RuntimeWarning):
        run = gbnm.record(lambda x: bowl(x) + 0 / (299 - next(calls)), SQUARE, seed=0)
    finding = gbnm.diagnose(run)[0]
    assert finding.serious
    assert "ZeroDivisionError" in finding.text


ODD_FUNCTIONS = [
    bowl,
    island,
    lambda x: np.nan,
    lambda x: 0.0,
    lambda x: -np.inf if x[0] > 2 else x[0],
    lambda x: 1e308 * np.sin(x.sum()),
    lambda x: round(x.sum()),
]
ODD_BOUNDS = [SQUARE, [(0, 3)], [(1, 1), (-1, 4)], [(2, 2)], [(-1e100, 1e100), (0, 1e-200)]]
ODD_CONSTRAINTS = [None, None, half_plane, lambda x: np.nan, lambda x: 1.0]
ODD_OPTIONS = [
    Options(),
    Options.tuned(),
    Options(restarts=False, oriented_restart=True),
    Options(oriented_restart=True, small_tol=0, flat_tol=0),
    Options(small_tol=1, flat_tol=10, shape_tol=1, penalties=1e12),
]


@pytest.mark.parametrize("seed", range(80))
def test_any_run_gets_findings_that_can_be_followed(seed):
    rng = np.random.default_rng(seed)
    choices = {
        "fun": ODD_FUNCTIONS,
        "bounds": ODD_BOUNDS,
        "constraints": ODD_CONSTRAINTS,
        "options": ODD_OPTIONS,
        "max_evals": [1, 2, 7, 60, 200],
    }
    arguments = {name: each[rng.integers(len(each))] for name, each in choices.items()}
    run = gbnm.record(**arguments, seed=seed)
    findings = gbnm.diagnose(run)
    assert run.result.success == (not any(finding.fails for finding in findings))
    assert run.result.success or (findings[0].serious and findings[0].text in run.result.message)
    assert len({finding.kind for finding in findings}) == len(findings)
    for finding in findings:
        assert 0 <= finding.step < run.step_count
        assert not re.search(PYTHON_NAMES, " ".join(finding.sentences(APP_NAMES)))
        assert all(value != arguments[name] for name, value in finding.remedy.items())
        assert next(gbnm.steps(**arguments | finding.remedy)).nfev


@pytest.mark.parametrize("key", ["corner", "himmelblau", "test2"])
def test_a_search_that_a_shortcut_ended_while_large_is_not_blamed_on_the_box(key):
    run = gbnm.record(**PROBLEMS[key].arguments(), seed=0, options=Options.tuned())
    assert not [finding.text for finding in gbnm.diagnose(run) if "too wide" in finding.text]


def test_every_kind_has_words_and_a_row_in_the_manual():
    manual = (APP_ROOT / "docs" / "diagnosis.md").read_text("utf-8")
    assert set(_WORDINGS) == set(get_args(Kind))
    assert [kind for kind in get_args(Kind) if f"`{kind}`" not in manual] == []


def test_the_evidence_is_numbers():
    finding = gbnm.diagnose(gbnm.record(**SICK["loose"][0]))[0]
    assert (finding.evidence["option"], finding.evidence["tolerance"]) == ("flat_tol", 1)
    assert 0 < finding.evidence["spread"] < 1


def test_one_finding_is_worded_in_pythons_names_or_the_apps():
    finding = gbnm.diagnose(gbnm.record(**SICK["no_value"][0]))[0]
    assert finding.text.endswith("such a point as x0.")
    assert finding.sentences(APP_NAMES).hint.endswith("such a point as the start.")


def test_a_name_with_a_full_stop_or_braces_stays_whole_in_its_headline():
    run = gbnm.record(**SICK["low_penalty"][0], constraint_names=["mass", "max. {start}"])
    assert gbnm.diagnose(run)[0].sentences().headline == "λ is too low for max. {start}."


@pytest.mark.parametrize(
    ("given", "advice"),
    [
        (gbnm.minimize(bowl, SQUARE, max_evals=20, seed=0), "gbnm.record"),
        (OptimizeResult(x=[0, 0], fun=0), "gbnm.record"),
        (gbnm.steps(bowl, SQUARE), "gbnm.record"),
        (None, "gbnm.record"),
        ("run.json", "gbnm.load"),
        (Path("run.json"), "gbnm.load"),
    ],
)
def test_anything_but_a_recorded_run_is_refused_with_the_way_to_get_one(given, advice):
    with pytest.raises(ValueError, match=f"needs a recorded run.*{advice}"):
        gbnm.diagnose(given)
