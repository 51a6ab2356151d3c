"""The state of the Laminates page."""

from ...problems.laminates import DESIGNS
from ...settings.settings import Settings
from ..state import PageState


class LaminateState(PageState):
    """The settings of a run on one of the laminate problems."""

    DEFAULT = Settings.of("constrained_ex", seed=1, max_evals=2000)
    PROBLEM_KEYS = tuple(DESIGNS)
