"""Each built-in lesson opens on its subject, and what it says is true of its run."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import gbnm
from gbnm.course.lessons import all_lessons
from gbnm.engine.kinds import MOVES
from gbnm.engine.restarts.decision import Facts, decide
from gbnm.engine.restarts.density import densities
from gbnm.player.lesson import by_link
from gbnm.player.requests import request_of
from gbnm.player.scene import Scene
from gbnm.player.sliders import stops
from gbnm.runs.searches import events, searches
from gbnm.studies.rivals.matches import Duel
from gbnm.studies.rivals.ready import READY_RACES
from gbnm.studies.rivals.verdict import verdict
from gbnm.studies.runner import run_study
from gbnm.studies.significance import written_means
from gbnm.studies.start_patterns import unit_grid
from tests.course.following import follow

COURSE = all_lessons()[0]
# With what the former keys open, since their words must be true too.
LESSONS = {key: each for key, each in by_link(COURSE.values()).items() if not each.activity}
AT_THE_END = ("tolerance", "valley", "luck", "tuned", "penalty", "constraint", "climb", "next")
AT_AN_EVENT = [key for key in LESSONS if key not in (*AT_THE_END, "race", "stagnation")]
ON_THE_LANDSCAPE = [
    key for key in AT_AN_EVENT if LESSONS[key].panels[0] not in ("flow", "bells") and key != "small"
]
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


def right(key):
    (choice,) = (each.text for each in LESSONS[key].choices if each.right)
    return choice


def stops_offered(key):
    """The slider's values that a lesson's choices name, each with whether it is the right one."""
    return {float(each.text.replace("−", "-")): each.right for each in LESSONS[key].choices}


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


@cache
def mean_found(settings):
    return np.mean([minima_found(settings.changed(seed=seed)) for seed in range(24)])


@cache
def first_step(key):
    place = LESSONS[key].from_step
    return place if isinstance(place, int) else place.step_in(run_of(key))


@cache
def openings():
    """What the player really shows when each lesson opens."""
    sights = follow(*((LESSONS[key], "look") for key in ON_THE_LANDSCAPE))
    return {key: seen for key, (seen,) in zip(ON_THE_LANDSCAPE, sights, strict=True)}


def subject_of(key):
    """A move's construction, or else the path so far; with the minimum that it is compared to."""
    lesson, run = LESSONS[key], run_of(key)
    step = lesson.step
    if step == 0 or set(lesson.shows) & {*MOVES, "projection"}:
        return np.vstack([simplex(run, max(0, step - 1)), tried(run, step, "unprojected")])
    if lesson.panels[0] == "magnifier":
        return simplex(run, step)
    points = [simplex(run, each)[0] for each in range(first_step(key), step + 1)]
    if lesson.panels[0] == "density":
        points += list(memory_of(key))
    if lesson.minima:
        minima = lesson.settings.problem.minima
        points.append(minima[distances(minima, points[-1][None]).argmin()])
    return np.array(points)


# The course as a whole


def test_the_course_opens_with_a_design_and_a_race_and_ends_with_advice():
    keys = [key for key, each in COURSE.items() if each.activity != "test"]
    assert (keys[:2], keys[-1]) == (["design", "race"], "next")
    assert len(COURSE) <= 25


@pytest.mark.parametrize(
    ("term", "key"),
    {
        "simplex": "design",
        "evaluation|budget|GBNM|restart|seed": "race",
        "local|global": "local",
        "vert(ex|ices)|centroid": "reflect",
        r"εs1|optim(um|a)\b|tolerance|probabilistic": "small",
        "slider": "tolerance",
        "εs2": "plateau",
        r"bound\b|small test": "bound",
        "εs4|degenerate|large test": "degenerate",
        "εs3": "valley",
        "φ|α": "memory",
        "Nr|candidate": "restart",
        "constraint|feasible|λ": "penalty",
        r" s\b|dual": "climb",
    }.items(),
)
def test_no_term_comes_before_the_lesson_that_explains_it(term, key):
    lessons = (each for each in COURSE.values() if not each.activity)
    users = (each.key for each in lessons if re.search(term, words_of(each)))
    assert next(users) == key


