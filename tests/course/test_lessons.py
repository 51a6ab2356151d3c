"""Each built-in lesson opens on its subject, and what it says is true of its run."""

import re
from collections import Counter
from functools import cache

import numpy as np
import pytest

from gbnm.course.lessons import all_lessons
from gbnm.engine.density import densities
from gbnm.engine.kinds import MOVES
from gbnm.player.requests import request_of
from gbnm.runs.searches import events, searches
from gbnm.studies.duality import VALLEY
from gbnm.studies.start_patterns import unit_grid

COURSE = all_lessons()[0]
LESSONS = {key: each for key, each in COURSE.items() if not each.activity}
SINGLE = [key for key, each in LESSONS.items() if each.programme in ("run", "climb")]
RELEASED = """reflect expand contract-outside contract-inside shrink bound degenerate plateau
    random-restarts grid-restarts narrow-memory wide-memory loose-tolerance tight-tolerance
    small-penalty-step large-penalty-step"""
LEAST_SHARE = 0.25  # of the opening window, for the subject
MOST_WORDS = 48


@cache
def run_of(key, **changes):
    return LESSONS[key].settings.changed(**changes).run()


@cache
def runs_of(key):
    return [each.settings.run() for each in request_of(LESSONS[key]).scene_keys()]


def words_of(lesson):
    choices = (f"{each.text} {each.feedback}" for each in lesson.choices)
    return " ".join([lesson.text, lesson.question, *choices, lesson.answer])


def says(key, *phrases):
    for phrase in phrases:
        assert phrase in words_of(LESSONS[key])


def simplex(run, step):
    return run.tables["evaluations"]["x"][run.tables["steps"]["vertices"][step]]


def tried(run, step, column="fun"):
    spent = [0, *run.tables["steps"]["nfev"]]
    return run.tables["evaluations"][column][spent[step] : spent[step + 1]]


def move_of(key):
    """The values of the old vertices, best first, and of the points tried."""
    run, step = run_of(key), LESSONS[key].step
    return run.tables["steps"]["values"][step - 1], tried(run, step)


def area(triangle):
    return abs(np.linalg.det(triangle[1:] - triangle[0])) / 2


def area_ratio(key):
    run, step = run_of(key), LESSONS[key].step
    return area(simplex(run, step)) / area(simplex(run, step - 1))


def restart_points(key, **changes):
    candidates = run_of(key, **changes).tables["candidates"]
    return candidates["x"][candidates["winner"] & (candidates["step"] <= LESSONS[key].step)]


def memory_of(key):
    tables = run_of(key).tables
    return tables["memory"]["x"][: tables["steps"]["memory"][LESSONS[key].step]]


def candidates_of(key):
    """The points drawn at the lesson's step, and the winner's place among them."""
    candidates = run_of(key).tables["candidates"]
    drawn = candidates["step"] == LESSONS[key].step
    return candidates["x"][drawn], candidates["winner"][drawn].argmax()


def phi_of(key, points):
    """For the lessons on Himmelblau's box."""
    return densities((points + 5) / 10, (memory_of(key) + 5) / 10, run_of(key).options.alpha).phi


def distances(points, others):
    """From each point to the nearest of the others."""
    return np.linalg.norm(np.array(points)[:, None] - others, axis=2).min(axis=1)


def minima_found(settings):
    saved = np.array([each.x for each in settings.run().result.optima])
    width = np.ptp(settings.problem.bounds[0])
    return (distances(settings.problem.minima, saved) < 0.01 * width).sum()


def mean_found(settings):
    return np.mean([minima_found(settings.changed(seed=seed)) for seed in range(24)])


def subject_of(key):
    """A move's construction, or else the path so far; with the minimum that it is compared to."""
    lesson, run = LESSONS[key], run_of(key)
    step = lesson.step
    if step == 0 or set(lesson.shows) & {*MOVES, "projection"}:
        return np.vstack([simplex(run, max(0, step - 1)), tried(run, step, "unprojected")])
    points = [simplex(run, each)[0] for each in range(lesson.from_step, step + 1)]
    if lesson.panels[0] == "density":
        points += list(memory_of(key))
    if lesson.minima:
        minima = lesson.settings.problem.minima
        points.append(minima[distances(minima, points[-1][None]).argmin()])
    return np.array(points)


