"""A benchmark problem, and the decorator that makes one from its formulas."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

Array = np.ndarray
Outcome = Any  # what a problem's formulas return: f, or f and a sequence of g
Formulas = Callable[[Array], Outcome]

FEASIBILITY = 1e-6  # the largest g of a feasible answer
ACCURACY = 1e-3  # how far above the best value a right answer may be, relative to its magnitude

HS = "Hock and Schittkowski (1981), Test Examples for Nonlinear Programming Codes"
MGH = "Moré, Garbow and Hillstrom (1981), Testing Unconstrained Optimization Software"


@dataclass(frozen=True, eq=False)
class Problem:
    """A function to minimise over a box, with its known minimum.

    It cannot be pickled, so send a worker its name, to look up in `BY_NAME`.
    """

    name: str
    fun: Callable[[Array], float]
    bounds: Array  # a row of (low, high) for each variable
    constraints: Callable[[Array], Array] | None  # <= 0 where feasible
    x0: Array | None  # the source's start, moved into the box
    best: float  # f at the minimiser
    minimiser: Array
    published: float | None  # the best value that the source gives
    scale: float  # stands in for |f| where f is near 0
    smooth: bool
    source: str

    def g(self, x: Array) -> Array:
        """Return the constraints' values, which are an empty vector if there are none."""
        return np.empty(0) if self.constraints is None else self.constraints(x)

    def magnitude(self, f: float) -> float:
        """Return the size against which a difference from `f` is measured."""
        return max(abs(f), self.scale)

    def is_solved_by(self, x: Array) -> bool:
        """Tell whether `x` is feasible and within `ACCURACY` of the best value."""
        goal = self.best + ACCURACY * self.magnitude(self.best)
        return bool(self.fun(x) <= goal and np.all(self.g(x) <= FEASIBILITY))


class Collection(list[Problem]):
    """The problems of one module. Their minimisers are in the JSON file of the same name."""

    def __init__(self, module_file: str) -> None:
        self.path = Path(module_file).with_suffix(".json")
        self.minimisers = json.loads(self.path.read_text("utf-8")) if self.path.exists() else {}

    def add(
        self,
        bounds: Sequence[tuple[float, float]],
        source: str = "our own",
        published: float | None = None,
        x0: Sequence[float] | Array | None = None,
        scale: float = 0.0,
        smooth: bool = True,
    ) -> Callable[[Formulas], Formulas]:
        """Return a decorator that adds a problem, named after the function that it decorates."""
        box = np.array(bounds, float)

        def decorate(formulas: Formulas) -> Formulas:
            @lru_cache(1)  # f and g are asked for one after the other
            def evaluate(point: bytes) -> tuple[float, Array]:
                with np.errstate(all="ignore"):
                    outcome = formulas(np.frombuffer(point))
                f, g = outcome if isinstance(outcome, tuple) else (outcome, ())
                return float(f), np.array(g, float)

            def fun(x: Array) -> float:
                return evaluate(np.asarray(x, float).tobytes())[0]

            def constraints(x: Array) -> Array:
                return evaluate(np.asarray(x, float).tobytes())[1].copy()

            # A new problem has no minimiser until `benchmarks.problems.solve` has stored one.
            minimiser = np.array(self.minimisers.get(formulas.__name__, box.mean(axis=1)))
            problem = Problem(
                name=formulas.__name__,
                fun=fun,
                bounds=box,
                constraints=constraints if constraints(minimiser).size else None,
                x0=None if x0 is None else np.clip(np.array(x0, float), box[:, 0], box[:, 1]),
                best=fun(minimiser),
                minimiser=minimiser,
                published=published,
                scale=scale,
                smooth=smooth,
                source=source,
            )
            self.append(problem)
            return formulas

        return decorate


def squares(residuals: Any) -> float:
    """Return the sum of the squares."""
    return float(np.dot(residuals, residuals))


def scatter(count: int, size: float) -> Array:
    """Return errors for made-up measurements, within ±`size` and the same on every machine."""
    return size * np.sin(np.arange(1, count + 1) ** 2 * 1.7)


def sites(count: int, shift: float) -> Array:
    """Return irregular points in a square of side 10. Each `shift` gives another set."""
    k = np.arange(1, count + 1) + shift
    return 5 + 5 * np.column_stack([np.sin(1.3 * k**2), np.cos(2.9 * k**2)])


def distances(points: Array, to: Any) -> Array:
    """Return the distance from each row of `points` to a point, or to the matching row of `to`."""
    return np.sqrt(((points - to) ** 2).sum(axis=1))
