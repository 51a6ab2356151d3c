"""Formulas as people type them. The text becomes a tree of arithmetic and is never run as code."""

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
