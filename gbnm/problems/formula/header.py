"""Reading what stands before the expression: a goal, the function's name, and its variables."""

import re
from typing import NamedTuple

from .source import Source
from .tokens import FormulaError
from .vocabulary import CONSTANTS, FUNCTIONS, KEYWORDS, MAX_VARIABLES, SYNONYMS

_NAME = r"[a-zα-ω][a-zα-ω_0-9]*(?:(?<=_)\{\d+\})?"
_NAMES = rf"(?P<names>{_NAME}(?:\s*,\s*{_NAME})*)"
_ASSIGNED = rf"(?:{_NAME}\s*(?:=|<-)\s*)?"
# The ways to begin a function's definition. The first that matches is used.
_FORMS = [
    re.compile(rf"\s*{form}")
    for form in (
        rf"(?P<function>{_NAME})\s*\([\s{{]*{_NAMES}[\s}}]*\)\s*:?=(?!=)",  # f(x, y) =
        rf"(?P<function>{_NAME})\s*\[\s*{_NAMES}\s*(?P<patterns>\])\s*:?=(?!=)",  # Mathematica
        rf"{_ASSIGNED}lambda\s+{_NAMES}\s*:",  # Python
        rf"{_ASSIGNED}(?:@|function)\s*\(\s*{_NAMES}\s*\)",  # MATLAB, R
        rf"{_ASSIGNED}(?:\(\s*)?{_NAMES}\s*(?:\)\s*)?->",  # Julia
        rf"(?:z|y(?!.*y)|(?![xyz]|e\b|pi\b)(?P<function>{_NAME}))\s*=(?![=<>])",  # z =, cost =
        r"=(?![=<>])",  # a spreadsheet
    )
]
# \min is a goal, not the function, if a subscript, a wide space or no bracket follows it.
_GOAL = re.compile(
    r"\\(min|max)(?![a-z])(?:\s*_(?:\{[\w\s,]*\}|\w)|(?=\s*\\(?:[ ;]|q?quad))"
    r"|(?!\s*(?:[(\[{_]|\\[{,!]|\\left|\\[bB]ig|\\lbrace)))"
)


class Header(NamedTuple):
    """What a text declares before its expression."""

    end: int  # where the expression begins
    names: tuple[str, ...]  # the variables that it lists, if any
    goal: str  # "min", "max" or ""


def read_header(source: Source) -> Header:
    """The header at the start of the text. It is empty if the text begins with the expression."""
    goal = _GOAL.match(source.text, len(source.plain) - len(source.plain.lstrip()))
    start, aim = (goal.end(), goal[1]) if goal else (0, "")
    for form in _FORMS:
        match = form.match(source.plain, start)
        if match and match.groupdict().get("function") not in (*FUNCTIONS, *SYNONYMS):
            return Header(match.end(), _names(match, source), aim)
    return Header(start, (), aim)


def _names(match: re.Match[str], source: Source) -> tuple[str, ...]:
    """The variables that a matched header lists. Refuses repeated, reserved or too many names."""
    parts = match.groupdict()
    if "names" not in parts:
        return ()
    names = tuple(re.sub(r"[\s{}]", "", parts["names"]).split(","))
    if "patterns" in parts:
        names = tuple(name.removesuffix("_") for name in names)
    reserved = {*KEYWORDS, *CONSTANTS, *FUNCTIONS, *SYNONYMS}
    if len(set(names)) < len(names) or len(names) > MAX_VARIABLES or reserved & set(names):
        reason = f"Name up to {MAX_VARIABLES} different variables, none of them e, pi or a function"
        raise FormulaError(reason, source.text, match.start("names"))
    return names
