"""What a search would have done, had no test ended it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from ..engine.optimizer import Optimizer
from ..engine.search.convergence import ConvergenceTests
from ..engine.space.point import Point

# The options that switch off everything that can end a search. Gradient steps are among them,
# because they stop by themselves when they find nothing more to gain.
_NO_TESTS: dict[str, Any] = {
    **dict.fromkeys(("small_tol", "flat_tol", "edge_ratio_tol", "shape_tol"), 0.0),
    **dict.fromkeys(("explore_tol", "abandon_tol"), 0.0),
    **dict.fromkeys(("oriented_restart", "gradient_steps"), False),
}
_BYTES_PER_POINT = 400  # besides its coordinates


class Continuation(NamedTuple):
    """The path that a search takes when it is allowed to go on past its ending."""

    best_vertices: list[Point]  # each in turn, from the one at which the search was ended
    tried: list[Point]  # every point evaluated after that
    penalties: tuple[float, ...]  # λ at the end

    @property
    def size(self) -> int:
        """Roughly how many bytes of memory it holds."""
        return sum(point.x.nbytes + _BYTES_PER_POINT for point in self.tried)


def continue_search(
    arguments: dict[str, Any], step: int, evaluations: int, on_step: Callable[[None], Any]
) -> Continuation:
    """Repeat a run up to `step`, which ended a search, and go on for `evaluations` more.

    Every test is switched off. Switching off only the one that ended the search would not do,
    because another would hold within a step or two. `on_step` is called after each repeated step.
    """
    optimizer = Optimizer(**arguments)
    work, objective = optimizer.work, optimizer.objective
    for _ in range(step):
        optimizer.advance()
        on_step(None)
    work.options = replace(work.options, **_NO_TESTS)
    work.tests = ConvergenceTests(work.box, work.options)
    # Take the step that ended the search, and only then count the extra evaluations.
    objective.max_evals += evaluations
    optimizer.advance()
    objective.max_evals = objective.nfev + evaluations
    best_vertices = [objective.vertices[0]]
    tried: list[Point] = []
    objective.listeners.append(tried.append)
    while optimizer.advance():
        if objective.vertices[0] is not best_vertices[-1]:
            best_vertices.append(objective.vertices[0])
    return Continuation(best_vertices, tried, objective.penalty.weights)
