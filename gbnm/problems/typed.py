"""Turning the formula, constraints and bounds that a user typed into a `Problem`."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ..engine.types import Array
from .formula import Formula, parse_constraints, parse_statement, unused_note
from .formula.latex import latex_name
from .formula.tree import variables
from .formula.vocabulary import LETTERS
from .problem import Problem, variable_names

DEFAULT_BOUNDS = (-5.0, 5.0)  # of a variable for which the user gives none
LARGEST_BOUND = 1e15


class Typed(NamedTuple):
    """The fields of the formula editor, as the user filled them in."""

    formula: str = "sin(x) cos(y) + (x^2 + y^2) / 20"
    constraints: str = ""
    bounds: tuple[tuple[float, float], ...] = ()  # any that are missing get the default
    maximise: bool = False


@dataclass(frozen=True)
class _Negated:
    """Minus a formula, for maximising. It is a class because a worker cannot be sent a lambda."""

    formula: Formula

    def __call__(self, point: Array) -> Array:
        return -self.formula(point)


@lru_cache(maxsize=256)
def typed_problem(typed: Typed) -> Problem:
    """The typed problem. Raises a FormulaError for bad text, or a ValueError for bad bounds."""
    objective, _, inline = parse_statement(typed.formula)
    constraints = parse_constraints(typed.constraints, objective.declared, inline)
    names = _names([objective, *(each.g for each in constraints)])
    bounds = (*typed.bounds, *[DEFAULT_BOUNDS] * len(names))[: len(names)]
    for name, (low, high) in zip(names, bounds, strict=True):
        if not -LARGEST_BOUND <= low <= high <= LARGEST_BOUND:
            raise ValueError(f"The bounds of {name} must run from low to high, within ±1e15")
    return Problem(
        "typed",
        "Your formula",
        r",\quad ".join(
            [_heading(objective, names) + objective.latex, *(each.latex for each in constraints)]
        ),
        "This is how your text was read. Where it is undefined, the landscape has a hole.",
        bounds,
        _Negated(objective) if typed.maximise else objective,
        tuple(each.g for each in constraints),
        all_minima_known=False,
        penalty_step=1.0,  # the papers' 0.001 suits only problems that they had scaled for it
        maximise=typed.maximise,
        variables=names,
    )


def with_stated_goal(typed: Typed) -> Typed:
    r"""`typed`, with `maximise` set to match a \min or \max at the start of the formula."""
    goal = parse_statement(typed.formula).goal
    return typed._replace(maximise=goal == "max") if goal else typed


def typed_notes(typed: Typed) -> list[str]:
    """Warnings about a problem that can be run, but may not be what its author meant."""
    objective, goal, inline = parse_statement(typed.formula)
    constraints = parse_constraints(typed.constraints, objective.declared, inline)
    notes = [unused_note([objective, *(each.g for each in constraints)])]
    if with_stated_goal(typed) != typed:
        notes.append(f"The text says {goal}, but the goal chosen below is the one that counts.")
    return [note for note in notes if note]


def _heading(objective: Formula, names: tuple[str, ...]) -> str:
    """The "f(a, b) = " that precedes the typeset formula, if the user named the variables.

    With it, the typeset formula can be pasted back in and means the same.
    """
    if objective.declared == LETTERS or not set(names) & set(objective.declared):
        return ""
    return f"f({', '.join(map(latex_name, objective.declared))}) = "


def _names(formulas: list[Formula]) -> tuple[str, ...]:
    """Each variable's name as the user spelled it. An unused one is named in the same style."""
    count, declared = max(1, *(formula.dimension for formula in formulas)), formulas[0].declared
    used = {node.value: node.text for formula in formulas for node in variables(formula.tree)}
    by_number = any(name not in declared for name in used.values())
    default_names = variable_names(max(count, len(LETTERS))) if by_number else declared
    return tuple(used.get(axis) or default_names[axis] for axis in range(count))
