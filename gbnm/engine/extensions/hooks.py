"""The places where something that is not in the papers can come in. `beyond/` has what does."""

from collections.abc import Sequence

from ..decision import Decision
from ..events import Event, SearchEnd, SearchStart
from ..simplex import Simplex
from ..workspace import Workspace


class Extension:
    """As it stands it adds nothing, which leaves the papers' method."""

    def __init__(self, work: Workspace) -> None:
        self.work = work

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        """A start in place of a probabilistic restart or, without `last`, of the first one."""
        return None

    def begin_search(self, opening: SearchStart) -> SearchStart:
        """Forget the search before. A start that needs evaluations to choose is completed here."""
        return opening

    def propose(self, simplex: Simplex) -> Event | None:
        """Take a step in place of the Nelder-Mead move."""
        return None

    def review(self, event: Event, before: Simplex) -> None:
        """See a step that has just been taken, at the λ with which it began."""

    def end_early(self, event: Event) -> SearchEnd | None:
        """End a search for which none of the papers' tests holds."""
        return None

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        """Change what Fig. 2 made of a search."""
        return decision


class CompositeExtension(Extension):
    """Where they compete, the first to answer wins."""

    def __init__(self, work: Workspace, parts: Sequence[Extension]) -> None:
        super().__init__(work)
        self._parts = parts

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        return next(filter(None, (part.choose_start(last) for part in self._parts)), None)

    def begin_search(self, opening: SearchStart) -> SearchStart:
        for part in reversed(self._parts):  # the last complete the start, which the first then see
            opening = part.begin_search(opening)
        return opening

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
