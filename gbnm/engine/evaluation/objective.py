"""The only place that calls the user's functions: inside the box, within the budget."""

import math
from collections.abc import Callable, Sequence

from ..options import whole_number
from ..space.box import Box
from ..space.point import Point
from ..space.simplex import Simplex
from ..types import Array, Constraints, Function, Role
from . import checks
from .contradiction import Contradiction, EarlierCheck
from .earlier import EarlierValues
from .penalty import Penalty


class BudgetSpent(Exception):
    """Raised in place of the evaluation that would exceed the budget."""


class Objective:
    """Evaluates f and every g, counts the evaluations, and keeps the best point so far.

    At an earlier point the stored values serve. That is an evaluation like any other to the method,
    and `nfev` counts it, but the functions are not called and the budget is not charged.
    """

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
        self.earlier_values: EarlierValues | None = None
        self.earlier_check: EarlierCheck | None = None
        self.reused = 0  # how many of the `nfev` took the values of an earlier point
        self.reused_in_a_row = 0  # and how many have, since the functions were last called
        self.spent = 0  # how much of `max_evals` is gone
        self.failed_at: Array | None = None  # where the functions raised an exception
        self.best: Point | None = None  # the best feasible point, or else the least infeasible
        self._best_merit = (math.inf, math.inf)  # its total violation, and then its f
        self._best_new: Point | None = None  # the same, leaving out the earlier points
        self._best_new_merit = self._best_merit
        self.vertices: Sequence[Point] = ()  # of the current simplex, which (12) needs
        # The current step's evaluations: the role, x before projection, the point, and its L.
        self.trials: list[tuple[Role, Array, Point, float]] = []
        self.listeners: list[Callable[[Point], None]] = []  # called after every evaluation

    @property
    def contradiction(self) -> Contradiction | None:
        """The earlier value that the new evaluations have shown to be false, if there is one."""
        return self.earlier_check.contradiction if self.earlier_check else None

    @property
    def answer(self) -> Point | None:
        """The point to report: `best`, or the best new point if the earlier ones are false."""
        return self._best_new if self.contradiction else self.best

    def evaluate(self, role: Role, unprojected: Array) -> tuple[Point, float]:
        """Project a point onto the box and evaluate it. Return it with its penalised value L."""
        if self.spent >= self.max_evals:
            raise BudgetSpent
        x = self._box.project(unprojected)
        stored = self.earlier_values and self.earlier_values.at(x)
        if stored:
            f, g = stored
        else:
            try:
                f = self._fun(x.copy())
                f = float(f) if isinstance(f, float) else checks.one_number("fun", f)
                g = self._constraint_values(x, f) if self._constraints else ()
            except Exception:
                self.failed_at = x
                raise
        point = Point(self.nfev, x, f, g)
        if self._constraints:
            self.penalty.observe(point, self.vertices)
            value = self.penalty.value(point)
            violation = 0.0 if point.is_feasible(self._feasibility_tol) else sum(point.violations)
        else:
            value = f if f == f else math.inf
            violation = 0.0
        self.trials.append((role, unprojected, point, value))
        self.nfev += 1
        if stored:
            self.reused += 1
            self.reused_in_a_row += 1
        else:
            self.spent += 1
            self.reused_in_a_row = 0
        merit = (violation, f) if f < math.inf else (math.inf, math.inf)
        if merit < self._best_merit or self.best is None:
            self.best, self._best_merit = point, merit
        if self.earlier_check and not stored:
            if merit < self._best_new_merit or self._best_new is None:
                self._best_new, self._best_new_merit = point, merit
            self.earlier_check.observe(point)
        for listener in self.listeners:
            listener(point)
        return point, value

    def simplex(self, vertices: Array, reused: Point | None = None) -> Simplex:
        """Evaluate `vertices` and return their simplex. `reused` is a vertex already evaluated."""
        known = [(reused, self.penalty.value(reused))] if reused else []
        return Simplex.sorted(known + [self.evaluate("vertex", x) for x in vertices])

    def make_current(self, simplex: Simplex) -> Simplex:
        """Make this the current simplex and return it, sorted again if λ has changed."""
        if self._constraints and self.penalty.commit(simplex.points):
            simplex = Simplex.sorted((each, self.penalty.value(each)) for each in simplex.points)
        self.vertices = simplex.points
        return simplex

    def _constraint_values(self, x: Array, f: float) -> tuple[float, ...]:
        """Return every g at `x` in one tuple, whose length must be the same at every point."""
        g: list[float] = []
        for constraint in self._constraints:
            g += checks.constraint_values(constraint(x.copy()))
        if self.best is not None and len(g) != len(self.best.g):
            checks.check_constraint_count(x, f, g, len(self.best.g))
        return tuple(g)
