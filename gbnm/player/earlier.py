"""A run's earlier points, as many of them as a picture can use."""

import numpy as np

from ..formatting import plural
from ..runs.run import RunData
from . import grids
from .records.scene import Earlier
from .variables import offsets

# More dots than this would hide the landscape,
_MOST_SHOWN = 1000
# and the parallel coordinates, with a dot for each coordinate, would be slow to draw.
_MOST_COORDINATES = 5000
# When points are left out, this share of those that are shown are the very best.
_SHARE_OF_BEST = 0.1


def earlier_points(run: RunData, axes: tuple[int, ...]) -> Earlier | None:
    """Return the earlier points that a scene shows, or None if the run has none."""
    earlier, tolerance = run.earlier, run.options.feasibility_tol
    if not earlier:
        return None
    room = min(_MOST_SHOWN, _MOST_COORDINATES // len(run.bounds))
    rows = _thinned(earlier.ranking(tolerance), room)
    x, label = earlier.x[rows], plural(len(earlier.x), "earlier point")
    if len(rows) < len(earlier.x):
        label = f"{len(rows):,} of {label}"
    return Earlier(
        label=f"{label}, evaluated before this run",
        at=grids.on_plane(x, run.bounds, axes),
        offsets=offsets(x, run.bounds) if len(run.bounds) > 2 else None,
        defined=np.isfinite(earlier.fun[rows]),
        feasible=np.all(earlier.constraints[rows] <= tolerance, axis=1),
    )


def _thinned(ranking: list[int], room: int) -> list[int]:
    """Return at most `room` rows of the ranking: its head, and an even sample of the rest."""
    if len(ranking) <= room:
        return ranking
    best = int(_SHARE_OF_BEST * room)
    sample = np.linspace(best, len(ranking) - 1, room - best).astype(int)
    return ranking[:best] + [ranking[rank] for rank in sample]
