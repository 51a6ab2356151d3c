"""The handler of each route, which turns an address into the body of an answer.

A handler works in two stages. In the event loop, it reads the address and waits for any runs. It
then returns a function that builds the body, which is called in a thread so that it holds up nobody
else. Either stage reports a bad address by raising `HTTPException`.
"""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import partial
from urllib.parse import parse_qsl

import streamlit as st
from starlette.exceptions import HTTPException

from ..classroom.slide import Content
from ..classroom.withheld import for_phones
from ..course import exam
from ..course.activities import read_activity
from ..course.lessons import all_lessons
from ..player.bundle import Bundle
from ..player.downloads import DOWNLOADS, rival_csv
from ..player.export import bundle_html, standalone_html
from ..player.packing import to_json
from ..player.payload import PlayerPayload
from ..player.race import verdict_record
from ..player.records.answers import DataFile
from ..player.requests import AgainstRival, PlayerRequest, course_outline, read_request
from ..player.sliders import slider_sweep
from ..player.text.comparison import change
from ..player.text.sweep_effect import curve
from ..player.what_if import WhatIf
from ..settings.links import Query, parse_axes
from ..settings.parameters import PARAMETERS, SWITCH, parse_choice, parse_number
from ..settings.python_lines import python_lines
from ..settings.relevance import why_idle
from ..settings.settings import MAX_QUICK_EVALS
from ..studies.measures import MEASURES
from ..studies.runner import Results
from . import studies
from .cache import BoundedCache
from .sharing import addresses
from .uploads import find_upload
from .workers import WORKERS, Answer, Task

# The status for a valid address whose computation failed. Runs are deterministic, so it would fail
# again. The player asks again after a status of 500 or more, but not after this one.
CANNOT_COMPUTE = 422

_WAIT_SECONDS = 1.0  # for a run; after that the answer is 202, and the player asks again
_DEFAULT_GRID = 65  # samples along each side
_LARGEST_GRID = 257
_FURTHEST_EDGE = 1e6  # of a window, in widths of the box
_LAST_STEP = 10**6  # more than any run has
_LAST_SCENE = 10  # more than any payload has

# Sliders' curves as JSON. On a busy server, most requests come before another run has finished.
_CURVES = BoundedCache[str](capacity=500_000, size_of=len)

BuildBody = Callable[[], str]
Handler = Callable[[Query], Awaitable[BuildBody]]


class StillComputing(Exception):
    """A run that the answer needs is not ready yet."""


async def answer_payload(query: Query) -> BuildBody:
    """Answer with all that the player shows, as JSON."""
    build_payload = await _requested_payload(query)
    return lambda: build_payload().json()


async def answer_slide(content: Content) -> BuildBody:
    """Answer with as much of a class's slide as its phones may know."""
    build_payload = await _requested_payload(Query(dict(parse_qsl(content.query, True))))
    return lambda: for_phones(build_payload(), content).json()


async def answer_page(query: Query) -> BuildBody:
    """Answer with the player as one offline HTML file, which opens at `step`.

    The file gets one slider: the one that the address names, or else the lesson's, or the first
    that can matter. A recorded run has none, and nor has a long run, which would take too long.
    """
    step = query.whole("step", 0, _LAST_STEP)
    if "upload" not in query.parameters:
        request = _read_request(query)
        names = request.slider_names()
        name = query.read("slider", partial(parse_choice, choices=names))
        _reject_bad_address(query)
        wanted = (name, request.lesson and request.lesson.dial, *names)
        name = next(each for each in wanted if each and not why_idle(*request.option(each)))
        if request.settings.max_evals <= MAX_QUICK_EVALS:
            bundle = Bundle(request, name)
            scenes = await _computed(bundle.tasks())
            return lambda: bundle_html(bundle, bundle.payloads(scenes, studies.known_results), step)
    build_payload = await _requested_payload(query)
    return lambda: standalone_html(replace(build_payload(), step=step, slider=None, course=None))


