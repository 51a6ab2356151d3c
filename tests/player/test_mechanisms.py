"""Each slider's step, sentence and picture say what is so in the run."""

import re

import numpy as np
import pytest

from gbnm.course.lessons import all_lessons
from gbnm.player.mechanisms import LESSONS, mechanisms
from gbnm.player.slide import lowest_points
from gbnm.player.text.trade_offs import KNOWN_TO
from gbnm.problems.catalogue import PROBLEMS
from gbnm.problems.typed import Typed
from gbnm.runs.searches import first_difference, searches
from gbnm.runs.thresholds import COLUMNS, alphas_with_the_same_winners, effect_of, flat_scales
from gbnm.settings.parameters import MAIN_PARAMETERS, PARAMETERS
from gbnm.settings.settings import Settings


def typed(formula, constraints="", bounds=(), maximise=False, **changes):
    return Settings.of("typed", typed=Typed(formula, constraints, bounds, maximise), **changes)


def shown(settings, run=None):
    run = run or settings.run()
    return {each.option: each for each in mechanisms(settings, run, searches(run))}


def ends(index):
    return {name: PARAMETERS[name].values[index] for name in MAIN_PARAMETERS}


ODD_RUNS = [
    *(Settings.of(key, max_evals=60) for key in PROBLEMS),
    *(Settings.of(key, max_evals=150, **ends(end)) for key in ("f1", "test1") for end in (0, -1)),
    *(Settings.of("test1", max_evals=budget) for budget in (1, 3, 4)),
    Settings.of("rosenbrock", max_evals=150, restarts=False),
    Settings.of("test1", max_evals=150).tuned(),
    Settings.of("rastrigin", max_evals=150).tuned(),
    typed("sin(x)", "x >= 1", max_evals=100),
    typed("sqrt(-1 - x^2 - y^2)", "x <= 1", max_evals=60),
    typed("1/x + y", "log(y) <= 0", max_evals=100),
    typed("x^2 + y^2", "x >= 1", bounds=((-2, 2), (1, 1)), max_evals=100),
    typed("x + y", "x^2 + y^2 <= 1", maximise=True, max_evals=100),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("settings", ODD_RUNS, ids=lambda each: each.problem_key)
def test_every_slider_has_a_short_sentence_and_a_step_in_any_run(settings):
    run = settings.run()
    found = shown(settings, run)
    assert tuple(found) == MAIN_PARAMETERS
    for each in found.values():
        assert 0 <= each.step < run.step_count
        assert PARAMETERS[each.option].symbol in each.sentence.partition(":")[0].split()
        assert len(each.sentence) <= 235
        assert not re.search(r"\b(nan|inf|undefined|None)\b|∞", each.sentence)
        assert all(0 <= share <= 1 for lowest in each.slide for share in lowest.at)


def test_each_slider_leads_to_a_lesson_that_has_that_slider():
    dials = {key: lesson.dial for key, lesson in all_lessons()[0].items()}
    assert {option: dials[key] for option, key in LESSONS.items()} == {
        option: option for option in MAIN_PARAMETERS
    }


@pytest.mark.parametrize("option", COLUMNS)
@pytest.mark.parametrize(
    "settings",
    [
        *(Settings.of("f1", max_evals=300, seed=seed) for seed in range(3)),
        Settings.of("test1", max_evals=300, flat_tol=0),  # its f is tiny, so εs2 is scaled
        Settings.of("branin", max_evals=300, flat_tol=1e-3),
        Settings.of("test2", max_evals=200),
        Settings.of("camel", max_evals=200, shape_tol=0.2),
        Settings.of("mckinnon2", max_evals=200, oriented_restart=True),
        Settings.of("himmelblau", max_evals=200, model_steps=True),
    ],
    ids=lambda each: each.problem_key,
)
def test_a_run_changes_just_above_a_threshold_and_not_just_below(settings, option):
    run = settings.run()
    threshold = effect_of(option, run, searches(run)).threshold
    below = max(0.999 * threshold, settings.value(option))
    assert first_difference(run, settings.with_value(option, below).run()) is None
    assert first_difference(run, settings.with_value(option, 1.001 * threshold).run()) is not None


def test_a_small_tolerance_that_ends_no_search_may_still_widen_the_small_test():
    settings = Settings.of("corner", max_evals=250, seed=9)
    run = settings.run()
    assert "Above 5e−5 it widens the small test" in shown(settings, run)["small_tol"].sentence
    assert first_difference(run, settings.changed(small_tol=4.9e-5).run()) is None
    assert first_difference(run, settings.changed(small_tol=5.1e-5).run()) is not None


@pytest.mark.parametrize("settings", [Settings.of("test1"), typed("1e-9 (x^2 + y^2)")])
def test_the_scale_of_flatness_is_the_engines(settings):
    run = settings.run()
    scales = flat_scales(run, searches(run))
    assert scales.min() < 0.01
    assert np.array_equal(scales * run.options.flat_tol, run.tables["steps"]["flat_tol"])


@pytest.mark.parametrize(
    "settings",
    [
        Settings(),
        Settings.of("himmelblau", max_evals=400, alpha=2),
        Settings.of("camel", max_evals=400, n_candidates=200, alpha=3e-5),
        Settings.of("ex", max_evals=300, memory="all"),
        Settings.of("branin", max_evals=200).tuned(),
    ],
    ids=lambda each: each.problem_key,
)
def test_the_run_is_the_same_at_the_ends_of_alphas_stretch_and_not_beyond(settings):
    run, stops = settings.run(), PARAMETERS["alpha"].values
    same = alphas_with_the_same_winners(run, stops)
    beyond = [each for each in stops if each < same[0]][-1:]
    beyond += [each for each in stops if each > same[-1]][:1]
    for alpha in (same[0], same[-1], *beyond):
        parting = first_difference(run, settings.changed(alpha=alpha).run())
        assert (parting is None) == (alpha in same)


def test_the_first_screens_sentences_have_its_numbers():
    found = shown(Settings())
    assert "7 of 11 winners are within 5 % of a wall" in found["n_candidates"].sentence
    assert "10 % of the box. The same candidates win from 1e−6 to 0.02" in found["alpha"].sentence
    assert "80 evaluations to end 3e−6 box widths from a minimum" in found["small_tol"].sentence
    assert "all get small first. Change begins above 1.1e−9" in found["flat_tol"].sentence
    assert "Change begins above 0.078" in found["edge_ratio_tol"].sentence
    assert found["edge_ratio_tol"].gauge.measured.endswith(" 0.078")
    assert "no constraints" in found["penalty_step"].sentence


@pytest.mark.parametrize(
    "key",
    [key for key, each in PROBLEMS.items() if each.all_minima_known and len(each.bounds) == 2],
)
def test_the_known_minima_are_as_exact_as_the_sentences_assume(key):
    problem = PROBLEMS[key]
    low, high = np.transpose(problem.bounds)
    angles = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    ring = 2 * KNOWN_TO * (high - low) * np.column_stack([np.cos(angles), np.sin(angles)])
    for minimum in problem.minima:
        f, g = problem.sample(np.clip([minimum, *(minimum + ring)], low, high).T)
        assert (f[(g <= 0).all(axis=0)] >= f[0] - 1e-14).all()


def slide_of(settings):
    bounds = np.array(settings.problem.bounds)
    slide = shown(settings)["penalty_step"].slide
    at = np.array([each.at[: len(bounds)] for each in slide])
    return bounds[:, 0] + at * np.ptp(bounds, axis=1), [each.words for each in slide]


def test_the_lowest_point_slides_further_along_rosenbrocks_valley_as_s_grows():
    reached = []
    for step in (1e-4, 1e-3, 100):
        x, words = slide_of(Settings.of("rosenbrock", max_evals=400, penalty_step=step))
        assert words[0] == "lowest at λ = 0"
        penalty = min(0.5, float(words[-1].removeprefix("lowest at λ = ")))
        assert x[[0, -1], 0] == pytest.approx([1, 1 / (1 - penalty)], abs=0.005)
        assert x[:, 1] == pytest.approx(x[:, 0] ** 2, abs=0.005)
        reached.append(x[-1, 0])
    assert np.diff(reached).min() > 0.1
    assert len(x) >= 5  # even though λ passed 0.5 in one jump


def test_the_lowest_point_is_found_in_a_valley_and_on_a_curved_boundary_from_a_poor_seed():
    valley = lowest_points(PROBLEMS["rosenbrock"], np.array([[0.25]]), np.array([[9.0, 9.0]]))
    assert valley[0] == pytest.approx([4 / 3, 16 / 9], abs=0.01)
    disc = typed("x + 2y", "x^2 + y^2 <= 5").problem
    assert lowest_points(disc, np.array([[3.0]]), np.zeros((1, 2)))[0] == pytest.approx(
        [-1, -2], abs=0.02
    )


def test_the_slide_in_one_variable_and_when_maximising():
    x, words = slide_of(typed("-x^2", "x >= 1", maximise=True, penalty_step=10, max_evals=100))
    assert x[[0, -1], 0] == pytest.approx([0, 1], abs=0.001)
    assert words[0] == "highest at λ = 0"


def test_a_lowest_point_that_stays_has_one_label():
    x, words = slide_of(Settings.of("test1", max_evals=300))
    assert x.tolist() == [pytest.approx(PROBLEMS["test1"].minima[0], abs=0.005)]
    assert words == ["lowest from λ = (5.5, 98.4) to (7.03, 98.4)"]


@pytest.mark.parametrize(
    "settings", [Settings.of("test2"), Settings.of("test1").tuned(), Settings()]
)
def test_nothing_slides_in_a_slice_or_where_s_sets_no_penalty(settings):
    assert shown(settings.changed(max_evals=50))["penalty_step"].slide == []
