"""Things to optimise: test functions, laminates and typed formulas."""

from .catalogue import PROBLEMS
from .teaching import noisy

__all__ = ["PROBLEMS", "noisy"]
