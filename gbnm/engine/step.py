"""Immutable snapshots: all that a picture or a debugger needs to know about one step."""

from typing import NamedTuple

from .optima import Optimum
from .restarts.decision import Decision
from .restarts.density import Candidates
from .search.convergence import Tests
from .search.events import Decrease, Event
from .space.simplex import Simplex
from .types import Array, Kind, Role, frozen
from .workspace import Workspace


class Trial(NamedTuple):
    """One evaluation made during a step."""

    role: Role
    x: Array
    unprojected: Array  # where the move aimed, before (A.4)
    fun: float
    constraints: tuple[float, ...]
    value: float  # L, at the λ with which the step began
    accepted: bool  # it became a vertex


class Step(NamedTuple):
    """A move or a restart. A step cut short by the budget has the kind "interrupted"."""

    kind: Kind
    nfev: int  # evaluations used, this step's included; earlier points do not count
    simplex: Array  # after the step; a row for each vertex, best first
    values: tuple[float, ...]  # L at each vertex, at `penalties`
    vertex_evaluations: tuple[int, ...]  # the evaluation that gave each vertex, counted from 0
    simplex_before: Array | None
    values_before: tuple[float, ...] | None
    centroid: Array | None
    trials: tuple[Trial, ...]
    tests: Tests
    decrease: Decrease | None  # with `oriented_restart`
    predicted: float | None  # with `model_steps`: the L that the model expected of its trial
    decision: Decision | None  # on the step that ends a search
    candidates: Candidates | None  # on a probabilistic restart
    memory: Array  # on a restart, as it stood when the start was chosen
    optima: tuple[Optimum, ...]  # in order of discovery
    penalties: tuple[float, ...]  # λ after the step
    best_evaluation: int  # the evaluation that is the answer so far
    reused: int = 0  # the trials so far that took the values of an earlier point

    def __repr__(self) -> str:
        return f"Step(kind={self.kind!r}, nfev={self.nfev}, best_vertex={self.simplex[0]})"


def snapshot(event: Event, before: Simplex | None, work: Workspace) -> Step:
    """Return the public `Step` for the event just made. `before` is the previous step's simplex."""
    simplex, start, objective = event.simplex, event.start, work.objective
    assert objective.answer
    trials = [
        Trial(role, frozen(at.x), frozen(aim), at.f, at.g, value, at in simplex.points)
        for role, aim, at, value in objective.trials
    ]
    return Step(
        event.kind,
        objective.nfev - objective.reused,
        frozen(simplex.x),
        tuple(simplex.values),
        tuple([point.index for point in simplex.points]),
        frozen(before.x) if before else None,
        tuple(before.values) if before else None,
        None if event.centroid is None else frozen(event.centroid),
        tuple(trials),
        work.tests.measure(simplex),
        event.decrease,
        event.predicted,
        event.decision,
        start.candidates if start else None,
        start.memory if start and start.memory is not None else work.memory.points,
        work.optima.entries,
        objective.penalty.weights,
        objective.answer.index,
        objective.reused,
    )
