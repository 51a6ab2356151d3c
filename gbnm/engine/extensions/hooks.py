"""The hooks through which anything that is not in the papers joins the method."""

from collections.abc import Sequence

from ..decision import Decision
from ..events import Event, SearchEnd, SearchStart
from ..simplex import Simplex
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

    def begin_search(self, start: SearchStart) -> SearchStart:
        """Reset any state for a new search, and return its start.

        An extension that needs evaluations to choose the start makes them here, and returns the
        finished start.
        """
        return start

    def propose(self, simplex: Simplex) -> Event | None:
        """Take a step instead of the Nelder-Mead move and return it, or return None."""
        return None

    def review(self, event: Event, before: Simplex) -> None:
        """Observe the step just taken. Its values are still at the λ with which it began."""

    def end_early(self, event: Event) -> SearchEnd | None:
        """Return an end for a search that none of the papers' tests has ended, or None to go on."""
        return None

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        """Return the decision to follow at the end of a search, given the one made so far."""
        return decision


class CompositeExtension(Extension):
    """Several extensions that act as one. Where only one can answer, the first to do so wins."""

    def __init__(self, work: Workspace, parts: Sequence[Extension]) -> None:
        super().__init__(work)
        self._parts = parts

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        return next(filter(None, (part.choose_start(last) for part in self._parts)), None)

    def begin_search(self, start: SearchStart) -> SearchStart:
        # In reverse, because the extensions that fill in a start (by scouting, say) are listed
        # last, and the others must see the finished start.
        for part in reversed(self._parts):
            start = part.begin_search(start)
        return start

    def propose(self, simplex: Simplex) -> Event | None:
        return next(filter(None, (part.propose(simplex) for part in self._parts)), None)

    def review(self, event: Event, before: Simplex) -> None:
        for part in self._parts:
            part.review(event, before)

    def end_early(self, event: Event) -> SearchEnd | None:
        return next(filter(None, (part.end_early(event) for part in self._parts)), None)

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        for part in self._parts:
            decision = part.amend(decision, end)
        return decision
