"""Kelley's test for stagnation and his oriented restart. Equation numbers are his."""

import math

import numpy as np

from ..restarts.decision import Decision, Facts
from ..search.events import Decrease, Event, SearchEnd, SearchStart
from ..space.simplex import Simplex, fit_in_box
from ..types import Array
from .hooks import Extension

SUFFICIENT_DECREASE = 1e-4  # α in (3.1)
RESTARTS_BEFORE_FAILURE = 3  # as in Kelley's experiments
_LARGEST_GRADIENT = 1e150  # (3.1) squares the gradient, which must not overflow


def simplex_gradient(vertices: Array, values: Array) -> Array | None:
    """Return the simplex gradient Df of Definition 2.1: the slope of the plane through the
    vertices.

    It is None where the simplex has collapsed or a value is not finite.
    """
    if not np.isfinite(values).all():
        return None
    try:
        gradient = np.linalg.solve(vertices[1:] - vertices[0], values[1:] - values[0])
    except np.linalg.LinAlgError:
        return None
    return gradient.astype(float) if np.abs(gradient).max() < _LARGEST_GRADIENT else None


def oriented_lengths(vertices: Array) -> tuple[float, float]:
    """Return σ- and σ+, the shortest and the longest edge from the best vertex."""
    lengths = [math.hypot(*edge) for edge in (vertices[1:] - vertices[0]).tolist()]
    return min(lengths), max(lengths)


class OrientedRestarts(Extension):
    """Rebuilds the simplex after a move that fails the test of sufficient decrease, (3.1).

    To `method.py` an oriented restart is a step within a search. The third one ends the search.
    """

    def begin_search(self, start: SearchStart) -> None:
        """Reset the count of restarts, and choose between the printed test and the scaled one."""
        options = self.work.options
        is_scaled = {"auto": options.restarts, "printed": False, "scaled": True}
        self._alpha = None if is_scaled[options.decrease_test] else SUFFICIENT_DECREASE
        self._began_as = start.kind
        self._restarts = 0
        self._stalled: Simplex | None = None  # the simplex before a move that failed (3.1)

    def propose(self, simplex: Simplex) -> Event | None:
        """Make an oriented restart if the last move failed the test."""
        stalled, self._stalled = self._stalled, None
        if stalled is None:
            return None
        self._restarts += 1
        rebuilt = self.work.objective.simplex(self._restart_vertices(stalled), stalled.points[0])
        return Event("oriented_restart", rebuilt)

    def review(self, event: Event, before: Simplex) -> None:
        """Apply (3.1) to the move just made."""
        is_move = event.centroid is not None  # (3.1) applies to Nelder-Mead moves only
        if is_move and self.work.options.oriented_restart:
            event.decrease = self._decrease(before, event.simplex)
            self._stalled = before if event.decrease and event.decrease.insufficient else None

    def end_search(self, event: Event, end: SearchEnd | None) -> SearchEnd | None:
        """Mark a move that failed the test, and end the search after its third restart.

        That is a failure if restarts are off. Otherwise the search counts as degenerate.
        """
        if end:
            return end
        if self._stalled:
            facts = Facts(self._began_as)
            event.decision = Decision("stagnation", "nothing", "oriented_restart", facts)
        options = self.work.options
        if self._restarts == RESTARTS_BEFORE_FAILURE and options.oriented_restart:
            return SearchEnd(event, rule=None if options.restarts else "failure")
        return None

    def _decrease(self, before: Simplex, after: Simplex) -> Decrease | None:
        """Return both sides of (3.1) for a move, or None where the test does not apply."""
        # At an optimum on a bound the gradient does not vanish, so (3.1) would always fail.
        gradient = None if self.work.box.touches(before.x) else self._gradient(before)
        if gradient is None or not gradient.any():
            return None
        norm = math.hypot(*gradient)
        if self._alpha is None:  # scale α once a search, to free (3.1) of the units of f and x
            self._alpha = SUFFICIENT_DECREASE * oriented_lengths(before.x)[1] / norm
        achieved = (sum(before.values) - sum(after.values)) / len(before.values)  # (1.3)
        return Decrease(achieved, self._alpha * norm**2)

    def _restart_vertices(self, simplex: Simplex) -> Array:
        """Return the n new vertices of (3.5), each a short step from the best along one axis."""
        box, gradient = self.work.box, self._gradient(simplex)
        assert gradient is not None  # `_decrease` has just used it
        beta = oriented_lengths(simplex.x)[0] / 2 * np.where(gradient < 0, -1.0, 1.0)
        reach = fit_in_box(simplex.x[0], beta / box.width[box.free], box)
        return simplex.x[0] + box.unscale(np.diag(reach))

    def _gradient(self, simplex: Simplex) -> Array | None:
        return simplex_gradient(simplex.x[:, self.work.box.free], np.array(simplex.values))
