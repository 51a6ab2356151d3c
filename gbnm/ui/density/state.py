"""The state of the Restart density page."""

import numpy as np

from ...engine.restarts.density import Candidates
from ...settings.links import Query
from ...settings.settings import Settings
from ...studies.start_patterns import draw_candidates
from ..state import Field, PageState

START_LIMITS = (2, 100)  # how many starts a pattern may have
_ERASE_WITHIN = {1: 0.015, 2: 0.03}  # by dimension: how near a click must be to remove a point


class DensityState(PageState):
    """The points that the visitor has had remembered, in one dimension and in two."""

    DEFAULT = Settings(seed=1)
    FIELDS = {"starts": Field.number(25, *START_LIMITS)}

    def read(self, query: Query) -> None:
        super().read(query)
        self.memories = {
            1: np.array([[0.06], [0.55], [0.68]]),
            2: np.array([[0.2, 0.25], [0.3, 0.4], [0.75, 0.7]]),
        }
        self.draws = 0
        self.drawn = False

    def candidates(self, dimension: int) -> Candidates | None:
        """The candidates of the latest draw, or None if none are on show."""
        options, seed = self.settings.options, self.settings.seed + self.draws
        if not self.drawn:
            return None
        return draw_candidates(self.memories[dimension], options.n_candidates, options.alpha, seed)

    def draw(self) -> None:
        """Show a new draw of candidates."""
        self.draws, self.drawn = self.draws + 1, True

    def remember_winners(self) -> None:
        """Add each chart's winning candidate to its memory, and hide the candidates."""
        for dimension, memory in self.memories.items():
            if drawn := self.candidates(dimension):
                self.memories[dimension] = np.vstack([memory, drawn.x[drawn.winner]])
        self.drawn = False

    def forget(self) -> None:
        """Empty both memories."""
        self.memories = {dimension: np.empty((0, dimension)) for dimension in self.memories}

    def toggle(self, dimension: int, shares: list[float]) -> None:
        """Remove the remembered point under a click, or else add one there."""
        memory, point = self.memories[dimension], np.array(shares[:dimension])
        gaps = np.linalg.norm(memory - point, axis=1)
        if gaps.min(initial=1) < _ERASE_WITHIN[dimension]:
            self.memories[dimension] = np.delete(memory, gaps.argmin(), axis=0)
        else:
            self.memories[dimension] = np.vstack([memory, point])
