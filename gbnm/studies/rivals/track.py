"""What a rival runs on: the problem in the unit box, a budget, and a record of every call."""

import math
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from ...engine.evaluation import checks
from ...engine.evaluation.objective import Objective
from ...engine.evaluation.penalty import Penalty
from ...engine.options import Options
from ...engine.search.starts import Starts
from ...engine.space.box import Box
from ...engine.space.point import Point
from ...engine.types import Array, Function
from ...settings.settings import Settings
from .trace import Trace

CONVERGED = 1e-5  # a search has ended once it spans less than this share of the box, as GBNM's does
_MOST_IDLE = 100  # iterations in a row without an evaluation, after which a rival is given up


class Interrupted(BaseException):
    """Carries an exception of `on_step` past the handlers of a rival's own failures."""


class Track:
    """One rival's run in progress. Once the budget is spent, `evaluate` raises `BudgetSpent`.

    A rival works in the unit box of the free variables, which has `dimension` axes.
    """

    def __init__(
        self, settings: Settings, penalty: Penalty, on_step: Callable[[int], object] | None = None
    ) -> None:
        problem, arguments = settings.problem, settings.arguments()
        self.problem_key = problem.key
        self.box = box = Box(problem.bounds)
        self.dimension = box.dimension
        given = checks.first_vertices(arguments.get("x0"), arguments["initial_simplex"], box)
        starts = Starts(box, Options(), checks.generator(settings.seed), given)
        self.start = box.project(starts.first().vertices[0])  # GBNM's first point, in the real box
        # The problem's own first simplex, if it has one.
        self.simplex = box.to_unit(given) if given is not None and len(given) > 1 else None
        self.rng = starts.rng
        fun = partial(_finite_or_nan, problem.fun)
        self.objective = Objective(fun, problem.constraints, box, settings.max_evals, penalty)
        self.points: list[Point] = []
        self.objective.listeners.append(self.points.append)
        self._on_step = on_step
        self._ends = [0]
        self._firsts: list[int] = []
        self._held: list[tuple[int, ...]] = []
        self._idle = 0

    @property
    def searches(self) -> int:
        """How many searches have begun, including the current one."""
        return len(self._firsts)

    def begin_search(self) -> Array:
        """Note a new search, and return its start: GBNM's first point, and then random ones."""
        self._firsts.append(len(self._held))
        if self.searches == 1:
            return self.box.to_unit(self.start)
        return self.rng.random(self.dimension)

    def evaluate(self, unit: Array) -> tuple[Point, float]:
        """Evaluate a point of the unit box. Return it with the value by which it is ranked."""
        if math.isnan(sum(unit.tolist())):
            raise ValueError("it asked for a point whose coordinates are not numbers")
        self.objective.trials.clear()
        # The start is taken as it is, because the way to the unit box and back would round it.
        x = self.box.low + self.box.unscale(unit) if self.points else self.start
        return self.objective.evaluate("vertex", x)

    def end_iteration(self, held: Iterable[Point] = ()) -> None:
        """Group the latest evaluations. `held` is the population or the simplex that they leave."""
        self._idle = 0 if len(self.points) > self._ends[-1] else self._idle + 1
        if self._idle > _MOST_IDLE:
            raise RuntimeError("it went on without evaluating anything")
        if self._idle:
            return
        self._ends.append(len(self.points))
        self._held.append(tuple(point.index for point in held))
        if self._on_step:
            try:
                self._on_step(len(self.points))
            except Exception as error:
                raise Interrupted from error

    def trace(self, failure: str = "") -> Trace:
        """The record so far. An iteration that was cut short holds what the one before it did."""
        points, ends, held = self.points, self._ends[1:], self._held
        if len(points) > self._ends[-1]:
            is_first = self._firsts[-1] == len(held)
            ends, held = [*ends, len(points)], [*held, () if is_first else held[-1]]
        return Trace(
            np.array([point.x for point in points]),
            np.array([point.f for point in points]),
            np.array([point.g for point in points]),
            np.array(ends),
            np.unique([first for first in self._firsts if first < len(ends)]),
            failure,
            tuple(held),
        )


def _finite_or_nan(fun: Function, x: Array) -> float:
    value = float(fun(x))
    return value if math.isfinite(value) else math.nan
