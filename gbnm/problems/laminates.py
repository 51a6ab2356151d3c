"""The papers' four laminate design problems. docs/method.md says which data had to be recovered."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..engine.types import Array
from .lamination import Material, Plate, buckling_factor, hoffman_factor, moduli, thermal_expansion
from .problem import Problem

GLASS = Material(45e3, 10e3, 4.5e3, 0.31)
CARBON = Material(115e3, 5e3, 5e3, 0.35, (-0.5e-6, 20e-6), (964, 895, 50, 100, 94))
# The papers do not give this plate's size or load. The optimum is at 45° whatever they are.
SQUARE = Plate(500, 500, -100, -100)
OBLONG = Plate(500, 250, -1000, 1000)


@dataclass(frozen=True)
class Limit:
    """A constraint as an engineer states it: a named quantity, and the bound that it must meet."""

    name: str
    measure: Callable[[Array], Array]
    bound: float
    at_least: bool  # the bound is a minimum, not a maximum
    unit: str = ""

    def __call__(self, angles: Array) -> Array:
        """g: the violation as a share of the bound, which is negative where the limit is met."""
        excess = self.measure(angles) / self.bound - 1
        return -excess if self.at_least else excess


@dataclass(frozen=True)
class Design:
    """A laminate problem, with what the Laminates page needs to show it in an engineer's terms."""

    problem: Problem
    material: Material
    goal: str  # the name of the quantity that is maximised
    unit: str
    scale: float  # -f times this is the goal in its unit
    published: tuple[float, ...]  # the papers' best stack
    limits: tuple[Limit, ...]


def _design(
    pairs: int,
    material: Material,
    goal: tuple[str, str, float],
    published: tuple[float, ...],
    limits: tuple[Limit, ...] = (),
    **problem: Any,
) -> Design:
    """A design with `pairs` ply angles from 0° to 90°. `problem` has other fields of `Problem`."""
    angles = tuple(f"θ{i + 1}" for i in range(pairs))
    box = ((0, 90),) * pairs
    posed = Problem(bounds=box, constraints=limits, maximise=True, variables=angles, **problem)
    return Design(posed, material, *goal, published, limits)


def _stiffness(angles: Array) -> Array:
    """The objective that maximises the stiffness of a glass stack: -Ex / E1."""
    return -moduli(GLASS, angles).ex / GLASS.e1


# The goals: a name, a unit, and the factor that turns -f into that unit.
_EX = ("Ex", "GPa", GLASS.e1 / 1000)
_BUCKLING = ("Buckling factor", "", 1.0)

BUCKLING_32 = _design(
    8,
    CARBON,
    _BUCKLING,
    (45,) * 8,
    key="buckling32",
    title="Laminate: 32-ply buckling",
    formula=r"f_\text{buckling}(\theta_1, \dots, \theta_8)",
    description="One optimum, all plies at 45°. The outer plies matter most, and settle first.",
    fun=lambda angles: -buckling_factor(CARBON, angles, SQUARE),
    minima=((45,) * 8,),
)
EX = _design(
    4,
    GLASS,
    _EX,
    (0,) * 4,
    key="ex",
    title="Laminate: stiffness Ex",
    formula=r"E_x(\theta_1, \dots, \theta_4) / E_1",
    description="Sixteen optima, one in each corner of the box: every ply at 0° or 90°.",
    fun=_stiffness,
    minima=tuple(itertools.product((0, 90), repeat=4)),
)
CONSTRAINED_EX = _design(
    4,
    GLASS,
    _EX,
    (36.6, 43.1, 50.1, 54.9),
    (
        Limit("Gxy", lambda angles: moduli(GLASS, angles).gxy / 1000, 12, True, "GPa"),
        Limit("νxy", lambda angles: moduli(GLASS, angles).nu_xy, 0.5, False),
    ),
    key="constrained_ex",
    title="Laminate: constrained Ex",
    formula=r"E_x / E_1,\quad G_{xy} \ge 12\text{ GPa},\quad \nu_{xy} \le 0.5",
    description="Both constraints are active, and a whole family of stacks is equally good.",
    fun=_stiffness,
    all_minima_known=False,
    penalties=(6.24, 1.18),
    penalty_step=1.0,
)
BUCKLING_48 = _design(
    12,
    CARBON,
    _BUCKLING,
    (27.5, 27.5, 28.0, 28.7, 29.7, 30.7, 32.2, 35.8, 43.9, 70.7, 89.9, 89.9),
    (
        Limit("Hoffman factor", lambda angles: hoffman_factor(CARBON, angles, OBLONG), 1, True),
        Limit(
            "|αx|", lambda angles: 1e6 * abs(thermal_expansion(CARBON, angles)[0]), 1, False, "µ/°C"
        ),
        Limit(
            "|αy|", lambda angles: 1e6 * abs(thermal_expansion(CARBON, angles)[1]), 1, False, "µ/°C"
        ),
    ),
    key="buckling48",
    title="Laminate: 48-ply buckling (constrained)",
    formula=r"f_\text{buckling},\quad f_\text{Hoffman} \ge 1,"
    r"\quad |\alpha_x|, |\alpha_y| \le 10^{-6}/°\text{C}",
    description=(
        "Outer plies resist buckling, while inner ones turn to 90° to tame thermal expansion."
    ),
    fun=lambda angles: -buckling_factor(CARBON, angles, OBLONG),
    all_minima_known=False,
    penalties=(0.0062, 0.0598, 0.4048),
)
DESIGNS = {each.problem.key: each for each in (BUCKLING_32, EX, CONSTRAINED_EX, BUCKLING_48)}
