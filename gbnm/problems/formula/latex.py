"""Typesetting a parsed formula in LaTeX, so that users can see how their text was understood."""

import re

from .tree import Node

# How tightly each kind binds; a child that binds more loosely than its place needs brackets.
_BINDING = {"logic": 0, "not": 1, "compare": 2, "sum": 3, "negate": 4, "product": 5, "power": 6}
_ATOM = 7  # a number, a variable or a call binds most tightly of all
SYMBOLS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne", "and": r"\text{ and }", "or": r"\text{ or }"}
# The functions that are typeset around their argument: what goes before it, and what after.
_FENCES = {
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor"),
    "ceil": (r"\left\lceil ", r"\right\rceil"),
    "sqrt": (r"\sqrt{", "}"),
    "cbrt": (r"\sqrt[3]{", "}"),
}


def latex(node: Node, at_least: int = 0) -> str:
    """The node in LaTeX, in brackets if it binds less tightly than `at_least`."""
    text = _unbracketed(node)
    is_scientific = node.kind == "number" and r"\times" in text
    binding = _BINDING["product"] if is_scientific else _BINDING.get(node.kind, _ATOM)
    if binding >= at_least:
        return text
    # Square brackets are Iverson's: 1 where the condition holds, else 0.
    return rf"\left[{text}\right]" if binding <= _BINDING["compare"] else rf"\left({text}\right)"


def latex_value(node: Node) -> str:
    """The node in LaTeX as a number. A condition gets square brackets, to read as 1 or 0."""
    return latex(node, _BINDING["sum"])


def latex_name(name: str) -> str:
    """A variable's name in LaTeX, with any digits at its end as a subscript."""
    stem, index = re.fullmatch(r"(.*?)_?(\d*)", name).groups()  # type: ignore[union-attr]
    stem = stem if len(stem) == 1 else r"\mathit{" + stem.replace("_", r"\_") + "}"
    return f"{stem}_{{{index}}}" if index else stem


def _unbracketed(node: Node) -> str:
    """The node in LaTeX, with no brackets around the whole."""
    kind, children = node.kind, node.children
    if kind == "number":
        scientific = re.sub(r"(?<=[\d.])e\+?(-?\d+)", r"\\times 10^{\1}", node.text)
        return r"\pi" if node.text == "pi" else scientific
    if kind == "variable":
        return latex_name(node.text)
    if kind == "negate":
        return "-" + latex(children[0], _BINDING["product"])
    if kind == "not":
        return r"\text{not }" + latex(children[0], _BINDING["compare"])
    if kind == "power":
        return f"{{{latex(children[0], _ATOM)}}}^{{{latex(children[1], _BINDING['sum'])}}}"
    if kind == "product":
        return _product(node)
    if kind == "call":
        return _call(node)
    text = latex(children[0], _BINDING[kind] + 1)
    for symbol, child in zip(node.operators, children[1:], strict=True):
        needs = _BINDING["product"] if kind == "sum" else _BINDING[kind] + 1
        text += f" {SYMBOLS.get(symbol, symbol)} {latex(child, needs)}"
    return text


def _product(node: Node) -> str:
    """A product in LaTeX, grouped from left to right, so that 1/2x shows as a half times x."""
    first = node.children[0]
    text = latex(first, _BINDING["sum" if node.operators[0] == "/" else "negate"])
    for symbol, child in zip(node.operators, node.children[1:], strict=True):
        if symbol == "/":
            text = rf"\frac{{{text}}}{{{latex(child, _BINDING['sum'])}}}"
        elif symbol == "%":
            text = rf"\left({text} \bmod {latex(child, _BINDING['power'])}\right)"
        else:
            factor = latex(child, _BINDING["power"])
            text += (r" \cdot " if factor.lstrip("{")[0] in "0123456789." else r"\,") + factor
    return text


def _call(node: Node) -> str:
    """A function call in LaTeX, in its mathematical notation if it has one."""
    if node.text == "where":
        condition, then, *otherwise = map(latex, node.children)
        rest = rf";\ {otherwise[0]} \text{{ otherwise}}" if otherwise else ""
        return rf"\left\{{{then} \text{{ if }} {condition}{rest}\right\}}"
    arguments = [latex(child, _BINDING["sum"]) for child in node.children]
    if node.text in _FENCES:
        return arguments[0].join(_FENCES[node.text])
    if node.text == "nthroot":
        return rf"\sqrt[{{{arguments[1]}}}]{{{arguments[0]}}}"
    if node.text == "ln" and len(arguments) == 2:
        return rf"\log_{{{arguments[1]}}}\left({arguments[0]}\right)"
    return rf"\operatorname{{{node.text}}}\left({', '.join(arguments)}\right)"
