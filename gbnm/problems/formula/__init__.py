"""Formulas as people type them. The text becomes a tree of arithmetic and is never run as code.

The text passes through the modules in this order. `source` removes comments and typesetting,
`header` reads any "f(x, y) =", `tokens` splits the rest into tokens, and `parser` builds a `tree`,
which can be evaluated, or typeset by `latex`. `formula` drives these steps. docs/formulas.md lists
what is accepted.
"""

from .formula import Formula, parse_constraints, parse_formula, parse_statement, unused_note
from .tokens import FormulaError

__all__ = [
    "Formula",
    "FormulaError",
    "parse_constraints",
    "parse_formula",
    "parse_statement",
    "unused_note",
]
