import base64
import json
from dataclasses import replace

import numpy as np
import pytest

from gbnm.classroom.slide import Content
from gbnm.classroom.withheld import for_phones
from gbnm.course.lessons import all_lessons
from gbnm.player.requests import OneRun, request_of
from gbnm.settings.settings import Settings

HELD = [each for each in all_lessons()[0].values() if each.hold_back]


def payload_of(request):
    return request.payload([key.scene_of(key.settings.run(None)) for key in request.scene_keys()])


def sent(payload, held_at, hides_answer=True):
    return json.loads(for_phones(payload, Content("", hides_answer, held_at)).json())


def column(packed):
    values = np.frombuffer(base64.b64decode(packed["data"]), packed["packed"]).tolist()
    return [packed["words"][each] for each in values] if "words" in packed else values


def test_a_phone_is_not_told_where_the_slider_will_go():
    payload = payload_of(request_of(all_lessons()[0]["penalty"]))
    assert sent(payload, None)["lesson"]["sliderAnswer"] is None
    assert sent(payload, None, hides_answer=False)["lesson"]["sliderAnswer"] == "0.5"


@pytest.mark.parametrize("lesson", HELD, ids=lambda lesson: lesson.key)
def test_a_held_move_has_its_reflected_point_and_nothing_after_it(lesson):
    payload, step = payload_of(request_of(lesson)), lesson.step
    whole, phone = json.loads(payload.json()), sent(payload, step)
    assert phone["lesson"]["answer"] == ""
    assert {(each["right"], each["feedback"]) for each in phone["lesson"]["choices"]} == {
        (False, "")
    }
    (scene,), (full,) = phone["scenes"], whole["scenes"]
    count = column(full["steps"]["nfev"])[step - 1] + 1
    assert column(scene["evaluations"]["at"]) == column(full["evaluations"]["at"])[: 2 * count]
    assert column(scene["evaluations"]["role"])[-1] == "reflect"
    assert scene["sentences"] == [*full["sentences"][:step], "What happens next?"]
    values = scene["comparisons"]["values"][step].split()
    assert values == full["comparisons"]["values"][step].split()[:4]
    assert sent(payload, None, hides_answer=False) == whole


@pytest.mark.parametrize("problem", ["himmelblau", "rosenbrock", "buckling32"])
@pytest.mark.parametrize("preset", [Settings.papers, Settings.tuned])
def test_what_is_sent_does_not_depend_on_how_the_run_goes_on(problem, preset):
    payload = payload_of(OneRun(preset(Settings.of(problem)).changed(max_evals=300)))
    (scene,) = payload.scenes
    run, steps = scene.run, scene.run.tables["steps"]
    first_of_each_kind = np.unique(steps["kind"][1:], return_index=True)[1] + 1
    for step in first_of_each_kind.tolist():
        tables = {name: {k: c.copy() for k, c in each.items()} for name, each in run.tables.items()}
        known = steps["nfev"][step - 1]
        tables["steps"]["kind"][step:] = "shrink"
        for name in ("vertices", "values", "best", "size"):
            tables["steps"][name][step:] = 0
        for name in ("x", "fun", "value"):
            tables["evaluations"][name][known + 1 :] = 7
        tables["evaluations"]["accepted"][known:] ^= True
        result = replace(run.result, x=run.bounds[:, 0], fun=7.0)
        other = replace(scene, run=replace(run, tables=tables, result=result))
        assert sent(replace(payload, scenes=[other]), step) == sent(payload, step)