@pytest.mark.parametrize("key", LESSONS)
def test_the_text_is_short_and_one_choice_is_right(key):
    lesson = LESSONS[key]
    assert len(re.sub(r"\$.*?\$", "formula", lesson.text).split()) <= MOST_WORDS
    assert sum(each.right for each in lesson.choices) == bool(lesson.choices)


@pytest.mark.parametrize("key", AT_AN_EVENT)
def test_the_promised_events_happen_at_the_step(key):
    lesson, happening = LESSONS[key], events(run_of(key))
    assert lesson.shows
    assert first_step(key) < lesson.step or lesson.step == 0
    for event in lesson.shows:
        assert lesson.step in happening[event]


@pytest.mark.parametrize("key", ON_THE_LANDSCAPE)
def test_the_subject_is_whole_and_large_in_the_opening_window(key):
    seen, points = openings()[key], subject_of(key)
    assert seen.shows(points)
    assert max(np.ptp(points, axis=0) / np.ptp(seen.window, axis=1)) >= LEAST_SHARE


def test_no_lesson_has_a_zoom_that_its_camera_ignores():
    assert not [key for key, each in LESSONS.items() if each.zoom and each.panels[0] == "magnifier"]


@pytest.mark.parametrize("key", AT_THE_END)
def test_a_lesson_on_outcomes_opens_at_the_end(key):
    clock = {count for run in runs_of(key) for count in run.tables["steps"]["nfev"]}
    assert LESSONS[key].step >= len(clock) - 1


# The problem


def test_the_best_tank_is_half_as_tall_as_it_is_wide():
    result, steel = run_of("design").result, LESSONS["design"].settings.problem.fun
    assert steel(np.array([1.0, 4.0])) == 1 * 4 + 2 * (1 + 4) * 1  # a floor, and walls 1 m tall
    assert [*result.x, result.fun] == pytest.approx([2, 2, 12], abs=0.002)
    assert right("design") == f"{4 / result.x.prod():.1f} m"


def test_the_race_is_the_ready_one_whose_moral_is_tested_on_many_seeds():
    lesson, ready = LESSONS["race"], READY_RACES["minima"]
    assert (lesson.settings, lesson.rival) == (ready.settings, ready.rival)
    assert minima_found(lesson.settings) == 4
    finished = [each for each in searches(run_of("race")) if each.ending]
    assert [each.ending.rule == "T3" for each in finished] == [False] * 4 + [True] * 2


def test_the_first_search_walks_to_the_lowest_value():
    assert run_of("goal").result.fun == pytest.approx(0, abs=1e-6)


def test_one_search_finds_a_local_minimum_and_the_third_a_global_one():
    run, problem = run_of("local"), LESSONS["local"].settings.problem
    first, second, third = (run.tables["steps"]["values"][each.last, 0] for each in searches(run))
    assert second == pytest.approx(first)
    assert first > third == pytest.approx(problem.best_value, abs=1e-6)
    assert len(problem.minima) == 6
    says("local", f"spent {searches(run)[0].cost}", f"−{-first:.1f}", f"−{-third:.1f}")
    assert right("local") == "The third"


# The moves


def test_the_reflection_is_a_plain_one():
    (best, second, worst), (reflected,) = move_of("reflect")
    assert best < reflected < second
    says("reflect", f"{best:.0f}, {second:.0f} and {worst:.0f}", f"point has {reflected:.0f}.")
    assert (
        right("reflect") == f"The one with {run_of('reflect').tables['steps']['values'][4, -1]:.0f}"
    )


