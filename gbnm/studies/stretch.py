"""Which stretch of an option's values does well over many seeds."""

import numpy as np

from ..engine.types import Array
from .significance import real_differences


def good_stretch(values: Array, negligible: float = 0.0) -> range:
    """The rows around the best one that the seeds cannot tell from it; none if no rows differ.

    `values` has a row for each value of the option, in rising order, and a column for each seed.
    More is better. The stretch ends at a row that falls short of the best by more than luck and a
    `negligible` amount.
    """
    if not real_differences(values).any():
        return range(0)
    best = int(values.mean(axis=1).argmax())
    pairs = (np.array([each + negligible, values[best]]) for each in values)
    worse = [row for row, pair in enumerate(pairs) if real_differences(pair)[0, 1] > 0]
    start = max((row + 1 for row in worse if row < best), default=0)
    stop = min((row for row in worse if row > best), default=len(values))
    return range(start, stop) if worse else range(0)
