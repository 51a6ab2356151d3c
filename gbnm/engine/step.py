"""Immutable snapshots: all that a picture or a debugger needs to know about one step."""

from typing import NamedTuple

from .beyond.stagnation import Decrease
from .convergence import Tests
from .decision import Decision
from .density import Candidates
from .optima import Optimum
from .types import Array, Kind, Role


class Trial(NamedTuple):
    """One evaluation."""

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
    nfev: int  # evaluations used, this step's included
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

    def __repr__(self) -> str:
        return f"Step(kind={self.kind!r}, nfev={self.nfev}, best_vertex={self.simplex[0]})"
