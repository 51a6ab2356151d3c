"""Problems that each show one thing that a simplex finds hard."""

import itertools
from functools import lru_cache, partial
from math import pi, sqrt

import numpy as np
from numpy import cos, sin

from ..engine.types import Array
from .problem import Problem

DEFAULT_NOISE = 0.1  # the amplitude of the noisy bowl's ripples


def himmelblau(point: Array) -> Array:
    """Himmelblau's function, which has four minima of value 0."""
    x, y = point
    return (x**2 + y - 11) ** 2 + (x + y**2 - 7) ** 2


def rastrigin(point: Array) -> Array:
    """Rastrigin's function: a bowl with a local minimum near every point of the integer grid."""
    x, y = point
    return 20 + x**2 - 10 * cos(2 * pi * x) + y**2 - 10 * cos(2 * pi * y)


def _rastrigin_minima() -> tuple[tuple[float, ...], ...]:
    """All 121 local minima in the box, the global one first.

    The function is a sum of one term for each axis, so Newton's method on one axis finds them all.
    """
    t = np.array(sorted(range(-5, 6), key=abs), dtype=float)
    for _ in range(6):
        t -= (2 * t + 20 * pi * sin(2 * pi * t)) / (2 + 40 * pi**2 * cos(2 * pi * t))
    return tuple(itertools.product(t.tolist(), repeat=2))


def cliff(point: Array) -> Array:
    """A bowl that jumps up by 4 across the line x + y = 0."""
    x, y = point
    return (x - 1) ** 2 + (y - 1) ** 2 + 4 * (x + y > 0)


def corner(point: Array) -> Array:
    """A bowl whose lowest point lies outside the box, so that the minimum is in a corner."""
    x, y = point
    return (x - 6) ** 2 + (y - 7) ** 2 + 0.5 * (x - y) ** 2


def plateau(point: Array) -> Array:
    """A bowl that is cut off at a height of 4, and is flat everywhere else."""
    x, y = point
    return np.minimum(4, (x - 2) ** 2 + (y - 1.5) ** 2)


def _mckinnon_function(tau: int, theta: int, phi: int, point: Array) -> Array:
    x, y = point
    return theta * np.where(x <= 0, phi, 1) * abs(x) ** tau + y + y**2


def mckinnon(tau: int, theta: int, phi: int) -> Problem:
    """McKinnon's problem with the parameters τ, θ and φ, on which Nelder-Mead stalls on a slope."""
    smoothness = {1: "with a kink", 2: "smooth", 3: "smoother"}[tau]
    return Problem(
        f"mckinnon{tau}",
        f"McKinnon τ = {tau}, {smoothness}",
        rf"\{{{theta * phi}|x|^{tau} \text{{ if }} x \le 0;\ {theta}x^{tau} \text{{ if }} x > 0\}}"
        " + y + y^2",
        "From McKinnon's simplex, plain Nelder-Mead stalls at (0, 0), on a slope.",
        ((-1.25, 1.75), (-1.5, 1.5)),
        partial(_mckinnon_function, tau, theta, phi),
        minima=((0, -0.5),),
        initial_simplex=((1, 1), ((1 + sqrt(33)) / 8, (1 - sqrt(33)) / 8), (0, 0)),
    )


def _noisy_bowl(amplitude: float, point: Array) -> Array:
    x, y = point
    return x**2 + 2 * y**2 + amplitude * sin(61 * x + 17 * y) * cos(23 * x - 53 * y)


@lru_cache(maxsize=32)
def noisy(amplitude: float = DEFAULT_NOISE) -> Problem:
    """A bowl with ripples of the given amplitude, in the form of Kelley's equation (2.2).

    The noise is a function of the point and is not random, so runs can be repeated.
    """
    return Problem(
        "noisy",
        "Noisy bowl",
        rf"x^2 + 2y^2 + {amplitude:.10g}\sin(61x + 17y)\cos(23x - 53y)",
        "Ripples as steep as the bowl trap a small simplex. Turn the noise down, and it slides on.",
        ((-1.25, 1.75), (-1.5, 1.5)),
        partial(_noisy_bowl, amplitude),
        all_minima_known=False,
        initial_simplex=((1.2, 0.8), (1.22, 0.8), (1.2, 0.82)),
        grid_size=193,
    )


HIMMELBLAU = Problem(
    "himmelblau",
    "Himmelblau",
    r"(x^2 + y - 11)^2 + (x + y^2 - 7)^2",
    "Four round basins, one in each quadrant: the clearest view of the moves.",
    ((-5, 5), (-5, 5)),
    himmelblau,
    minima=((3, 2), (-2.805118, 3.131313), (-3.77931, -3.283186), (3.584428, -1.848127)),
)
RASTRIGIN = Problem(
    "rastrigin",
    "Rastrigin",
    r"20 + x^2 - 10\cos(2\pi x) + y^2 - 10\cos(2\pi y)",
    "121 minima, and a budget for a dozen searches: restarts alone have their limits.",
    ((-5.12, 5.12), (-5.12, 5.12)),
    rastrigin,
    minima=_rastrigin_minima(),
    grid_size=161,
)
CLIFF = Problem(
    "cliff",
    "Cliff (discontinuous)",
    r"(x - 1)^2 + (y - 1)^2 + 4\,[x + y > 0]",
    "The minimum is at the foot of a cliff: no gradient there, but comparisons still work.",
    ((-3, 3), (-3, 3)),
    cliff,
    minima=((0, 0), (1, 1)),
    grid_size=193,
)
CORNER = Problem(
    "corner",
    "Corner",
    r"(x - 6)^2 + (y - 7)^2 + 0.5(x - y)^2",
    "Projection flattens the simplex against the bounds; a small test checks where it ends.",
    ((0, 5), (0, 5)),
    corner,
    minima=((5, 5),),
)
PLATEAU = Problem(
    "plateau",
    "Plateau",
    r"\min\left(4,\ (x - 2)^2 + (y - 1.5)^2\right)",
    "On level ground no move can help: the flat test gives up early and tries elsewhere.",
    ((-5, 5), (-5, 5)),
    plateau,
    minima=((2, 1.5),),
)
MCKINNON = (mckinnon(2, 6, 60), mckinnon(3, 6, 400), mckinnon(1, 15, 10))