# The course as a whole


def test_the_released_keys_still_open_in_the_explorer():
    assert all(COURSE[key].is_plain for key in RELEASED.split())


def test_the_first_lesson_assumes_nothing():
    first = next(iter(COURSE.values()))
    assert first.panels == ("landscape",)
    says(first.key, "Nelder-Mead", "goal is the lowest point", "teal is low", "a triangle")


@pytest.mark.parametrize(
    ("term", "key"),
    {
        "simplex": "goal",
        "evaluation|budget|GBNM": "local",
        "vert(ex|ices)": "simplex",
        "centroid": "reflect",
        "εs1|optim(um|a)|tolerance": "small",
        "seed|slider": "tight-tolerance",
        "εs2": "plateau",
        r"bound\b|small test": "bound",
        "εs4|degenerate|large test": "degenerate",
        "φ": "memory",
        "Nr|candidate": "restart",
        "α": "narrow-memory",
        "constraint|feasible": "constraint",
        r"λ|\bL\b": "penalty",
        r" s\b": "climb",
    }.items(),
)
def test_no_term_comes_before_the_lesson_that_explains_it(term, key):
    users = (each.key for each in COURSE.values() if re.search(term, words_of(each)))
    assert next(users) == key


@pytest.mark.parametrize("key", LESSONS)
def test_the_text_is_short_and_one_choice_is_right(key):
    lesson = LESSONS[key]
    assert len(lesson.text.split()) <= MOST_WORDS
    assert sum(each.right for each in lesson.choices) == bool(lesson.choices)


@pytest.mark.parametrize("key", [key for key in SINGLE if key != "next"])
def test_the_promised_events_happen_at_the_step(key):
    lesson, happening = LESSONS[key], events(run_of(key))
    assert lesson.shows
    assert lesson.from_step < lesson.step or lesson.step == 0
    for event in lesson.shows:
        assert lesson.step in happening[event]


@pytest.mark.parametrize("key", SINGLE)
def test_the_subject_is_whole_and_large_in_the_opening_window(key):
    lesson, box, points = LESSONS[key], run_of(key).bounds, subject_of(key)
    shares = np.reshape(request_of(lesson).scene_keys()[0].window, (2, 2))
    window = np.reshape(lesson.zoom or box[:, :1] + shares * np.diff(box), (2, 2))
    assert ((window[:, 0] <= points) & (points <= window[:, 1])).all()
    assert max(np.ptp(points, axis=0) / np.ptp(window, axis=1)) >= LEAST_SHARE


@pytest.mark.parametrize("key", ["stagnation", "luck", "next"])
def test_a_lesson_on_outcomes_opens_at_the_end(key):
    clock = {count for run in runs_of(key) for count in run.tables["steps"]["nfev"]}
    assert LESSONS[key].step == len(clock) - 1


# The problem


def test_the_first_search_walks_to_the_lowest_value():
    assert run_of("goal").result.fun == pytest.approx(0, abs=1e-6)


def test_one_search_finds_a_local_minimum_and_the_third_a_global_one():
    run, problem = run_of("local"), LESSONS["local"].settings.problem
    first, second, third = (run.tables["steps"]["values"][each.last, 0] for each in searches(run))
    assert min(first, second) > third == pytest.approx(problem.best_value, abs=1e-6)
    assert len(problem.minima) == 6
    says("local", f"spent {searches(run)[0].cost}", f"−{-first:.1f}", f"−{-third:.1f}")


# The moves


def test_the_reflection_is_a_plain_one():
    (best, second, worst), (reflected,) = move_of("reflect")
    assert best < reflected < second < 120 < worst
    says("reflect", f"{best:.0f}, {second:.0f} and {worst:.0f}", f"point, {reflected:.0f},")


