"""What lasts for a whole run."""

from collections import deque
from dataclasses import dataclass

from .box import Box
from .convergence import ConvergenceTests
from .density import Memory
from .moves import Mover
from .objective import Objective
from .optima import Optima
from .options import Options
from .point import Point
from .starts import Starts


@dataclass(slots=True)
class Workspace:
    box: Box
    options: Options
    objective: Objective  # f and g, the budget, and λ
    mover: Mover
    tests: ConvergenceTests
    starts: Starts
    memory: Memory
    optima: Optima
    trail: deque[Point]  # the current search's latest evaluations
