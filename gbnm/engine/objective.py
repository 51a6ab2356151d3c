"""The only place that calls the user's functions: inside the box, within the budget."""

import math
from collections.abc import Callable, Sequence

from . import checks
from .box import Box
from .options import whole_number
from .penalty import Penalty
from .point import Point
from .simplex import Simplex
from .types import Array, Constraints, Function, Role


class BudgetSpent(Exception):
    """Raised in place of the evaluation that would exceed the budget."""


class Objective:
    def __init__(
        self, fun: Function, constraints: Constraints, box: Box, max_evals: int, penalty: Penalty
    ) -> None:
        if not callable(fun):
            raise ValueError(f"fun must be callable, not {fun!r}")
        self._fun = fun
        self._constraints = checks.callables(constraints)
        self._box = box
        self._feasibility_tol = penalty.options.feasibility_tol
        self.max_evals = whole_number("max_evals", max_evals)
        self.penalty = penalty
        self.nfev = 0
        self.best: Point | None = None  # the best feasible point, or else the least infeasible
        self._best_merit = (math.inf, math.inf)
        self.vertices: Sequence[Point] = ()  # the current simplex, which (12) consults
        self.trials: list[tuple[Role, Array, Point, float]] = []  # those of the current step
        self.listeners: list[Callable[[Point], None]] = []  # each hears of every evaluation

    def evaluate(self, role: Role, unprojected: Array) -> tuple[Point, float]:
        """Analyse the nearest point of the box; return it with its penalised value."""
        if self.nfev >= self.max_evals:
            raise BudgetSpent
        x = self._box.project(unprojected)
        f = self._fun(x.copy())
        f = float(f) if isinstance(f, float) else checks.one_number("fun", f)
        if self._constraints:
            point = Point(self.nfev, x, f, self._constraint_values(x))
            self.penalty.observe(point, self.vertices)
            value = self.penalty.value(point)
            excess = 0.0 if point.is_feasible(self._feasibility_tol) else sum(point.violations)
        else:
            point = Point(self.nfev, x, f, ())
            value = f if f == f else math.inf
            excess = 0.0
        self.trials.append((role, unprojected, point, value))
        self.nfev += 1
        merit = (excess, f) if f < math.inf else (math.inf, math.inf)
        if merit < self._best_merit or self.best is None:
            self.best, self._best_merit = point, merit
        for listener in self.listeners:
            listener(point)
        return point, value

    def simplex(self, vertices: Array, kept: Point | None = None) -> Simplex:
        """Evaluate `vertices`; `kept` is one more that is already paid for."""
        paid = [(kept, self.penalty.value(kept))] if kept else []
        return Simplex.sorted(paid + [self.evaluate("vertex", x) for x in vertices])

    def adopt(self, simplex: Simplex) -> Simplex:
        """Make it the current simplex, ranked by λ as it now stands."""
        if self._constraints and self.penalty.commit(simplex.points):
            simplex = Simplex.sorted((each, self.penalty.value(each)) for each in simplex.points)
        self.vertices = simplex.points
        return simplex

    def _constraint_values(self, x: Array) -> tuple[float, ...]:
        g: list[float] = []
        for constraint in self._constraints:
            g += checks.constraint_values(constraint(x.copy()))
        if self.best is not None and len(g) != len(self.best.g):
            raise ValueError(
                f"constraints returned {len(g)} values at {x}, but {len(self.best.g)} before"
            )
        return tuple(g)
