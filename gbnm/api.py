"""The two ways to drive the optimiser: to the end, or step by step."""

from collections.abc import Generator
from typing import Any

from numpy.typing import ArrayLike

from .diagnosis.message import result_of
from .engine.optimizer import Callback, Optimizer, snapshots
from .engine.options import Options
from .engine.result import Result
from .engine.step import Step
from .engine.types import Bounds, Constraints, Function


def minimize(
    fun: Function,
    bounds: Bounds,
    *,
    constraints: Constraints = None,
    x0: ArrayLike | None = None,
    initial_simplex: ArrayLike | None = None,
    max_evals: int = 1000,
    seed: Any = None,
    options: Options | None = None,
    callback: Callback | None = None,
) -> Result:
    """Minimise `fun` over a box with the Globalized Bounded Nelder-Mead method.

    Args:
        fun: takes a 1-D float array, which it may change, and returns a number, NaN or inf.
        bounds: a finite (low, high) pair for each variable.
        constraints: a callable or a list of them, each giving a number or a vector that is
            <= 0 where feasible.
        x0: the first search's start; random by default.
        initial_simplex: the first search's n + 1 vertices, in place of `x0`.
        max_evals: the most times that `fun` is called. It is never exceeded.
        seed: the same seed gives the same run; with the tuned preset, only on one machine and
            with the same versions of gbnm and NumPy.
        options: the method's parameters; the papers' by default.
        callback: gets each `Step`. Returning True, or raising StopIteration, ends the run.

    >>> result = minimize(lambda x: (x[0] ** 2 - 1) ** 2 + x[1] ** 2, [(-2, 2), (-2, 2)], seed=1)
    >>> sorted(round(optimum.x[0]) for optimum in result.optima)
    [-1, 1]
    """
    optimizer = Optimizer(fun, bounds, constraints, x0, initial_simplex, max_evals, seed, options)
    if callback is None:
        while optimizer.advance():
            pass
    else:
        for _ in snapshots(optimizer, callback):
            pass
    return result_of(optimizer)


def steps(
    fun: Function,
    bounds: Bounds,
    *,
    constraints: Constraints = None,
    x0: ArrayLike | None = None,
    initial_simplex: ArrayLike | None = None,
    max_evals: int = 1000,
    seed: Any = None,
    options: Options | None = None,
    callback: Callback | None = None,
) -> Generator[Step, None, None]:
    """Yield each `Step` of the run that `minimize` would make with the same arguments.

    The arguments are checked at once, but `fun` is called only as steps are taken.

    >>> run = steps(lambda x: x @ x, [(-5, 5), (-5, 5)], x0=[3, 4], seed=1)
    >>> [next(run).kind for _ in range(3)]
    ['start', 'expand', 'expand']
    """
    optimizer = Optimizer(fun, bounds, constraints, x0, initial_simplex, max_evals, seed, options)
    return snapshots(optimizer, callback)
