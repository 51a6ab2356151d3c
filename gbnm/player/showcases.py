"""For each main parameter, settings under which it makes a real difference."""

from typing import NamedTuple
from urllib.parse import urlencode

from ..settings.links import to_query
from ..settings.settings import Settings
from ..studies.sweep import Sweep
from .records.payload import Elsewhere


class Showcase(NamedTuple):
    """Settings under which an option makes a real difference. A test checks that it does."""

    name: str
    settings: Settings

    @property
    def invitation(self) -> str:
        """The text of the link that leads there."""
        return f"Try it on {self.name}"

    @property
    def elsewhere(self) -> Elsewhere:
        """That link, as the player is sent it."""
        return Elsewhere(self.invitation, urlencode(to_query(self.settings)))

    def is_swept_by(self, sweep: Sweep) -> bool:
        """Whether a sweep of the option is on these very settings, so that a link is no news."""
        own = Sweep(self.settings, {sweep.names[0]: sweep.values[0]})
        return to_query(own.settings) == to_query(sweep.settings)


# The budgets are short, because a run that has evaluations to spare makes up for a poor value.
_CAMEL = Showcase("the six-hump camel", Settings.of("camel", max_evals=500))
SHOWCASES = {
    "n_candidates": Showcase("f1 with its defaults", Settings.of("f1")),
    "alpha": Showcase("f1 with Nr = 1000", Settings.of("f1", n_candidates=1000)),
    "small_tol": _CAMEL,
    "flat_tol": _CAMEL,
    # Only a long, thin simplex can follow the valley. With λ = 1 the penalty is no hindrance.
    "edge_ratio_tol": Showcase(
        "a narrow valley", Settings.of("rosenbrock", max_evals=400, penalties=1.0)
    ),
    # The first simplex collapses, and stalls until εs4 notices.
    "shape_tol": Showcase("McKinnon's function", Settings.of("mckinnon2", max_evals=150)),
    "penalty_step": Showcase("Rosenbrock", Settings.of("rosenbrock")),
}
