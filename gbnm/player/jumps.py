"""Describes a close-up in which f jumps, or becomes undefined, along one smooth edge.

A simplex often ends at such an edge, and on a grid alone it would look like a flight of stairs. So
the edge is found by bisection, and f on each side of it is fitted by itself.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..engine.types import Array

# Gives f at points, each of which is a lattice's index and two shares of that lattice's window.
Probe = Callable[[NDArray[np.intp], Array], Array]

_LEAST_JUMP = 0.25  # the gap between the two sides' values, as a share of the range of all
_BISECTIONS = 8
_MOST_STRAY = 0.003  # of the fitted edge from the true one, as a share of the window
_MOST_MISFIT = 0.01  # of a side's fit, as a share of the range of that side's values
_ROUNDING = 1e-13  # a gap or a misfit below this share of the values is rounding


def split_at_jumps(lattices: Array, probe: Probe) -> dict[int, Array]:
    """Return three lattices in place of each lattice of f that has one smooth edge, by its index.

    They hold f as it is on the lower side, f as it is on the upper or undefined side, and a
    quantity that is positive on that side. Each goes on smoothly across the edge.
    """
    size = lattices.shape[-1]
    nodes = np.stack(np.meshgrid(*[np.linspace(0, 1, size)] * 2), axis=-1).reshape(-1, 2)
    values = lattices.reshape(len(lattices), -1)
    thresholds = _thresholds(values)
    is_upper = ~(values < thresholds[:, None])

    index = np.arange(size * size).reshape(size, size)
    pairs = np.hstack([[each[:-1].ravel(), each[1:].ravel()] for each in (index, index.T)]).T
    owner, pair = np.nonzero(is_upper[:, pairs[:, 0]] != is_upper[:, pairs[:, 1]])
    if not len(owner):
        return {}
    # For each pair of neighbours with the edge between them: the lower one, and then the upper.
    ends = np.where(is_upper[owner, pairs[pair, 0], None], pairs[pair, ::-1], pairs[pair])
    points, at_points = nodes[ends], values[owner[:, None], ends]
    first_rise = np.diff(at_points)[:, 0]
    for _ in range(_BISECTIONS):
        middles = points.mean(axis=1)
        f = probe(owner, middles)
        nearer = np.arange(len(owner)), (~(f < thresholds[owner])).astype(int)
        points[nearer], at_points[nearer] = middles, f

    # Across a steep slope the rise has shrunk with the distance, and across a jump it has not.
    slopes = owner[np.diff(at_points)[:, 0] < _LEAST_JUMP * first_rise]
    found = {}
    for row in sorted({*owner.tolist()} - {*slopes.tolist()}):
        own, upper = owner == row, is_upper[row]
        parts = [_edge(points[own].mean(axis=1), nodes, upper)]
        for side, is_on_side in enumerate((~upper, upper)):
            known = np.vstack([nodes[is_on_side], points[own, side]])
            parts.insert(
                side, _side(known, np.append(values[row, is_on_side], at_points[own, side]), nodes)
            )
        fits = [part for part in parts if part is not None]
        if len(fits) == len(parts):
            found[row] = np.reshape(fits, (-1, size, size))
    return found


def _thresholds(values: Array) -> Array:
    """Return for each row the value that its upper side is not below, or NaN if it has no sides."""
    ordered = np.sort(values)
    with np.errstate(all="ignore"):
        gaps = np.diff(ordered)
        rows, widest = np.arange(len(values)), gaps.argmax(axis=1)
        gap, below = gaps[rows, widest], ordered[rows, widest]
        is_jump = gap > np.maximum(_LEAST_JUMP * np.ptp(ordered, axis=1), _ROUNDING * abs(below))
        middles = np.where(is_jump, below + gap / 2, np.nan)
    return np.where(ordered[:, -1] < np.inf, middles, np.inf)


def _edge(crossings: Array, nodes: Array, is_upper: Array) -> Array | None:
    """Return each node's height over a parabola through the crossings, or None if none fits."""
    centre = crossings.mean(axis=0)
    frame = np.linalg.eigh((crossings - centre).T @ (crossings - centre))[1]
    up, along = ((np.vstack([nodes, crossings]) - centre) @ frame).T
    powers, count = np.vander(along, 3), len(nodes)
    heights = up - powers @ np.linalg.lstsq(powers[count:], up[count:])[0]
    if abs(heights[count:]).max() < _MOST_STRAY:
        for signed in (heights[:count], -heights[:count]):
            if (np.where(is_upper, signed, -signed) > -_MOST_STRAY).all():
                return signed
    return None


def _side(points: Array, values: Array, nodes: Array) -> Array | None:
    """Return at the nodes a quadratic through one side's values, or None if none fits."""
    is_defined = np.isfinite(values)
    if not is_defined.all():
        return None if is_defined.any() else np.full(len(nodes), values[0])
    x, y = (np.vstack([nodes, points]) - points.mean(axis=0)).T
    terms, count = np.column_stack([np.ones_like(x), x, y, x * x, x * y, y * y]), len(nodes)
    fit = values[0] + terms @ np.linalg.lstsq(terms[count:], values - values[0], rcond=1e-6)[0]
    most = _MOST_MISFIT * np.ptp(values) + _ROUNDING * abs(values[0])
    return fit[:count] if abs(fit[count:] - values).max() <= most else None
