"""The answers that show runs, or say something about them."""

from dataclasses import replace
from functools import partial
from urllib.parse import parse_qsl

from ..classroom.slide import Content
from ..classroom.withheld import for_phones, without_answer
from ..course.lessons import all_lessons
from ..player.packing import to_json
from ..player.payload import PlayerPayload
from ..player.requests import course_outline
from ..player.text.comparison import change
from ..player.what_if import WhatIf, continuation_record
from ..settings.links import Query
from ..settings.parameters import SWITCH, parse_choice
from .address import recording_in, refuse_faults, request_in, step_in
from .work import NoAnswer, Work


def answer_show(query: Query, work: Work) -> str:
    """Answer with all that the player shows, as JSON."""
    return payload_of(query, work).json()


def answer_slide(content: Content, work: Work) -> str:
    """Answer with as much of a class's slide as its phones may know."""
    payload = payload_of(Query(dict(parse_qsl(content.query, True))), work)
    return for_phones(payload, content).json()


def answer_tried(query: Query, work: Work) -> str:
    """Answer with a run that a phone tries with a lesson's slider, without the lesson's answer."""
    return without_answer(payload_of(query, work)).json()


def payload_of(query: Query, work: Work) -> PlayerPayload:
    """Return the payload of the runs that an address names. Read its other parameters first."""
    if recorded := recording_in(query, work):
        refuse_faults(query)
        return PlayerPayload(work.computed([recorded]))
    request = request_in(query)
    ahead = query.read("ahead", partial(parse_choice, choices=SWITCH), False)
    refuse_faults(query)
    payload = request.payload(work.computed(request.tasks(), ahead))
    outline = course_outline(all_lessons()[0].values(), request)
    return replace(payload.with_verdict(work.known_results), course=outline)


def answer_what_if(query: Query, work: Work) -> str:
    """Answer with what the search that ended at `step` would have done had it gone on."""
    step, key = step_in(query), request_in(query).scene_keys()[0]
    refuse_faults(query)
    (scene,) = work.computed([key])
    if step is None or step not in scene.run.tables["endings"]["step"].tolist():
        raise NoAnswer("No search ends at that step.")
    (continuation,) = work.computed([WhatIf(key.settings, step)])
    return to_json(continuation_record(scene.run, step, continuation, key.axes))


def answer_change(query: Query, work: Work) -> str:
    """Answer with a sentence that compares this run with the one whose address is `before`."""
    earlier = Query(dict(parse_qsl(query.read("before", str, ""))))
    keys = [request_in(each).scene_keys()[0] for each in (earlier, query)]
    refuse_faults(earlier)
    refuse_faults(query)
    was, now = (key.settings for key in keys)
    if was.problem.bounds != now.problem.bounds:
        raise NoAnswer("The two runs are not of one problem.")
    before, after = work.computed(keys)
    return to_json(change(was, before.run, now, after.run))
