"""A local solver that shares no code with gbnm, for judging stars and polishing known minima.

It walks downhill through a chain of small boxes. In each it finds the lowest feasible point with
SciPy, and it stops when that point is inside the box, since that is a local minimum. A solver let
loose on the whole problem could jump a ridge, and so condemn a true local minimum.
"""

import warnings
from collections.abc import Callable, Iterator

import numpy as np
from scipy import optimize

from .problem import Array, Problem

LARGEST_STEP = 1e-3  # of the problem's box
LARGEST_CHANGE = 1e-2  # of f's magnitude, in a small step along one axis
HALVINGS = 45  # enough to bring a step down to the rounding error of the box
MOST_BOXES = 60
LEAST_GAIN = 1e-11  # of f's magnitude; anything less is rounding
SLACK = 1e-7  # how far a constraint may be broken, relative to its change across a small box
DIFFERENCE = 1e-6  # the step of central differences, relative to a small box
UNDEFINED = 1e6  # what SciPy is told in place of NaN or inf, where other values are about 1


def small_steps(problem: Problem, x: Array) -> Array:
    """Return, for each variable, a step that is small both for the box and for f.

    The second condition finds the true size of a variable that is far smaller than its range.
    """
    low, high = problem.bounds.T
    f = problem.fun(x)
    steps = LARGEST_STEP * (high - low)
    for i, axis in enumerate(np.eye(len(x))):
        for _ in range(HALVINGS):
            ends = [np.clip(x + sign * steps[i] * axis, low, high) for sign in (1, -1)]
            changes = [abs(problem.fun(end) - f) for end in ends]
            if not any(LARGEST_CHANGE * problem.magnitude(f) < each < np.inf for each in changes):
                break
            steps[i] /= 2
    return steps


def walk_downhill(problem: Problem, x: Array) -> Iterator[Array]:
    """Yield ever lower feasible points, from the feasible `x` to the local minimum below it."""
    rng = np.random.default_rng(0)
    radius = small_steps(problem, x)
    allowed = np.maximum(problem.g(x), 0)
    for _ in range(MOST_BOXES):
        f = problem.fun(x)
        lowest = lowest_nearby(problem, x, radius, allowed, rng)
        if f - problem.fun(lowest) <= LEAST_GAIN * problem.magnitude(f):
            return
        yield lowest
        # The solvers stop a little short of a face of the box, above all on a kink.
        on_a_face = np.abs(lowest - x) > radius / 2
        if not on_a_face.any():
            return
        # Only a variable that keeps moving takes longer steps, so no other can jump a ridge.
        x, radius = lowest, np.where(on_a_face, 2 * radius, radius)


def lowest_nearby(
    problem: Problem, x: Array, radius: Array, allowed: Array, rng: np.random.Generator
) -> Array:
    """Return the lowest point found within `radius` of `x` whose g are at most `allowed`."""
    low, high = problem.bounds.T
    box = optimize.Bounds(np.maximum((low - x) / radius, -1), np.minimum((high - x) / radius, 1))

    def point(u: Array) -> Array:
        return np.clip(x + u * radius, low, high)

    def values(u: Array) -> Array:
        y = point(u)
        return np.concatenate([[problem.fun(y)], problem.g(y)])

    # Scale f and each g by its change across the box, so that their units do not matter.
    centre, axes = np.zeros(len(x)), np.eye(len(x))
    here = values(centre)
    changes = np.abs([values(u) - here for u in (*axes, *-axes)])
    size = np.nan_to_num(changes, posinf=0).max(axis=0)
    size[size == 0] = 1
    origin = np.concatenate([here[:1], allowed])
    slack = np.maximum(SLACK, (here[1:] - allowed) / size[1:])
    lowest, least = x, 0.0

    def scaled(u: Array) -> Array:
        nonlocal lowest, least
        row = (values(u) - origin) / size
        row[~np.isfinite(row)] = UNDEFINED
        if row[0] < least and np.abs(u).max() <= 1 and np.all(row[1:] <= slack):
            lowest, least = point(u), row[0]
        return row

    def barrier(u: Array) -> float:
        row = scaled(u)
        return row[0] if np.all(row[1:] <= slack) else UNDEFINED

    # The random starts get away from saddles and kinks, where the centre has no useful gradient.
    for start in (centre, *rng.uniform(box.lb, box.ub, (2, len(x)))):
        slsqp(scaled, start, box)
    for side in () if problem.smooth else (0.5, 0.05):
        start = np.clip((lowest - x) / radius, box.lb, box.ub)
        turned = np.linalg.qr(rng.normal(size=axes.shape))[0]
        options = {"initial_simplex": np.vstack([start, start + side * turned]), "adaptive": True}
        options |= {"xatol": 1e-5, "fatol": 1e-7}
        with warnings.catch_warnings(action="ignore"):  # of a simplex that pokes out of the box
            optimize.minimize(barrier, start, method="Nelder-Mead", bounds=box, options=options)
    return lowest


def slsqp(values: Callable[[Array], Array], start: Array, box: optimize.Bounds) -> Array:
    """Return where SLSQP ends, with central differences. `values` gives f and then every g."""
    last: dict[bytes, Array] = {}

    def slopes(u: Array) -> Array:
        if u.tobytes() not in last:
            steps = DIFFERENCE * np.eye(len(u))
            ahead, behind = np.minimum(u + steps, box.ub), np.maximum(u - steps, box.lb)
            rises = np.array([values(a) - values(b) for a, b in zip(ahead, behind, strict=True)])
            last.clear()
            last[u.tobytes()] = np.ascontiguousarray(rises.T / np.diag(ahead - behind))
        return last[u.tobytes()]

    limits = {"type": "ineq", "fun": lambda u: -values(u)[1:], "jac": lambda u: -slopes(u)[1:]}
    with warnings.catch_warnings(action="ignore"):  # of steps that rounding puts out of the box
        return optimize.minimize(
            lambda u: values(u)[0],
            start,
            jac=lambda u: slopes(u)[0].copy(),
            method="SLSQP",
            bounds=box,
            constraints=[limits] if len(values(start)) > 1 else [],
            options={"ftol": 1e-12, "maxiter": 100},
        ).x
