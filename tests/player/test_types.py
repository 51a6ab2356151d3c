"""What Python really sends fits the types in assets/player/types, as `tsc` judges it.

Each sample becomes a module that assigns its JSON to a constant of the declared type. TypeScript
then refuses a key that is missing, extra or of the wrong type, at any depth.
"""

import asyncio
import base64
import gzip
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import is_dataclass, replace
from pathlib import Path
from shutil import copytree
from typing import get_args

import numpy as np
import plotly.graph_objects as go
import pytest

import gbnm
from gbnm.classroom.classroom import KINDS, Classroom
from gbnm.classroom.messages import Refusal
from gbnm.classroom.slide import Content
from gbnm.classroom.withheld import for_phones
from gbnm.course import exam
from gbnm.course.activities import blind, restart, simplex
from gbnm.course.lessons import ACTIVITIES, PANELS, all_lessons
from gbnm.course.offline import course_html
from gbnm.diagnosis import finding
from gbnm.engine import kinds
from gbnm.paths import APP_ROOT, PLAYER
from gbnm.player import requests
from gbnm.player.bundle import Bundle
from gbnm.player.export import bundle_html
from gbnm.player.packing import keys_of, to_json
from gbnm.player.payload import PlayerPayload
from gbnm.player.race import verdict_record
from gbnm.player.records import answers, payload, scene
from gbnm.player.scene import Scene
from gbnm.player.sliders import option_slider, slider
from gbnm.player.style import MARKS
from gbnm.player.text.comparison import change
from gbnm.player.text.sweep_effect import curve
from gbnm.player.what_if import WhatIf, continuation_record
from gbnm.runs.estimate import estimated_problem
from gbnm.runs.tables import SCHEMA
from gbnm.server.sharing import addresses
from gbnm.settings.settings import Settings
from gbnm.studies.rivals.methods import RIVALS
from gbnm.studies.runner import run_study
from gbnm.studies.sweep import Sweep
from gbnm.ui import components, sliders

LESSONS = all_lessons()[0]
SHORT = Settings.of("himmelblau", max_evals=200)  # long enough to end a search
TINY = Settings.of("himmelblau", max_evals=12)
PAYLOAD = "Packed<Payload>"


