"""Searches on the scale of the variables themselves, for bounds that are far too wide."""

import numpy as np

from ..decision import Decision
from ..events import SearchStart
from ..point import Point
from ..simplex import Simplex, fit_in_box
from ..types import Array
from ..workspace import Workspace
from .hooks import Extension

_SMALL_GUESS, _SMALL_BEST = 0.1, 0.03  # of the box
_AROUND_A_GUESS, _AROUND_A_SCOUT = 0.15, 0.4  # of each variable's size
_LARGEST_REACH = 0.3  # of the box
_DECADES = 3.5
_SCOUTS_A_VARIABLE = 4
_STEEP = 1e3  # a typical value over the best
_CYCLE = 4  # restarts, of which one is ordinary or, once scaled ones bring nothing, all but one
_PATIENCE = 4
_WIDEST_ORDINARY_BOX = 1e4


class ScaledRestarts(Extension):
    def __init__(self, work: Workspace) -> None:
        super().__init__(work)
        box = work.box
        furthest = np.maximum(abs(box.low), abs(box.high))
        self._reaches_zero = np.maximum(box.low, -box.high) < 0.01 * furthest
        self._has_met_a_plateau = False
        self._restarts = 0
        self._fruitless = 0  # scaled restarts that ended at a known optimum, since the last record

    def observe_ending(self, decision: Decision, simplex: Simplex) -> None:
        if decision.facts.flat and self.work.tests.size(simplex) > self.work.options.same_point_tol:
            self._has_met_a_plateau = True
        best = self.work.objective.best
        if not decision.facts.known and best.index >= self.work.fresh_start:
            self._fruitless = 0
        elif decision.facts.began_as == "scaled_restart":
            self._fruitless += bool(decision.facts.known)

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
        places = np.where(self._reaches_zero, uniform * factors, uniform)
        if self._restarts % 2 == 0:  # some variables of the best point may be about right
            varied = best.x * np.exp(rng.normal(size=places.shape))
            places = np.where((rng.random(places.shape) < 0.5) & (varied != 0), varied, places)
        return SearchStart("scaled_restart", box.project(places))

    def complete_start(self, start: SearchStart) -> SearchStart:
        if start.kind != "scaled_restart":
            return start
        scouts = [self.work.objective.evaluate("scout", x) for x in start.vertices]
        origin, _ = min(scouts, key=lambda scout: scout[1])
        vertices = self._along_the_axes(origin.x, _AROUND_A_SCOUT)
        return start._replace(vertices=vertices, reused=origin, sizes=self._sizes(origin.x))

    def _around_the_guess(self) -> SearchStart | None:
        given, box = self.work.starts.given, self.work.box
        if given is None or len(given) != 1:
            return None
        x, sizes = given[0], self._sizes(given[0])
        if not (sizes < _SMALL_GUESS * box.width).any():
            return None
        return SearchStart(
            "start", np.vstack([x, self._along_the_axes(x, _AROUND_A_GUESS)]), sizes=sizes
        )

    def _looks_too_wide(self, best: Point) -> bool:
        box = self.work.box
        is_small = ((abs(best.x) < _SMALL_BEST * box.width) & (best.x != 0))[box.free].mean() >= 0.5
        is_steep = self.work.tests.typical_magnitude > _STEEP * abs(best.f)
        return bool(
            self._reaches_zero.any() and (self._has_met_a_plateau or (is_small and is_steep))
        )

    def _sizes(self, x: Array) -> Array:
        """A variable that is next to nothing gives no scale."""
        width = self.work.box.width
        return np.where(abs(x) > 1e-14 * width, abs(x), np.where(width > 0, width, 1))

    def _along_the_axes(self, x: Array, share: float) -> Array:
        box = self.work.box
        reach = np.minimum(box.scale(share * self._sizes(x)), _LARGEST_REACH)
        return x + box.unscale(np.diag(fit_in_box(x, reach, box)))
