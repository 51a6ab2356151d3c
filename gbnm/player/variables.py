"""Every variable and constraint of a run that has too many variables for one plane."""

from typing import Any

import numpy as np

from ..engine.types import Array
from ..runs.run import RunData
from .packing import pack

_LARGEST = 1e38  # that 32 bits hold


def whole_space(run: RunData, candidates: Array, minima: Array) -> dict[str, Any]:
    evaluations = run.tables["evaluations"]
    # From the point of the box nearest to zero, 32 bits keep seven digits of any coordinate,
    # however wide the box, and still tell its two ends apart, however narrow.
    origin = np.clip(0, *run.bounds.T)
    unit = np.where(np.ptp(run.bounds, axis=1) > 0, np.ptp(run.bounds, axis=1), 1)
    g = evaluations["constraints"][run.tables["steps"]["vertices"][:, 0]]

    def places(points: Array) -> dict[str, Any]:
        return pack((points - origin) / unit, np.float32)

    return {
        "names": run.labels.variables,
        "bounds": run.bounds.tolist(),
        "origin": origin.tolist(),
        "evaluations": places(evaluations["x"]),
        "candidates": places(candidates),
        "minima": places(minima),
        "g": pack(np.clip(g, -_LARGEST, _LARGEST), np.float32),
        "violated": pack(~(g <= run.options.feasibility_tol)),
    }
