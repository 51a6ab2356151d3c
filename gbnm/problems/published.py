"""The two GBNM papers' analytical problems, without the misprints that docs/method.md lists."""

import itertools
from math import pi, sqrt

import numpy as np
from numpy import cos, sin

from ..engine.types import Array
from .problem import Problem


def f1(point: Array) -> Array:
    """The papers' f1, which has four minima of unequal depth."""
    x, y = point
    bowl = 2 + 0.01 * (y - x**2) ** 2 + (1 - x) ** 2 + 2 * (2 - y) ** 2
    return bowl + 7 * sin(0.5 * x) * sin(0.7 * x * y)


def camel(point: Array) -> Array:
    """The six-hump camel back function, which is the papers' f2."""
    x, y = point
    return (4 - 2.1 * x**2 + x**4 / 3) * x**2 + x * y + (-4 + 4 * y**2) * y**2


def branin(point: Array) -> Array:
    """Branin's function, which is the papers' f3."""
    x, y = point
    valley = (y - 5.1 / (4 * pi**2) * x**2 + 5 / pi * x - 6) ** 2
    return valley + 10 * (1 - 1 / (8 * pi)) * cos(x) + 10


def griewank(point: Array) -> Array:
    """Griewank's function in any number n of variables, with its bowl divided by 400 n."""
    x, n = point.T, len(point)
    return (np.vecdot(x, x) / (400 * n) - cos(x / np.sqrt(np.arange(1, n + 1))).prod(axis=-1)).T


def _griewank_minima() -> tuple[tuple[float, ...], ...]:
    """Every local minimum in [-10, 10]², the global one first.

    One lies near each point where the product of the cosines is 1, and is found from there.
    """
    lattice = [(i, j) for i, j in itertools.product(range(-3, 4), range(-2, 3)) if (i + j) % 2 == 0]
    x, y = (np.array(sorted(lattice, key=np.linalg.norm)) * (pi, pi * sqrt(2))).T
    for _ in range(10):  # Newton steps, with the curvatures near a minimum: 1 in x, 1/2 in y
        slope_x = x / 400 + sin(x) * cos(y / sqrt(2))
        slope_y = y / 400 + cos(x) * sin(y / sqrt(2)) / sqrt(2)
        x, y = x - slope_x, y - 2 * slope_y
    corners = itertools.product((-10, 10), repeat=2)  # minima too: f falls outwards there
    return (*zip(x.tolist(), y.tolist(), strict=True), *corners)


def michalewicz_1(point: Array) -> Array:
    """The objective of the papers' Test 1, in two variables."""
    x, y = point
    return -(sin(2 * pi * x) ** 3) * sin(2 * pi * y) / (x**3 * (x + y))


def michalewicz_2(point: Array) -> Array:
    """The objective of the papers' Test 2, in seven variables."""
    x1, x2, x3, x4, x5, x6, x7 = point
    separable = (x1 - 10) ** 2 + 5 * (x2 - 12) ** 2 + x3**4 + 3 * (x4 - 11) ** 2 + 10 * x5**6
    return separable + 7 * x6**2 + x7**4 - 4 * x6 * x7 - 10 * x6 - 8 * x7


def rosenbrock(point: Array) -> Array:
    """Rosenbrock's curved valley."""
    x, y = point
    return 100 * (y - x**2) ** 2 + (1 - x) ** 2


