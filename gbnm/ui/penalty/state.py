"""The state of the Penalty page, and the choices that its widgets offer."""

from ...settings.links import Query
from ...settings.settings import Settings
from ...studies.papers.published import RECOVERED_TOLERANCE
from ..state import Field, PageState

VIEWS = {"slide": "Move λ by hand", "run": "λ along a run", "saddle": "Saddle points"}
# The values of the penalty step that have a button.
STEPS = {"Too small": 1e-5, "The paper's": 1e-3, "Too large": 100.0}
# An address that names its problem was written by this page, and leaves out every option that has
# the library's default. So it is read on top of those defaults, not on top of the page's own.
_BASE_OF_ADDRESSES = Settings.of("rosenbrock", seed=1, max_evals=1200)


class PenaltyState(PageState):
    """The view, the λ that is set by hand, and the settings of a run on Rosenbrock."""

    # The first search takes over 2,000 evaluations to meet this tolerance.
    DEFAULT = Settings.of("rosenbrock", seed=1, max_evals=3000, **RECOVERED_TOLERANCE)
    PROBLEM_KEYS = ("rosenbrock",)
    FIELDS = {"view": Field.choice(*VIEWS), "lambda": Field.number(0.25, 0, 100)}

    def read(self, query: Query) -> None:
        base = _BASE_OF_ADDRESSES if "problem" in query.parameters else self.DEFAULT
        self.settings = query.settings(base, self.PROBLEM_KEYS)
