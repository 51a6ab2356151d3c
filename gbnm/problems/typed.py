"""A problem that a user typed."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ..engine.types import Array
from .formula import Formula, parse_constraints, parse_formula
from .formula.tree import variables
from .formula.vocabulary import LETTERS
from .problem import Problem, variable_names

DEFAULT_BOUNDS = (-5.0, 5.0)
LARGEST_BOUND = 1e15


class Typed(NamedTuple):
    formula: str = "sin(x) cos(y) + (x^2 + y^2) / 20"
    constraints: str = ""
    bounds: tuple[tuple[float, float], ...] = ()  # any that are missing get the default
    maximise: bool = False


@dataclass(frozen=True)
class _Negated:
    formula: Formula

    def __call__(self, point: Array) -> Array:
        return -self.formula(point)


@lru_cache(maxsize=256)
def typed_problem(typed: Typed) -> Problem:
    """Raises a FormulaError for the text, or a ValueError for the bounds."""
    objective = parse_formula(typed.formula)
    constraints = parse_constraints(typed.constraints, objective.declared)
    names = _names([objective, *(each.g for each in constraints)])
    bounds = (*typed.bounds, *[DEFAULT_BOUNDS] * len(names))[: len(names)]
    for name, (low, high) in zip(names, bounds, strict=True):
        if not -LARGEST_BOUND <= low <= high <= LARGEST_BOUND:
            raise ValueError(f"The bounds of {name} must run from low to high, within ±1e15")
    return Problem(
        "typed",
        "Your formula",
        r",\quad ".join([objective.latex, *(each.latex for each in constraints)]),
        "This is how your text was read. Where it is undefined, the landscape has a hole.",
        bounds,
        _Negated(objective) if typed.maximise else objective,
        tuple(each.g for each in constraints),
        all_minima_known=False,
        penalty_step=1.0,  # the papers' 0.001 suits only problems that they had scaled for it
        maximise=typed.maximise,
        variables=names,
    )


def _names(formulas: list[Formula]) -> tuple[str, ...]:
    """As the user spelled them."""
    count, declared = max(1, *(formula.dimension for formula in formulas)), formulas[0].declared
    used = {node.value: node.text for formula in formulas for node in variables(formula.tree)}
    by_number = any(name not in declared for name in used.values())
    spare = variable_names(max(count, len(LETTERS))) if by_number else declared
    return tuple(used.get(axis, spare[axis]) for axis in range(count))