def test_the_expansion_keeps_the_far_point_and_doubles_the_area():
    old, (reflected, expanded) = move_of("expand")
    assert expanded < reflected < old[0]
    assert area_ratio("expand") == pytest.approx(2)
    listed = "{:.0f}, {:.0f} and {:.0f}".format
    says("expand", listed(*old), f"has {reflected:.0f},", f"have {expanded:.0f}.")
    assert right("expand") == listed(*run_of("expand").tables["steps"]["values"][1])


def test_the_outside_contraction_follows_a_point_that_beats_only_the_worst():
    (_, second, worst), (reflected, contracted) = move_of("contract-outside")
    assert second < reflected < worst
    assert LESSONS["contract-outside"].step not in events(run_of("contract-outside"))["projection"]
    says("contract-outside", f"{reflected:.1f} against {worst:.1f}", f"has {contracted:.1f}")


def test_the_inside_contraction_follows_a_point_that_beats_none():
    (*_, worst), (reflected, _) = move_of("contract-inside")
    assert reflected >= worst


def test_the_other_simplex_of_the_question_contracts_outside():
    values = iter([4, 7, 9, 8, 5])
    run = gbnm.record(lambda _: next(values), [(0, 1)] * 2, x0=(0.5, 0.5), max_evals=5, seed=0)
    assert run.tables["steps"]["kind"][1] == "contract_outside"
    says("contract-inside", "4, 7 and 9", "has 8.")
    assert right("contract-inside") == "It contracts outside"


def test_shrink_follows_two_points_worse_than_the_worst():
    (*_, worst), values = move_of("shrink")
    assert min(values[:2]) > worst
    assert right("shrink") == str(len(values))


# When a search ends


def test_the_small_simplex_is_confirmed_and_followed_by_a_restart():
    run = run_of("small")
    ending = searches(run)[0].ending
    assert run.options.small_tol == 1 / 100_000
    assert (ending.saved, ending.next) == ("confirmed", "probabilistic_restart")
    assert all(
        is_right == np.isclose(tol, 0.02 / 200) for tol, is_right in stops_offered("small").items()
    )


def test_a_loose_tolerance_saves_a_point_on_the_slope():
    run = run_of("loose-tolerance")
    assert run.tables["steps"]["values"][1, 0] > 50
    assert searches(run)[0].ending.saved == "possible"


def test_only_a_middling_tolerance_saves_all_four_minima():
    offered = stops_offered("tolerance")
    runs = [run_of("tolerance", small_tol=tol) for tol in offered]
    assert [len(run.result.optima) for run in runs] == [2, 3, 4, 1]
    for tol, is_right in offered.items():
        assert (minima_found(LESSONS["tolerance"].settings.changed(small_tol=tol)) == 4) == is_right
    says("tolerance", *(f"takes {searches(run)[0].cost} evaluations" for run in runs[:3]))


def test_a_flat_search_saves_a_possible_optimum_and_restarts():
    run = run_of("plateau")
    ending = searches(run)[0].ending
    assert run.options.flat_tol == 1e-12
    assert (ending.saved, ending.next) == ("possible", "probabilistic_restart")
    assert np.ptp(run.tables["evaluations"]["fun"][: searches(run)[0].cost]) == 0


def test_without_the_flat_test_the_search_shrinks_and_a_loose_one_stops_on_the_slope():
    usual, without = (searches(run_of("plateau", flat_tol=each))[0] for each in (1e-12, 0))
    says("plateau", f"{without.cost} evaluations instead of {usual.cost}")
    assert (without.ending.cause, without.ending.saved) == ("small", "possible")
    assert set(run_of("plateau", flat_tol=0).tables["steps"]["kind"][1 : without.last]) == {
        "shrink"
    }
    loose = run_of("plateau", flat_tol=10)
    assert {each.ending.cause for each in searches(loose) if each.ending} == {"flat"}
    assert 0.1 < loose.result.fun < 4


