"""The payload that phones are sent, without what would give a question's answer away."""

from dataclasses import replace

from ..player.lesson import Choice
from ..player.payload import PlayerPayload
from .slide import Content


def for_phones(payload: PlayerPayload, content: Content) -> PlayerPayload:
    """Return as much of the lecturer's payload as `content` allows."""
    if content.hides_answer and (lesson := payload.lesson):
        choices = tuple(Choice(each.text, "") for each in lesson.choices)
        payload = replace(payload, lesson=replace(lesson, answer="", choices=choices))
    return payload
