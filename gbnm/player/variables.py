"""Every variable and constraint of a run that has too many variables for one plane."""

import numpy as np

from ..engine.types import Array
from ..runs.run import RunData
from .records.columns import Float32Array
from .records.scene import Space

_LARGEST = 1e38  # g is clipped to this, just short of overflowing a 32-bit float


def whole_space(run: RunData, candidates: Array, minima: Array) -> Space:
    """Return a scene's `space`: the run's points in all variables, and g at each best vertex."""
    evaluations = run.tables["evaluations"]
    g = evaluations["constraints"][run.tables["steps"]["vertices"][:, 0]]
    return Space(
        names=run.labels.variables,
        bounds=run.bounds.tolist(),
        origin=_origin(run.bounds).tolist(),
        evaluations=offsets(evaluations["x"], run.bounds),
        candidates=offsets(candidates, run.bounds),
        minima=offsets(minima, run.bounds),
        g=np.clip(g, -_LARGEST, _LARGEST).astype(np.float32),
        violated=~(g <= run.options.feasibility_tol),
    )


def offsets(points: Array, bounds: Array) -> Float32Array:
    """Return points in 32 bits, as offsets from the point of the box nearest to zero.

    That keeps seven digits of a coordinate in a very wide box, and still tells the two ends of a
    very narrow box apart.
    """
    width = np.ptp(bounds, axis=1)
    return ((points - _origin(bounds)) / np.where(width > 0, width, 1)).astype(np.float32)


def _origin(bounds: Array) -> Array:
    return np.clip(0, *bounds.T)