def test_a_strict_test_of_the_edges_cuts_off_every_search_in_the_valley():
    usual, strict = run_of("valley"), run_of("valley", edge_ratio_tol=0.5)
    first = searches(usual)[0]
    assert usual.tables["steps"]["values"][first.last, 0] < 1e-6
    assert usual.tables["steps"]["edge_ratio"][: first.last].min() < 0.1
    assert [each.ending.cause for each in searches(strict)[:-1]] == ["degenerate"] * 13
    says("valley", f"in {first.cost} evaluations", f"no lower than {strict.result.fun:.2f}")


def test_the_small_test_escapes_from_the_bound():
    run, step = run_of("bound"), LESSONS["bound"].step
    stuck, test = searches(run)[1:3]
    assert simplex(run, step - 1)[:, 0].any()
    assert not any(simplex(run, each)[:, 0].any() for each in range(step, stuck.last + 1))
    assert test.kind == "small_test"
    says("bound", "(0, {1:.2f})".format(*simplex(run, stuck.last)[0]))
    says("bound", "({:.3f}, {:.3f})".format(*simplex(run, test.last)[0]))


def test_the_needle_is_on_show_and_the_large_test_replaces_it():
    run, step = run_of("degenerate"), LESSONS["degenerate"].step
    length, thickness = np.ptp(simplex(run, step), axis=0)
    assert length > 10 * thickness
    assert run.tables["steps"]["kind"][1 : step + 1].tolist() == ["contract_inside"] * 8
    needle, test = searches(run)[:2]
    assert (needle.ending.cause, test.kind) == ("degenerate", "large_test")


def test_without_the_shape_test_the_needle_is_saved_as_an_optimum():
    run = run_of("degenerate", shape_tol=0)
    needle = searches(run)[0]
    assert set(run.tables["steps"]["kind"][1 : needle.last + 1]) == {"contract_inside"}
    assert simplex(run, needle.last)[0].tolist() == [0, 0]
    assert (needle.ending.saved, needle.ending.doubt) == ("possible", "")
    assert LESSONS["degenerate"].settings.problem.minima == ((0, -0.5),)


def test_both_remedies_reach_the_minimum_and_kelleys_acts_first():
    plain, kelley, ours = runs = runs_of("stagnation")
    assert [run.result.fun for run in runs] == pytest.approx([0, -0.25, -0.25], abs=1e-6)
    assert plain.result.x.tolist() == [0, 0]
    says("stagnation", *(f"after {searches(run)[0].cost}" for run in (kelley, ours)))


def test_the_three_methods_open_on_the_same_needle():
    needle = simplex(run_of("degenerate"), LESSONS["degenerate"].step)
    for run in runs_of("stagnation"):
        assert (simplex(run, LESSONS["stagnation"].step) == needle).all()


def test_the_flow_chart_leads_from_a_small_test_that_left_to_a_large_test():
    run = run_of("flow-chart")
    ended, small, large, after = searches(run)[5:9]
    assert (ended.last, ended.ending.rule) == (LESSONS["flow-chart"].step, "T6")
    assert (small.kind, small.ending.cause, small.new) == ("small_test", "small", True)
    assert large.kind == decide(Facts("small_test", small=True)).next == "large_test"
    assert simplex(run, large.last)[0] == pytest.approx(simplex(run, small.last)[0], abs=0.001)
    assert after.kind == "probabilistic_restart"
    assert "large test" in right("flow-chart")
    says("flow-chart", f"step {large.first},")


# Restarts and φ


def test_phi_peaks_in_the_widest_gap_until_the_bells_merge():
    def peak(alpha):
        tables = run_of("memory", alpha=alpha).tables
        memory = tables["memory"]["x"][: tables["steps"]["memory"][LESSONS["memory"].step]]
        line = np.linspace(0, 1, 201)[:, None]
        return line[densities(line, memory / 10, alpha).phi.argmax(), 0] * 10

    dots = np.sort(memory_of("memory")[:, 0])
    widest = np.diff(dots).argmax()
    assert dots[widest] < peak(0.01) < dots[widest + 1]
    assert peak(10) in (0, 10)