def test_the_expansion_doubles_the_area():
    (best, *_), (reflected, expanded) = move_of("expand")
    assert expanded < reflected < best
    assert area_ratio("expand") == pytest.approx(2)


def test_the_outside_contraction_follows_a_point_that_beats_only_the_worst():
    (_, second, worst), (reflected, contracted) = move_of("contract-outside")
    assert second < reflected < worst
    assert LESSONS["contract-outside"].step not in events(run_of("contract-outside"))["projection"]
    says("contract-outside", f"{reflected:.2f} against {worst:.2f}", f"has {contracted:.1f}")


def test_inside_contractions_halve_the_area_and_are_the_commonest_move():
    (*_, worst), (reflected, _) = move_of("contract-inside")
    assert reflected >= worst
    assert area_ratio("contract-inside") == pytest.approx(0.5)
    run = run_of("contract-inside")
    near_the_minimum = run.tables["steps"]["kind"][12 : searches(run)[0].last + 1].tolist()
    counts = Counter(near_the_minimum)
    assert counts["contract_inside"] > len(near_the_minimum) / 2
    assert counts["expand"] == 0


def test_shrink_follows_two_points_worse_than_the_worst():
    (*_, worst), values = move_of("shrink")
    assert min(values[:2]) > worst
    assert len(values) == 4


def test_the_move_to_predict_is_a_rejected_expansion():
    run = run_of("predict")
    (best, second, worst), (reflected, expanded) = run.tables["steps"]["values"][0], tried(run, 1)
    assert run.tables["steps"]["values"][1, 0] == reflected < min(best, expanded)
    says("predict", f"{best:.0f}, {second:.0f} and {worst:.0f}")
    says("predict", f"will have {reflected:.0f}.", f"has {expanded:.0f},")


# When a search ends


def test_the_small_simplex_is_confirmed_and_followed_by_a_restart():
    run = run_of("small")
    ending = searches(run)[0].ending
    assert run.options.small_tol == 1 / 100_000
    assert (ending.saved, ending.next) == ("confirmed", "probabilistic_restart")


def test_a_loose_tolerance_saves_a_point_on_the_slope_and_lists_one_optimum():
    run, minima = run_of("loose-tolerance"), LESSONS["loose-tolerance"].settings.problem.minima
    ends = np.array([simplex(run, each.last)[0] for each in searches(run) if each.ending])
    assert run.tables["steps"]["values"][1, 0] > 50
    assert searches(run)[0].ending.saved == "possible"
    assert (len(minima), len(run.result.optima)) == (3, 1)
    assert len(ends) >= 24
    assert distances(minima, ends).max() < run.options.small_tol * np.ptp(run.bounds[0])


def test_a_tight_tolerance_costs_two_minima():
    tight, usual = run_of("tight-tolerance"), run_of("tight-tolerance", small_tol=1e-5)
    assert (len(tight.result.optima), len(usual.result.optima)) == (2, 4)
    says("tight-tolerance", f"took {searches(tight)[0].cost}", f"takes {searches(usual)[0].cost}")


def test_the_flat_test_saves_evaluations_on_the_plateau():
    run, without = run_of("plateau"), run_of("plateau", flat_tol=0)
    first, slow = searches(run)[0], searches(without)[0]
    assert (first.cost, first.ending.saved) == (7, "possible")
    assert [each.ending.saved for each in searches(run)[:5]].index("confirmed") == 4
    assert set(without.tables["steps"]["kind"][1 : slow.last + 1]) == {"shrink"}
    says("plateau", f"spend {slow.cost} evaluations")


