"""The Globalized Bounded Nelder-Mead method: minimise a function over a box, without derivatives.

`minimize` gives the answer, and `steps` gives the same run one step at a time. `record` keeps every
step, so that `diagnose` can say what went wrong and the app can replay it. docs/api.md describes
the public names.
"""

from .api import minimize, steps
from .diagnosis import diagnose
from .engine.optima import Optimum
from .engine.options import Options
from .engine.result import Result
from .engine.step import Step
from .problems.formula import parse_formula
from .run import Run, load, record
from .scipy_adapter import scipy_method

__version__ = "0.2.0"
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
