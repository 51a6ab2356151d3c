"""Doing what a lesson says shows what it promises, by finger and by clicker."""

import numpy as np
import pytest

from gbnm.course.activities import restart
from gbnm.course.lessons import all_lessons
from gbnm.player.bundle import Bundle
from gbnm.player.lesson import Landmark
from gbnm.player.requests import request_of
from gbnm.runs.searches import searches
from tests.course.following import follow, payload_of

COURSE = all_lessons()[0]


def best_vertex(seen):
    tables = seen.run.tables
    return tables["evaluations"]["x"][tables["steps"]["vertices"][seen.step, 0]]


def assert_first_search_saves_a_hollow_star(seen, cause):
    first = searches(seen.run)[0]
    assert (seen.step, first.ending.cause, first.ending.saved) == (first.last, cause, "possible")
    assert seen.shows(best_vertex(seen))
    assert not seen.overview  # which would leave out the scene that shows and names the star


def test_play_stops_where_the_clicker_does_and_from_there_plays_again():
    told = [COURSE[key] for key in ("design", "local", "bound", "degenerate")]
    visits = [(each, press, "play") for each in told for press in ("play", "forward")]
    sights = follow(*visits)
    for by_finger, by_clicker in zip(sights[::2], sights[1::2], strict=True):
        assert len({seen.step for seen in by_finger + by_clicker}) == 1
        assert all(1 < seen.seconds < 15 for seen in by_finger + by_clicker)


def test_the_needle_is_replaced_and_without_its_test_dwindles():
    lesson = COURSE["degenerate"]
    finger, hasty, clicker = follow(
        (lesson, "play", 0, "play"), (lesson, 0, "play"), (lesson, "forward", "forward", "back")
    )
    for played in (finger[0], clicker[0]):
        assert played.run.tables["steps"]["kind"][played.step] == "large_test"
    for answered in (finger[1], finger[2], hasty[1], clicker[1]):
        assert_first_search_saves_a_hollow_star(answered, "small")
        assert answered.shows([0, 0])
    assert finger[2].seconds > 5
    assert (clicker[2].step, clicker[2].stop) == (lesson.step, "own")


def test_the_small_test_is_seen_to_leave_the_bound():
    lesson = COURSE["bound"]
    (played,), (_, answered) = follow((lesson, "play"), (lesson, "forward", "forward"))
    for seen in (played, answered):
        assert seen.step == searches(seen.run)[2].last
        assert seen.shows(np.array([[-0.1, 1.99], best_vertex(seen)]))
        assert best_vertex(seen)[0] > 0.07 * np.ptp(seen.window[0])


def test_the_plateau_shows_its_hollow_star_with_the_flat_test_and_without():
    lesson = COURSE["plateau"]
    finger, clicker = follow((lesson, "look", 0, "play"), (lesson, "forward", "forward"))
    assert_first_search_saves_a_hollow_star(finger[0], "flat")
    for seen in (*finger[1:], clicker[1]):
        assert_first_search_saves_a_hollow_star(seen, "small")
    assert finger[2].seconds > 5


def test_the_candidates_stay_in_the_picture_and_the_best_of_1000_is_near_the_peak():
    lesson = COURSE["restart"]
    finger, clicker = follow((lesson, 1, "play", 1000, "play"), (lesson, "forward", "forward"))
    for seen, count in zip([*finger, *clicker], (1, 1, 1000, 1000, 10, 1000), strict=True):
        assert (seen.run.tables["candidates"]["step"] == seen.step).sum() == count
    tables, step = clicker[1].run.tables, clicker[1].step
    drawn = tables["candidates"]
    winner = drawn["x"][drawn["winner"] & (drawn["step"] == step)]
    memory = tables["memory"]["x"][: tables["steps"]["memory"][step]]
    _, phi = restart.rate((winner + 5) / 10, (memory + 5) / 10, lesson.settings.options.alpha)
    assert phi[-1] > 0.99 * phi.max()


def test_a_search_that_the_run_does_not_have_stands_for_its_end():
    run = payload_of(COURSE["plateau"]).scenes[0].run
    assert Landmark("start", 999).step_in(run) == run.step_count - 1


def test_both_sides_name_their_nr_even_where_they_have_the_same():
    lesson = COURSE["luck"]
    assert list(payload_of(lesson, 100).titles) == ["A: Nr = 100", "B: Nr = 100"]


@pytest.mark.parametrize("seed", range(3))
def test_most_rounds_of_place_the_restart_can_be_won(seed):
    lesson = COURSE["place-the-restart"]
    settings, chosen = lesson.settings.changed(seed=seed), np.empty((0, 2))
    for _ in range(restart.ROUNDS):
        memory = (restart.play(settings, chosen, lesson.step)[-1].memory + 5) / 10
        places, phi = restart.rate(np.empty((0, 2)), memory, settings.options.alpha)
        chosen = np.vstack([chosen, places[phi.argmax()]])
    assert restart.respond(settings, chosen, lesson.step).score.startswith(("won 5", "won 4"))


@pytest.mark.parametrize(
    ("key", "named"),
    {
        "tolerance": {1e-12, 1e-8, 1e-4, 0.1},
        "plateau": {0, 10},
        "penalty": {0.4, 0.5, 1.5, 100},
        "luck": {1, 10, 50, 100},
    }.items(),
)
def test_a_file_with_room_for_few_stops_keeps_those_that_a_lesson_names(key, named):
    lesson = COURSE[key]
    assert named <= set(Bundle(request_of(lesson), lesson.dial, most_stops=2).values)
