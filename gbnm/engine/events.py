"""What the parts of the method hand to each other."""

from dataclasses import dataclass
from typing import NamedTuple

from .decision import Decision
from .density import Candidates
from .point import Point
from .simplex import Simplex
from .types import Array, Kind, Start


class SearchStart(NamedTuple):
    """How a local search begins."""

    kind: Start
    vertices: Array  # those still to be evaluated; a fresh start is the first
    kept: Point | None = None  # a vertex already paid for, such as the one that a test checks
    on_trial: int | None = None  # the optimum that T7 saved, and this large test may confirm
    candidates: Candidates | None = None
    memory: Array | None = None  # as it stood when the candidates were drawn
    sizes: Array | None = (
        None  # of the variables, if they are the scale of this search, not the box
    )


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
    """One step, at no more cost than `minimize` can bear. `Step` is its public snapshot."""

    kind: Kind
    simplex: Simplex
    centroid: Array | None = None
    opening: SearchStart | None = None  # on a start
    decrease: Decrease | None = None
    predicted: float | None = None
    decision: Decision | None = None
    sequel: SearchStart | None = None  # the start that the decision leads to

    def concluded(self, decision: Decision, sequel: SearchStart | None) -> "Event":
        self.decision = decision._replace(next=sequel.kind if sequel else None)
        self.sequel = sequel
        return self


class SearchEnd(NamedTuple):
    """A search's last step. Neither small nor flat, it counts as degenerate."""

    event: Event
    small: bool = False
    flat: bool = False
    by: object = None  # the addition that ended it, if the papers' tests did not
