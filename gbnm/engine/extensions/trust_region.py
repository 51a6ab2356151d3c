"""The least of a penalised quadratic model within a ball and a box."""

import math
from typing import NamedTuple

import numpy as np

from ..types import Array

_MARGIN = 1e-3  # aim this share of the step inside a constraint, since only feasible points count


class Quadratics(NamedTuple):
    """Models c + a·s + s·Hs/2 around s = 0. Row 0 is f, and the others are the constraints."""

    c: Array
    a: Array
    hessians: Array

    def at(self, s: Array) -> Array:
        return self.c + (self.a + self.hessians @ s / 2) @ s


class Walls(NamedTuple):
    """The box, as normals·s <= room."""

    normals: Array
    room: Array


def constrained_step(
    models: Quadratics, hessian: Array, penalties: Array, walls: Walls, radius: float
) -> tuple[Array, Array]:
    """A step, and the constraints' multipliers there. `hessian` is the Lagrangian's.

    This is Moré and Sorensen's search for the shift that fits the step into the ball. At each
    shift the constraints are linear, corrected by their curvature along the previous step.
    """
    curvatures, axes = np.linalg.eigh(hessian)
    slope, count = models.a[0] @ axes, len(penalties)
    normals = np.vstack([models.a[1:], walls.normals]) @ axes
    lengths = np.sqrt(np.vecdot(normals, normals)) + 1e-300
    normals /= lengths[:, None]
    excess = np.concatenate([models.c[1:], -walls.room]) / lengths
    # A multiplier cannot exceed its λ: past that, L prefers to pay the penalty.
    caps = np.concatenate([penalties, np.full(len(walls.room), np.inf)]) * lengths

    steepness = math.sqrt(slope @ slope) + caps[:count] @ (excess[:count] > 0)
    shift = max(0.0, -1.01 * curvatures[0]) + 1e-6 * steepness / radius + 1e-300
    multipliers, correction, settled = np.zeros(len(caps)), np.zeros(len(caps)), 0
    for _ in range(12):
        inverse = 1 / (curvatures + shift)
        multipliers = _multipliers(normals, inverse, slope, excess + correction, caps, multipliers)
        step = -(slope + multipliers @ normals) * inverse
        length = math.sqrt(step @ step)
        if length > 1.1 * radius:
            shift += (length / radius - 1) * length**2 / (step**2 @ inverse)
            continue
        settled += 1
        if settled > 2 or not count:
            break
        s = axes @ step
        correction[:count] = models.hessians[1:] @ s @ s / 2 / lengths[:count] + _MARGIN * length
    return axes @ step * min(1.0, 1.1 * radius / (length + 1e-300)), (multipliers / lengths)[:count]


def _multipliers(
    normals: Array, inverse: Array, slope: Array, excess: Array, caps: Array, guess: Array
) -> Array:
    """The dual of the quadratic programme, by an active-set method over 0 <= u <= caps."""
    free_excess = excess - normals @ (slope * inverse)
    if free_excess.max() <= 0:
        return np.zeros(len(caps))
    coupling = normals * inverse @ normals.T
    coupling.flat[:: len(caps) + 1] *= 1 + 1e-10  # two rows may be parallel
    u = guess.copy()
    loose = (u > 0) & (u < caps)
    for _ in range(2 * len(caps)):
        if len(rows := np.flatnonzero(loose)):
            change = np.linalg.solve(coupling[rows][:, rows], (free_excess - coupling @ u)[rows])
            limit = np.where(change > 0, caps[rows], 0)
            room = np.divide(limit - u[rows], change, out=np.ones(len(rows)), where=change != 0)
            first = int(room.argmin())
            u[rows] += min(1.0, room[first]) * change
            if room[first] < 1:
                u[rows[first]], loose[rows[first]] = limit[first], False
                continue
        remaining = free_excess - coupling @ u
        pull = np.where(u > 0, -remaining, remaining) * (~loose & (caps > 0))
        if not pull.max() > 1e-12:
            break
        loose[pull.argmax()] = True
    return u
