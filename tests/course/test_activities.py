import asyncio
import json
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from starlette.exceptions import HTTPException

import gbnm
from gbnm.course.activities import blind, restart, simplex
from gbnm.course.activities.guesses import MOVES
from gbnm.course.lessons import all_lessons
from gbnm.engine import method
from gbnm.engine.box import Box
from gbnm.engine.kinds import FRESH_STARTS
from gbnm.formatting import number
from gbnm.problems.typed import Typed
from gbnm.server.handlers import answer_activity
from gbnm.settings.links import Query
from gbnm.settings.settings import Settings

LESSONS = {each.activity: each for each in all_lessons()[0].values() if each.activity}
F1, HIMMELBLAU = Settings.of("f1", max_evals=blind.BUDGET), LESSONS["simplex"].settings
SCATTERED = np.random.default_rng(0).random((blind.BUDGET, 2))


def typed(formula, **more):
    return Settings.of("typed").with_typed(Typed(formula, "", ((0, 1), (0, 1)), **more))


def test_a_blind_search_shows_its_values_and_hides_the_rest_until_the_budget_is_spent():
    answer = blind.respond(F1, SCATTERED[:-1], 0)
    values = F1.problem.fun(5 * SCATTERED[:-1].T)
    assert answer["values"] == [number(value) for value in values]
    assert (answer["best"], answer["left"], answer["reveal"]) == (values.argmin(), 1, None)


def test_a_blind_search_is_compared_with_a_real_run_of_the_same_budget():
    lost = blind.respond(F1, np.tile([1.0, 0.0], (blind.BUDGET, 1)), 0)["reveal"]
    run = F1.run()
    assert np.allclose(5 * np.array(lost["path"]), run.tables["evaluations"]["x"])
    assert lost["headline"] == "GBNM did better."
    assert f"course, reached {number(run.result.fun)}" in lost["sentence"]
    others = [gbnm.minimize(**F1.changed(seed=seed).arguments()).fun for seed in range(100)]
    yours = F1.problem.fun(np.array([5.0, 0.0]))
    assert f"you beat {sum(yours < other for other in others)} of 100" in lost["luck"]


@pytest.mark.parametrize("attempt", range(8))
def test_the_star_is_at_the_minimum_however_the_landscape_is_turned(attempt):
    (star,) = blind.respond(F1, SCATTERED, attempt)["reveal"]["minima"]
    answer = blind.respond(F1, np.vstack([SCATTERED[1:], star]), attempt)
    assert answer["values"][-1] == number(F1.problem.best_value)
    assert answer["reveal"]["headline"] == "You did better."
    assert "you beat 100 of 100" in answer["reveal"]["luck"]
    assert attempt == 0 or answer["values"][:-1] != blind.respond(F1, SCATTERED[1:], 0)["values"]


def test_a_blind_search_of_a_lecturers_own_maximum_claims_only_what_is_known():
    hill = typed("3 - (x - 0.3)^2 - (y - 0.6)^2", maximise=True)
    answer = blind.respond(hill, SCATTERED, 0)
    assert float(answer["values"][answer["best"]]) == max(map(float, answer["values"]))
    assert "a long search finds is 3" in answer["reveal"]["sentence"]
    assert np.allclose(answer["reveal"]["minima"], [[0.3, 0.6]], atol=1e-3)


def test_five_random_triangles_call_for_the_five_moves_as_the_engine_takes_them():
    problem, taken = HIMMELBLAU.problem, set()
    for attempt in range(len(MOVES)):
        triangle = simplex.random_triangle(HIMMELBLAU, attempt)
        answer = simplex.respond(HIMMELBLAU, triangle)
        box = Box(problem.bounds)
        start = box.from_unit(triangle)
        _, step, *_ = gbnm.steps(problem.fun, problem.bounds, initial_simplex=start, max_evals=9)
        assert [each["right"] for each in answer["guesses"]] == [k == step.kind for k in MOVES]
        assert np.allclose(box.from_unit(np.array(answer["next"])), step.simplex)
        assert answer["sentence"].startswith(MOVES[step.kind][0])
        taken.add(step.kind)
    assert taken == set(MOVES)


def test_every_comparison_in_the_feedback_on_a_wrong_guess_is_true():
    value = r"(\d[\d.e−]*\d|\d)"
    claims = {
        rf"{value} beats {value}": lambda a, b: a < b,
        rf"{value} (?:would have to|does not) beat the \w+,? {value}": lambda a, b: a >= b,
    }
    checked = 0
    for triangle in np.random.default_rng(1).random((60, 3, 2)):
        for guess in simplex.respond(HIMMELBLAU, triangle)["guesses"]:
            assert guess["right"] != bool(re.search(r"\d", guess["feedback"]))
            for pattern, holds in claims.items():
                for pair in re.findall(pattern, guess["feedback"]):
                    assert holds(*(float(each.replace("−", "-")) for each in pair))
                    checked += 1
    assert checked > 120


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
    assert note in answer["note"]
    assert sum(each["right"] for each in answer["guesses"]) == 1
    json.dumps(answer, allow_nan=False)


def test_the_first_restart_is_weighed_against_the_candidates_of_the_lessons_own_run():
    lesson = LESSONS["restart"]
    steps = gbnm.steps(**lesson.settings.arguments())
    own = next(step for i, step in enumerate(steps) if step.candidates and i > lesson.step + 1)
    box = Box(lesson.settings.problem.bounds)
    memory = box.to_unit(own.memory)
    feedback = restart.respond(lesson.settings, memory[:1], lesson.step)["opinion"]
    assert np.allclose(feedback["memory"], memory)
    assert np.allclose(feedback["winner"], box.to_unit(own.candidates.x[own.candidates.winner]))
    assert not feedback["won"]
    best = restart.respond(lesson.settings, np.array([feedback["top"]]), lesson.step)
    assert best["wins"] == 1
    assert "above 99 % of the box" in best["opinion"]["sentence"]


def test_each_chosen_start_joins_the_memory():
    lesson, earlier = LESSONS["restart"], None
    for count in range(restart.ROUNDS + 1):
        answer = restart.respond(lesson.settings, SCATTERED[:count], lesson.step)
        if earlier:
            start, *found = answer["memory"][len(earlier) :]
            assert answer["opinion"]["memory"] == earlier
            assert np.allclose(start, SCATTERED[count - 1])
            assert bool(found) == ("new optimum" in answer["search"]["sentence"])
        earlier = answer["memory"]


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ({}, "must name an activity"),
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
    # The browser tests leave an event loop running on this thread.
    with ThreadPoolExecutor(1) as pool, pytest.raises(HTTPException) as refusal:
        pool.submit(asyncio.run, answer_activity(Query(address))).result()()
    assert refusal.value.status_code == 400
    assert cause in refusal.value.detail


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
    assert np.allclose(answer["search"]["end"], box.to_unit(events[-1].simplex.x[0]))
    json.dumps(answer, allow_nan=False)
