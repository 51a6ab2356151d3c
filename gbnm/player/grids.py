"""f and g on a grid: the ground that the player draws contours on."""

import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from ..engine.types import Array
from .packing import pack

Sampler = Callable[[Array], tuple[Array, Array]]  # as `Problem.sample`

FIRST_AXES = (0, 1)  # the plane, until another is chosen


def plane_bounds(bounds: Array, axes: tuple[int, ...]) -> Array:
    """The box on the shown axes. A fixed or missing axis gets a token width."""
    shown = np.zeros((2, 2))
    shown[: len(axes)] = bounds[list(axes)]
    margin = np.where(shown[:, 0] == shown[:, 1], np.maximum(0.5, abs(shown[:, 0]) / 2), 0)
    return shown + np.outer(margin, [-1, 1])


def on_plane(points: Array, bounds: Array, axes: tuple[int, ...]) -> Array:
    """The points on the shown axes, in the unit square."""
    axes = (axes or FIRST_AXES)[: len(bounds)]
    plane, shown = plane_bounds(bounds, axes), np.zeros((len(points), 2))
    shown[:, : len(axes)] = points[:, list(axes)]
    return (shown - plane[:, 0]) / np.ptp(plane, axis=1)


def patch(
    sample: Sampler,
    bounds: Array,
    axes: tuple[int, ...],
    through: Array,
    window: tuple[float, ...],
    size: int,
) -> dict[str, Any]:
    """A slice through a point, over `window` (left, right, bottom, top) of the unit box."""
    plane, (left, right, bottom, top) = plane_bounds(bounds, axes), window
    grids = np.meshgrid(np.linspace(left, right, size), np.linspace(bottom, top, size))
    points = np.repeat(through[:, None], size * size, axis=1)
    for axis, (low, high), grid in zip(axes, plane, grids, strict=False):
        points[axis] = np.clip(low + grid.ravel() * (high - low), *bounds[axis])
    f, g = sample(points)
    # Deep in the magnifier, values differ only in digits that 32 bits would drop.
    precision = np.float32 if tuple(window) == (0, 1, 0, 1) and _fits_32_bits(f) else np.float64
    return {
        "digest": zlib.crc32(repr(window).encode() + f.tobytes() + g.tobytes()),
        "window": list(window),
        "size": size,
        "f": pack(f, precision),
        "g": [pack(np.clip(each, -1e30, 1e30), np.float32) for each in g],
    }


def _fits_32_bits(values: Array) -> bool:
    finite = values[np.isfinite(values)]
    if not finite.size:
        return True
    largest = abs(finite).max()
    return bool(1e-20 < largest < 1e30 and np.ptp(finite) > 1e-2 * largest)
