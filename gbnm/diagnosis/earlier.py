"""Telling what a run did itself from what it took over as earlier points."""

import numpy as np

from ..engine.types import Array
from ..runs.run import RunData
from ..runs.searches import Search, searches


def costed_searches(run: RunData) -> list[Search]:
    """Return the run's searches, with costs that leave out the earlier points that they reused."""
    spent = [0, *run.new_evaluations.tolist()]
    return [each._replace(cost=spent[each.last + 1] - spent[each.first]) for each in searches(run)]


def earlier_optima(run: RunData) -> list[int]:
    """Return the numbers of the optima that an earlier run handed on."""
    optima = run.tables["optima"]
    return optima["number"][optima["step"] == 0].tolist() if run.earlier else []


def known_values(run: RunData) -> Array:
    """Return f at the earlier points, and then at every evaluation that the run made."""
    new = run.tables["evaluations"]["fun"][~run.reused]
    return np.concatenate([run.earlier.fun, new]) if run.earlier else new
