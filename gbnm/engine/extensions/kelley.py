"""Kelley's test for stagnation and his oriented restart. Equation numbers are his."""

import math

import numpy as np

from ..decision import Decision, Facts
from ..events import Decrease, Event, SearchEnd, SearchStart
from ..simplex import Simplex, fit_in_box
from ..types import Array
from .hooks import Extension

SUFFICIENT_DECREASE = 1e-4
RESTARTS_BEFORE_FAILURE = 3


def simplex_gradient(vertices: Array, values: Array) -> Array | None:
    """Definition 2.1; None where the simplex has collapsed or a value is not finite."""
    if not np.isfinite(values).all():
        return None
    try:
        gradient = np.linalg.solve(vertices[1:] - vertices[0], values[1:] - values[0])
    except np.linalg.LinAlgError:
        return None
    return gradient.astype(float) if np.abs(gradient).max() < 1e150 else None


def oriented_lengths(vertices: Array) -> tuple[float, float]:
    """σ- and σ+: the shortest and longest edge from the best vertex."""
    lengths = [math.hypot(*edge) for edge in (vertices[1:] - vertices[0]).tolist()]
    return min(lengths), max(lengths)


class OrientedRestarts(Extension):
    """An oriented restart is a step within a search. The third one ends it."""

    def begin_search(self, opening: SearchStart) -> SearchStart:
        options = self.work.options
        is_scaled = {"auto": options.restarts, "printed": False, "scaled": True}
        self._alpha = None if is_scaled[options.decrease_test] else SUFFICIENT_DECREASE
        self._began_as = opening.kind
        self._restarts = 0
        self._stalled: Simplex | None = None  # the simplex before a move that failed (3.1)
        return opening

    def propose(self, simplex: Simplex) -> Event | None:
        stalled, self._stalled = self._stalled, None
        if stalled is None:
            return None
        self._restarts += 1
        rebuilt = self.work.objective.simplex(self._restart_vertices(stalled), stalled.points[0])
        return Event("oriented_restart", rebuilt)

    def review(self, event: Event, before: Simplex) -> None:
        is_move = event.centroid is not None  # (3.1) is about Nelder-Mead's own
        if is_move and self.work.options.oriented_restart:
            event.decrease = self._decrease(before, event.simplex)
            self._stalled = before if event.decrease and event.decrease.insufficient else None

    def end_early(self, event: Event) -> SearchEnd | None:
        if self._stalled:
            facts = Facts(self._began_as)
            event.decision = Decision("stagnation", "nothing", "oriented_restart", facts)
        has_failed = self._restarts == RESTARTS_BEFORE_FAILURE
        return (
            SearchEnd(event, by=self) if has_failed and self.work.options.oriented_restart else None
        )

    def amend(self, decision: Decision, end: SearchEnd) -> Decision:
        """Inside GBNM a failure counts as degenerate."""
        has_failed = end.by is self and decision.rule == "single"
        return decision._replace(rule="failure") if has_failed else decision

    def _decrease(self, before: Simplex, after: Simplex) -> Decrease | None:
        # At an optimum on a bound the gradient does not vanish, so (3.1) would always fail.
        gradient = None if self.work.box.touches(before.x) else self._gradient(before)
        if gradient is None or not gradient.any():
            return None
        norm = math.hypot(*gradient)
        if self._alpha is None:  # as printed, (3.1) depends on the units of f and x
            self._alpha = SUFFICIENT_DECREASE * oriented_lengths(before.x)[1] / norm
        achieved = (sum(before.values) - sum(after.values)) / len(before.values)  # (1.3)
        return Decrease(achieved, self._alpha * norm**2)

    def _restart_vertices(self, simplex: Simplex) -> Array:
        """(3.5): n short edges from the best vertex, one along each axis."""
        box, gradient = self.work.box, self._gradient(simplex)
        assert gradient is not None  # `_decrease` has just used it
        beta = oriented_lengths(simplex.x)[0] / 2 * np.where(gradient < 0, -1.0, 1.0)
        reach = fit_in_box(simplex.x[0], beta / box.width[box.free], box)
        return simplex.x[0] + box.unscale(np.diag(reach))

    def _gradient(self, simplex: Simplex) -> Array | None:
        return simplex_gradient(simplex.x[:, self.work.box.free], np.array(simplex.values))
