"""Parsing a whole formula or a whole list of constraints."""

import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .header import read_header
from .latex import SYMBOLS, latex_value
from .parser import COMPARISONS, Parser
from .source import Source, read
from .tokens import FormulaError
from .tree import Node, evaluate, variables
from .vocabulary import LETTERS, MAX_CONSTRAINTS, MAX_LATEX_LENGTH, MAX_LENGTH

_CONDITIONS = ("compare", "logic")  # the kinds of node that are true or false
# A range that may be meant for two variables at once, as in -5 \le x, y \le 5.
_SHARED_RANGE = re.compile(r"[<≤]=?\s*[a-zα-ω][\w{}]*\s*(,)\s*[a-zα-ω][\w{}]*\s*[<≤]")


@dataclass(frozen=True, repr=False)
class Formula:
    """A parsed formula, callable with one point or with many as an array of shape (n, ...)."""

    text: str
    tree: Node
    declared: tuple[str, ...]  # the names that stand for the first variables, in order
    dimension: int  # how many variables a point must have
    listed: int = 0  # how many variables its header names

    def __call__(self, point: ArrayLike) -> Any:
        x = np.array(point, dtype=float, ndmin=1, copy=None)
        if len(x) < self.dimension:
            raise ValueError(
                f"parse_formula({self.text!r}) needs {self.dimension} variables, but got {len(x)}"
            )
        with np.errstate(all="ignore"):
            value = evaluate(self.tree, x)
        return float(value) if x.ndim == 1 else np.broadcast_to(value, x.shape[1:])

    def __repr__(self) -> str:
        return f"parse_formula({self.text!r}{', warn=False' * bool(unused_note([self]))})"

    @property
    def latex(self) -> str:
        """The formula typeset as it was understood."""
        return latex_value(self.tree)


class Constraint(NamedTuple):
    """One inequality, as a function and as typeset mathematics."""

    g: Formula  # <= 0 where the constraint holds
    latex: str


class Statement(NamedTuple):
    """Everything in one text. One copied from a page may have a goal and constraints too."""

    formula: Formula
    goal: str  # "min", "max" or ""
    constraints: list[Constraint]


def parse_formula(text: str, *, warn: bool = True) -> Formula:
    """A callable of a point. Only arithmetic and the functions in docs/formulas.md can run.

    Raises a ValueError that points at the place. Where the formula is undefined, it gives NaN.
    Warns of a variable that goes unused, and of a goal or constraints that a function cannot hold.

    >>> parse_formula("2x^2 + |y|")([3, -1])
    19.0
    """
    formula, goal, constraints = parse_statement(text)
    notes = [unused_note([formula])]
    if goal == "max":
        notes.append(r"The text says \max, but this is the function itself: minimise its negative.")
    if constraints:
        notes.append("The constraints in the text are not part of the function: pass them apart.")
    for note in filter(None, notes if warn else ()):
        warnings.warn(note, stacklevel=2)
    return formula


def parse_statement(text: str) -> Statement:
    """The goal, the formula and the constraints in `text`. Only LaTeX may have constraints."""
    source = _source(text)
    start, listed, goal = read_header(source)
    names = LETTERS if listed == LETTERS[: len(listed)] else listed
    parser = Parser(source, start, len(text), names)
    if parser.token.kind == "end":
        parser.fail("The formula is empty; try x^2 + sin(y)")
    tree = parser.expression()
    parser.refuse_decimal_comma()
    if not (source.is_latex and parser.token.text == ","):
        parser.finish()
    if (
        tree.kind in _CONDITIONS
        and parser.bare_comparison
        and not _joins_conditions(parser, tree, start)
    ):
        reason = "This is a comparison, not a value to optimise; conditions go with the constraints"
        parser.fail(reason, parser.bare_comparison)
    formula = replace(_formula(text, tree, names, source), listed=len(listed))
    return Statement(formula, goal, _constraints(parser, names, []))


def _joins_conditions(parser: Parser, tree: Node, start: int) -> bool:
    """Whether a comparison joins bracketed conditions, as (x > 0) == (y > 0) does.

    That is meant as a value of 0 or 1, and is not a constraint typed in the wrong place.
    """
    return parser.source.plain[start:].lstrip()[0] == "(" and tree.children[0].kind in _CONDITIONS


