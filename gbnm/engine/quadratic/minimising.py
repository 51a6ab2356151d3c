"""The minimum of a quadratic model under linear constraints, with or without a trust region."""

import math
from typing import NamedTuple

import numpy as np

from ..types import Array
from .fitting import Quadratic

# A step aims this share of its length inside each constraint, since only feasible points count.
INWARD_MARGIN = 1e-3
_MOST_SHIFTS = 12
_RADIUS_SLACK = 1.1  # a step may be this many trust radii long


class Walls(NamedTuple):
    """The bounds, as the linear constraints normals·s <= room."""

    normals: Array
    room: Array


def trust_region_step(
    model: Quadratic, hessian: Array, penalties: Array, walls: Walls, radius: float
) -> tuple[Array, Array]:
    """Return the step that minimises the model's L within `radius`, and the multipliers there.

    `hessian` is the Lagrangian's. This is Moré and Sorensen's search for the shift of the Hessian
    that makes the step fit. At each shift the constraints are taken as linear, corrected by their
    curvature along the step before.
    """
    curvatures, axes = np.linalg.eigh(hessian)
    slope, count = model.a[0] @ axes, len(penalties)
    normals = np.vstack([model.a[1:], walls.normals]) @ axes
    lengths = np.sqrt(np.vecdot(normals, normals)) + 1e-300
    normals /= lengths[:, None]
    excess = np.concatenate([model.c[1:], -walls.room]) / lengths
    # A multiplier cannot exceed its λ: beyond that, L is lower if it pays the penalty.
    caps = np.concatenate([penalties, np.full(len(walls.room), np.inf)]) * lengths

    steepness = math.sqrt(slope @ slope) + caps[:count] @ (excess[:count] > 0)
    shift = max(0.0, -1.01 * curvatures[0]) + 1e-6 * steepness / radius + 1e-300
    multipliers, correction, corrections = np.zeros(len(caps)), np.zeros(len(caps)), 0
    for _ in range(_MOST_SHIFTS):
        inverse = 1 / (curvatures + shift)
        multipliers = _dual(normals, inverse, slope, excess + correction, caps, multipliers)
        step = -(slope + multipliers @ normals) * inverse
        length = math.sqrt(step @ step)
        if length > _RADIUS_SLACK * radius:
            shift += (length / radius - 1) * length**2 / (step**2 @ inverse)
            continue
        corrections += 1
        if corrections > 2 or not count:
            break
        s = axes @ step
        bend = model.hessians[1:] @ s @ s / 2 / lengths[:count]
        correction[:count] = bend + INWARD_MARGIN * length
    cut = min(1.0, _RADIUS_SLACK * radius / (length + 1e-300))
    return axes @ step * cut, (multipliers / lengths)[:count]


def projected_step(
    slope: Array, normals: Array, excess: Array, caps: Array | None = None
) -> tuple[Array, Array]:
    """Return the s that minimises slope·s + s·s/2 where excess + normals·s <= 0, and multipliers.

    A constraint whose multiplier would exceed its cap is violated instead, at that price.
    """
    lengths = np.sqrt(np.vecdot(normals, normals)) + 1e-300
    normals, excess = normals / lengths[:, None], excess / lengths
    scale = max(math.sqrt(slope @ slope), excess.max(initial=0.0), 1e-300)
    caps = np.full(len(excess), np.inf) if caps is None else caps * lengths / scale
    ones, zeros = np.ones(len(slope)), np.zeros(len(excess))
    multipliers = scale * _dual(normals, ones, slope / scale, excess / scale, caps, zeros)
    return -(slope + multipliers @ normals), multipliers / lengths


def _dual(
    normals: Array, inverse: Array, slope: Array, excess: Array, caps: Array, guess: Array
) -> Array:
    """Return the multipliers u of a quadratic programme whose Hessian is diagonal.

    `inverse` is the diagonal of the inverse Hessian. The dual problem is solved over
    0 <= u <= caps by an active-set method, which starts from `guess`.
    """
    unconstrained_excess = excess - normals @ (slope * inverse)
    if unconstrained_excess.max(initial=0.0) <= 0:
        return np.zeros(len(caps))
    coupling = normals * inverse @ normals.T
    # Two rows may be parallel, or one zero, so the systems are solved with a slight ridge.
    solvable = coupling + np.diag(1e-12 * coupling.diagonal() + 1e-300)
    u = guess.copy()
    is_free = (u > 0) & (u < caps)
    for _ in range(6 * len(caps)):
        if len(rows := np.flatnonzero(is_free)):
            remaining = (unconstrained_excess - coupling @ u)[rows]
            change = np.linalg.solve(solvable[rows][:, rows], remaining)
            limit = np.where(change > 0, caps[rows], 0)
            room = np.divide(limit - u[rows], change, out=np.ones(len(rows)), where=change != 0)
            first = int(room.argmin())
            u[rows] += min(1.0, room[first]) * change
            if room[first] < 1:
                u[rows[first]], is_free[rows[first]] = limit[first], False
                continue
        remaining = unconstrained_excess - coupling @ u
        pull = np.where(u > 0, -remaining, remaining) * (~is_free & (caps > 0))
        if not pull.max() > 1e-12:
            break
        is_free[pull.argmax()] = True
    return u
