"""A whole formula or list of constraints, and what each must look like."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .latex import SYMBOLS, latex
from .parser import COMPARISONS, Parser
from .tokens import FormulaError, normalised
from .tree import Node, evaluate, variables
from .vocabulary import (
    CONSTANTS,
    FUNCTIONS,
    KEYWORDS,
    LETTERS,
    MAX_CONSTRAINTS,
    MAX_LENGTH,
    MAX_VARIABLES,
    SYNONYMS,
)

_NAME = r"[a-zα-ω][a-zα-ω_0-9]*"
_NAMES = rf"({_NAME}(?:\s*,\s*{_NAME})*)"
_HEADER = re.compile(
    rf"\s*(?:({_NAME})\s*\(\s*{_NAMES}\s*\)\s*:?=(?!=)|lambda\s+{_NAMES}\s*:|[fz]\s*=(?!=))"
)


@dataclass(frozen=True, repr=False)
class Formula:
    """A function of a point, or of many points as an array of shape (n, ...)."""

    text: str
    tree: Node
    declared: tuple[str, ...]  # the names that stand for the first variables
    dimension: int  # the variables that it needs

    def __call__(self, point: ArrayLike) -> Any:
        x = np.array(point, dtype=float, ndmin=1, copy=None)
        if len(x) < self.dimension:
            raise ValueError(f"{self!r} needs {self.dimension} variables, but got {len(x)}")
        with np.errstate(all="ignore"):
            value = evaluate(self.tree, x)
        return float(value) if x.ndim == 1 else np.broadcast_to(value, x.shape[1:])

    def __repr__(self) -> str:
        return f"parse_formula({self.text!r})"

    @property
    def latex(self) -> str:
        return latex(self.tree)


class Constraint(NamedTuple):
    g: Formula  # <= 0 where the constraint holds
    latex: str


def parse_formula(text: str) -> Formula:
    """A callable of a point. Only arithmetic and the functions in docs/formulas.md can run.

    Raises a ValueError that points at the place. Where the formula is undefined, it gives NaN.

    >>> parse_formula("2x^2 + |y|")([3, -1])
    19.0
    """
    _check_length(text)
    start, names = _header(text)
    parser = Parser(text, start, len(text), names)
    if parser.token.kind == "end":
        parser.fail("The formula is empty; try x^2 + sin(y)")
    tree = parser.expression()
    parser.finish()
    loose = re.search(r"[<>=≤≥≠]", normalised(text)[start:])
    if tree.kind in ("compare", "logic") and loose and not text[start:].lstrip().startswith("("):
        reason = "This is a comparison, not a value to optimise; conditions go with the constraints"
        raise FormulaError(reason, text, start + loose.start())
    return _formula(text, tree, names)


def parse_constraints(text: str, names: tuple[str, ...] = LETTERS) -> list[Constraint]:
    """Inequalities on separate lines, or parted by commas, semicolons or 'and'."""
    _check_length(text)
    constraints: list[Constraint] = []
    for line in re.finditer(r"[^\r\n]+", text):
        parser = Parser(text, line.start(), line.end(), names)
        while parser.token.kind != "end":
            constraints += _inequalities(parser, text, names)
            if len(constraints) > MAX_CONSTRAINTS:
                parser.fail(f"There are more than {MAX_CONSTRAINTS} constraints")
            if parser.token.text == "or":
                parser.fail("For a <= 0 or b <= 0, write min(a, b) <= 0")
            if not parser.take(",", ";", "and"):
                parser.finish()
    return constraints


def _inequalities(parser: Parser, text: str, names: tuple[str, ...]) -> Iterator[Constraint]:
    """1 < x < 2 is two of them."""

    def side() -> tuple[Node, str]:
        start = parser.position
        tree = parser.sum()
        parser.refuse_decimal_comma()
        return tree, text[start : parser.position].strip()

    left = side()
    if parser.token.text not in COMPARISONS:
        if parser.token.kind != "end" and parser.token.text not in (",", ";", "and"):
            parser.refuse_next()
        parser.fail("A constraint needs a comparison, as in x + y <= 1")
    while symbol := parser.take(*COMPARISONS):
        if symbol.text == "!=":
            parser.fail("≠ excludes no area, so it cannot guide a search; use <= or >=", symbol)
        if symbol.text == "=":
            parser.fail(
                "An equality leaves the simplex no room. Solve it for one variable and substitute, "
                "or allow a band instead, as in |x + y - 1| <= 0.01",
                symbol,
            )
        right = side()
        (low, low_text), (high, high_text) = (left, right) if "<" in symbol.text else (right, left)
        header = "" if names == LETTERS else f"g({', '.join(names)}) = "
        g = _formula(
            f"{header}({low_text}) - ({high_text})", Node("sum", (low, high), ("-",)), names
        )
        yield Constraint(
            g, f"{latex(left[0], 3)} {SYMBOLS.get(symbol.text, symbol.text)} {latex(right[0], 3)}"
        )
        left = right


def _formula(text: str, tree: Node, names: tuple[str, ...]) -> Formula:
    spellings: dict[int, str] = {}
    for variable in variables(tree):
        if spellings.setdefault(variable.value, variable.text) != variable.text:
            first, second = spellings[variable.value], variable.text
            reason = f"{first} and {second} would be the same variable; for a square, write x^2"
            raise FormulaError(reason, text, max(0, normalised(text).rfind(second)))
    return Formula(text, tree, names, max(spellings, default=-1) + 1)


def _check_length(text: str) -> None:
    if not isinstance(text, str):
        raise ValueError(f"a formula must be text, not {text!r}")
    if len(text) > MAX_LENGTH:
        reason = f"The text is too long: {len(text):,} characters, and the limit is {MAX_LENGTH:,}"
        raise FormulaError(reason, text, MAX_LENGTH)


def _header(text: str) -> tuple[int, tuple[str, ...]]:
    """Where the expression starts after "f(a, b) =" or the like, and the names of its variables."""
    match = _HEADER.match(normalised(text))
    if match is None or match[1] in (*FUNCTIONS, *SYNONYMS):
        return 0, LETTERS
    names = tuple(name.strip() for name in (match[2] or match[3] or "x").split(","))
    reserved = {*KEYWORDS, *CONSTANTS, *FUNCTIONS, *SYNONYMS}
    if len(set(names)) < len(names) or len(names) > MAX_VARIABLES or reserved & set(names):
        reason = f"Name up to {MAX_VARIABLES} different variables, none of them e, pi or a function"
        raise FormulaError(reason, text, 0)
    return match.end(), LETTERS if names == LETTERS[: len(names)] else names