async def answer_file(query: Query) -> BuildBody:
    """Answer with the name and the text of a file of the `kind` asked for, for one scene's run."""
    kind = query.read("kind", partial(parse_choice, choices=tuple(DOWNLOADS)), "run")
    index = query.whole("scene", 0, _LAST_SCENE, 0)
    build_payload = await _requested_payload(query)

    def build_body() -> str:
        payload = build_payload()
        scenes, race = payload.scenes, payload.race
        if race and index == len(scenes):
            if kind != "evaluations":
                raise HTTPException(400, "A rival has no file but its evaluations.")
            name = f"{race.study.rival}-{scenes[0].problem.key}{DOWNLOADS[kind].suffix}"
            return to_json(DataFile(name, rival_csv(race)))
        if index >= len(scenes):
            raise HTTPException(400, "There is no such scene in this run.")
        scene, download = scenes[index], DOWNLOADS[kind]
        number = f"-{index + 1}" if len(scenes) > 1 else ""
        try:
            text = download.write(scene.run)
        except ValueError as error:
            raise HTTPException(400, str(error)) from None
        name = f"gbnm-{scene.problem.key}{number}{download.suffix}"
        return to_json(DataFile(name, text))

    return build_body


async def answer_python(query: Query) -> BuildBody:
    """Answer with the Python lines that repeat one scene's run."""
    index = query.whole("scene", 0, _LAST_SCENE, 0)
    keys = _read_request(query).scene_keys()
    _reject_bad_address(query)
    if index >= len(keys):
        raise HTTPException(400, "There is no such scene in this run.")
    return lambda: python_lines(keys[index].settings)


async def answer_grid(query: Query) -> BuildBody:
    """Answer with a grid of `size` by `size` samples of the landscape, over `window`."""
    index, step = query.whole("scene", 0, _LAST_SCENE, 0), query.whole("step", 0, _LAST_STEP)
    size = query.whole("size", 2, _LARGEST_GRID, _DEFAULT_GRID)
    window = query.read("window", _parse_window, (0, 1, 0, 1))
    build_payload = await _requested_payload(query)

    def build_body() -> str:
        scenes = build_payload().scenes
        if index >= len(scenes) or (step or 0) >= scenes[index].run.step_count:
            raise HTTPException(400, "There is no such scene or step in this run.")
        return to_json(scenes[index].grid(window, size, step))

    return build_body


async def answer_what_if(query: Query) -> BuildBody:
    """Answer with what the search that ended at `step` would have done had it gone on."""
    step = query.whole("step", 0, _LAST_STEP)
    key = _read_request(query).scene_keys()[0]
    _reject_bad_address(query)
    (scene,) = await _computed([key])
    if step not in scene.run.tables["endings"]["step"].tolist():
        raise HTTPException(400, "No search ends at that step.")
    (continuation,) = await _computed([WhatIf(key.settings, key.axes, step)])
    return lambda: continuation


async def answer_change(query: Query) -> BuildBody:
    """Answer with a sentence that compares this run with the one whose address is `before`."""
    earlier = Query(dict(parse_qsl(query.read("before", str, ""))))
    keys = [_read_request(each).scene_keys()[0] for each in (earlier, query)]
    _reject_bad_address(earlier)
    _reject_bad_address(query)
    was, now = (key.settings for key in keys)
    if was.problem.bounds != now.problem.bounds:
        raise HTTPException(400, "The two runs are not of one problem.")
    before, after = await _computed(keys)
    return lambda: to_json(change(was, before.run, now, after.run))


async def answer_sweep(query: Query) -> BuildBody:
    """Answer "Is it luck?" with the curve of a sweep over `vary`, as far as it has got.

    The value `was`, which the slider has left, is compared with the address's own.
    """
    request = _read_request(query)
    vary = query.read("vary", partial(parse_choice, choices=request.slider_names()), "n_candidates")
    measure = query.read("measure", partial(parse_choice, choices=tuple(MEASURES)))
    settings, name = request.swept(vary)
    now = settings.value(name)
    was = query.read("was", PARAMETERS[name].parse, now)
    _reject_bad_address(query)

    def build_body() -> str:
        sweep = slider_sweep(settings, name, was)
        is_idle = bool(why_idle(settings, name))
        try:
            results = Results(sweep.cells()) if is_idle else studies.watch(sweep)
        except studies.StudyFailed as failure:
            raise HTTPException(CANNOT_COMPUTE, str(failure)) from None
        key = (sweep, measure, was, now, results.progress)
        return _CURVES.get(key) or _CURVES.put(
            key, to_json(curve(sweep, results, measure, (was, now)))
        )

    return build_body


