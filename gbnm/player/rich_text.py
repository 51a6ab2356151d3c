"""Turns a lesson's Markdown into the nested lists that the player shows.

Only paragraphs, bold, links and mathematics are markup. All else stays text, HTML included.
"""

from functools import lru_cache
from urllib.parse import urlsplit

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .typeset import Node, mathml

RichText = list[str | Node]

_LINK_SCHEMES = ("http", "https", "")  # a relative link has none

# These settings of the plugin leave prices alone, as in "from $5 to $8".
_PARSER = (
    MarkdownIt("zero")
    .enable(["emphasis", "link", "escape"])
    .use(dollarmath_plugin, allow_space=False, allow_digits=False, double_inline=True)
    .disable("math_block")
)


@lru_cache(maxsize=1024)
def rich_text(markdown: str) -> RichText:
    """Return the nodes of a text. A single paragraph is not wrapped, so it fits in a button."""
    paragraphs = [_inside(each) for each in SyntaxTreeNode(_PARSER.parse(markdown)).children]
    return paragraphs[0] if len(paragraphs) == 1 else [["p", {}, *each] for each in paragraphs]


def _inside(parent: SyntaxTreeNode) -> RichText:
    return [node for child in parent.children for node in _nodes(child) if node]


def _nodes(node: SyntaxTreeNode) -> RichText:
    match node.type:
        case "text":
            return [node.content]
        case "strong":
            return [["b", {}, *_inside(node)]]
        case "em":  # there are no italics, so 2*x*y keeps its stars
            return [node.markup, *_inside(node), node.markup]
        case "link" if _is_safe(address := str(node.attrs["href"])):
            return [["a", {"href": address}, *_inside(node)]]
        case "math_inline" | "math_inline_double":
            return [mathml(node.content) or f"{node.markup}{node.content}{node.markup}"]
    return _inside(node)


def _is_safe(address: str) -> bool:
    try:
        return urlsplit(address).scheme in _LINK_SCHEMES
    except ValueError:
        return False
