"""A run read as a list of local searches, and the events that one can run until."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.kinds import FRESH_STARTS, MOVES, RULES, SHORTCUTS, STARTS, rules_in
from .run import RunData
from .stops import StopCount, stops_known_at

_ROUNDING = 1e-12  # of the box's width: a projection that moves a point less does not count


class Ending(NamedTuple):
    """How a search ended: one row of the "endings" table, which docs/run-files.md describes."""

    step: int
    rule: str
    saved: str
    next: str
    small: bool
    flat: bool
    known: bool
    back: bool
    on_bound: bool
    doubt: str

    @property
    def cause(self) -> str:
        """What ended it: "small", "flat", "degenerate", "stagnant", or a shortcut's rule."""
        if RULES[self.rule] == "stagnated":
            return "stagnant"
        if self.rule in SHORTCUTS:
            return self.rule
        return "small" if self.small else "flat" if self.flat else "degenerate"


class Search(NamedTuple):
    """One local search of a run, from its start to its ending."""

    kind: str  # how it began
    first: int  # the index of its first step
    last: int  # the index of its last step
    cost: int  # the evaluations that it made
    ending: Ending | None  # None if the run stopped first
    optimum: int | None  # the optimum that it saved or met
    new: bool  # it was the first to save that optimum


def searches(run: RunData) -> list[Search]:
    """Split a run into its local searches, in order."""
    steps, optima = run.tables["steps"], run.tables["optima"]
    rows = zip(*(run.tables["endings"][name].tolist() for name in Ending._fields), strict=True)
    endings = {row[0]: Ending(*row) for row in rows}
    optimum_at = dict(zip(optima["step"].tolist(), optima["number"].tolist(), strict=True))
    optimum_at.pop(0, None)  # the optima of step 0 come from an earlier run, not from a search
    first_saves = set(discoveries(run).tolist())
    firsts = sorted({0, *np.flatnonzero(np.isin(steps["kind"], STARTS)).tolist()})
    spent = [0, *steps["nfev"].tolist()]
    all_searches = []
    for first, stop in zip(firsts, [*firsts[1:], run.step_count], strict=True):
        # A restart that the budget cut short is an "interrupted" step after the last search's
        # ending. It does not belong to that search.
        last = stop - 2 if steps["kind"][stop - 1] == "interrupted" else stop - 1
        last = last if last in endings else stop - 1
        kind = str(steps["kind"][first]) if first else "start"
        cost = spent[last + 1] - spent[first]
        all_searches.append(
            Search(
                kind,
                first,
                last,
                cost,
                endings.get(last),
                optimum_at.get(last),
                last in first_saves,
            )
        )
    return all_searches


def spent_on_known_optima(all_searches: list[Search]) -> int:
    """Count the evaluations that only led back to optima already known. See `KnownTally`."""
    tally = KnownTally()
    for search in all_searches:
        ending = search.ending
        tally.add(search.cost, bool(ending and ending.known), search.new, ending and ending.next)
    return tally.spent


def met_again(run: RunData, all_searches: list[Search]) -> StopCount:
    """Count the saved points that some search led back to, as they stand at the run's end."""
    numbers = {each.optimum for each in all_searches if each.ending and each.ending.known}
    stops = stops_known_at(run, run.step_count)
    return StopCount.of(each for each in stops if each.number in numbers)


class KnownTally:
    """A running count, `spent`, of the evaluations that only led back to known optima.

    A search and the tests that follow it count together, since only the last of them shows where
    they were heading.
    """

    def __init__(self) -> None:
        self.spent = self._pending = 0

    def add(self, cost: int, known: bool, new: bool, next_kind: str | None) -> None:
        """Count a search that cost `cost` evaluations, and ended at a `known` or a `new` optimum,
        or at neither.
        """
        self._pending += cost
        if known:
            self.spent += self._pending
        if new or next_kind in FRESH_STARTS:
            self._pending = 0


def events(run: RunData) -> dict[str, NDArray[Any]]:
    """Return, for each event that the player can run until, the steps at which it happens."""
    steps, endings = run.tables["steps"], run.tables["endings"]
    penalties = steps["penalties"]
    initial = np.broadcast_to(run.options.penalties, penalties.shape[1:]) if penalties.size else ()
    converged = np.isin(endings["rule"], rules_in("converged"))
    degenerate = converged & ~endings["small"] & ~endings["flat"]
    return {
        **{kind: np.flatnonzero(steps["kind"] == kind) for kind in (*STARTS, *MOVES)},
        "new_optimum": discoveries(run),
        "known_optimum": endings["step"][endings["known"]],
        "small": endings["step"][endings["small"]],
        "flat": endings["step"][endings["flat"] & ~endings["small"]],
        "degenerate": endings["step"][degenerate],
        "projection": projections(run),
        "penalty_change": np.flatnonzero((penalties != [initial, *penalties[:-1]]).any(axis=1)),
    }


def projections(run: RunData) -> NDArray[Any]:
    """Return the steps in which a bound moved a trial point by more than a rounding error."""
    evaluations, width = run.tables["evaluations"], np.ptp(run.bounds, axis=1)
    pulled_back = (abs(evaluations["x"] - evaluations["unprojected"]) > _ROUNDING * width)[
        :, width > 0
    ]
    return np.unique(step_of(run, np.flatnonzero(pulled_back.any(axis=1))))


def step_of(run: RunData, evaluations: NDArray[Any]) -> NDArray[Any]:
    """Return the step in which each evaluation, counted from 0, was made."""
    return np.searchsorted(run.tables["steps"]["nfev"], evaluations, side="right")


def discoveries(run: RunData) -> NDArray[Any]:
    """Return the step at which each optimum was first saved, without an earlier run's."""
    optima = run.tables["optima"]
    steps = optima["step"][np.unique(optima["number"], return_index=True)[1]]
    return steps[steps > 0]


def first_difference(a: RunData, b: RunData) -> int | None:
    """Return the first evaluation, counted from 0, at which two runs differ, or None."""
    first, second = a.tables["evaluations"]["x"], b.tables["evaluations"]["x"]
    shared = min(len(first), len(second))
    differing = np.flatnonzero((first[:shared] != second[:shared]).any(axis=1))
    if len(differing):
        return int(differing[0])
    return None if len(first) == len(second) else shared