def type_errors(samples, folder):
    """Return what `tsc` says against each sample, by name. A sample is a type and its JSON."""
    types = copytree(PLAYER / "types", folder / "types")
    imports = ""
    for name in ("columns", "scene", "payload", "answers", "classroom"):
        text = (types / f"{name}.d.ts").read_text("utf-8")
        declared = re.findall(r"^export (?:interface|type) (\w+)", text, re.MULTILINE)
        imports += f'import type {{ {", ".join(declared)} }} from "./types/{name}.js";\n'
    files = {f"sample{index}.ts": name for index, name in enumerate(samples)}
    for file, name in files.items():
        declared, text = samples[name]
        # This refuses NaN and Infinity, which TypeScript would accept but JSON.parse does not.
        value = json.dumps(json.loads(text), allow_nan=False, indent=1)
        (folder / file).write_text(f"{imports}export const sent: {declared} = {value};\n", "utf-8")
    options = {"skipLibCheck": False, "lib": ["es2023"], "module": "preserve"}
    config = {"extends": str(APP_ROOT / "tsconfig.json"), "compilerOptions": options}
    (folder / "tsconfig.json").write_text(json.dumps(config | {"include": list(files)}), "utf-8")
    command = [Path(sys.executable).with_name("node"), APP_ROOT / "node_modules" / ".bin" / "tsc"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    errors = {}
    for file, message in re.findall(r"^(\S+?)\(.*?: error (.*(?:\n .*)*)", done.stdout, re.M):
        errors.setdefault(files.get(file, file), message)
    assert bool(errors) == bool(done.returncode), done.stdout + done.stderr
    return errors


def answered(tasks):
    return [task.finish(task.compute(None)) for task in tasks]


def shown(request):
    """Return a request's payload as the server completes it."""
    outline = requests.course_outline(LESSONS.values(), request)
    return replace(request.payload(answered(request.tasks())), course=outline)


def results_of(study):
    with ThreadPoolExecutor(1) as executor:
        return run_study(study, executor)


def recorded(fun, variables):
    earlier = {"x": [[0.5] * variables], "fun": [1]}
    run = gbnm.record(fun, [(0, 1)] * variables, max_evals=30, seed=0, earlier=earlier)
    return PlayerPayload([Scene(run, estimated_problem(run))], step=3)


def payloads():
    """Yield a name and a payload for each kind of request, run and lesson."""
    constrained = Settings.of("rosenbrock", max_evals=200)
    for name, request in {
        "a run": requests.OneRun(SHORT),
        "constraints": requests.OneRun(constrained),
        "many variables": requests.OneRun(Settings.of("test2", max_evals=60), (0, 2)),
        "a failed run": requests.OneRun(constrained.changed(max_evals=3, seed=1)),
        "the tuned preset": requests.OneRun(SHORT.tuned()),
        "Kelley's test": requests.OneRun(SHORT.changed(oriented_restart=True)),
        "a pair": requests.Pair(SHORT, SHORT.changed(small_tol=0.01)),
        "three methods": requests.ThreeMethods(Settings.of("mckinnon2", max_evals=100)),
        "the climb of λ": requests.PenaltyClimb(constrained),
        **{f"a race with {rival}": requests.AgainstRival(SHORT, rival) for rival in RIVALS},
    }.items():
        yield name, shown(request)
    yield "a verdict", shown(requests.AgainstRival(TINY, "random")).with_verdict(results_of)
    yield "a recorded run", recorded(sum, 2)
    yield "a recorded run of one variable", recorded(sum, 1)
    yield "a recorded run of many variables", recorded(sum, 3)
    yield "a recorded run without a value", recorded(lambda x: np.nan, 2)
    for key, lesson in LESSONS.items():
        # A short run will do, since these are for the lessons' own parts.
        request = requests.request_of(lesson, lesson.settings.changed(max_evals=12))
        yield f"the lesson {key}", request.payload(answered(request.tasks()))
    held = shown(requests.request_of(LESSONS["shrink"]))
    yield "a phone's slide", for_phones(held, Content("", hides_answer=True, held_at=2))


def other_answers():
    """Yield a name, a type and a record for each answer that is not a payload."""
    run, other = SHORT.run(), SHORT.changed(small_tol=0.01)
    yield "a grid", "Grid", Scene(run, SHORT.problem).grid((0.2, 0.4, 0, 1), 5, 3)
    yield "a change", "Change", change(SHORT, run, other, other.run())
    yield "no change", "Change", change(SHORT, run, SHORT, run)
    sweep = Sweep(TINY, {"n_candidates": [1, 10]}, 8)
    yield "a sweep", "SweepCurve", curve(sweep, results_of(sweep), None, (1, 10))
    race = requests.AgainstRival(TINY, "random").study
    yield "a verdict alone", "Verdict", verdict_record(race, results_of(race))
    yield "a file", "DataFile", answers.DataFile("run.json", "{}")
    yield "addresses", "Addresses", addresses("http://localhost:8501/", "localhost")
    yield "the final test", "Exam", exam.generate(0)
    points = np.random.default_rng(0).random((blind.BUDGET, 2))
    for count in (0, 1, blind.BUDGET):
        yield f"{count} blind points", "BlindAnswer", blind.respond(SHORT, points[:count], 0)
    for attempt in range(len(simplex.MOVES)):
        answer = simplex.respond(SHORT, simplex.random_triangle(SHORT, attempt))
        yield f"triangle {attempt}", "SimplexAnswer", answer
    for count in (0, 1):
        yield f"{count} restarts", "RestartAnswer", restart.respond(SHORT, points[:count], 0)


def saved_pages():
    """Yield a name, a type and the JSON for the data in saved files, and for their bundles."""

    def data_in(page):
        return re.search(r'id="show">(.*?)</script>', page)[1]

    def unzipped(text):
        return gzip.decompress(base64.b64decode(text)).decode()

    bundle = Bundle(requests.OneRun(TINY), "alpha", most_stops=2)
    page = data_in(bundle_html(bundle, bundle.payloads(answered(bundle.tasks()), results_of), 3))
    yield "a saved page", "SavedPage", page
    yield "a saved page's bundle", "Bundle", unzipped(json.loads(page)["bundle"])
    lesson = replace(LESSONS["reflect"], settings=TINY, step=2, dial="alpha", zoom=(0, 1, 0, 1))
    with ThreadPoolExecutor(1) as executor:
        course = data_in(course_html([replace(lesson, formerly=())], executor))
    yield "the saved course", "SavedCourse", course
    lesson_bundle = unzipped(json.loads(course)["bundles"]["reflect"])
    assert json.loads(lesson_bundle)["curves"]
    yield "a lesson's bundle", "Bundle", lesson_bundle


def test_every_kind_of_payload_and_answer_fits_its_type(tmp_path):
    samples = {name: (PAYLOAD, each.json()) for name, each in payloads()}
    samples |= {name: (f"Packed<{kind}>", to_json(each)) for name, kind, each in other_answers()}
    samples |= {name: (kind, text) for name, kind, text in saved_pages()}
    run = SHORT.run()
    step = int(run.tables["endings"]["step"][0])
    what_if = continuation_record(run, step, WhatIf(SHORT, step).compute(lambda _: None))
    samples["what if"] = ("Packed<Continuation>", to_json(what_if))
    assert type_errors(samples, tmp_path) == {}


def test_the_data_of_each_streamlit_component_fits_its_type(tmp_path, monkeypatch):
    samples = {}

    def component(name):
        def show(data, **_):
            samples[name] = (f"{name.capitalize()}ComponentData", json.dumps(data))

        return show

    monkeypatch.setattr(components, "component", component)
    monkeypatch.setattr(sliders, "component", component)
    components.player({"seed": "1"}, "player", step=None, resume_among=("reflect",))
    components.clickable(go.Figure(), "figure", print)
    group = [option_slider(SHORT, "alpha"), slider("starts", "Starts", (1, 2), 2)]
    sliders.slider_group("sliders", group, print)
    assert set(samples) == {"player", "clickable", "sliders"}
    assert type_errors(samples, tmp_path) == {}


# For each kind of round: the rest of the message that opens it, and a phone's answer.
ROUNDS = {
    "choice": ({"question": [["p", {}, "Which?"]], "choices": ["A", "B"]}, 1),
    "tap": ({"query": "problem=himmelblau&max_evals=100", "step": 10}, [0.2, 0.9]),
    "seed": ({"query": "problem=himmelblau&max_evals=100", "landscapeId": 1}, True),
}


def moments_of(classroom):
    """Take a class through two rounds of each kind, and yield a name for each moment of it."""

    async def compute(task):
        return task.compute(lambda _: None)

    yield "a new class"
    classroom.drive({"type": "slide", "query": "problem=himmelblau"}, 0)
    for kind in KINDS:
        setup, value = ROUNDS[kind]
        for name, follows in ((kind, None), (f"{kind} again", kind)):
            for action in ("open", "close", "reveal"):
                message = {"type": action, "id": name, "kind": kind, "follows": follows}
                classroom.drive(message | setup | {"right": [0]}, 0)
                yield f"{name}: {action}"
                if action == "open":
                    classroom.answer("answering", {"id": name, "value": value})
                asyncio.run(classroom.round.work(compute, classroom.refresh))
                yield f"{name}: {action}, computed"


def test_every_state_of_a_class_fits_its_type(tmp_path):
    classroom = Classroom("CODE", 0)
    samples = {"a refusal": ("Refusal", json.dumps(Refusal("No.").message()))}
    for moment in moments_of(classroom):
        samples[f"{moment}, the lecturer"] = ("LecturerState", classroom.lecturer_state(2))
        for phone in ("answering", "silent"):
            samples[f"{moment}, the {phone} phone"] = ("PhoneState", classroom.phone_state(phone))
    assert type_errors(samples, tmp_path) == {}


def exactly(words, declared):
    """Return a sample that fits only if the union `declared` has these words and no others."""
    return f"Record<{declared}, 0>", json.dumps(dict.fromkeys(words, 0))


def test_each_record_has_a_type_of_the_same_name_with_the_same_keys(tmp_path):
    samples = {
        name: exactly(keys_of(each).values(), f"keyof {name}")
        for module in (scene, payload, answers)
        for name, each in vars(module).items()
        if is_dataclass(each)
    }
    assert {"Scene", "Payload", "Exam"} < set(samples)
    assert type_errors(samples, tmp_path) == {}


def test_the_types_list_the_same_words_as_python(tmp_path):
    """A sample holds only the words that its run happened to use, so these are compared whole."""
    words = {
        "StepKind": kinds.KINDS,
        "StartKind": kinds.STARTS,
        "MoveKind": kinds.MOVES,
        "Role": kinds.ROLES,
        "Rule": kinds.RULES,
        **{f'Ending["{key}"]': SCHEMA["endings"][key].words for key in ("saved", "next", "doubt")},
        "FindingKind": get_args(finding.Kind),
        "PanelName": PANELS,
        "ActivityName": ACTIVITIES,
        'Mark["shape"]': [mark.shape for mark in MARKS.values()],
        'Racer["drawnAs"]': [rival.drawn_as for rival in RIVALS.values()],
    }
    samples = {declared: exactly(each, declared) for declared, each in words.items()}
    assert type_errors(samples, tmp_path) == {}


# Each spoils a payload in one place. It is given with a word that the error must hold.
MISTAKES = {
    "a missing key": (lambda sent: sent["scenes"][0]["steps"].pop("nfev"), "nfev"),
    "an extra key": (lambda sent: sent["scenes"][0]["searches"][0].update(spare=1), "spare"),
    "an extra key in a series": (lambda sent: sent["charts"][0]["series"][0].update(z=1), "z"),
    "text for a number": (lambda sent: sent["scenes"][0].update(alpha="0.01"), "number"),
    "a null": (lambda sent: sent.update(title=None), "null"),
    "a list for a column": (lambda sent: sent["scenes"][0].update(memory=[0.5]), "PackedColumn"),
    "a column of another type": (
        lambda sent: sent["scenes"][0]["steps"]["nfev"].update(packed="float64"),
        "int32",
    ),
    "an unknown word": (
        lambda sent: sent["scenes"][0]["steps"]["kind"]["words"].append("leap"),
        "leap",
    ),
}


def test_a_mistake_in_a_payload_is_caught(tmp_path):
    sound = shown(requests.OneRun(Settings.of("rosenbrock", max_evals=30))).json()
    samples = {"no mistake": (PAYLOAD, sound)}
    for name, (spoil, _) in MISTAKES.items():
        sent = json.loads(sound)
        spoil(sent)
        samples[name] = (PAYLOAD, json.dumps(sent))
    errors = type_errors(samples, tmp_path)
    assert set(errors) == set(MISTAKES)
    for name, (_, word) in MISTAKES.items():
        assert word in errors[name], name


def test_a_number_that_the_browser_cannot_parse_is_caught(tmp_path):
    level = to_json(payload.Level(np.nan, "λ*"))
    with pytest.raises(ValueError, match="not JSON compliant"):
        type_errors({"a level": ("Level", level)}, tmp_path)


def test_what_is_not_a_record_is_refused_by_name():
    with pytest.raises(TypeError, match="cannot be sent a set"):
        to_json(answers.Addresses(set()))
