"""Two reasons to leave a search before it converges. Not in the papers."""

from ..convergence import Tests
from ..optima import Optima
from ..options import Options
from ..point import Point
from ..simplex import Simplex
from ..types import Rule

# Closing in on a minimum rarely gains more than this many spreads of the simplex's values.
SPREADS_OF_HOPE = 10


def is_polished(tests: Tests, options: Options) -> bool:
    """With a coarse tolerance, εs1 is only the limit of polishing, and flatness comes first.

    A simplex that has closed in to a single point has found an optimum then, not a plateau.
    """
    return options.explore_tol > 0 and tests.size < options.same_point_tol


def shortcut(
    simplex: Simplex, size: float, record: Point, optima: Optima, options: Options
) -> tuple[Rule, int | None] | None:
    """The rule that ends the search, if any, and the known optimum that it has come to.

    `record` is the best point of the whole run.
    """
    best, value = simplex.points[0], simplex.values[0]
    if size < options.abandon_tol:
        known = optima.find(best.x, within=options.abandon_tol)
        if known is not None and value >= optima.value(known) and optima.points[known] is not best:
            return "abandoned", known
    hopeless = value - record.f > SPREADS_OF_HOPE * (simplex.values[-1] - value)
    if size < options.explore_tol and hopeless and record.is_feasible(options.feasibility_tol):
        return "outclassed", optima.find(best.x, within=size)
    return None
