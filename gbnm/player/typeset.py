"""Typesets a problem's formula as MathML, since the player has no KaTeX.

The MathML is sent as nested lists and not as markup, so a user's text always stays text.
"""

from functools import lru_cache
from xml.etree import ElementTree

from latex2mathml.converter import convert

from ..problems.problem import Problem
from .records.columns import Markup

_KEPT_ATTRIBUTES = ("stretchy", "fence", "form", "width", "mathvariant")


def typeset(problem: Problem) -> Markup:
    """Return "min" or "max" and the formula, or the title if the formula cannot be converted."""
    goal = "max" if problem.maximise else "min"
    return mathml(rf"\text{{{goal}}}\quad {problem.formula}") or [
        "math",
        {},
        ["mtext", {}, problem.title],
    ]


@lru_cache(maxsize=64)
def mathml(latex: str) -> Markup | None:
    """Return the MathML for `latex`, or None if the converter fails on it."""
    try:
        return _node(ElementTree.fromstring(convert(latex)))
    except Exception:  # the converter's errors share no base class
        return None


def _node(element: ElementTree.Element) -> Markup:
    """Return an element as nested lists, with only the attributes that affect its layout."""
    attributes = {name: value for name, value in element.items() if name in _KEPT_ATTRIBUTES}
    text = [element.text] if element.text else []
    return [element.tag.rpartition("}")[2], attributes, *text, *map(_node, element)]
