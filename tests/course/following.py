"""Follows a lesson's instructions on the player's state, without a browser."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from gbnm.paths import APP_ROOT
from gbnm.player.requests import request_of
from gbnm.settings.links import as_text


@cache
def scene_of(task):
    return task.finish(task.compute(None))


def payload_of(lesson, stop=None):
    """Return a lesson's payload, with its slider at `stop` if that is given."""
    request = request_of(lesson)
    if stop is not None:
        request = request.with_option(lesson.dial, stop)
    return request.payload([scene_of(task) for task in request.tasks()])


def follow(*visits):
    """Return, for each visit, what is seen once the picture has come to rest after each action.

    A visit is a lesson and its actions: "look", "play", the clicker's "forward" and "back", or a
    number to which the slider is dragged. What is seen has its `window` in the variables' units.
    """
    payloads, sent = [], []
    for lesson, *actions in visits:
        stops = {each for each in actions if not isinstance(each, str)}
        if "forward" in actions and lesson.dial_answer is not None:
            stops.add(lesson.dial_answer)
        by_stop = {as_text(stop): payload_of(lesson, stop) for stop in stops}
        payloads.append(by_stop | {"own": payload_of(lesson)})
        sent.append(
            {
                "payloads": {stop: json.loads(each.json()) for stop, each in payloads[-1].items()},
                "actions": [each if isinstance(each, str) else as_text(each) for each in actions],
            }
        )
    command = [Path(sys.executable).with_name("node"), APP_ROOT / "tests" / "js" / "follow.js"]
    done = subprocess.run(command, input=json.dumps(sent), capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return [
        [_seen(by_stop[each["stop"]].scenes[0].run, each) for each in sights]
        for by_stop, sights in zip(payloads, json.loads(done.stdout), strict=True)
    ]


def _seen(run, sight):
    window = run.bounds[:, :1] + np.reshape(sight["window"], (2, 2)) * np.diff(run.bounds)

    def shows(points):
        return ((window[:, 0] <= points) & (points <= window[:, 1])).all()

    return SimpleNamespace(**sight | {"window": window, "run": run, "shows": shows})
