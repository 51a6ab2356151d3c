"""What the parts of the method hand to each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..restarts.decision import Decision
from ..restarts.density import Candidates
from ..space.point import Point
from ..space.simplex import Simplex
from ..types import Array, Kind, Rule, Start


class SearchStart(NamedTuple):
    """How a local search begins."""

    kind: Start
    vertices: Array  # those still to be evaluated; without `reused`, the first is the start point
    reused: Point | None = None  # a vertex already evaluated, such as the point that a test checks
    tested_optimum: int | None = None  # the optimum that T7 saved, and this large test may confirm
    candidates: Candidates | None = None  # those of a probabilistic restart
    memory: Array | None = None  # as it stood when the candidates were drawn
    # The variables' typical sizes, if this search measures lengths by them instead of by the box.
    sizes: Array | None = None


class Decrease(NamedTuple):
    """Kelley's (3.1): how far a move lowered the simplex's mean value, and how far it had to."""

    achieved: float
    required: float

    @property
    def insufficient(self) -> bool:
        # A shrink may raise the mean; the remedy is for moves that lower it too little.
        return 0 < self.achieved <= self.required


@dataclass(slots=True)
class Event:
    """One step, as the engine handles it internally.

    It copies nothing, so that `minimize` stays fast. `Step` is the public snapshot made from it.
    """

    kind: Kind
    simplex: Simplex
    centroid: Array | None = None  # on a Nelder-Mead move
    start: SearchStart | None = None  # on the first step of a search
    decrease: Decrease | None = None  # with Kelley's remedy
    predicted: float | None = None  # on a model step: the value that the model expected
    decision: Decision | None = None  # on the last step of a search
    next_start: SearchStart | None = None  # the start that the decision leads to

    def with_decision(self, decision: Decision, next_start: SearchStart | None) -> "Event":
        """Mark this step as the last of its search, and return it."""
        self.decision = decision._replace(next=next_start.kind if next_start else None)
        self.next_start = next_start
        return self


class SearchEnd(NamedTuple):
    """A search's last step, and the tests that held. If neither did, it counts as degenerate."""

    event: Event
    small: bool = False
    flat: bool = False
    rule: Rule | None = None  # an extension's own, if it ended the search
    optimum: int | None = None  # the saved optimum that the search was given up for
    evidence: Sequence[Point] = ()  # evaluations that were made in order to confirm the point
