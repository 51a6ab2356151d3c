"""The course as one HTML file. Whatever a lesson can show is computed beforehand."""

import base64
import gzip
import json
from concurrent.futures import Executor
from dataclasses import replace
from itertools import permutations, product
from typing import Any

import numpy as np

from ..player.dial import SEEDS, dial_parameter, stops
from ..player.export import page_html
from ..player.grids import on_plane
from ..player.lesson import Lesson, zoom_window
from ..player.payload import PlayerPayload
from ..player.requests import course_outline, request_of
from ..player.scene import Scene
from ..player.text.comparison import change
from ..player.text.sweep_effect import curve
from ..settings.links import as_text
from ..settings.relevance import why_idle
from ..studies.runner import run_study
from ..studies.sweep import Sweep

MOST_BYTES = 15_000_000
_STOPS_TO_TRY = (11, 7, 5, 3)  # on each dial, until the file fits
_CLOSE_UP_SIZE = 65  # samples along each side of a grid for the magnifier
_ZOOM_SIZE = 97  # and of the grid for a lesson's zoom
_CLOSE_UP_FACTOR = 4  # each close-up is this many times narrower than the last
_MOST_CLOSE_UPS = 9


def course_html(lessons: list[Lesson], executor: Executor) -> str:
    """Return the course as one page, or raise `ValueError` if it cannot fit in `MOST_BYTES`.

    Lessons with an activity are left out, since they need the engine to respond to the student.
    """
    lessons = [each for each in lessons if not each.activity]
    outline = course_outline(lessons, request_of(lessons[0]))
    for most_stops in _STOPS_TO_TRY:
        bundles = {each.key: _bundle(each, most_stops, executor) for each in lessons}
        data = json.dumps({"course": outline, "bundles": bundles})
        page = page_html("A course on Nelder-Mead", data, "offline-course.js")
        if len(page.encode()) <= MOST_BYTES:
            return page
    largest = max(bundles, key=lambda key: len(bundles[key]))
    raise ValueError(
        f"the course would take {len(page) / 1e6:.0f} MB, and the limit is {MOST_BYTES / 1e6:.0f}. "
        f"Lower max_evals in its largest lesson, {largest}, or leave lessons out."
    )


def _bundle(lesson: Lesson, most_stops: int, executor: Executor) -> str:
    """Return all that one lesson can show, as compressed JSON in base 64.

    That is a payload for each stop of its dial, finer grids, and for each move of the dial from one
    stop to another the sentence and the curve that the server would give.
    """
    name, values = lesson.dial, _chosen_stops(lesson, most_stops)
    settings = {
        value: lesson.settings.with_value(name, value) if name else lesson.settings
        for value in values
    }
    payloads: dict[Any, PlayerPayload] = {}
    for value, each in settings.items():
        request = request_of(lesson, each)
        scenes = [key.scene_of(key.settings.run()) for key in request.scene_keys()]
        dial = {"parameters": [dial_parameter(each, name, values)], "ahead": 0} if name else None
        payloads[value] = replace(request.payload(scenes), dial=dial)
    own = lesson.settings.value(name) if name else ""
    bundle: dict[str, Any] = _without_repeats(payloads) | {
        "own": as_text(own),
        "grids": _finer_grids(lesson, payloads[own].scenes[0]),
        "changes": {},
        "curves": {},
    }
    if name and lesson.programme == "run":
        for was, now in permutations(values, 2):
            before, after = payloads[was].scenes[0].run, payloads[now].scenes[0].run
            bundle["changes"][_move_key(was, now)] = change(
                settings[was], before, settings[now], after
            )
    if name and not why_idle(lesson.settings, name):
        sweep = Sweep(request_of(lesson).scene_keys()[0].settings, {name: values}, SEEDS)
        results = run_study(sweep, executor)
        for was, now in product(values, values):
            answer = curve(sweep, results, None, (was, now))
            only = {answer["measure"]: answer["measures"][answer["measure"]]}
            bundle["curves"][_move_key(was, now)] = answer | {"measures": only, "done": True}
    return base64.b64encode(gzip.compress(json.dumps(bundle).encode(), mtime=0)).decode("ascii")


def _move_key(was: Any, now: Any) -> str:
    """Return the key under which a bundle holds a move of the dial from `was` to `now`."""
    return f"{as_text(was)} {as_text(now)}"


def _chosen_stops(lesson: Lesson, most: int) -> tuple[Any, ...]:
    """Return up to `most` evenly spread stops of the dial, plus the lesson's own and the default.

    A lesson without a dial has one stop, the empty string.
    """
    if not lesson.dial:
        return ("",)
    values = stops(lesson.settings, lesson.dial)
    places = np.linspace(0, len(values) - 1, most).round().astype(int)
    needed = (each.value(lesson.dial) for each in (lesson.settings, lesson.settings.papers()))
    return tuple(sorted({*needed, *(values[place] for place in places)}))


def _without_repeats(payloads: dict[Any, PlayerPayload]) -> dict[str, Any]:
    """Return the payloads with each part of a scene replaced by its index in one list of parts.

    The stops of a dial share their landscape, and often their whole run, which is then stored once.
    """
    parts: dict[str, int] = {}
    headers = {as_text(value): json.loads(payload.json()) for value, payload in payloads.items()}
    for header in headers.values():
        header["scenes"] = [
            {key: parts.setdefault(json.dumps(part), len(parts)) for key, part in scene.items()}
            for scene in header["scenes"]
        ]
    return {"payloads": headers, "parts": list(map(json.loads, parts))}


def _finer_grids(lesson: Lesson, scene: Scene) -> list[dict[str, Any]]:
    """Return grids for the lesson's zoom and its magnifier at the opening step, widest first."""
    if len(scene.run.bounds) != 2:
        return []
    zoom, steps = zoom_window(lesson, scene), scene.run.tables["steps"]
    grids = [scene.grid(tuple(zoom), _ZOOM_SIZE, None)] if zoom else []
    if "magnifier" in lesson.panels:
        step = min(lesson.step, scene.run.step_count - 1)
        best = scene.run.tables["evaluations"]["x"][steps["vertices"][step, :1]]
        x, y = on_plane(best, scene.run.bounds, ())[0].tolist()
        for half in (_CLOSE_UP_FACTOR**-count for count in range(1, _MOST_CLOSE_UPS + 1)):
            if half > 2 * steps["size"][step]:
                window = (x - half, x + half, y - half, y + half)
                grids.append(scene.grid(window, _CLOSE_UP_SIZE, None))
    return sorted(grids, key=lambda grid: grid["window"][0] - grid["window"][1])
