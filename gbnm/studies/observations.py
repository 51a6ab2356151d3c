"""What a study notes about one run while it goes by, without keeping the run's history."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..engine.optima import Optimum
from ..engine.optimality.precision import DIGITS_OF_F
from ..engine.optimizer import Optimizer
from ..engine.space.point import Point
from ..engine.types import Array, Flags
from ..problems.problem import Problem
from ..runs.searches import KnownTally

FOUND_WITHIN = 0.01  # a point this close to a minimum, as a share of every side, has found it
_VERY_NEAR = 3e-5  # of every side; a search with the default εs1 ends nearer than this


def evaluated_points(optimizer: Optimizer) -> Iterator[Point]:
    """Run the optimiser to its end, and yield each point that it evaluates."""
    return SearchCounter(optimizer).points()


class SearchCounter:
    """Counts a run's searches, and the evaluations that they spend on optima already known."""

    def __init__(self, optimizer: Optimizer) -> None:
        self._optimizer = optimizer
        self.count = 1
        self.known = KnownTally()

    def points(self) -> Iterator[Point]:
        """Run the optimiser to its end and yield each evaluated point, counting on the way."""
        optimizer, spent, optima = self._optimizer, 0, 0
        while optimizer.advance():
            yield from (point for _, _, point, _ in optimizer.objective.trials)
            if decision := optimizer.decision:
                nfev, found = optimizer.objective.nfev, len(optimizer.work.optima.points)
                self.known.add(nfev - spent, decision.facts.known, found > optima, decision.next)
                self.count += not optimizer.termination
                spent, optima = nfev, found


def best_at(
    points: Iterable[Point], budgets: Sequence[int], tolerance: float
) -> list[Point | None]:
    """The best feasible point within each budget, or None where there is none yet."""
    improvements: list[Point] = []
    least = math.inf
    for point in points:
        if point.f < least and point.is_feasible(tolerance):
            improvements.append(point)
            least = point.f
    return [
        next((p for p in reversed(improvements) if p.index < budget), None) for budget in budgets
    ]


def gaps(problem: Problem, points: Sequence[Array], targets: Sequence[Sequence[float]]) -> Array:
    """The distance from each target (a row) to each point (a column).

    A distance is the largest difference along any axis, as a share of that side of the box.
    """
    width = np.ptp(np.array(problem.bounds, dtype=float), axis=1)
    offsets = np.reshape(targets, (-1, 1, len(width))) - np.reshape(points, (-1, len(width)))
    return (abs(offsets) / np.where(width > 0, width, 1)).max(axis=2)


def minima_found(problem: Problem, optima: Sequence[Optimum]) -> Flags:
    """Which of the problem's known minima the saved optima include."""
    distances = gaps(problem, [each.x for each in optima], problem.minima)
    return distances.min(axis=1, initial=1) <= FOUND_WITHIN


def minima_found_precisely(problem: Problem, optima: Sequence[Optimum]) -> Flags:
    """Which of the problem's known minima the saved optima include, to the digits that matter.

    A loose tolerance leaves budget for more searches, which stop near more minima but short of
    them. `minima_found` rewards that. Here the value must be as precise as the diagnosis asks the
    best one to be. That is no test of a value near 0, so a very near place will do instead.
    """
    distances = gaps(problem, [each.x for each in optima], problem.minima)
    excess = np.array([each.fun for each in optima]) - problem.minimum_values[:, None]
    has_the_value = excess <= DIGITS_OF_F * abs(problem.best_value or 0.0)
    return ((distances <= FOUND_WITHIN) & has_the_value | (distances <= _VERY_NEAR)).any(axis=1)
