"""What each route answers. A fault in its address is raised as an `HTTPException`."""

import asyncio
import json
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import partial
from urllib.parse import parse_qsl

import streamlit as st
from starlette.exceptions import HTTPException

from ..course.activities import read_question
from ..course.lessons import all_lessons
from ..player.dial import dial, dial_sweep
from ..player.export import standalone_html
from ..player.payload import PlayerPayload
from ..player.requests import course, read_request
from ..player.text.comparison import change
from ..player.text.sweep_effect import curve
from ..player.what_if import WhatIf
from ..settings.links import Query, parse_axes
from ..settings.parameters import MAIN_PARAMETERS, PARAMETERS, SWITCH, parse_choice, parse_number
from ..settings.relevance import why_idle
from ..studies.runner import Results
from ..studies.significance import MEASURES
from . import studies
from .cache import BoundedCache
from .sharing import qr_code
from .uploads import find_upload
from .workers import WORKERS, Answer, Task

_PATIENCE_SECONDS = 1.0  # then the answer is 202, and the player asks again
_LARGEST_PATCH = 257
_FURTHEST_EDGE = 1e6  # of a window, in boxes

# On a busy server most requests for a curve find no new run.
_CURVES = BoundedCache[str](capacity=500_000, size_of=len)

Content = Callable[[], str]  # the last of the work, which is done in a thread
Reader = Callable[[Query], Awaitable[Content]]


class NotYet(Exception):
    """A run is still being computed."""


async def answer_show(query: Query) -> Content:
    show = await _named_show(query)
    return lambda: show().json()


async def answer_page(query: Query) -> Content:
    step = query.whole("step", 0, 10**6)
    show = await _named_show(query)
    return lambda: standalone_html(replace(show(), step=step, dial=None, course=None))


async def answer_contours(query: Query) -> Content:
    index, step = query.whole("scene", 0, 10, 0), query.whole("step", 0, 10**6)
    size = query.whole("size", 2, _LARGEST_PATCH, 65)
    window = query.read("window", _parse_window, (0, 1, 0, 1))
    show = await _named_show(query)

    def content() -> str:
        scenes = show().scenes
        if index >= len(scenes) or (step or 0) >= scenes[index].run.step_count:
            raise HTTPException(400, "There is no such scene or step in this run.")
        return json.dumps(scenes[index].patch(window, size, step))

    return content


async def answer_what_if(query: Query) -> Content:
    step = query.whole("step", 0, 10**6)
    key = read_request(query).scene_keys()[0]
    _refuse_faults(query)
    (scene,) = await _answers([key])
    if step not in scene.run.tables["endings"]["step"].tolist():
        raise HTTPException(400, "No search ends at that step.")
    (ghost,) = await _answers([WhatIf(key.settings, key.axes, step)])
    return lambda: ghost


async def answer_change(query: Query) -> Content:
    earlier = Query(dict(parse_qsl(query.read("before", str, ""))))
    keys = [read_request(each).scene_keys()[0] for each in (earlier, query)]
    _refuse_faults(earlier)
    _refuse_faults(query)
    was, now = (key.settings for key in keys)
    if was.problem.bounds != now.problem.bounds:
        raise HTTPException(400, "The two runs are not of one problem.")
    before, after = await _answers(keys)
    return lambda: json.dumps(change(was, before.run, now, after.run))


async def answer_luck(query: Query) -> Content:
    name = query.read("vary", partial(parse_choice, choices=MAIN_PARAMETERS), "n_candidates")
    measure = query.read("measure", partial(parse_choice, choices=tuple(MEASURES)))
    settings = read_request(query).scene_keys()[0].settings
    now = settings.value(name)
    was = query.read("was", PARAMETERS[name].parse, now)
    _refuse_faults(query)

    def content() -> str:
        sweep = dial_sweep(settings, name, was)
        is_idle = bool(why_idle(settings, name))
        results = Results(sweep.cells()) if is_idle else studies.watch(sweep)
        is_done = is_idle or results.progress == 1
        key = (sweep, measure, was, now, results.progress)
        return _CURVES.get(key) or _CURVES.put(
            key, json.dumps(curve(sweep, results, measure, (was, now)) | {"done": is_done})
        )

    return content


async def answer_judge(query: Query) -> Content:
    answer = read_question(query, read_request(query).settings)
    _refuse_faults(query)

    def content() -> str:
        try:
            return json.dumps(answer())
        except ValueError as error:
            raise HTTPException(400, str(error)) from None

    return content


async def answer_qr(query: Query) -> Content:
    link = query.read("link", str, "")
    _refuse_faults(query)

    def content() -> str:
        try:
            return json.dumps(qr_code(link, st.get_option("server.address") or ""))
        except ValueError as error:
            raise HTTPException(400, str(error)) from None

    return content


def _parse_window(text: str) -> tuple[float, ...]:
    edges = tuple(parse_number(part, -_FURTHEST_EDGE, _FURTHEST_EDGE) for part in text.split(","))
    if len(edges) != 4 or edges[0] >= edges[1] or edges[2] >= edges[3]:
        raise ValueError("must be left,right,bottom,top, as shares of the box")
    return edges


async def _named_show(query: Query) -> Callable[[], PlayerPayload]:
    if "upload" in query.parameters:
        return _uploaded(query)
    programme = read_request(query)
    ahead = query.read("ahead", partial(parse_choice, choices=SWITCH), False)
    _refuse_faults(query)
    scenes = await _answers(programme.scene_keys(), ahead)

    def show() -> PlayerPayload:
        lessons = course(all_lessons()[0].values(), programme)
        return replace(programme.show(scenes), dial=dial(programme.settings), course=lessons)

    return show


def _uploaded(query: Query) -> Callable[[], PlayerPayload]:
    upload = query.read("upload", find_upload)
    if upload is None:
        raise HTTPException(404, "This recorded run is no longer open. Open its file again.")
    axes = query.read("axes", partial(parse_axes, len(upload.run.bounds)), ())
    _refuse_faults(query)
    return lambda: PlayerPayload([upload.scene(axes)])


def _refuse_faults(query: Query) -> None:
    faults = query.faults + [f"{name[:40]} is not a setting" for name in query.unread()]
    if faults:
        raise HTTPException(400, f"In the address, {'; '.join(faults)}.")


async def _answers(tasks: Sequence[Task[Answer]], ahead: bool = False) -> list[Answer]:
    asked = [WORKERS.ask(task, ahead) for task in tasks]
    if waiting := [asyncio.wrap_future(each) for each in asked if not each.done()]:
        await asyncio.wait(waiting, timeout=_PATIENCE_SECONDS)
    answers = [answer for each in asked if each.done() and (answer := each.result())]
    if len(answers) < len(asked):
        raise NotYet
    return answers