async def answer_verdict(query: Query) -> BuildBody:
    """Answer with the verdict on a race over many seeds, as far as it has got."""
    request = _read_request(query)
    _reject_bad_address(query)
    if not isinstance(request, AgainstRival):
        raise HTTPException(400, "Only a race has a verdict.")

    def build_body() -> str:
        try:
            return to_json(verdict_record(request.study, studies.watch(request.study)))
        except studies.StudyFailed as failure:
            raise HTTPException(CANNOT_COMPUTE, str(failure)) from None

    return build_body


async def answer_activity(query: Query) -> BuildBody:
    """Answer with the feedback on all that a student has done so far in an activity.

    The final test is sent whole, with its answers, so that it needs only one request.
    """
    settings = _read_request(query).settings
    is_test = query.read("activity", str) == "test"
    answer = exam.read_test(query) if is_test else read_activity(query, settings)
    _reject_bad_address(query)

    def build_body() -> str:
        try:
            return to_json(answer())
        except ValueError as error:
            raise HTTPException(400, str(error)) from None

    return build_body


async def answer_addresses(query: Query) -> BuildBody:
    """Answer with `link` as each of this machine's networks reaches it, and with its QR codes."""
    link = query.read("link", str, "")
    _reject_bad_address(query)

    def build_body() -> str:
        try:
            return to_json(addresses(link, st.get_option("server.address") or ""))
        except ValueError as error:
            raise HTTPException(400, str(error)) from None

    return build_body


def _read_request(query: Query) -> PlayerRequest:
    """Return the request in an address. The lesson files are read only if it names a lesson."""
    return read_request(query, all_lessons()[0] if "scenario" in query.parameters else {})


def _parse_window(text: str) -> tuple[float, ...]:
    """Parse left, right, bottom and top, as shares of the box."""
    edges = tuple(parse_number(part, -_FURTHEST_EDGE, _FURTHEST_EDGE) for part in text.split(","))
    if len(edges) != 4 or edges[0] >= edges[1] or edges[2] >= edges[3]:
        raise ValueError("must be left,right,bottom,top, as shares of the box")
    return edges


async def _requested_payload(query: Query) -> Callable[[], PlayerPayload]:
    """Wait for the runs that an address names, and return a function that builds their payload."""
    if "upload" in query.parameters:
        return _uploaded_payload(query)
    request = _read_request(query)
    ahead = query.read("ahead", partial(parse_choice, choices=SWITCH), False)
    _reject_bad_address(query)
    scenes = await _computed(request.tasks(), ahead)

    def build_payload() -> PlayerPayload:
        outline = course_outline(all_lessons()[0].values(), request)
        return replace(request.payload(scenes).with_verdict(studies.known_results), course=outline)

    return build_payload


def _uploaded_payload(query: Query) -> Callable[[], PlayerPayload]:
    """Return a function that builds the payload of the recorded run that an address names."""
    upload = query.read("upload", find_upload)
    if upload is None:
        raise HTTPException(404, "This recorded run is no longer open. Open its file again.")
    axes = query.read("axes", partial(parse_axes, len(upload.run.bounds)), ())
    _reject_bad_address(query)
    return lambda: PlayerPayload([upload.scene(axes)])


def _reject_bad_address(query: Query) -> None:
    """Raise a 400 that names each bad value and unknown parameter, if there are any.

    Call it last: any parameter that has not been read by then counts as unknown.
    """
    faults = query.faults + [f"{name[:40]} is not a setting" for name in query.unread()]
    if faults:
        raise HTTPException(400, f"In the address, {'; '.join(faults)}.")


async def _computed(tasks: Sequence[Task[Answer]], ahead: bool = False) -> list[Answer]:
    """Return the workers' answers to `tasks`, or raise `StillComputing` after a short wait."""
    asked = [WORKERS.ask(task, ahead) for task in tasks]
    if waiting := [asyncio.wrap_future(each) for each in asked if not each.done()]:
        await asyncio.wait(waiting, timeout=_WAIT_SECONDS)
    answers = [answer for each in asked if each.done() and (answer := each.result())]
    if len(answers) < len(asked):
        raise StillComputing
    return answers
