"""The sentences of the Penalty page that depend on λ."""

from ...formatting import apart, number
from ...studies.duality import MULTIPLIER, VALLEY, Example
from ...studies.papers.agreement import PrintedFigure
from ...studies.papers.published import ROSENBROCK_PENALTY

_PUBLISHED_SCATTER = PrintedFigure.parse(ROSENBROCK_PENALTY).deviation or 0.0


def final_weight(weight: float) -> str:
    """Say how a run's final λ compares with the Lagrange multiplier, and what follows."""
    opening = f"In this run λ ends at {apart(weight, MULTIPLIER)[0]}"
    if abs(weight - MULTIPLIER) <= _PUBLISHED_SCATTER:
        side = "barely infeasible" if weight < MULTIPLIER else "feasible"
        closeness = f"within {number(_PUBLISHED_SCATTER)} of 0.5 as in the paper"
        return f"{opening}, {closeness}, so the minimum of L is {side}."
    if weight < MULTIPLIER:
        return f"{opening}, short of 0.5, so the minimum of L is still infeasible."
    return f"{opening}, past 0.5: the penalty is exact, but steeper than it need be."


def minima(weight: float) -> str:
    """Say where the linear and the quadratic penalty have their minimum at this λ."""
    linear, quadratic = (VALLEY.minimiser(weight, power) for power in (1, 2))
    where = (
        "**on the constraint**"
        if VALLEY.g[linear] <= 0
        else f"where the violation 4 − x² is {number(VALLEY.g[linear])}"
    )
    return (
        f"At λ = {number(weight)} the linear penalty's minimum is at x = "
        f"{number(VALLEY.x[linear], 4)}, {where}. "
        f"A quadratic penalty's is at x = {number(VALLEY.x[quadratic], 5)}, short of 2."
    )


def saddle_point(example: Example, weight: float) -> str:
    """Say whether λ is a saddle point multiplier of the ordinary Lagrangian and of the penalty."""

    def word(ordinary: bool) -> str:
        return (
            ":green[**yes**]" if example.is_saddle_multiplier(weight, ordinary) else ":red[**no**]"
        )

    return (
        f"Is λ = {number(weight)} a saddle point multiplier? Ordinary: {word(True)}. Linear "
        f"penalty: {word(False)}."
    )
