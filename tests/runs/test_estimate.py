"""An estimated landscape is drawn only where it is near the truth."""

from typing import NamedTuple

import numpy as np
import pytest

import gbnm
from gbnm.runs.estimate import estimated_problem

BOX = [(-2, 2), (-2, 2)]
GRID = np.reshape(np.meshgrid(*[np.linspace(-2, 2, 49)] * 2), (2, -1))
NEAR = 0.1  # of the way from the lowest true value to the highest, by rank: about one contour


def bowl(x):
    return (x[0] - 0.5) ** 2 + 3 * x[1] ** 2


def camel(x):
    return (4 - 2.1 * x[0] ** 2 + x[0] ** 4 / 3) * x[0] ** 2 + x[0] * x[1] + x[1] ** 4 - x[1] ** 2


CASES = {
    "bowl": (bowl, None),
    "camel": (camel, None),
    "valley": (lambda x: 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2, None),
    "rugged": (lambda x: (6 * x**2 - 10 * np.cos(5 * np.pi * x)).sum(axis=0), None),
    "ripples": (lambda x: bowl(x) + np.sin(9 * x[0]) * np.sin(7 * x[1]), None),
    "cliff": (lambda x: bowl(x) + 8 * (x[0] + x[1] > 0.7), None),
    "stairs": (lambda x: np.floor(x[0]) ** 2 + np.floor(x[1]) ** 2, None),
    "undefined": (lambda x: np.where(x[0] + x[1] > 1, np.nan, bowl(x)), None),
    "disc": (bowl, lambda x: (x[0] + 0.5) ** 2 + (x[1] - 0.5) ** 2 - 1),
    "islands": (camel, lambda x: 0.3 - np.sin(3 * x[0]) * np.sin(3 * x[1])),
}


class Shares(NamedTuple):
    """How much of the estimate is drawn, and how much of that is wrong."""

    drawn: float  # of the box
    wrong_height: float  # of what is drawn
    wrong_hatching: float


def compare(case, max_evals, seed):
    """Record a run of one of the `CASES`, and compare its estimate with the true function."""
    fun, constraint = CASES[case]
    options = gbnm.Options(penalties=20) if constraint else None
    run = gbnm.record(
        lambda x: float(fun(x)),
        BOX,
        constraints=constraint or (),
        max_evals=max_evals,
        seed=seed,
        options=options,
    )
    f, g = estimated_problem(run).sample(GRID)
    drawn, truth = np.isfinite(f), fun(GRID)
    sorted_values = np.unique(truth[np.isfinite(truth)])
    levels = np.interp([f, truth], sorted_values, np.linspace(0, 1, len(sorted_values)))
    wrong = ~(abs(levels[0] - levels[1]) <= NEAR)
    mishatched = (g[0] > 0) != (constraint(GRID) > 0) if constraint else np.zeros_like(drawn)
    count = max(1, drawn.sum())
    return Shares(drawn.mean(), wrong[drawn].sum() / count, mishatched[drawn].sum() / count)


@pytest.mark.parametrize("max_evals", [60, 1000])
@pytest.mark.parametrize("case", CASES)
def test_what_is_drawn_is_near_the_truth(case, max_evals):
    shares = compare(case, max_evals, seed=0)
    assert shares.wrong_height <= 0.05
    assert shares.wrong_hatching <= 0.02


@pytest.mark.parametrize("case", ["bowl", "camel", "valley", "disc"])
def test_a_smooth_landscape_that_was_explored_is_drawn(case):
    assert compare(case, 1000, seed=0).drawn > 0.5


def test_no_landscape_is_estimated_beyond_two_variables():
    run = gbnm.record(lambda x: x @ x, [(-2, 2)] * 3, seed=0, max_evals=500)
    f, _ = estimated_problem(run).sample(np.vstack([GRID, np.zeros(GRID.shape[1])]))
    assert np.isnan(f).all()


@pytest.mark.parametrize("seed", range(10))
def test_one_variable_is_estimated_too(seed):
    run = gbnm.record(lambda x: np.sin(2 * x[0]), BOX[:1], seed=seed, max_evals=500)
    f, _ = estimated_problem(run).sample(GRID[:1])
    assert np.isfinite(f).mean() > 0.5
    errors = abs(f - np.sin(2 * GRID[0]))
    assert np.nanmax(errors[abs(GRID[0]) < 2]) < 0.05
    # The interpolant's outermost centre lies about half a cell inside the box, so on a bound it
    # extrapolates, and misses by up to 0.08 over 30 seeds. That is within what the estimate
    # promises, and what the other tests ask: about one contour, which is NEAR of f's span of 2.
    assert np.nanmax(errors) < 2 * NEAR
