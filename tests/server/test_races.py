"""A race through the routes: its payload, verdict, files and saved page, and as a lesson."""

import base64
import csv
import gzip
import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import numpy as np
import pytest

from gbnm.course.lessons import read_lesson
from gbnm.course.offline import course_html
from gbnm.player.bundle import Bundle
from gbnm.player.race import RivalKey
from gbnm.player.requests import AgainstRival, read_request, request_of
from gbnm.settings.links import Query
from gbnm.settings.settings import Settings
from gbnm.studies.rivals.methods import RIVALS
from gbnm.studies.rivals.race import run_rival

RACE = AgainstRival(Settings.of("camel", seed=4, max_evals=80), "bfgs", restarts=False)
ADDRESS = urlencode(RACE.query())
LESSON = 'title = "T"\ntext = "t"\n{}\n[settings]\nmax_evals = 30\n{}'


def column(packed):
    return np.frombuffer(base64.b64decode(packed["data"]), packed["packed"])


def racers(request):
    scenes = [task.finish(task.compute(None)) for task in request.tasks()]
    return [scene["racer"] for scene in json.loads(request.payload(scenes).json())["scenes"]]


def page_data(page):
    return json.loads(re.search(r'id="show">(.*?)</script>', page)[1])


def unzipped(text):
    return json.loads(gzip.decompress(base64.b64decode(text)))


def test_a_race_is_read_back_from_its_address():
    assert read_request(Query(RACE.query())) == RACE


def test_a_slider_does_not_run_the_rival_again():
    tasks = Bundle(RACE, "alpha").tasks()
    assert len(tasks) > 5
    assert sum(isinstance(task, RivalKey) for task in tasks) == 1


@pytest.mark.parametrize("rival", RIVALS)
@pytest.mark.parametrize(
    "query",
    [
        {"problem": "test2"},
        {"problem": "noisy"},
        {"formula": "sqrt(x) + y^2", "bounds": "-1,1,-1,1", "maximise": "true"},
        {"formula": "x^2", "bounds": "-1,2"},
        {"formula": "sqrt(-1 - x^2 - y^2)"},
        {"max_evals": "1"},
    ],
    ids=str,
)
def test_both_sides_start_together_and_hold_only_points_that_they_have_tried(rival, query):
    address = Query({"programme": "race", "rival": rival, "max_evals": "60"} | query)
    request = read_request(address)
    assert not address.faults
    starts = []
    for racer in racers(request):
        ends = column(racer["ends"])
        points = column(racer["points"]).reshape(ends[-1], -1)
        assert ((points >= 0) & (points <= 1)).all()
        assert (column(racer["held"]).reshape(len(ends), -1) < ends[:, None]).all()
        starts.append(points[0])
    np.testing.assert_allclose(*starts)


def test_a_rival_that_raises_is_reported_in_a_sentence(monkeypatch):
    def search(track, start):
        raise ArithmeticError("no way on")

    monkeypatch.setitem(RIVALS, "bfgs", RIVALS["bfgs"]._replace(search=search))
    own, rival = racers(RACE)
    assert (own["hasFailed"], rival["hasFailed"]) == (False, True)
    assert "no way on" in rival["ending"]


def test_the_verdict_fills_in_and_then_comes_with_the_payload_and_the_saved_page(get):
    assert json.loads(get(f"_gbnm/show?{ADDRESS}")[1])["verdict"]["done"] is False
    deadline = time.monotonic() + 120
    while not (verdict := json.loads(get(f"_gbnm/verdict?{ADDRESS}")[1]))["done"]:
        assert time.monotonic() < deadline
        time.sleep(0.2)
    assert "24 seeds" in verdict["sentence"]
    while json.loads(get(f"_gbnm/show?{ADDRESS}")[1])["verdict"] != verdict:
        assert time.monotonic() < deadline  # the results are cached just after the last run
    bundle = unzipped(page_data(get(f"_gbnm/page?{ADDRESS}")[1])["bundle"])
    payload = bundle["payloads"][bundle["own"]]
    assert payload["verdict"] == verdict
    assert bundle["parts"][payload["scenes"][1]["racer"]]["rival"] == "bfgs"


def test_the_rivals_evaluations_are_offered_as_a_table(get):
    file = json.loads(get(f"_gbnm/file?{ADDRESS}&scene=1&kind=evaluations")[1])
    rows = list(csv.DictReader(file["text"].lstrip("\ufeff").splitlines()))
    trace = run_rival(RACE.settings, "bfgs", restarts=False)
    assert file["name"] == "bfgs-camel-evaluations.csv"
    assert [float(row["f"]) for row in rows] == trace.fun.tolist()
    assert (rows[0]["search"], rows[-1]["iteration"]) == ("1", str(len(trace.ends)))


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("show?programme=race&rival=magic", "must be one of evolution"),
        ("verdict?max_evals=20", "Only a race or a pair"),
        (f"file?{ADDRESS}&scene=1&kind=run", "no file but its evaluations"),
    ],
)
def test_a_bad_address_is_refused_with_the_cause(get, address, cause):
    status, text = get(f"_gbnm/{address}")
    assert status == 400
    assert cause in text


def test_the_one_file_course_takes_a_race_with_a_verdict_at_every_stop(tmp_path):
    path = tmp_path / "race.toml"
    fields, settings = (
        'programme = "race"\ndial = "alpha"',
        'rival = "random"\nrival_restarts = false',
    )
    path.write_text(LESSON.format(fields, settings))
    lesson = read_lesson(path)
    assert request_of(lesson) == AgainstRival(lesson.settings, "random", False, lesson=lesson)
    with ThreadPoolExecutor(1) as executor:
        bundle = unzipped(page_data(course_html([lesson], executor))["bundles"]["race"])
    assert {each["verdict"]["done"] for each in bundle["payloads"].values()} == {True}


@pytest.mark.parametrize(
    ("fields", "settings", "cause"),
    [
        ('programme = "race"', "", "need each other"),
        ("", 'rival = "bfgs"', "need each other"),
        ('programme = "race"', 'rival = "magic"', "must be one of evolution"),
        ('programme = "race"\npanels = ["why"]', 'rival = "bfgs"', "no panels but"),
    ],
)
def test_a_mistake_in_a_lesson_with_a_race_is_named(tmp_path, fields, settings, cause):
    (tmp_path / "race.toml").write_text(LESSON.format(fields, settings))
    with pytest.raises(ValueError, match=cause):
        read_lesson(tmp_path / "race.toml")
