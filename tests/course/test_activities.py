import json
import re

import numpy as np
import pytest

import gbnm
from gbnm.answers.activity import answer_activity
from gbnm.answers.work import NoAnswer
from gbnm.course.activities import blind, restart, simplex
from gbnm.course.activities.simplex import MOVES
from gbnm.course.lessons import all_lessons
from gbnm.engine import method
from gbnm.engine.kinds import FRESH_STARTS
from gbnm.engine.space.box import Box
from gbnm.formatting import number
from gbnm.player.packing import to_plain
from gbnm.problems.typed import Typed
from gbnm.settings.links import Query
from gbnm.settings.settings import Settings
from tests.answers.direct_work import DirectWork

LESSONS = {each.activity: each for each in all_lessons()[0].values() if each.activity}
F1, HIMMELBLAU = Settings.of("f1", max_evals=blind.BUDGET), LESSONS["simplex"].settings
SCATTERED = np.random.default_rng(0).random((blind.BUDGET, 2))


def typed(formula, **more):
    return Settings.of("typed").with_typed(Typed(formula, "", ((0, 1), (0, 1)), **more))


def test_a_blind_search_shows_its_values_and_hides_the_rest_until_the_budget_is_spent():
    answer = blind.respond(F1, SCATTERED[:-1], 0)
    values = F1.problem.fun(5 * SCATTERED[:-1].T)
    assert answer.values == [number(value) for value in values]
    assert (answer.best, answer.left, answer.reveal) == (values.argmin(), 1, None)


def test_a_blind_search_is_praised_only_if_it_beats_most_of_gbnms_real_runs():
    settings = LESSONS["blind"].settings
    box, headlines = Box(settings.problem.bounds), set()
    runs = [settings.changed(seed=seed).run() for seed in range(blind.RUNS)]
    runs.sort(key=lambda run: run.result.fun)
    for taps in np.random.default_rng(2).random((20, blind.BUDGET, 2)):
        reveal = blind.respond(settings, taps, 0).reveal
        yours = settings.problem.fun(box.from_unit(taps).T).min()
        won = sum(yours < run.result.fun for run in runs)
        assert reveal.standing == f"You beat {won} of the 100 runs, and {100 - won} beat you."
        assert reveal.headline.startswith("You did better") == (won > 50)
        headlines.add(reveal.headline)
    assert len(headlines) == 2
    assert np.allclose(box.from_unit(np.array(reveal.path)), runs[49].tables["evaluations"]["x"])


def test_a_blind_search_that_only_equals_gbnm_is_a_draw():
    reveal = blind.respond(typed("max(x + y, 5)"), SCATTERED, 0).reveal
    assert reveal.headline.startswith("A draw")
    assert reveal.standing == "You beat 0 of the 100 runs, and 0 beat you."


@pytest.mark.parametrize("attempt", range(8))
def test_the_star_is_at_the_minimum_however_the_landscape_is_turned(attempt):
    (star,) = blind.respond(F1, SCATTERED, attempt).reveal.minima
    answer = blind.respond(F1, np.vstack([SCATTERED[1:], star]), attempt)
    assert answer.values[-1] == number(F1.problem.best_value)
    assert answer.reveal.headline.startswith("You did better")
    assert "You beat 100 of the 100" in answer.reveal.standing
    assert attempt == 0 or answer.values[:-1] != blind.respond(F1, SCATTERED[1:], 0).values


def test_a_blind_search_of_a_lecturers_own_maximum_claims_only_what_is_known():
    hill = typed("3 - (x - 0.3)^2 - (y - 0.6)^2", maximise=True)
    answer = blind.respond(hill, SCATTERED, 0)
    assert float(answer.values[answer.best]) == max(map(float, answer.values))
    assert "a long search finds is 3" in answer.reveal.sentence
    assert np.allclose(answer.reveal.minima, [[0.3, 0.6]], atol=1e-3)