F1 = Problem(
    "f1",
    "f1: four unequal basins",
    r"2 + 0.01(y - x^2)^2 + (1 - x)^2 + 2(2 - y)^2 + 7\sin(0.5x)\sin(0.7xy)",
    "Two of the four basins are easy to miss, and one minimum lies on a bound.",
    ((0, 5), (0, 5)),
    f1,
    minima=((2.504425, 2.577838), (0.175882, 1.971927), (3.782941, 3.980828), (4.709602, 5)),
)
CAMEL = Problem(
    "camel",
    "Six-hump camel (f2)",
    r"(4 - 2.1x^2 + x^4/3)x^2 + xy + (4y^2 - 4)y^2",
    "Six minima crowd the middle, so restarts that favour empty space find them slowly.",
    ((-3, 3), (-3, 3)),
    camel,
    minima=(
        (0.089842, -0.712656),
        (-0.089842, 0.712656),
        (1.703607, -0.796084),
        (-1.703607, 0.796084),
        (1.607105, 0.568651),
        (-1.607105, -0.568651),
    ),
)
BRANIN = Problem(
    "branin",
    "Branin (f3)",
    r"\left(y - \tfrac{5.1}{4\pi^2}x^2 + \tfrac{5}{\pi}x - 6\right)^2"
    r" + 10\left(1 - \tfrac{1}{8\pi}\right)\cos x + 10",
    "Three equally good minima: the answer is a list, not a point.",
    ((-5, 10), (0, 15)),
    branin,
    minima=((-pi, 12.275), (pi, 2.275), (3 * pi, 2.475)),
)
GRIEWANK = Problem(
    "griewank",
    "Griewank",
    r"\tfrac{1}{800}(x^2 + y^2) - \cos x \cos\tfrac{y}{\sqrt{2}}",
    "Many minima of nearly equal depth: only restarts can tell which is lowest.",
    ((-10, 10), (-10, 10)),
    griewank,
    minima=_griewank_minima(),
)
GRIEWANK_12 = Problem(
    "griewank12",
    "Griewank, 12 variables",
    r"\tfrac{1}{4800}\textstyle\sum x_i^2 - \prod \cos\tfrac{x_i}{\sqrt{i}}",
    "From afar a bowl, up close an egg box. One search costs about 1,000 evaluations.",
    ((-1000, 1000),) * 12,
    griewank,
    minima=((0,) * 12,),
    least_budget=5000,
    all_minima_known=False,
)
TEST_1 = Problem(
    "test1",
    "Test 1 (constrained)",
    r"-\tfrac{\sin^3(2\pi x)\sin(2\pi y)}{x^3(x + y)}"
    r",\quad x^2 + 1 \le y,\quad (y - 4)^2 + 1 \le x",
    "A tiny feasible region beside a deep infeasible spike: λ must be large to hold it off.",
    ((0.001, 20), (0.001, 20)),
    michalewicz_1,
    (lambda x: x[0] ** 2 - x[1] + 1, lambda x: 1 - x[0] + (x[1] - 4) ** 2),
    minima=((1.227971, 4.245373), (1.73414, 4.74608), (1.32441, 3.43043), (1.674, 3.80228)),
    all_minima_known=False,
    penalties=(5.5, 98.4),
    grid_size=257,
)
TEST_2 = Problem(
    "test2",
    "Test 2, 7 variables (constrained)",
    r"(x_1 - 10)^2 + 5(x_2 - 12)^2 + x_3^4 + 3(x_4 - 11)^2 + 10x_5^6 + 7x_6^2 + x_7^4"
    r" - 4x_6x_7 - 10x_6 - 8x_7,\quad g_1, \dots, g_4 \le 0",
    "Two of four constraints are active, and the simplex must crawl along their crease.",
    ((-20, 20),) * 7,
    michalewicz_2,
    (
        lambda x: -127 + 2 * x[0] ** 2 + 3 * x[1] ** 4 + x[2] + 4 * x[3] ** 2 + 5 * x[4],
        lambda x: -282 + 7 * x[0] + 3 * x[1] + 10 * x[2] ** 2 + x[3] - x[4],
        lambda x: -196 + 23 * x[0] + x[1] ** 2 + 6 * x[5] ** 2 - 8 * x[6],
        lambda x: (
            4 * x[0] ** 2 + x[1] ** 2 - 3 * x[0] * x[1] + 2 * x[2] ** 2 + 5 * x[5] - 11 * x[6]
        ),
    ),
    minima=((2.330499, 1.951372, -0.4775414, 4.365726, -0.624487, 1.038131, 1.594227),),
    all_minima_known=False,
    penalties=(68.5, 26.0, 5.2, 3.8),
    penalty_step=0.0001,
)
ROSENBROCK = Problem(
    "rosenbrock",
    "Rosenbrock (constrained)",
    r"100(y - x^2)^2 + (1 - x)^2,\quad 4 - x^2 \le 0",
    "As λ climbs to 0.5, the minimum slides along the valley from (1, 1) to (2, 4).",
    ((0, 20), (0, 20)),
    rosenbrock,
    (lambda x: 4 - x[0] ** 2,),
    minima=((2, 4),),
    least_budget=6000,  # at the papers' penalty step, λ takes thousands of evaluations to climb
)
