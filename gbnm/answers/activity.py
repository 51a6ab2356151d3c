"""The answer to what a student has done in an activity, and the final test."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ..course import exam
from ..course.activities import read_activity
from ..player.packing import to_json
from ..settings.links import Query
from .address import refuse_faults, request_in
from .work import Call, NoAnswer, Work, lane_for


def answer_activity(query: Query, work: Work) -> str:
    """Answer with the feedback on all that a student has done so far in an activity.

    The final test is sent whole, with its answers, so that it needs only one request.
    """
    settings = request_in(query).settings
    respond: partial[Any]
    if query.read("activity", str) == "test":
        respond, evaluations = exam.read_test(query), 0
    else:
        respond, evaluations = read_activity(query, settings), settings.max_evals
    refuse_faults(query)
    key = (respond.func, respond.args)
    return work.computed([Call(key, partial(_as_json, respond), lane_for(evaluations))])[0]


def _as_json(respond: Callable[[], Any]) -> str:
    try:
        return to_json(respond())
    except ValueError as error:
        raise NoAnswer(str(error)) from None
