"""Turns a lesson's Markdown into the nested lists that the player shows.

Only paragraphs, bold, links and mathematics are markup. All else stays text, HTML included.
"""

import re
from functools import lru_cache

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .records.columns import Markup
from .typeset import mathml

_Nodes = list[str | Markup]

# Marks that Markdown would take, but that belong to a formula: the stars of x**2, any underscore,
# and a backslash unless it protects one of our own marks.
_PART_OF_A_FORMULA = re.compile(r"(?<=[\w)])\*\*(?=[\w(])|_|\\(?![$*])")
# A web address, or one within the app such as learn?lesson=small, but not the (2) of a[1](2).
_LINK = re.compile(r"https?://|[\w.-]*[/?#]|[a-z]{3,}$", re.IGNORECASE)


def _keep_as_text(state: StateInline, silent: bool) -> bool:
    """The parser's rule that passes over a mark which is part of a formula."""
    mark = _PART_OF_A_FORMULA.match(state.src, state.pos, state.posMax)
    if mark:
        state.pos = mark.end()
        state.pending += "" if silent else mark[0]
    return bool(mark)


class _Parser(MarkdownIt):
    """Markdown with our few marks, in which a link that is not allowed stays as it was typed."""

    def __init__(self) -> None:
        super().__init__("zero")
        self.enable(["emphasis", "link", "escape"])
        # These settings of the plugin leave prices alone, as in "from $5 to $8".
        self.use(dollarmath_plugin, allow_space=False, allow_digits=False, double_inline=True)
        self.disable("math_block")
        self.inline.ruler.before("escape", "formula", _keep_as_text)

    def validateLink(self, url: str) -> bool:
        return bool(_LINK.match(url))


_PARSER = _Parser()


@lru_cache(maxsize=1024)
def rich_text(markdown: str) -> _Nodes:
    """Return the nodes of a text. A single paragraph is not wrapped, so it fits in a button."""
    paragraphs = [_inside(each) for each in SyntaxTreeNode(_PARSER.parse(markdown)).children]
    return paragraphs[0] if len(paragraphs) == 1 else [["p", {}, *each] for each in paragraphs]


def _inside(parent: SyntaxTreeNode) -> _Nodes:
    return [node for child in parent.children for node in _nodes(child) if node]


def _nodes(node: SyntaxTreeNode) -> _Nodes:
    match node.type:
        case "text":
            return [node.content]
        case "strong":
            return [["b", {}, *_inside(node)]]
        case "em":  # there are no italics, so 2*x*y keeps its stars
            return [node.markup, *_inside(node), node.markup]
        case "link":
            return [["a", {"href": str(node.attrs["href"])}, *_inside(node)]]
        case "math_inline" | "math_inline_double":
            if not (formula := mathml(node.content)):
                return [f"{node.markup}{node.content}{node.markup}"]
            tag, attributes, *children = formula
            return [[tag, attributes | {"alttext": node.content}, *children]]
    return _inside(node)
