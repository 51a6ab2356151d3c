"""A run read as a list of local searches, and the events that one can run until."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .run import RunData
from .tables import MOVES, STARTS

FRESH_STARTS = ("probabilistic_restart", "nearby_restart", "scouted_restart", "scaled_restart")
SHORTCUTS = ("abandoned", "outclassed", "settled", "held", "stalled")  # not the papers' rules


class Ending(NamedTuple):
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
        """The test that ended the search."""
        if self.rule in ("stagnation", "failure"):
            return "stagnant"
        if self.rule in SHORTCUTS:
            return self.rule
        return "small" if self.small else "flat" if self.flat else "degenerate"


class Search(NamedTuple):
    kind: str  # how it began
    first: int  # steps, both inclusive
    last: int
    cost: int  # evaluations
    ending: Ending | None  # None if the run stopped first
    optimum: int | None  # the optimum that it saved or met
    new: bool  # it was the first to save that optimum


def searches(run: RunData) -> list[Search]:
    steps, optima = run.tables["steps"], run.tables["optima"]
    rows = zip(*(run.tables["endings"][name].tolist() for name in Ending._fields), strict=True)
    endings = {row[0]: Ending(*row) for row in rows}
    met = dict(zip(optima["step"].tolist(), optima["number"].tolist(), strict=True))
    first_saves = set(discoveries(run).tolist())
    firsts = sorted({0, *np.flatnonzero(np.isin(steps["kind"], STARTS)).tolist()})
    spent = [0, *steps["nfev"].tolist()]
    ledger = []
    for first, stop in zip(firsts, [*firsts[1:], run.step_count], strict=True):
        # A restart that the budget cut short trails the search before it.
        last = stop - 2 if steps["kind"][stop - 1] == "interrupted" else stop - 1
        last = last if last in endings else stop - 1
        kind = str(steps["kind"][first]) if first else "start"
        cost = spent[last + 1] - spent[first]
        ledger.append(
            Search(kind, first, last, cost, endings.get(last), met.get(last), last in first_saves)
        )
    return ledger


def spent_on_known_optima(ledger: list[Search]) -> int:
    """Evaluations of the searches that ended at a known optimum, and of those that led to them."""
    tally = KnownTally()
    for search in ledger:
        ending = search.ending
        tally.add(search.cost, bool(ending and ending.known), search.new, ending and ending.next)
    return tally.spent


class KnownTally:
    """The same, search by search."""

    def __init__(self) -> None:
        self.spent = self._chain = 0

    def add(self, cost: int, known: bool, new: bool, following: str | None) -> None:
        self._chain += cost
        if known:
            self.spent += self._chain
        if new or following in FRESH_STARTS:
            self._chain = 0


def events(run: RunData) -> dict[str, NDArray[Any]]:
    """The steps at which each kind of event happens."""
    steps, endings = run.tables["steps"], run.tables["endings"]
    penalties = steps["penalties"]
    initial = np.broadcast_to(run.options.penalties, penalties.shape[1:]) if penalties.size else ()
    degenerate = ~endings["small"] & ~endings["flat"] & np.char.startswith(endings["rule"], "T")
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
    """The steps in which a bound moved a trial point by more than a rounding error."""
    evaluations, width = run.tables["evaluations"], np.ptp(run.bounds, axis=1)
    pulled_back = (abs(evaluations["x"] - evaluations["unprojected"]) > 1e-12 * width)[:, width > 0]
    return np.unique(step_of(run, np.flatnonzero(pulled_back.any(axis=1))))


def step_of(run: RunData, evaluations: NDArray[Any]) -> NDArray[Any]:
    """The step in which each evaluation, counted from 0, was made."""
    return np.searchsorted(run.tables["steps"]["nfev"], evaluations, side="right")


def discoveries(run: RunData) -> NDArray[Any]:
    optima = run.tables["optima"]
    return optima["step"][np.unique(optima["number"], return_index=True)[1]]


def first_difference(a: RunData, b: RunData) -> int | None:
    """The first evaluation, counted from 0, that the two runs do not share."""
    first, second = a.tables["evaluations"]["x"], b.tables["evaluations"]["x"]
    shared = min(len(first), len(second))
    differing = np.flatnonzero((first[:shared] != second[:shared]).any(axis=1))
    if len(differing):
        return int(differing[0])
    return None if len(first) == len(second) else shared
