"""Two sides on the same seeds: GBNM against a rival, or against itself with other options."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from ...engine.space.box import Box
from ...settings.links import differences
from ...settings.parameters import MAIN_PARAMETERS
from ...settings.settings import Settings
from ..measures import MEASURES
from ..observations import minima_found, minima_found_precisely
from ..runner import Cell
from ..significance import SEEDS, TOLERANCES
from .methods import RIVALS
from .minima import minima_reached
from .race import rival_named, rival_settings, run_rival
from .trace import Trace, trace_of

# The columns of a run's row of results. The last ones hold the best point, in the unit box.
BEST, MINIMA, FAILED, PLACE = 0, 1, 2, slice(3, None)
_COUNTS_OF_SAVED_OPTIMA = {"minima": minima_found, "precise": minima_found_precisely}


@dataclass(frozen=True)
class Race:
    """GBNM and a rival, each run with seeds 0 to `seeds` - 1."""

    SIDES: ClassVar = ("gbnm", "rival")  # the keys of its cells
    count: ClassVar = "reached"  # a rival saves no optima
    settings: Settings
    rival: str
    restarts: bool = True  # the rival's
    seeds: int = SEEDS

    def __post_init__(self) -> None:
        rival_named(self.rival)
        # So that two races which make the same runs are equal, and share their results in a cache.
        object.__setattr__(self, "settings", self.settings.changed(seed=0))

    @property
    def names(self) -> tuple[str, str]:
        """The sides' names, as they are written inside a sentence."""
        return "GBNM", RIVALS[self.rival].name

    def cells(self) -> list[Cell]:
        """A cell for each side. The rival's does not change with GBNM's options."""
        ours = self.settings
        theirs = (rival_settings(ours), self.rival, self.restarts)
        return [
            _gbnm_cell("gbnm", ours, self.count, self.seeds),
            Cell(
                "rival", partial(_rival_row, *theirs), self.seeds, ours.max_evals, identity=theirs
            ),
        ]


@dataclass(frozen=True)
class Duel:
    """GBNM with A's `settings` and with `b`, each run with seeds 0 to `seeds` - 1."""

    SIDES: ClassVar = ("a", "b")
    names: ClassVar = ("A", "B")
    settings: Settings
    b: Settings
    seeds: int = SEEDS

    def __post_init__(self) -> None:
        for name in ("settings", "b"):
            object.__setattr__(self, name, getattr(self, name).changed(seed=0))

    @property
    def count(self) -> str:
        """How minima are counted: as the curves of the sliders that tell A from B count them."""
        if not MEASURES["minima"].applies_to(self.settings.problem):
            return "reached"
        moved = differences(self.b, self.settings).keys()
        return "precise" if moved & TOLERANCES and moved <= set(MAIN_PARAMETERS) else "minima"

    def cells(self) -> list[Cell]:
        """A cell for each side, or none if the sides are the same."""
        if self.settings == self.b:
            return []
        return [
            _gbnm_cell(side, settings, self.count, self.seeds)
            for side, settings in zip(self.SIDES, (self.settings, self.b), strict=True)
        ]


Match = Race | Duel


def _gbnm_cell(side: str, settings: Settings, count: str, seeds: int) -> Cell:
    measure = partial(_gbnm_row, settings, count)
    identity = ("match", settings, count)
    slow = settings.options.model_steps
    return Cell(side, measure, seeds, settings.max_evals, slow, identity=identity)


def _gbnm_row(settings: Settings, count: str, seed: int) -> list[float]:
    run = settings.changed(seed=seed).run()
    if count in _COUNTS_OF_SAVED_OPTIMA:
        found = _COUNTS_OF_SAVED_OPTIMA[count](settings.problem, run.result.optima)
        return _row(settings, trace_of(run), int(found.sum()))
    return _row(settings, trace_of(run))


def _rival_row(settings: Settings, name: str, restarts: bool, seed: int) -> list[float]:
    return _row(settings, run_rival(settings.changed(seed=seed), name, restarts))


def _row(settings: Settings, trace: Trace, minima: int | None = None) -> list[float]:
    """A run's row of results. Unless `minima` is given, it counts the minima reached."""
    tolerance = settings.options.feasibility_tol
    if minima is None:
        minima = len(minima_reached(settings.problem, trace, tolerance).at)
    values = np.nan_to_num(trace.feasible_values(tolerance), nan=np.inf)
    place = Box(settings.problem.bounds).to_unit(trace.x[values.argmin()])
    return [values.min(), minima, bool(trace.failure), *place]
