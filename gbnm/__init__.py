"""The Globalized Bounded Nelder-Mead method, one step at a time."""

from .engine.api import minimize, steps
from .engine.optima import Optimum
from .engine.options import Options
from .engine.result import Result
from .engine.step import Step

__version__ = "0.1.0"
__all__ = ["Optimum", "Options", "Result", "Step", "minimize", "steps"]
