"""The Globalized Bounded Nelder-Mead method, one step at a time. See docs/api.md."""

from .api import minimize, steps
from .diagnosis import diagnose
from .engine.optima import Optimum
from .engine.options import Options
from .engine.result import Result
from .engine.step import Step
from .problems.formula import parse_formula
from .run import Run, load, record
from .scipy_adapter import scipy_method

__version__ = "0.1.0"
__all__ = [
    "Optimum",
    "Options",
    "Result",
    "Run",
    "Step",
    "diagnose",
    "load",
    "minimize",
    "parse_formula",
    "record",
    "scipy_method",
    "steps",
]