def test_five_random_triangles_call_for_the_five_moves_as_the_engine_takes_them():
    problem, taken = HIMMELBLAU.problem, set()
    for attempt in range(len(MOVES)):
        triangle = simplex.random_triangle(HIMMELBLAU, attempt)
        answer = simplex.respond(HIMMELBLAU, triangle)
        box = Box(problem.bounds)
        start = box.from_unit(triangle)
        _, step, *_ = gbnm.steps(problem.fun, problem.bounds, initial_simplex=start, max_evals=9)
        assert answer.stages[-1].right == step.kind
        assert np.allclose(box.from_unit(np.array(answer.next)), step.simplex)
        taken.add(step.kind)
    assert taken == set(MOVES)


def test_each_stage_of_a_move_is_decided_by_the_values_shown_so_far():
    seen = set()
    for triangle in np.random.default_rng(1).random((300, 3, 2)):
        answer = simplex.respond(HIMMELBLAU, triangle)
        texts = [each.value for each in (*answer.vertices, *answer.trials)]
        best, second, worst, reflected, *more = (float(t.replace("−", "-")) for t in texts)
        first, *later = answer.stages
        ranks = ["expand", "reflect", "contract_outside", "contract_inside"]
        tried = ranks[sum(reflected >= each for each in (best, second, worst))]
        assert first.right == tried
        quoted = re.findall(r"\d[\d.e−]*\d|\d", f"{first.prompt} {first.reason}")
        assert set(quoted) <= set(texts[:4])
        assert bool(later) == (tried != "reflect")
        for stage in later:
            fallback = "reflect" if tried == "expand" else "shrink"
            is_kept = more[0] < min(reflected, worst) or (
                tried == "contract_outside" and more[0] == reflected
            )
            assert stage.right == (tried if is_kept else fallback)
            assert texts[4] in stage.prompt
            seen.add((tried, is_kept))
    assert len(seen) == 6


@pytest.mark.parametrize(
    ("formula", "triangle", "note"),
    [
        ("x + 2*y", [0.3, 0.3, 0.4, 0.4, 0.5, 0.5], "collapsed to a line"),
        ("x + 2*y", [0.3, 0.3, 0.3, 0.3, 0.3, 0.3], "shrunk to a point"),
        ("x + 2*y", [0.3, 0, 0.4, 0, 0.5, 0], "On a bound, GBNM lets it go on"),
        ("x + 2*y", [0.1, 0.1, 0.3, 0.1, 0.2, 0.6], "pulled back onto the bound"),
        ("x + y", [0.25, 0.5, 0.5, 0.25, 0.5, 0.5], "Two vertices tie"),
        ("max(x + y, 5)", [0.25, 0.5, 0.5, 0.25, 0.5, 0.5], "flat simplex"),
        ("sqrt(x - 0.4) + y", [0.25, 0.5, 0.5, 0.25, 0.5, 0.5], "undefined value"),
    ],
)
def test_an_unusual_triangle_is_explained_and_still_moves(formula, triangle, note):
    answer = simplex.respond(typed(formula), np.reshape(triangle, (3, 2)).astype(float))
    assert note in answer.note
    assert all(stage.right in stage.choices for stage in answer.stages)
    json.dumps(to_plain(answer), allow_nan=False)


def test_the_first_restart_is_weighed_against_the_candidates_of_the_lessons_own_run():
    lesson = LESSONS["restart"]
    steps = gbnm.steps(**lesson.settings.arguments())
    own = next(step for i, step in enumerate(steps) if step.candidates and i > lesson.step + 1)
    box = Box(lesson.settings.problem.bounds)
    memory = box.to_unit(own.memory)
    feedback = restart.respond(lesson.settings, memory[:1], lesson.step).opinion
    assert np.allclose(feedback.memory, memory)
    assert np.allclose(feedback.winner, box.to_unit(own.candidates.x[own.candidates.winner]))
    assert feedback.outcome == "lost"