def parse_constraints(
    text: str, names: tuple[str, ...] = LETTERS, earlier: Sequence[Constraint] = ()
) -> list[Constraint]:
    """The `earlier` constraints, followed by the inequalities in `text`.

    They stand on separate lines, or are separated by commas, semicolons or "and".
    """
    source, constraints = _source(text), list(earlier)
    for line in re.finditer(r"[^\r\n]+", text):
        constraints = _constraints(Parser(source, *line.span(), names), names, constraints)
    return constraints


def unused_note(formulas: Sequence[Formula]) -> str:
    """A sentence naming the variables that no formula uses, or "". The objective comes first."""
    first = formulas[0]
    used = {node.value: node.text for formula in formulas for node in variables(formula.tree)}
    by_number = any(name not in first.declared for name in used.values())
    count = max(first.listed, *(formula.dimension for formula in formulas))
    unused = [
        f"x{axis + 1}" if by_number else first.declared[axis]
        for axis in range(count)
        if axis not in used
    ]
    if not unused:
        return ""
    note = f"{', '.join(unused)} {'is' if len(unused) == 1 else 'are'} not used."
    if 0 not in used and re.search(r"\w\s*\[\s*\d+\s*\]", first.text):
        note += (
            " Here x[1] is the second variable, as in Python; from Julia or R, write x(1) or x1."
        )
    return note


def _constraints(
    parser: Parser, names: tuple[str, ...], earlier: list[Constraint]
) -> list[Constraint]:
    """The `earlier` constraints, followed by those in the rest of the parser's tokens."""
    constraints, source = list(earlier), parser.source
    while source.is_latex and parser.take(","):
        pass
    while parser.token.kind != "end":
        start = parser.position
        constraints += _inequalities(parser, names)
        if len(constraints) > MAX_CONSTRAINTS:
            parser.fail(f"There are more than {MAX_CONSTRAINTS} constraints")
        if parser.token.text == "or":
            parser.fail("For a <= 0 or b <= 0, write min(a, b) <= 0")
        if source.is_latex and _shares_a_range(parser, start):
            parser.fail("This range could hold for both variables; give each its own line")
        if not parser.take(",", ";", "and"):
            parser.finish()
    return constraints


def _shares_a_range(parser: Parser, start: int) -> bool:
    r"""Whether the parser is at the comma of a range such as -5 \le x, y \le 5.

    A comma followed by \quad does not count, since that is how our pages separate constraints.
    """
    shared = _SHARED_RANGE.search(parser.source.plain, start)
    is_here = shared is not None and shared.start(1) == parser.token.start
    return is_here and not parser.source.text.startswith(r",\quad", parser.token.start)


def _inequalities(parser: Parser, names: tuple[str, ...]) -> Iterator[Constraint]:
    """Parse a chain of comparisons into one constraint for each: 1 < x < 2 gives two."""

    def side() -> tuple[Node, str]:
        start = parser.position
        tree = parser.sum()
        parser.refuse_decimal_comma()
        return tree, " ".join(parser.source.bare[start : parser.position].split())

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
        prefix = "" if names == LETTERS else f"g({', '.join(names)}) = "
        g = _formula(
            f"{prefix}({low_text}) - ({high_text})",
            Node("sum", (low, high), ("-",)),
            names,
            parser.source,
        )
        relation = SYMBOLS.get(symbol.text, symbol.text)
        yield Constraint(g, f"{latex_value(left[0])} {relation} {latex_value(right[0])}")
        left = right


def _formula(text: str, tree: Node, names: tuple[str, ...], source: Source) -> Formula:
    """The `Formula` of a tree. Refuses two spellings of one variable, such as y and x2."""
    spellings: dict[int, str] = {}
    for variable in variables(tree):
        if spellings.setdefault(variable.value, variable.text) != variable.text:
            first, second = spellings[variable.value], variable.text
            reason = f"{first} and {second} would be the same variable; for a square, write x^2"
            raise FormulaError(reason, source.text, max(0, source.plain.rfind(second)))
    return Formula(text, tree, names, max(spellings, default=-1) + 1)


def _source(text: str) -> Source:
    """The text prepared for parsing, after checking its type and its length."""
    if not isinstance(text, str):
        raise ValueError(f"a formula must be text, not {text!r}")
    limit = MAX_LATEX_LENGTH if "\\" in text else MAX_LENGTH
    if len(text) > limit:
        reason = f"The text is too long: {len(text):,} characters, and the limit is {limit:,}"
        raise FormulaError(reason, text, limit)
    return read(text)
