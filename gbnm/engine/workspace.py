"""The state of a run, which the method and its extensions share."""

from collections import deque
from dataclasses import dataclass

from .evaluation.earlier import Earlier
from .evaluation.objective import Objective
from .optima import Optima
from .options import Options
from .restarts.density import Memory
from .search.convergence import ConvergenceTests
from .search.moves import NelderMead
from .search.starts import Starts
from .space.box import Box
from .space.point import Point


@dataclass(slots=True)
class Workspace:
    """The parts of the method that last for a whole run. `Optimizer` builds them."""

    box: Box
    options: Options
    objective: Objective  # f and g, the budget, and λ
    nelder_mead: NelderMead
    tests: ConvergenceTests
    starts: Starts
    memory: Memory
    optima: Optima
    trail: deque[Point]  # the current search's latest evaluations, for the optimality checks
    earlier: Earlier | None = None  # the points that were evaluated before the run began
    fresh_start: int = 0  # the first evaluation since the latest start at a new place
