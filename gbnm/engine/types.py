"""The engine's vocabulary."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import NDArray


class Limits(Protocol):
    """Such as `scipy.optimize.Bounds`."""

    lb: Any
    ub: Any


Array = NDArray[np.float64]
Flags = NDArray[np.bool]
Function = Callable[[Array], Any]
Constraints = Function | Iterable[Function] | None
Bounds = Iterable[Sequence[float]] | Array | Limits

Move = Literal[
    "reflect",
    "expand",
    "contract_outside",
    "contract_inside",
    "shrink",
    "model",
    "survey",
    "probe",
    "cloud",
]
Start = Literal[
    "start",
    "probabilistic_restart",
    "small_test",
    "large_test",
    "oriented_restart",
    "nearby_restart",
    "scouted_restart",
    "scaled_restart",
]
Kind = Move | Start | Literal["interrupted"]
Role = Literal["vertex", "scout"] | Move
Rule = Literal[
    "T3",
    "T4",
    "T5",
    "T6",
    "T7",
    "T8",
    "single",
    "stagnation",
    "failure",
    "abandoned",
    "outclassed",
    "settled",
    "held",
    "stalled",
]
Termination = Literal["budget", "converged", "stagnated", "fixed", "callback"]
Saved = Literal["nothing", "possible", "confirmed"]
Doubt = Literal["undefined", "level", "jump", "noisy", "wide", "slope"]  # see evidence.py


def frozen(array: Array) -> Array:
    """Make `array` read-only, so that snapshots can share it."""
    array.setflags(write=False)
    return array
