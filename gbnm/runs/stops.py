"""What a point at which a search stopped is called, and how such points are counted.

The method saves them all in `result.optima`. Only one that is feasible and confirmed is called an
optimum with no further word, so whatever names or counts them takes its words from here.
"""

from collections.abc import Iterable
from typing import NamedTuple, Protocol


class Stop(Protocol):
    """A saved point, such as an `Optimum`, as far as its name depends on it."""

    @property
    def confirmed(self) -> bool: ...

    @property
    def feasible(self) -> bool: ...


def stop_name(stop: Stop) -> str:
    """Return "optimum", "possible optimum" or "infeasible stop"."""
    if not stop.feasible:
        return "infeasible stop"
    return "optimum" if stop.confirmed else "possible optimum"


def extremum(maximise: bool, count: int = 1) -> str:
    """Return "minimum" or "maximum", or its plural unless `count` is 1."""
    return ("maxim" if maximise else "minim") + ("um" if count == 1 else "a")


class StopCount(NamedTuple):
    """How many saved points have each of the three names."""

    confirmed: int
    possible: int
    infeasible: int

    @classmethod
    def of(cls, stops: Iterable[Stop]) -> "StopCount":
        kinds = [(each.feasible, each.confirmed) for each in stops]
        confirmed, possible = kinds.count((True, True)), kinds.count((True, False))
        return cls(confirmed, possible, len(kinds) - confirmed - possible)

    def __str__(self) -> str:
        """The count in words, such as "1 optimum, 2 possible optima and 1 infeasible stop"."""
        names = (
            ("optimum", "optima"),
            ("possible optimum", "possible optima"),
            ("infeasible stop", "infeasible stops"),
        )
        parts = [
            f"{count:,} {one if count == 1 else many}"
            for count, (one, many) in zip(self, names, strict=True)
            if count
        ] or ["no optimum"]
        return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
