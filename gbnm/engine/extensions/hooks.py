"""The hooks through which anything that is not in the papers joins the method."""

from collections.abc import Sequence

from ..restarts.decision import Decision
from ..search.events import Event, SearchEnd, SearchStart
from ..space.simplex import Simplex
from ..workspace import Workspace


class Extension:
    """A set of hooks that `method.py` calls. A subclass overrides those that it needs.

    This base class does nothing at any of them, which leaves the papers' method.
    """

    def __init__(self, work: Workspace) -> None:
        self.work = work

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        """Return a start to use instead of a probabilistic restart, or None to leave it.

        `last` is the start of the search that has just ended. It is None for the run's first start.
        """
        return None

    def complete_start(self, start: SearchStart) -> SearchStart:
        """Return the start, after making any evaluations that are needed to choose its place.

        They cannot be made in `choose_start`, or they would belong to the search before.
        """
        return start

    def begin_search(self, start: SearchStart) -> None:
        """Reset any state for a new search."""

    def propose(self, simplex: Simplex) -> Event | None:
        """Take a step instead of the Nelder-Mead move and return it, or return None.

        A step evaluates its points with `work.objective.evaluate`. If its event has a `centroid`,
        it counts as a Nelder-Mead move, to which Kelley's test applies.
        """
        return None

    def review(self, event: Event, before: Simplex) -> None:
        """Observe the step just taken. Its values are still at the λ with which it began."""

    def end_search(self, event: Event, end: SearchEnd | None) -> SearchEnd | None:
        """Return the end of the search after this step, or None if it goes on.

        `end` is what the papers' tests say.
        """
        return end

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        """Observe how a search ended. An extension cannot change the decision."""


class CompositeExtension(Extension):
    """Several extensions that act as one. Where only one can answer, the first to do so wins."""

    def __init__(self, work: Workspace, parts: Sequence[Extension]) -> None:
        super().__init__(work)
        self._parts = parts

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        return next(filter(None, (part.choose_start(last) for part in self._parts)), None)

    def complete_start(self, start: SearchStart) -> SearchStart:
        for part in self._parts:
            start = part.complete_start(start)
        return start

    def begin_search(self, start: SearchStart) -> None:
        for part in self._parts:
            part.begin_search(start)

    def propose(self, simplex: Simplex) -> Event | None:
        return next(filter(None, (part.propose(simplex) for part in self._parts)), None)

    def review(self, event: Event, before: Simplex) -> None:
        for part in self._parts:
            part.review(event, before)

    def end_search(self, event: Event, end: SearchEnd | None) -> SearchEnd | None:
        for part in self._parts:
            end = part.end_search(event, end)
        return end

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        for part in self._parts:
            part.observe_ending(decision, simplex)
