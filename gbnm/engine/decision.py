"""What follows a convergence: our reading of the papers' Fig. 2, as one pure function."""

from typing import NamedTuple

from .types import Doubt, Rule, Saved, Start


class Facts(NamedTuple):
    """All that the choice depends on. A search that ended neither small nor flat is degenerate."""

    began_as: Start
    small: bool = False
    flat: bool = False
    known: bool = False  # the best vertex is an optimum already saved
    back: bool = False  # a small or large test has returned to the point that it started from
    on_bound: bool = False  # the best vertex is on a bound


class Decision(NamedTuple):
    """The branch taken at the end of a search."""

    rule: Rule
    saved: Saved
    next: Start | None  # None ends the run
    facts: Facts
    optimum: int | None = None  # which optimum the search saved or met, in order of discovery
    doubt: Doubt | None = None  # why the evaluations do not bear out a minimum there


def decide(facts: Facts) -> Decision:
    began_as, small, flat, known, back, on_bound = facts
    if known:
        return Decision("T3", "nothing", "probabilistic_restart", facts)
    if flat and not small:
        return Decision("T4", "possible", "probabilistic_restart", facts)
    if back or (small and not on_bound and began_as != "small_test"):
        return Decision("T5", "confirmed" if small else "possible", "probabilistic_restart", facts)
    if on_bound:
        return Decision("T6", "nothing", "small_test", facts)
    if began_as == "small_test":
        return Decision("T7", "possible", "large_test", facts)
    return Decision("T8", "nothing", "large_test", facts)


def decide_alone(facts: Facts) -> Decision:
    """With restarts off there is no test to come, so only the plainest ending confirms."""
    is_sure = facts.small and not facts.on_bound
    return Decision("single", "confirmed" if is_sure else "possible", None, facts)
