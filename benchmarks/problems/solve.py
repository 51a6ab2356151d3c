"""Find each problem's minimiser by SLSQP from many starts, polish it, and store it.

Run `python -m benchmarks.problems.solve [NAME ...]` after adding or changing a problem. A stored
minimiser is replaced only by a better one.
"""

import argparse
import json

import numpy as np
from scipy import optimize

from . import APPLIED, SMOOTH, Problem
from .local_solver import UNDEFINED, slsqp, walk_downhill
from .problem import FEASIBILITY, Array

POLISHES = 3  # runs of Nelder-Mead, each from the end of the last
WIDE = 100  # a positive variable whose bounds have a larger ratio is searched by its logarithm


def local_minimiser(problem: Problem, start: Array) -> Array:
    """Return where SLSQP ends from `start`, a point of the unit box."""
    low, high = problem.bounds.T
    wide = (low > 0) & (high > WIDE * low)
    ratio = np.divide(high, low, out=np.ones(len(low)), where=wide)

    def point(u: Array) -> Array:
        return np.clip(np.where(wide, low * ratio**u, low + u * (high - low)), low, high)

    def values(u: Array) -> Array:
        x = point(u)
        row = np.concatenate([[problem.fun(x)], problem.g(x)])
        # asinh keeps each sign and the order of the values, and tames the huge ones.
        return np.where(np.isfinite(row), np.arcsinh(row / size), UNDEFINED)

    f_size = min(problem.magnitude(problem.best), 1) or 1
    size = np.array([f_size, *np.abs(problem.g(point(start)))])
    size[~np.isfinite(size) | (size == 0)] = 1
    box = optimize.Bounds(np.zeros(len(low)), np.ones(len(low)))
    return point(slsqp(values, start, box))


def minimiser(problem: Problem, starts: int) -> Array:
    """Return the best feasible point of many searches and the stored one, polished."""
    low, high = problem.bounds.T
    points = list(np.random.default_rng(starts).random((starts, len(low))))
    if problem.x0 is not None:
        points.append((problem.x0 - low) / (high - low))
    ends = [problem.minimiser, *(local_minimiser(problem, start) for start in points)]
    feasible = [x for x in ends if np.all(problem.g(x) <= FEASIBILITY)]
    best = min((x for x in feasible if np.isfinite(problem.fun(x))), key=problem.fun)
    if problem.constraints is None:
        # Nelder-Mead finishes what SLSQP cannot: kinks, and very thin, curved valleys.
        options = {"adaptive": True, "xatol": 1e-12, "fatol": 1e-14, "maxfev": 1000 * len(best)}
        for _ in range(POLISHES):
            best = optimize.minimize(
                problem.fun, best, method="Nelder-Mead", bounds=problem.bounds, options=options
            ).x
    polished = [x for x in walk_downhill(problem, best) if np.all(problem.g(x) <= FEASIBILITY)]
    return [best, *polished][-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the problems to solve; all by default")
    parser.add_argument("--starts", type=int, default=40)
    arguments = parser.parse_args()
    for collection in (*SMOOTH.values(), *APPLIED.values()):
        for problem in collection:
            if problem.name in arguments.names or not arguments.names:
                x = minimiser(problem, arguments.starts)
                collection.minimisers[problem.name] = x.tolist()
                values = f"{problem.fun(x):.8g}, stored {problem.best:.8g}"
                print(f"{problem.name}: {values}, published {problem.published}", flush=True)
        rows = [f'  "{name}": {json.dumps(x)}' for name, x in collection.minimisers.items()]
        collection.path.write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")


if __name__ == "__main__":
    main()
