"""How constraints reach a rival. None of these ways has a weight to tune."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...engine.evaluation.penalty import Penalty
from ...engine.options import Options
from ...engine.space.point import Point
from ...problems.problem import Problem

_INFEASIBLE = 1e200  # times a violation, this ranks behind any value of f


class FeasibleFirst(Penalty):
    """Deb's rule: feasible points rank by f, and the others behind them, by their violation."""

    def value(self, point: Point) -> float:
        if not point.is_defined:
            return math.inf
        if point.is_feasible(self.options.feasibility_tol):
            return point.f
        return _INFEASIBLE * sum(point.violations)

    def observe(self, new: Point, vertices: Sequence[Point]) -> None:
        """There is no weight to adapt."""


class Handling(NamedTuple):
    """A way to deal with constraints."""

    words: str  # completes a sentence that begins with the rival's name
    penalty: Callable[[Options], Penalty] = FeasibleFirst


def by_rank(_: Problem) -> Handling:
    """The way for a method that only compares points."""
    return Handling(
        "prefers any feasible point to any infeasible one, and of two infeasible points the one "
        "that violates the constraints less."
    )


def as_in_the_papers(problem: Problem) -> Handling:
    """The papers' penalty with their λ held fixed or, where they give no λ, `by_rank`."""
    if not problem.penalties:
        return by_rank(problem)
    fixed = Penalty(Options(penalties=problem.penalties, penalty_step=0.0))
    return Handling(
        "minimises the papers' penalised function, with their λ for this problem held fixed.",
        lambda _: fixed,
    )


def by_lagrangian(_: Problem) -> Handling:
    """The way for a method that needs a smooth function. gradients.py has its working."""
    return Handling(
        "minimises an augmented Lagrangian, a smooth penalty whose weights rise by themselves "
        "until the constraints hold."
    )
