"""The answer of a run."""

import sys
from dataclasses import dataclass, fields

from .optima import Optimum
from .types import Array

# The symbols that our own messages use, and how to write each in ASCII.
_ASCII_SPELLINGS = str.maketrans(
    {"λ": "lambda", "α": "alpha", "ε": "eps_", "∞": "inf", "…": "..."}
    | {"−": "-", "×": "x", "±": "+/-", "≤": "<=", "≥": ">="}
)


def to_ascii(text: str) -> str:
    """Return text that any stream can print: symbols are spelt out, and other characters escaped.

    On Windows, redirected output is encoded as cp1252, and printing a λ there raises an error.

    >>> to_ascii("λ = −1")
    'lambda = -1'
    """
    return text.translate(_ASCII_SPELLINGS).encode("ascii", "backslashreplace").decode("ascii")


class PrintableText(str):
    """Text that `print` spells in ASCII where the standard output cannot encode it as it is."""

    def __str__(self) -> str:
        try:
            self.encode(getattr(sys.stdout, "encoding", None) or "utf-8")
        except UnicodeEncodeError:
            return to_ascii(self)
        return self[:]


@dataclass(frozen=True, eq=False)
class Result:
    """The answer of a run.

    `x` is the best feasible point evaluated or, if there was none, the least infeasible.
    """

    x: Array
    fun: float
    feasible: bool
    success: bool  # the answer can be used
    message: str  # how the run ended and, if something went wrong, what to try
    nfev: int  # the number of evaluations made
    penalties: Array  # the final λ
    optima: tuple[Optimum, ...]  # best first

    def __repr__(self) -> str:
        """List the fields as a dataclass does, but in ASCII, so that printing never fails."""
        shown = ", ".join(f"{field.name}={getattr(self, field.name)!r}" for field in fields(self))
        return to_ascii(f"Result({shown})")
