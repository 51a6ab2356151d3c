"""The functions, constants and keywords that a formula may use, and the limits on its size."""

import math
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

MAX_LENGTH = 1000  # characters
MAX_LATEX_LENGTH = 5000  # in LaTeX the same formula is about five times as long
MAX_NESTING = 30  # levels of brackets, signs and powers
MAX_VARIABLES = 12
MAX_CONSTRAINTS = 12
ANY_NUMBER = MAX_LENGTH  # of arguments: no formula is long enough to have this many


class Builtin(NamedTuple):
    """A function that a formula may call, with the least and the most arguments that it takes."""

    apply: Callable[..., Any]
    least: int = 1
    most: int = 1


def _log(value: Any, base: Any = None) -> Any:
    return np.log(value) if base is None else np.log(value) / np.log(base)


def _root(value: Any, degree: Any) -> Any:
    """The root of the given degree. An odd root of a negative number is real, and not NaN."""
    return np.where(
        degree % 2 == 1, np.sign(value) * abs(value) ** (1 / degree), value ** (1 / degree)
    )


def _where(condition: Any, then: Any, otherwise: Any = np.nan) -> Any:
    """`then` where the condition holds, `otherwise` where it does not, NaN where it is NaN."""
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, then, otherwise))


_UNARY = "sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arccosh arctanh exp log10 log2"
FUNCTIONS = {
    **{name: Builtin(getattr(np, name)) for name in _UNARY.split()},
    **{
        name: Builtin(getattr(np, name))
        for name in ("sqrt", "cbrt", "abs", "sign", "floor", "ceil")
    },
    "round": Builtin(np.rint),
    "ln": Builtin(_log, 1, 2),
    "arctan2": Builtin(np.arctan2, 2, 2),
    "hypot": Builtin(np.hypot, 2, 2),
    "pow": Builtin(np.power, 2, 2),
    "nthroot": Builtin(_root, 2, 2),
    "mod": Builtin(np.mod, 2, 2),
    "min": Builtin(lambda *values: reduce(np.minimum, values), 2, ANY_NUMBER),
    "max": Builtin(lambda *values: reduce(np.maximum, values), 2, ANY_NUMBER),
    "where": Builtin(_where, 3, 3),
}
# Other names that are accepted, and the standard name of each.
SYNONYMS = {
    **{name.replace("arc", "a"): name for name in FUNCTIONS if name.startswith("arc")},
    **{
        "log": "ln",
        "fabs": "abs",
        "sgn": "sign",
        "power": "pow",
        "minimum": "min",
        "maximum": "max",
        "ceiling": "ceil",
        "cuberoot": "cbrt",
        "ifelse": "where",
    },
    "π": "pi",
}
CONSTANTS = {"pi": math.pi, "e": math.e}
KEYWORDS = ("if", "else", "and", "or", "not", "otherwise")
LETTERS = ("x", "y", "z")  # the variables of a formula that declares none
