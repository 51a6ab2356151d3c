"""What the lecturer's player shows, and how much of it the phones may be sent."""

from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from ..course.lessons import all_lessons
from ..player.lesson import by_link
from .messages import Message, field, is_flag, is_number, is_text, is_whole

_FLAGS = ("playing", "follows", "overview", "isRevealed")
_FASTEST = 1e6  # far above any speed that the player offers


class Content(NamedTuple):
    """All that decides the payload which phones are sent."""

    query: str
    hides_answer: bool  # to the lesson's question
    held_at: int | None  # the step at whose first trial the run is cut off


def read_slide(message: Message) -> Message:
    """Return the fields of a lecturer's message that make a slide."""
    return {
        "query": field(message, "query", is_text),
        "step": field(message, "step", is_whole, 0),
        "speed": field(message, "speed", _is_speed, 1),
        "explaining": field(message, "explaining", is_text, None),
        "stopAt": field(message, "stopAt", is_whole, None),
        **{name: field(message, name, is_flag, False) for name in _FLAGS},
    }


def _is_speed(value: Any) -> bool:
    return is_number(value) and 0 <= value <= _FASTEST  # 0 is the run's own pace


def held_step(query: str) -> int | None:
    """Return the step whose outcome the lesson in `query` holds back, if there is one."""
    link = dict(parse_qsl(query)).get("scenario")
    lesson = by_link(all_lessons()[0].values()).get(link) if link else None
    return lesson.step if lesson and lesson.hold_back else None
