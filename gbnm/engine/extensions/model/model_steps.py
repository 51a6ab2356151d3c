"""Model steps: between Nelder-Mead moves, try the minimum of a quadratic through recent points."""

from ...search.events import Event, SearchStart
from ...space.point import Point
from ...space.simplex import Simplex
from ...workspace import Workspace
from ..coordinates import Coordinates
from ..hooks import Extension
from .local_model import LocalModel


class ModelSteps(Extension):
    """Takes model steps for as long as they improve the best vertex.

    One that fails is followed by a Nelder-Mead move, which spreads the points for the next fit.
    """

    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        self.model = LocalModel(work.box, Coordinates(work.box))
        work.objective.listeners.append(self._remember)

    def begin_search(self, start: SearchStart) -> None:
        self.model = LocalModel(self.work.box, Coordinates(self.work.box, start.sizes))
        self._is_due = False

    def propose(self, simplex: Simplex) -> Event | None:
        objective = self.work.objective
        was_due, self._is_due = self._is_due, True
        proposal = self.model.propose(simplex, objective.penalty.weights) if was_due else None
        if proposal is None:
            return None
        point, value = objective.evaluate("model", proposal.x)
        reduction = simplex.values[0] - value
        self.model.update_radius(proposal, reduction)
        self._is_due = reduction > 0
        predicted = simplex.values[0] - proposal.predicted_reduction
        return Event("model", simplex.with_point_if_better(point, value), predicted=predicted)

    def _remember(self, point: Point) -> None:
        self.model.remember(point)