def test_the_small_test_escapes_from_the_bound():
    run, step = run_of("bound"), LESSONS["bound"].step
    stuck, test = searches(run)[1:3]
    assert simplex(run, step - 1)[:, 0].any()
    assert not any(simplex(run, each)[:, 0].any() for each in range(step, stuck.last + 1))
    assert test.kind == "small_test"
    says("bound", "(0, {1:.2f})".format(*simplex(run, stuck.last)[0]), f"step {test.first}")
    says("bound", "({:.3f}, {:.3f})".format(*simplex(run, test.last)[0]))


def test_the_needle_is_on_show_and_the_large_test_replaces_it():
    run, step = run_of("degenerate"), LESSONS["degenerate"].step
    length, thickness = np.ptp(simplex(run, step), axis=0)
    assert length > 10 * thickness
    assert run.tables["steps"]["kind"][1 : step + 1].tolist() == ["contract_inside"] * 8
    needle, test = searches(run)[:2]
    assert (needle.ending.cause, test.kind) == ("degenerate", "large_test")
    says("degenerate", f"At step {needle.last}")


def test_without_the_shape_test_the_needle_is_saved_as_an_optimum():
    run = run_of("degenerate", shape_tol=0)
    needle = searches(run)[0]
    assert set(run.tables["steps"]["kind"][1 : needle.last + 1]) == {"contract_inside"}
    assert simplex(run, needle.last)[0].tolist() == [0, 0]
    assert (needle.ending.saved, needle.ending.doubt) == ("possible", "")
    assert LESSONS["degenerate"].settings.problem.minima == ((0, -0.5),)


def test_both_remedies_reach_the_minimum_and_kelleys_acts_first():
    plain, kelley, gbnm = runs = runs_of("stagnation")
    assert [run.result.fun for run in runs] == pytest.approx([0, -0.25, -0.25], abs=1e-6)
    assert plain.result.x.tolist() == [0, 0]
    says("stagnation", f"{searches(kelley)[0].cost} evaluations, against {searches(gbnm)[0].cost}")


# Restarts and φ


def test_phi_is_highest_far_from_the_memory():
    grid = 10 * unit_grid(2, 60) - 5
    phi, apart = phi_of("memory", grid), distances(grid, memory_of("memory"))
    assert searches(run_of("memory"))[2].last == LESSONS["memory"].step
    assert phi[apart > 3].min() > phi[apart < 1].max()


def test_the_highest_phi_wins_at_no_cost_and_finds_a_new_optimum():
    run, step = run_of("restart"), LESSONS["restart"].step
    drawn, winner = candidates_of("restart")
    assert len(drawn) == 10
    assert phi_of("restart", drawn).argmax() == winner
    assert sorted(tried(run, step, "x").tolist()) == sorted(simplex(run, step).tolist())
    assert next(each for each in searches(run) if each.first == step).new


def test_a_random_restart_repeats_an_optimum_and_so_may_a_chosen_one():
    second, third = restart_points("random-restarts")
    assert np.linalg.norm(third - second) < 2
    says("random-restarts", f"spent {searches(run_of('random-restarts'))[2].cost}")
    for count in (1, 10):
        all_searches = searches(run_of("random-restarts", n_candidates=count))
        assert all_searches[2].optimum == all_searches[1].optimum


def test_many_candidates_go_to_the_corners_whatever_the_seed():
    def corners(**changes):
        starts = restart_points("grid-restarts", max_evals=500, **changes)
        return len({tuple(np.sign(x)) for x in starts if abs(x).min() > 4.3})

    assert corners() == 4
    assert all(corners(seed=seed) >= 3 for seed in range(2, 6))
    assert corners(n_candidates=10) < 3


def test_a_narrow_memory_leaves_phi_level_and_the_loneliest_candidate_wins():
    phi = phi_of("narrow-memory", 10 * unit_grid(2, 200) - 5)
    assert (phi > 0.99 * phi.max()).mean() > 0.97
    drawn, winner = candidates_of("narrow-memory")
    assert distances(drawn, memory_of("narrow-memory")).argmax() == winner


