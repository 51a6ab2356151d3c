"""Finds the constraints that are active at an optimum: those on whose boundaries it lies."""

import numpy as np

from ..runs.run import RunData

_NEAR = 10  # in sizes of the simplex that found the optimum, or of the tolerance on that size
_FURTHEST = 1e-3  # of the box; a simplex that ended flat can be much larger than this
_NEIGHBOURS = 50  # evaluations for each variable, before and after the optimum's own


def active_constraints(run: RunData, evaluation: int, step: int) -> list[str]:
    """Return the names of the constraints that are active at an optimum saved at `step`.

    A search places a point only so precisely. So g counts as 0 if it is within the tolerance, or
    no further from 0 than from its values at the points that the search could hardly tell apart.
    """
    evaluations, steps = run.tables["evaluations"], run.tables["steps"]
    g, tolerance = evaluations["constraints"][evaluation], run.options.feasibility_tol
    if not (len(g) and (g <= tolerance).all()):
        return []
    count = _NEIGHBOURS * len(run.bounds)
    rows = slice(max(evaluation - count, 0), evaluation + count)
    reach = min(_NEAR * np.fmax(steps["size"][step], steps["small_tol"][step]), _FURTHEST)
    offsets = abs(evaluations["x"][rows] - evaluations["x"][evaluation])
    nearby = evaluations["constraints"][rows][(offsets <= reach * np.ptp(run.bounds, 1)).all(1)]
    with np.errstate(invalid="ignore"):
        change = np.nan_to_num(abs(nearby - g), posinf=0).max(axis=0, initial=0)
    is_active = abs(g) <= np.maximum(change, tolerance)
    return [name for name, each in zip(run.constraint_names, is_active, strict=True) if each]
