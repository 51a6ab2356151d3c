"""The syntax tree of a formula, and how it is evaluated."""

import operator
from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from ...engine.types import Array
from .vocabulary import FUNCTIONS


class Node(NamedTuple):
    """One operation of a formula, or a number or a variable.

    A chain such as a + b - c is a single node, so a long formula does not make a deep tree.
    """

    kind: Literal[
        "number", "variable", "negate", "power", "sum", "product", "compare", "logic", "not", "call"
    ]
    children: tuple["Node", ...] = ()
    operators: tuple[str, ...] = ()  # between the children of a chain
    text: str = ""  # a number as typed, or the name of a constant, variable or function
    value: Any = None  # a number's value, or a variable's axis


_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": operator.mod,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
    "and": np.logical_and,
    "or": np.logical_or,
}


def evaluate(node: Node, point: Array) -> Any:
    """The node's value at one point, or at many as an array of shape (n, ...).

    Every operand is a NumPy float, so overflow and 1/0 give inf or NaN, and never an exception.
    """
    kind = node.kind
    if kind == "number":
        return node.value
    if kind == "variable":
        return point[node.value]
    values = [evaluate(child, point) for child in node.children]
    if kind in ("sum", "product"):
        total = values[0]
        for symbol, value in zip(node.operators, values[1:], strict=True):
            total = _OPERATIONS[symbol](total, value)
        return total
    if kind == "power":
        return values[0] ** values[1]
    if kind == "negate":
        return -values[0]
    if kind == "call":
        return FUNCTIONS[node.text].apply(*values)
    return _truth(node, values)


def _truth(node: Node, values: list[Any]) -> Any:
    """The value of a condition: 1 if it holds, 0 if not, and NaN if an operand is NaN."""
    operands = np.broadcast_arrays(*values)
    if node.kind == "not":
        holds = operands[0] == 0
    else:
        pairs = zip(node.operators, operands, operands[1:], strict=False)
        links = [_OPERATIONS[symbol](left, right) for symbol, left, right in pairs]
        holds = np.any(links, axis=0) if node.operators[0] == "or" else np.all(links, axis=0)
    return np.where(np.isnan(operands).any(axis=0), np.nan, holds)


def variables(node: Node) -> Iterator[Node]:
    """Every occurrence of a variable in the tree, from left to right."""
    if node.kind == "variable":
        yield node
    for child in node.children:
        yield from variables(child)
