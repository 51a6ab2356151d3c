"""The one table of step kinds, and the one table of rules that end a search.

CONTRIBUTING.md lists what a new kind of step or a new rule needs besides its row here.

To retire a kind or a rule, delete only the code that produces it. Its row, words and mark stay,
because the keys of these tables are written in run files, which must open for ever.
"""

from typing import Literal, NamedTuple

from .types import Kind, Role, Rule

KindGroup = Literal[
    "fresh_start",  # begins a search at a new place
    "retest",  # begins a search at the point where the last one ended, to test that point
    "move",  # a step within a search
    "interruption",  # a step that could not be finished
]


class StepKind(NamedTuple):
    """What a kind of step does, and what it is called on a page."""

    group: KindGroup
    name: str


KINDS: dict[Kind, StepKind] = {
    "start": StepKind("fresh_start", "first start"),
    "probabilistic_restart": StepKind("fresh_start", "probabilistic restart"),
    "small_test": StepKind("retest", "small test"),
    "large_test": StepKind("retest", "large test"),
    "reflect": StepKind("move", "reflect"),
    "expand": StepKind("move", "expand"),
    "contract_outside": StepKind("move", "contract outside"),
    "contract_inside": StepKind("move", "contract inside"),
    "shrink": StepKind("move", "shrink"),
    "interrupted": StepKind("interruption", "stop"),
    # Kelley's remedy
    "oriented_restart": StepKind("retest", "oriented restart"),
    # The tuned preset
    "nearby_restart": StepKind("fresh_start", "nearby restart"),
    "scouted_restart": StepKind("fresh_start", "scouted restart"),
    "scaled_restart": StepKind("fresh_start", "scaled restart"),
    "model": StepKind("move", "model step"),
    "survey": StepKind("move", "survey step"),
    "probe": StepKind("move", "bound check"),
    "stencil": StepKind("move", "stencil"),
    "gradient": StepKind("move", "gradient step"),
    "curvature": StepKind("move", "curvature check"),
    "rebuild": StepKind("move", "rebuild"),
    "cloud": StepKind("move", "cloud step"),
}

RuleGroup = Literal[
    "converged",  # the simplex became small, flat or degenerate
    "stagnated",  # Kelley's test of sufficient decrease failed
    "given_up",  # the search was not worth finishing
    "finished_early",  # the search had nothing left to gain, though its simplex was not yet small
]

RULES: dict[Rule, RuleGroup] = {
    # The branches of the papers' flow chart; see decision.py
    "T3": "converged",
    "T4": "converged",
    "T5": "converged",
    "T6": "converged",
    "T7": "converged",
    "T8": "converged",
    "single": "converged",  # restarts are off, so there is no branch to choose
    # Kelley's remedy
    "stagnation": "stagnated",
    "failure": "stagnated",
    # The tuned preset
    "abandoned": "given_up",
    "outclassed": "given_up",
    "settled": "finished_early",
    "held": "finished_early",
    "stalled": "finished_early",
}


def kinds_in(*groups: KindGroup) -> tuple[Kind, ...]:
    """Return the kinds of step that belong to any of the groups, in the table's order."""
    return tuple(kind for kind, row in KINDS.items() if row.group in groups)


def rules_in(*groups: RuleGroup) -> tuple[Rule, ...]:
    """Return the rules that belong to any of the groups, in the table's order."""
    return tuple(rule for rule, group in RULES.items() if group in groups)


MOVES = kinds_in("move")
FRESH_STARTS = kinds_in("fresh_start")
RETESTS = kinds_in("retest")
STARTS = kinds_in("fresh_start", "retest")

# The rules that end a search before any of the papers' tests, or Kelley's, would.
SHORTCUTS = rules_in("given_up", "finished_early")

# Why a point is evaluated: as a vertex of a new simplex, to choose a start, as a move's trial, or
# to list an earlier run's optimum.
ROLES: tuple[Role, ...] = ("vertex", "scout", *MOVES, "earlier")