def test_more_candidates_keep_further_from_the_dots_but_find_no_lower_ground():
    def restarts(count):
        """For each restart of twelve runs, how far it is from the memory, and its value."""
        for seed in range(12):
            tables = run_of("restart", n_candidates=count, seed=seed).tables
            won = tables["candidates"]["winner"]
            for step, x in zip(
                *(tables["candidates"][name][won] for name in ("step", "x")), strict=True
            ):
                memory = tables["memory"]["x"][: tables["steps"]["memory"][step - 1]]
                yield distances([x], memory)[0], LESSONS["restart"].settings.problem.fun(x)

    apart, value = np.transpose([np.mean(list(restarts(each)), axis=0) for each in (1, 10, 1000)])
    assert apart[0] < apart[1] < apart[2]
    assert value[0] <= value[1:].min()
    most = searches(run_of("restart", n_candidates=1000, max_evals=1000))
    assert any(each.ending and not each.new for each in most)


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
    duels = Duel(a, b), Duel(a.changed(n_candidates=LESSONS["luck"].dial_answer), b)
    with ThreadPoolExecutor(1) as pool:
        opening, answer = (verdict(each, run_study(each, pool)).minima for each in duels)
    assert (opening.winner, answer.winner) == ("b", "")
    says("luck", f"the gap is only {np.ptp(opening.typical):.1f}")
    says("luck", "A averages {} minima and B {}".format(*written_means(*answer.typical)))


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
    assert problem.constraints[0]((1, 1)) == 4 - 1**2


def test_the_penalty_is_exact_from_a_half_on():
    says("penalty", f"x = {end_of('penalty', penalties=0.4)[0][0]:.2f}")
    for weight in stops(LESSONS["penalty"].settings, "penalties"):
        is_exact = end_of("penalty", penalties=weight)[0] == pytest.approx([2, 4], abs=0.001)
        assert is_exact == (weight >= float(right("penalty")))


def test_lambda_climbs_just_past_a_half_unless_its_step_is_large():
    point, weight = end_of("climb")
    assert point == pytest.approx([2, 4], abs=0.001)
    assert 0.5 < weight < 0.55
    assert end_of("climb", penalty_step=1e-5)[0][0] < 1.1
    point, weight = end_of("climb", penalty_step=100)
    assert point == pytest.approx([2, 4], abs=0.01)
    assert (
        np.diff(run_of("climb", penalty_step=100).tables["steps"]["penalties"][:, 0]) >= 0
    ).all()
    says("climb", f"stays at {weight:.0f}")


def test_a_small_penalty_step_never_gets_there():
    run = run_of("small-penalty-step")
    assert run.result.penalties[0] < 0.001
    assert not run.result.optima[0].feasible
    assert run.result.optima[0].x == pytest.approx([1, 1], abs=0.01)


def test_a_large_penalty_step_overshoots_for_good():
    point, weight = end_of("large-penalty-step")
    assert point == pytest.approx([2, 4], abs=0.01)
    assert run_of("large-penalty-step").result.penalties[0] == weight > 500
    says("large-penalty-step", f"stays at {weight:.0f}")


def test_the_advice_is_that_of_the_races():
    races = (Path(__file__).parents[2] / "docs" / "races.md").read_text("utf-8")
    advice = {
        "jumps or kinks": "GBNM",
        "a few minima": "GBNM",
        "many variables": "L-BFGS-B",
        "heavy noise": "CMA-ES",
    }
    for kind, method in advice.items():
        says("next", kind, method)
        assert re.search(rf"^\|[^|]*{kind}[^|]*\| {method} \|", races, re.MULTILINE)
    assert minima_found(LESSONS["next"].settings) == 4


@pytest.mark.parametrize(("key", "count"), [("local", 2), ("race", 4), ("next", 1)])
def test_equally_low_minima_are_all_sent_as_global(key, count):
    scene = Scene(run_of(key), LESSONS[key].settings.problem)
    assert sum(json.loads(scene.json)["isGlobal"]) == count
