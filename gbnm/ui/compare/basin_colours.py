"""The colours of a map of basins. No two basins that touch have the same one."""

import colorsys
import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...player.style import BLUE, GREEN, ORANGE, PINK, RED, SKY, VIOLET
from ...studies.basins import ELSEWHERE, OUT_OF_BUDGET, BasinMap

_PALETTE = (SKY, ORANGE, GREEN, PINK, VIOLET, RED, BLUE, "#f0e442", "#a6761d", "#8dd3c7", "#b3de69")
_OF_NO_BASIN = {ELSEWHERE: "#4a5260", OUT_OF_BUDGET: "#c3c9d1"}
_GOLDEN_TURN = 0.381966  # successive hues this far apart stay as far from each other as any can


def basin_colours(basin_map: BasinMap) -> dict[int, str]:
    """Return the colour of each label.

    Each basin in turn takes, of the colours that none of its neighbours has, the one whose nearest
    use is furthest away. So a map with few basins has a colour for each. A colour beyond the
    palette is made only if the neighbours have all of those.
    """
    points = np.reshape([stop.x for stop in basin_map.stops], (-1, 2))
    chosen: list[int] = []
    for point, touches in zip(points, _touching(basin_map.labels, len(points)), strict=True):
        taken = set(itertools.compress(chosen, touches))
        nearest = np.full(len(points) + len(_PALETTE), np.inf)
        np.minimum.at(nearest, chosen, np.linalg.norm(points[: len(chosen)] - point, axis=1))
        free = [colour for colour in range(len(_PALETTE)) if colour not in taken]
        spare = next(colour for colour in itertools.count() if colour not in taken)
        chosen.append(max(free, key=nearest.item, default=spare))
    return _OF_NO_BASIN | dict(enumerate(map(_colour, chosen)))


def _touching(labels: NDArray[Any], count: int) -> NDArray[np.bool_]:
    """For each pair of basins, whether two of their cells share a side or a corner."""
    touching = np.zeros((count, count), dtype=bool)
    for these, those in (
        (labels[:, 1:], labels[:, :-1]),
        (labels[1:], labels[:-1]),
        (labels[1:, 1:], labels[:-1, :-1]),
        (labels[1:, :-1], labels[:-1, 1:]),
    ):
        are_basins = (these >= 0) & (those >= 0)
        touching[these[are_basins], those[are_basins]] = True
    return touching | touching.T


def _colour(index: int) -> str:
    if index < len(_PALETTE):
        return _PALETTE[index]
    rgb = colorsys.hls_to_rgb(index * _GOLDEN_TURN % 1, 0.84 if index % 2 else 0.36, 0.7)
    return "#" + "".join(f"{round(255 * part):02x}" for part in rgb)
