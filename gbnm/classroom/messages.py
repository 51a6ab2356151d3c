"""Reads what a browser sends. Nothing in a message is trusted until it has been through here."""

import json
import math
import re
from collections.abc import Callable
from typing import Any

from . import limits

Message = dict[str, Any]

_DEEPEST = 40  # elements within elements, in a rich text
_TAG = re.compile(r"p|b|a|m(?!eta|arquee)[a-z]+|none|semantics")  # those with an m are MathML's
_ATTRIBUTE = re.compile(r"(?!on|href|style)[a-z]+")
_SAFE_LINK = re.compile(r"https?://|[\w.-]*([/?#]|$)", re.IGNORECASE)


class Refusal(Exception):
    """A message is not acted on. The text is a sentence to show.

    After a final refusal there is no point in trying again, and the connection is closed.
    """

    def __init__(self, reason: str, *, is_final: bool = False) -> None:
        super().__init__(reason)
        self.is_final = is_final

    def message(self) -> Message:
        return {"type": "refused", "reason": str(self), "isFinal": self.is_final}


class Ending(Refusal):
    """Tells a lecturer that the class is over, with its last counts if the server has them."""

    def __init__(self, reason: str, counts: str | None = None) -> None:
        super().__init__(reason, is_final=True)
        self._counts = counts

    def message(self) -> Message:
        return super().message() | {"isOver": True, "counts": self._counts}


def parse(text: str | None, longest: int) -> Message:
    """Return the message in a JSON text of at most `longest` characters."""
    if text and len(text) > longest:
        raise Refusal(f"A message may have at most {longest:,} characters.")
    try:
        message = json.loads(text or "", parse_float=_finite, parse_constant=_finite)
    except (ValueError, RecursionError):
        message = None
    if not (isinstance(message, dict) and isinstance(message.get("type"), str)):
        raise Refusal("A message must be a JSON object with a type.")
    return message


def _finite(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError(text)
    return value


def field(message: Message, name: str, is_valid: Callable[[Any], object], *default: Any) -> Any:
    """Return a field of a message. It may be absent or null only if a `default` is given."""
    value = message.get(name)
    if value is None and default:
        return default[0]
    if not is_valid(value):
        raise Refusal(f'The field "{name}" of the message is missing or not valid.')
    return value


def is_text(value: Any) -> bool:
    return isinstance(value, str)


def is_flag(value: Any) -> bool:
    return isinstance(value, bool)


def is_number(value: Any) -> bool:
    return type(value) in (int, float)


def is_whole(value: Any) -> bool:
    """Return whether it is a whole number from 0 that a browser holds exactly."""
    return type(value) is int and 0 <= value < 2**53


def is_rich_text(value: Any) -> bool:
    """Return whether it is a lesson's `RichText` in which nothing could run as code."""
    return is_text(value) or (isinstance(value, list) and all(_is_node(each) for each in value))


def _is_node(node: Any, depth: int = 0) -> bool:
    match node:
        case str():
            return True
        case [str(tag), dict(attributes), *children] if depth < _DEEPEST and _TAG.fullmatch(tag):
            return all(_is_attribute(*each) for each in attributes.items()) and all(
                _is_node(child, depth + 1) for child in children
            )
    return False


def _is_attribute(name: str, value: Any) -> bool:
    if not is_text(value):
        return False
    return bool(_SAFE_LINK.match(value) if name == "href" else _ATTRIBUTE.fullmatch(name))


def plain_text(rich: Any) -> str:
    """Return the words of a rich text, without its markup, and with its formulas as LaTeX."""
    return str(rich) if is_text(rich) else "".join(map(_words, rich))


def _words(node: Any) -> str:
    if is_text(node):
        return str(node)
    tag, attributes, *children = node
    return str(attributes.get("alttext", plain_text(children))) + (" " if tag == "p" else "")


class Allowance:
    """Counts the messages of one connection, and refuses those that come too fast."""

    def __init__(self, rate: int, now: float) -> None:
        self._rate, self._free_at = rate, now

    def spend(self, now: float) -> None:
        if self._free_at - now >= limits.BURST_SECONDS:
            raise Refusal(f"That was too fast: the limit is {self._rate} messages a second.")
        self._free_at = max(self._free_at, now) + 1 / self._rate
