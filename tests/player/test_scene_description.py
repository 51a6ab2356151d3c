"""docs/scene.md names every key that the player is sent, and no other."""

import json
import re
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import gbnm
from gbnm.course.lessons import all_lessons
from gbnm.paths import APP_ROOT
from gbnm.player.charts import dual_chart
from gbnm.player.lesson import Choice
from gbnm.player.payload import PlayerPayload
from gbnm.player.records.payload import Flag, Level
from gbnm.player.requests import AgainstRival, OneRun, course_outline
from gbnm.player.scene import Scene
from gbnm.player.sliders import option_slider
from gbnm.runs.estimate import estimated_problem
from gbnm.settings.settings import Settings
from gbnm.studies.runner import run_study

# The section that describes what a key holds, where that is not the key's own name.
SECTIONS = {
    "scenes": "scene",
    "captions": "caption",
    "charts": "chart",
    "marks": "mark",
    "rules": "rule",
    "tests": "test",
    "searches": "search",
    "optima": "optimum",
    "lessons": "entry",
    "choices": "choice",
    "findings": "finding",
}
KEYED_BY_KIND = ("marks", "events")


def described():
    """Return the keys that the page lists, by section."""
    text = (APP_ROOT / "docs" / "scene.md").read_text("utf-8")
    sections = {}
    for section in re.split(r"^##+ ", text, flags=re.MULTILINE)[1:]:
        keys = " ".join(re.findall(r"^- (`.*?`):", section, re.MULTILINE))
        sections[section.split()[0].lower()] = set(re.findall(r"`(\w+)`", keys))
    return sections


def collect(value, name, sent):
    """Add the keys in `value`, which was found under the key `name`, to `sent`, by section."""
    if isinstance(value, list):
        for item in value:
            collect(item, name, sent)
    elif isinstance(value, dict):
        sent["column" if "packed" in value else SECTIONS.get(name, name)].update(value)
        for key, inner in value.items():
            collect(list(inner.values()) if key in KEYED_BY_KIND else inner, key, sent)


def payloads():
    """Return payloads that between them use every optional part."""
    settings = Settings.of("rosenbrock", seed=1, max_evals=2000)  # long enough to end a search
    scene = Scene(settings.run(), settings.problem)
    lesson = replace(all_lessons()[0]["shrink"], choices=(Choice("Yes", "Quite so.", True),))
    chart = replace(dual_chart(scene.run), levels=[Level(0.5, "λ*")])
    flag = Flag(9, "they part")
    many = Settings.of("test2", max_evals=50)
    recorded = gbnm.record(sum, [(0, 1)] * 3, max_evals=9, earlier={"x": [[0, 0, 1]], "fun": [1]})
    race = AgainstRival(Settings(max_evals=9), "random")
    raced = race.arrange([task.finish(task.compute(None)) for task in race.tasks()])
    return [
        raced.with_verdict(lambda study: run_study(study, ThreadPoolExecutor(1))),
        PlayerPayload([Scene(recorded, estimated_problem(recorded))]),
        PlayerPayload([Scene(many.run(), many.problem)]),
        PlayerPayload(
            [scene],
            lesson=lesson,
            slider=option_slider(settings, "alpha"),
            course=course_outline([lesson], OneRun(settings)),
        ),
        PlayerPayload([Scene(settings.changed(max_evals=9).run(), settings.problem)]),
        PlayerPayload([scene, scene], "row", ["A", "B"], [chart], flag=flag),
    ]


def test_the_description_matches_what_is_sent():
    sent = defaultdict(set)
    collect([json.loads(payload.json()) for payload in payloads()], "payload", sent)
    assert dict(sent) == described()
