"""A formula for the player, which has no KaTeX: MathML, as lists that cannot hold markup."""

from functools import lru_cache
from typing import Any
from xml.etree import ElementTree

from latex2mathml.converter import convert

from ..problems.problem import Problem

_KEPT_ATTRIBUTES = ("stretchy", "fence", "form", "width", "mathvariant")

Node = list[Any]  # a tag, its attributes, and then its children: nodes or text


def typeset(problem: Problem) -> Node:
    goal = "max" if problem.maximise else "min"
    return _tree(rf"\text{{{goal}}}\quad {problem.formula}") or [
        "math",
        {},
        ["mtext", {}, problem.title],
    ]


@lru_cache(maxsize=64)
def _tree(latex: str) -> Node | None:
    try:
        return _node(ElementTree.fromstring(convert(latex)))
    except Exception:  # the converter's errors share no base class
        return None


def _node(element: ElementTree.Element) -> Node:
    attributes = {name: value for name, value in element.items() if name in _KEPT_ATTRIBUTES}
    text = [element.text] if element.text else []
    return [element.tag.rpartition("}")[2], attributes, *text, *map(_node, element)]
