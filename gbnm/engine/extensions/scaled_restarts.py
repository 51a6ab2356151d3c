"""Scaled restarts: starting a search on the scale of its variables, when the box is far too wide.

Someone who fits a rate of 0.001 often bounds it by 0 and 1,000. A uniform start is then a million
times too large, on a plateau or a cliff. Only starts that are uniform in the logarithm come near.
"""

import numpy as np

from ..restarts.decision import Decision
from ..search.events import SearchStart
from ..space.point import Point
from ..space.simplex import Simplex, fit_in_box
from ..types import Array
from ..workspace import Workspace
from .coordinates import sizes_of
from .hooks import Extension

# The box looks too wide if half of the variables are under these shares of their ranges: in the
# caller's own start, or in the best point, whose value is then also this far below a typical one.
_SMALL_GUESS, _SMALL_BEST, _STEEP = 0.1, 0.03, 1e3

# The first simplex's edges as shares of each variable's size: at the caller's start, and elsewhere.
_AROUND_A_GUESS, _AROUND_A_SCOUT = 0.15, 0.4

# A 0 in the caller's start has no size of its own, so its range serves. A range beyond this says
# nothing about the variable either, and the size is then 1.
_VAST_RANGE = 100

_DECADES = 3.5  # scouts are spread over this many, below the bounds
_SCOUTS_A_VARIABLE = 4

# Three restarts in four are scaled. Once this many in a row have not improved the best point,
# only one in four is.
_CYCLE, _PATIENCE = 4, 6


class ScaledRestarts(Extension):
    """Evaluates a few *scouts* over several decades, and starts from the best on its own scale."""

    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        box = work.box
        furthest = np.maximum(abs(box.low), abs(box.high))
        self._reaches_zero = np.maximum(box.low, -box.high) < furthest / 100
        self._has_met_a_plateau = False
        self._restarts = self._fruitless = 0

    def choose_start(self, last: SearchStart | None) -> SearchStart | None:
        best = self.work.objective.best
        if last is None or best is None:
            return self._around_the_guess()
        self._restarts += 1
        is_turn = (self._restarts % _CYCLE == 0) == (self._fruitless >= _PATIENCE)
        if not is_turn or not self._looks_too_wide(best):
            return None
        box, rng = self.work.box, self.work.starts.rng
        uniform = box.from_unit(rng.random((_SCOUTS_A_VARIABLE * box.dimension, box.dimension)))
        factors = 10 ** rng.uniform(-_DECADES, 0, uniform.shape)
        scouts = np.where(self._reaches_zero, uniform * factors, uniform)
        if self._restarts % 2 == 0:  # some variables of the best point may be about right
            varied = best.x * np.exp(rng.normal(size=scouts.shape))
            scouts = np.where((rng.random(scouts.shape) < 0.5) & (varied != 0), varied, scouts)
        return SearchStart("scaled_restart", box.project(scouts))

    def complete_start(self, start: SearchStart) -> SearchStart:
        """Evaluate the scouts, which `choose_start` left in place of vertices."""
        if start.kind != "scaled_restart":
            return start
        scouts = [self.work.objective.evaluate("scout", x) for x in start.vertices]
        best, _ = min(scouts, key=lambda scout: scout[1])
        sizes = sizes_of(best.x, self.work.box)
        vertices = self._along_the_axes(best.x, _AROUND_A_SCOUT * sizes)
        return start._replace(vertices=vertices, reused=best, sizes=sizes)

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        work, facts = self.work, decision.facts
        if facts.flat and work.tests.size(simplex) > work.options.same_point_tol:
            self._has_met_a_plateau = True
        best = work.objective.best
        if best and best.index >= work.fresh_start and not facts.known:
            self._fruitless = 0
        else:
            self._fruitless += facts.began_as == "scaled_restart"

    def _around_the_guess(self) -> SearchStart | None:
        """Return a first start on the scale of the caller's `x0`, if that is small for the box."""
        given, box = self.work.starts.given, self.work.box
        if given is None or len(given) != 1:
            return None
        sizes = sizes_of(given[0], box, np.where(box.width > _VAST_RANGE, 1.0, np.inf))
        if not self._are_mostly_under(_SMALL_GUESS, sizes):
            return None
        vertices = self._along_the_axes(given[0], _AROUND_A_GUESS * sizes)
        return SearchStart("start", np.vstack([given, vertices]), sizes=sizes)

    def _looks_too_wide(self, best: Point) -> bool:
        is_steep = self.work.tests.typical_magnitude > _STEEP * abs(best.f)
        sizes = sizes_of(best.x, self.work.box)
        is_needle = is_steep and self._are_mostly_under(_SMALL_BEST, sizes)
        return bool(self._reaches_zero.any() and (self._has_met_a_plateau or is_needle))

    def _are_mostly_under(self, share: float, sizes: Array) -> bool:
        return bool((self.work.box.scale(sizes) < share).mean() >= 0.5)

    def _along_the_axes(self, x: Array, lengths: Array) -> Array:
        """Return n vertices, each of which is one of the `lengths` from `x`, along its axis."""
        box = self.work.box
        return x + box.unscale(np.diag(fit_in_box(x, box.scale(lengths), box)))
