"""The Stagnation page's state."""

from ...problems.teaching import MCKINNON
from ...settings.settings import Settings
from ..state import PageState


class StagnationState(PageState):
    """The settings of a run on one of the problems where plain Nelder-Mead stalls."""

    DEFAULT = Settings.of("mckinnon2", seed=1, max_evals=220)
    PROBLEM_KEYS = (*(problem.key for problem in MCKINNON), "noisy")
