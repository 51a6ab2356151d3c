"""What follows the end of a search: our reading of the papers' Fig. 2, as one pure function.

The flow chart is drawn in docs/method.md, under "What follows a convergence".
"""

from typing import NamedTuple

from ..kinds import RULES
from ..types import Doubt, Rule, Saved, Start


class Facts(NamedTuple):
    """What is known about a search that has ended, which is all that `decide` depends on.

    A search that ended neither small nor flat is degenerate.
    """

    began_as: Start
    small: bool = False  # (7) holds
    flat: bool = False  # (8) holds
    known: bool = False  # the best vertex is an optimum already saved
    back: bool = False  # a small or large test has returned to the point that it started from
    on_bound: bool = False  # the best vertex is on a bound


class Decision(NamedTuple):
    """The branch taken at the end of a search: its rule, what is saved, and what comes next."""

    rule: Rule
    saved: Saved
    next: Start | None  # None ends the run
    facts: Facts
    optimum: int | None = None  # which optimum the search saved or met, in order of discovery
    doubt: Doubt | None = None  # why the evaluations do not bear out a minimum there


def decide(facts: Facts) -> Decision:
    """Return the first of the rules T3 to T8 that applies."""
    began_as, small, flat, known, back, on_bound = facts
    if known:
        return Decision("T3", "nothing", "probabilistic_restart", facts)
    if flat and not small:
        return Decision("T4", "possible", "probabilistic_restart", facts)
    if back or (small and not on_bound and began_as != "small_test"):
        return Decision("T5", "possible", "probabilistic_restart", facts)
    if on_bound:
        return Decision("T6", "nothing", "small_test", facts)
    if began_as == "small_test":
        return Decision("T7", "possible", "large_test", facts)
    return Decision("T8", "nothing", "large_test", facts)


def decide_alone(facts: Facts) -> Decision:
    """Return the decision for a run without restarts, which ends with its only search."""
    return Decision("single", "possible", None, facts)


def decide_early(rule: Rule, facts: Facts, restarts: bool) -> Decision:
    """Return the decision for a search that an extension ended by a `rule` of its own."""
    saved: Saved = "nothing" if facts.known or RULES[rule] == "given_up" else "possible"
    return Decision(rule, saved, "probabilistic_restart" if restarts else None, facts)
