"""The Stagnation page's state."""

from ...problems.teaching import MCKINNON
from ...settings.links import Query
from ...settings.settings import Settings
from ..state import PageState

# The three methods begin alike, so the page opens later. By this step plain Nelder-Mead has stalled
# on each of the page's problems, and GBNM has got away.
OPENING_STEP = 60


class StagnationState(PageState):
    """The settings of a run on one of the problems where plain Nelder-Mead stalls."""

    DEFAULT = Settings.of("mckinnon2", seed=1, max_evals=220)
    PROBLEM_KEYS = (*(problem.key for problem in MCKINNON), "noisy")

    def read(self, query: Query) -> None:
        super().read(query)
        self.arrive()

    def arrive(self) -> None:
        """Open where the methods differ, unless the address names a step."""
        if self.step is None:
            self.step = OPENING_STEP

    def adopt(self, settings: Settings) -> None:
        """Take new settings. Another problem, or another noise, opens where the methods differ."""
        is_new_problem = settings.problem is not self.settings.problem
        super().adopt(settings)
        if is_new_problem:
            self.open_again(OPENING_STEP)
