"""What a point at which a search stopped is called, and how such points are counted.

The method saves them all in `result.optima`. Only one that is feasible and confirmed is called an
optimum with no further word, so whatever names or counts them takes its words from here.
"""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from .run import RunData

_NAMES = (
    ("optimum", "optima"),
    ("possible optimum", "possible optima"),
    ("infeasible stop", "infeasible stops"),
)


class Stop(Protocol):
    """A saved point, such as an `Optimum`, as far as its name depends on it."""

    @property
    def confirmed(self) -> bool: ...

    @property
    def feasible(self) -> bool: ...


class SavedStop(NamedTuple):
    """A saved point as it stood after one step: a row of a run's table of optima."""

    step: int
    number: int  # counted from 0
    evaluation: int
    feasible: bool
    confirmed: bool

    @property
    def label(self) -> str:
        """Its name and number, such as "possible optimum 3"."""
        return f"{stop_name(self)} {self.number + 1}"


def saved_stops(run: RunData) -> list[SavedStop]:
    """Return a row for each time that a point was saved or met again."""
    table = run.tables["optima"]
    return list(map(SavedStop, *(table[name].tolist() for name in SavedStop._fields)))


def stops_by_step(run: RunData) -> dict[int, SavedStop]:
    """Return the point that each search saved or met, by the search's last step."""
    return {stop.step: stop for stop in saved_stops(run)}


def stops_known_at(run: RunData, step: int) -> list[SavedStop]:
    """Return the points saved by the end of `step`, each as it stood then."""
    return list({stop.number: stop for stop in saved_stops(run) if stop.step <= step}.values())


def stop_name(stop: Stop) -> str:
    """Return "optimum", "possible optimum" or "infeasible stop"."""
    return _NAMES[_kind(stop)][0]


def _kind(stop: Stop) -> int:
    """Return the stop's place in `_NAMES`."""
    return 2 if not stop.feasible else 0 if stop.confirmed else 1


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
        kinds = [_kind(each) for each in stops]
        return cls(*map(kinds.count, range(len(_NAMES))))

    @property
    def kinds(self) -> str:
        """What is counted, without the numbers, such as "optima and possible optima"."""
        names = [many for count, (_, many) in zip(self, _NAMES, strict=True) if count]
        return _listed(names or ["optima"])

    def __str__(self) -> str:
        """The count in words, such as "1 optimum, 2 possible optima and 1 infeasible stop"."""
        parts = [
            f"{count:,} {one if count == 1 else many}"
            for count, (one, many) in zip(self, _NAMES, strict=True)
            if count
        ]
        return _listed(parts or ["no optimum"])


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
