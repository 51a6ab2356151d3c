"""One Nelder-Mead iteration: Kelley's Algorithm 1.1, with projection onto the box."""

from typing import NamedTuple

from .objective import Objective
from .options import Options
from .point import Point
from .simplex import Simplex
from .types import Array, Move


class Coefficients(NamedTuple):
    """Kelley's δ for each point x(δ) on the line from the worst vertex through the centroid."""

    reflect: float
    expand: float
    contract_outside: float
    contract_inside: float
    shrink: float

    @classmethod
    def of(cls, options: Options) -> "Coefficients":
        reflect, expand = options.reflection, options.expansion
        contract, shrink = options.contraction, options.shrinkage
        return cls(reflect, reflect * expand, reflect * contract, -contract, shrink)


def move(
    simplex: Simplex, centroid: Array, objective: Objective, delta: Coefficients
) -> tuple[Move, Simplex]:
    best, second_worst, worst = simplex.values[0], simplex.values[-2], simplex.values[-1]
    x_worst = simplex.points[-1].x

    def trial(role: Move, d: float) -> tuple[Point, float, float | None]:
        x = (1 + d) * centroid - d * x_worst
        point, value = objective.evaluate(role, x)
        # Taking x(δ) multiplies the volume by |δ|, unless a bound has moved the point.
        return point, value, abs(d) if point.x.tobytes() == x.tobytes() else None

    _, f_reflected, _ = reflected = trial("reflect", delta.reflect)
    if f_reflected < best:  # (c)
        _, f_expanded, _ = expanded = trial("expand", delta.expand)
        if f_expanded < f_reflected:
            return "expand", simplex.with_worst_replaced(*expanded)
    if f_reflected < second_worst:  # (b)
        return "reflect", simplex.with_worst_replaced(*reflected)
    if f_reflected < worst:  # (d)
        _, f_contracted, _ = contracted = trial("contract_outside", delta.contract_outside)
        if f_contracted <= f_reflected:
            return "contract_outside", simplex.with_worst_replaced(*contracted)
    else:  # (e)
        _, f_contracted, _ = contracted = trial("contract_inside", delta.contract_inside)
        if f_contracted < worst:
            return "contract_inside", simplex.with_worst_replaced(*contracted)
    return "shrink", _shrink(simplex, objective, delta.shrink)  # (f)


def _shrink(simplex: Simplex, objective: Objective, factor: float) -> Simplex:
    """Every vertex moves towards the best one (the paper's line has a sign slip)."""
    best = simplex.points[0]
    moved = [objective.evaluate("shrink", best.x + factor * (x - best.x)) for x in simplex.x[1:]]
    return Simplex.sorted([(best, simplex.values[0]), *moved])
