"""Points that were evaluated before a run began, and what the method takes from them."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..space.box import Box
from ..types import Array, Flags

# At most this many earlier points join the memory of (1), since every restart sums over them all.
_MOST_REMEMBERED = 200


@dataclass(frozen=True, eq=False)
class Earlier:
    """A table of at least one earlier point, all inside the box. A point may occur twice.

    Attributes:
        x, fun, constraints: a row for each point. `constraints` has a column for each g.
        optima: the rows that an earlier run saved as optima, and whether each was confirmed.
        spent: how many of the points count against `max_evals`. It is 0 unless a file was resumed
            whose steps could not be retraced, so that its own evaluations became earlier points.
    """

    x: Array
    fun: Array
    constraints: Array
    optima: dict[int, bool] = field(default_factory=dict)
    spent: int = 0

    def ranking(self, feasibility_tol: float) -> list[int]:
        """Return the rows, best first, in the order in which a run chooses its answer.

        Feasible points come first, by f, and then the others, by their total violation.
        """
        g, has_value = self.constraints, self.fun < math.inf
        excess = np.where(np.isnan(g), math.inf, np.maximum(g, 0)).sum(axis=1)
        violation = np.where((g <= feasibility_tol).all(axis=1), 0.0, excess)
        return np.lexsort(np.where(has_value, [self.fun, violation], math.inf)).tolist()

    def includes(self, points: Array) -> Flags:
        """Return, for each of `points`, whether it is exactly one of the earlier points."""
        return np.array([key in self._keys for key in map(key_of, points)], dtype=bool)

    @cached_property
    def _keys(self) -> set[bytes]:
        return set(map(key_of, self.x))

    def representatives(self, first: int, box: Box, alpha: float) -> Array:
        """Return a few well-spread points, from row `first` on, that stand for all of them in φ.

        Each is the point farthest from those before it, until none is farther than the width of a
        Gaussian of (2). So a thousand points that one search left at its minimum count as one.
        """
        unit, rows = box.to_unit(self.x), [first]
        nearest = np.full(len(unit), math.inf)  # the squared distance to a chosen point
        while len(rows) < _MOST_REMEMBERED:
            offsets = unit - unit[rows[-1]]
            nearest = np.minimum(nearest, np.einsum("ij,ij->i", offsets, offsets))
            if nearest.max() <= alpha:
                break
            rows.append(int(nearest.argmax()))
        return self.x[rows]


class EarlierValues:
    """Looks up f and g at an earlier point. Of two rows for one point, the better serves."""

    def __init__(self, earlier: Earlier, feasibility_tol: float) -> None:
        self._earlier = earlier
        ranking = earlier.ranking(feasibility_tol)
        self.best_row = ranking[0]
        self._rows = {key_of(earlier.x[row]): row for row in reversed(ranking)}

    def at(self, x: Array) -> tuple[float, tuple[float, ...]] | None:
        """Return f and every g at `x`, or None if it is not exactly an earlier point."""
        row = self._rows.get(key_of(x))
        if row is None:
            return None
        return float(self._earlier.fun[row]), tuple(self._earlier.constraints[row].tolist())


def key_of(x: Array) -> bytes:
    """Return a key that two points share only if they are equal."""
    return (x + 0.0).tobytes()  # adding 0 turns -0.0 into 0.0