def test_a_restart_wins_only_by_a_lead_that_the_student_can_see():
    lesson, outcomes = LESSONS["restart"], set()
    for count in (1, 10, 1000):
        settings = lesson.settings.changed(n_candidates=count)
        first = restart.respond(settings, SCATTERED[:1], lesson.step).opinion
        for point in (first.winner, first.top, *SCATTERED[:6]):
            answer = restart.respond(settings, np.array([point]), lesson.step)
            outcome, labels = answer.opinion.outcome, answer.opinion.labels
            yours, theirs = (float(labels[side].split()[-1]) for side in ("you", "gbnm"))
            holds = {"won": yours > theirs, "lost": yours < theirs}
            assert holds.get(outcome, abs(yours - theirs) < 0.03)
            assert f"{outcome} 1" in answer.score
            outcomes.add(outcome)
    assert outcomes == {"won", "drawn", "lost"}


def test_each_chosen_start_joins_the_memory():
    lesson, earlier = LESSONS["restart"], None
    for count in range(restart.ROUNDS + 1):
        answer = restart.respond(lesson.settings, SCATTERED[:count], lesson.step)
        if earlier:
            start, *found = answer.memory[len(earlier) :]
            assert answer.opinion.memory == earlier
            assert np.allclose(start, SCATTERED[count - 1])
            assert bool(found) == ("new optimum" in answer.search.sentence)
        earlier = answer.memory


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ({}, "must name an activity"),
        ({"activity": "test", "test": "abc"}, "test=abc: it must be a whole number"),
        ({"activity": "test", "test": "-1"}, "from 0 to"),
        ({"activity": "chess"}, "must be one of"),
        ({"activity": "blind", "points": "0.5"}, "x,y,x,y"),
        ({"activity": "blind", "points": "0.5,nan"}, "from 0 to 1"),
        ({"activity": "blind", "points": ",".join(["0.5"] * 42)}, "20 evaluations, not 21"),
        ({"activity": "blind", "problem": "rosenbrock"}, "no constraints"),
        ({"activity": "blind", "colour": "red"}, "colour is not a setting"),
        ({"activity": "simplex", "points": "0,0,1,1"}, "3 vertices, not 2"),
        ({"activity": "restart", "points": ",".join(["0.5"] * 12)}, "5 rounds, not 6"),
        ({"activity": "restart", "step": "999999"}, "no such restart"),
    ],
)
def test_a_bad_address_is_refused_with_its_cause(address, cause):
    with pytest.raises(NoAnswer) as refusal:
        answer_activity(Query(address), DirectWork())
    assert refusal.value.status == 400
    assert cause in refusal.value.message


KELLEY, TUNED = {"oriented_restart": True}, {"options": gbnm.Options.tuned()}


@pytest.mark.parametrize("key", ["himmelblau", "rastrigin"])
@pytest.mark.parametrize(
    "changes",
    [
        {},
        TUNED,
        KELLEY,
        TUNED | KELLEY,
        {"restarts": False},
        TUNED | {"restarts": False},
        TUNED | {"memory": "starts", "n_candidates": 1},
        TUNED | {"memory": "all"},
        {"scaled_restarts": True, "model_steps": True, "abandon_tol": 0.1},
    ],
)
def test_under_any_options_only_the_students_searches_run_between_turns(key, changes, monkeypatch):
    settings, events = Settings.of(key, seed=1, **changes), []

    def watched(work, extension):
        for event in method.gbnm(work, extension):
            events.append(event)
            yield event

    monkeypatch.setattr(restart, "gbnm", watched)
    chosen, box = SCATTERED[: restart.ROUNDS], Box(settings.problem.bounds)
    answer = restart.respond(settings, chosen, 0)
    _, *fresh = (event.start for event in events if event.kind in FRESH_STARTS)
    assert np.allclose([box.to_unit(start.vertices[0]) for start in fresh], chosen)
    assert np.allclose(answer.search.end, box.to_unit(events[-1].simplex.x[0]))
    json.dumps(to_plain(answer), allow_nan=False)