def test_a_wide_memory_sends_restarts_away_from_its_mean():
    starts, (drawn, winner) = restart_points("wide-memory"), candidates_of("wide-memory")
    assert abs(starts).min() > 3.5
    assert len(starts) > 2 * 4
    assert distances(drawn, memory_of("wide-memory").mean(axis=0)[None]).argmax() == winner
    f = LESSONS["wide-memory"].settings.problem.fun
    assert all(f((x, y)) > f((0, 0)) for x in (-5, 5) for y in (-5, 5))


def test_a_tie_on_one_seed_hides_a_difference_over_many():
    a, b = LESSONS["luck"].settings, LESSONS["luck"].b
    assert (minima_found(a), minima_found(b), len(a.problem.minima)) == (3, 3, 4)
    says("luck", f"Nr = 1 finds {mean_found(a):.2f}", f"Nr = 100 finds {mean_found(b):.2f}")


def test_the_tuned_preset_gains_less_than_one_seed_suggests():
    a, b = LESSONS["tuned"].settings, LESSONS["tuned"].b
    assert (a, b) == (a.papers(), a.tuned())
    assert LESSONS["tuned"].step == a.max_evals  # so it opens at the end, whatever steps B takes
    assert (minima_found(a), minima_found(b)) == (2, 4)
    says("tuned", f"A finds {mean_found(a):.1f}")


# Constraints


def end_of(key, **changes):
    """The best vertex and λ when the first search ends."""
    run = run_of(key, **changes)
    last = searches(run)[0].last
    return simplex(run, last)[0], run.tables["steps"]["penalties"][last, 0]


def test_without_a_penalty_the_search_ends_at_an_infeasible_point():
    problem = LESSONS["constraint"].settings.problem
    assert end_of("constraint")[0] == pytest.approx([1, 1], abs=0.01)
    assert problem.minima == ((2, 4),)
    says("constraint", f"g is {problem.constraints[0]((1, 1))}.")
    says("constraint", f"f is {problem.fun((2, 1)):.0f}.", f"f is {problem.fun((2, 4)):.0f}.")


def test_the_linear_penalty_is_exact_from_a_half_and_the_quadratic_one_is_not():
    says("penalty", f"x = {end_of('penalty')[0][0]:.2f}")
    assert end_of("penalty", penalties=(0.45,))[0][0] < 1.9
    for weight in (0.5, 2.0):
        assert end_of("penalty", penalties=(weight,))[0] == pytest.approx([2, 4], abs=0.001)
        assert VALLEY.x[VALLEY.minimiser(weight, power=2)] < 1.99


def test_lambda_climbs_just_past_a_half_unless_its_step_is_large():
    point, weight = end_of("climb")
    assert point == pytest.approx([2, 4], abs=0.001)
    assert 0.5 < weight < 0.55
    assert end_of("climb", penalty_step=0.1)[1] > 1


def test_a_small_penalty_step_never_gets_there():
    run = run_of("small-penalty-step")
    assert run.result.penalties[0] < 0.001
    assert not run.result.optima[0].feasible
    assert run.result.optima[0].x == pytest.approx([1, 1], abs=0.01)
    assert end_of("small-penalty-step", penalty_step=0.001)[1] > 0.49
    says("small-penalty-step", f"other {run.result.nfev - searches(run)[0].cost:,} evaluations")


def test_a_large_penalty_step_loses_the_constraints_price():
    point, weight = end_of("large-penalty-step")
    assert point == pytest.approx([2, 4], abs=0.01)
    assert run_of("large-penalty-step").result.penalties[0] == weight > 500
    says("large-penalty-step", f"stays at {weight:.0f}")
    strict, relaxed = VALLEY.optimal_value(np.array([0, 0.1]))
    assert strict - relaxed == pytest.approx(0.05, abs=0.005)


def test_the_last_lesson_shows_every_kind_of_restart_and_says_where_to_go():
    kinds = {each.kind for each in searches(run_of("next"))}
    assert kinds == {"start", "probabilistic_restart", "small_test", "large_test"}
    assert list(COURSE)[-1] == "next"
    says("next", "Explorer")
