"""Samples f and g on a grid, from which the player draws contours."""

import zlib
from collections.abc import Callable

import numpy as np

from ..engine.types import Array
from .records.scene import Grid

Sampler = Callable[[Array], tuple[Array, Array]]  # points to f and g, as `Problem.sample`

FIRST_AXES = (0, 1)  # the two variables that are shown unless others are chosen
UNIT_WINDOW = (0, 1, 0, 1)  # left, right, bottom and top of the whole box

# Values between these sizes are well inside the range of a 32-bit float.
_SMALLEST_FLOAT32, _LARGEST_FLOAT32 = 1e-20, 1e30
# Values that spread over less than this share of their size need 64 bits for smooth contours.
_LEAST_RELATIVE_SPREAD = 1e-2


def plane_bounds(bounds: Array, axes: tuple[int, ...]) -> Array:
    """Return the bounds of the two shown axes, with some width for a fixed or missing one."""
    shown = np.zeros((2, 2))
    shown[: len(axes)] = bounds[list(axes)]
    margin = np.where(shown[:, 0] == shown[:, 1], np.maximum(0.5, abs(shown[:, 0]) / 2), 0)
    return shown + np.outer(margin, [-1, 1])


def on_plane(points: Array, bounds: Array, axes: tuple[int, ...]) -> Array:
    """Return the points projected onto the shown axes, and scaled to the unit square."""
    axes = (axes or FIRST_AXES)[: len(bounds)]
    plane, shown = plane_bounds(bounds, axes), np.zeros((len(points), 2))
    shown[:, : len(axes)] = points[:, list(axes)]
    return (shown - plane[:, 0]) / np.ptp(plane, axis=1)


def grid(
    sample: Sampler,
    bounds: Array,
    axes: tuple[int, ...],
    through: Array,
    window: tuple[float, ...],
    size: int,
) -> Grid:
    """Return f and g on a grid of `size` by `size` points.

    The grid covers `window` (left, right, bottom, top) of the unit square on `axes`. The other
    variables keep the values that they have in the point `through`.
    """
    values = lattices(sample, bounds, axes, through[None], np.array([window]), size)[0]
    f, g = values[0].ravel(), values[1:].reshape(-1, size * size)
    # Close up, values differ only in digits that 32 bits would drop.
    is_coarse = tuple(window) == UNIT_WINDOW and _fits_32_bits(f)
    return Grid(
        digest=zlib.crc32(repr(window).encode() + f.tobytes() + g.tobytes()),
        window=list(window),
        size=size,
        f=f.astype(np.float32) if is_coarse else f.astype(np.float64),
        g=list(np.clip(g, -_LARGEST_FLOAT32, _LARGEST_FLOAT32).astype(np.float32)),
    )


def lattices(
    sample: Sampler, bounds: Array, axes: tuple[int, ...], through: Array, windows: Array, size: int
) -> Array:
    """Return the values on several grids from one call: by grid, f or g, row and column.

    Each grid has its row in `through` and in `windows`, which mean what they do for `grid`.
    """
    across, up = (np.linspace(windows[:, i], windows[:, i + 1], size, axis=1) for i in (0, 2))
    points = np.empty((len(bounds), len(windows), size, size))
    points[:] = through.T[:, :, None, None]
    shares = (across[:, None, :], up[:, :, None])
    for axis, (low, high), share in zip(axes, plane_bounds(bounds, axes), shares, strict=False):
        points[axis] = np.clip(low + share * (high - low), *bounds[axis])
    values = np.vstack(sample(points.reshape(len(bounds), -1)))
    return values.reshape(-1, len(windows), size, size).swapaxes(0, 1)


def _fits_32_bits(values: Array) -> bool:
    """Return whether 32-bit floats hold the values well enough to draw their contours."""
    finite = values[np.isfinite(values)]
    if not finite.size:
        return True
    largest = abs(finite).max()
    is_in_range = _SMALLEST_FLOAT32 < largest < _LARGEST_FLOAT32
    return bool(is_in_range and np.ptp(finite) > _LEAST_RELATIVE_SPREAD * largest)
