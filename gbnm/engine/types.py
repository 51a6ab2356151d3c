"""Type aliases that the engine and its callers share."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import NDArray


class Limits(Protocol):
    """Bounds given as lower and upper limits, such as `scipy.optimize.Bounds`."""

    lb: Any
    ub: Any


Array = NDArray[np.float64]
Flags = NDArray[np.bool]
Function = Callable[[Array], Any]
Constraints = Function | Iterable[Function] | None
Bounds = Iterable[Sequence[float]] | Array | Limits

Kind = str  # a kind of step: a key of `kinds.KINDS`
Start = str  # a kind of step that begins a search: one of `kinds.STARTS`
Role = str  # why a point was evaluated: one of `kinds.ROLES`
Rule = str  # the rule that ended a search: a key of `kinds.RULES`

# Why the whole run stopped.
Termination = Literal["budget", "converged", "stagnated", "fixed", "callback"]
# What the end of a search adds to the list of optima.
Saved = Literal["nothing", "possible", "confirmed"]
# Why a converged point is not confirmed; see optimality/evidence.py.
Doubt = Literal["undefined", "level", "jump", "noisy", "wide", "slope"]


def frozen(array: Array) -> Array:
    """Make `array` read-only and return it, so that snapshots can share it without a copy."""
    array.setflags(write=False)
    return array
