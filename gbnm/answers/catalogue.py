"""Every answer, by the name of its route. docs/architecture.md says what each is for."""

from collections.abc import Callable
from typing import NamedTuple

from ..settings.links import Query
from .activity import answer_activity
from .exports import answer_file, answer_page, answer_python
from .grid import answer_grid
from .runs import answer_change, answer_show, answer_what_if
from .studies import answer_sweep, answer_verdict
from .work import Work


class Answer(NamedTuple):
    """The function that writes an answer's text, or raises `NoAnswer`, and that text's type."""

    write: Callable[[Query, Work], str]
    media_type: str = "application/json"


ANSWERS = {
    "show": Answer(answer_show),
    "page": Answer(answer_page, "text/html"),
    "file": Answer(answer_file),
    "python": Answer(answer_python, "text/plain"),
    "what-if": Answer(answer_what_if),
    "change": Answer(answer_change),
    "sweep": Answer(answer_sweep),
    "verdict": Answer(answer_verdict),
    "activity": Answer(answer_activity),
    "grid": Answer(answer_grid),
}
