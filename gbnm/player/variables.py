"""Every variable and constraint of a run that has too many variables for one plane."""

from typing import Any

import numpy as np

from ..engine.types import Array
from ..runs.run import RunData
from .packing import pack

_LARGEST = 1e38  # g is clipped to this, just short of overflowing a 32-bit float


def whole_space(run: RunData, candidates: Array, minima: Array) -> dict[str, Any]:
    """Return a scene's `space`: the run's points in all variables, and g at each best vertex."""
    evaluations = run.tables["evaluations"]
    # Coordinates are sent in 32 bits, as offsets from the point of the box nearest to zero. That
    # keeps seven digits of a coordinate in a very wide box, and still tells the two ends of a very
    # narrow box apart.
    origin = np.clip(0, *run.bounds.T)
    unit = np.where(np.ptp(run.bounds, axis=1) > 0, np.ptp(run.bounds, axis=1), 1)
    g = evaluations["constraints"][run.tables["steps"]["vertices"][:, 0]]

    def offsets(points: Array) -> dict[str, Any]:
        return pack((points - origin) / unit, np.float32)

    return {
        "names": run.labels.variables,
        "bounds": run.bounds.tolist(),
        "origin": origin.tolist(),
        "evaluations": offsets(evaluations["x"]),
        "candidates": offsets(candidates),
        "minima": offsets(minima),
        "g": pack(np.clip(g, -_LARGEST, _LARGEST), np.float32),
        "violated": pack(~(g <= run.options.feasibility_tol)),
    }
