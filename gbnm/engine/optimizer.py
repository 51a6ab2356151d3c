"""Driving the method: checking its arguments, ending it with the budget, and reporting."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from . import beyond, checks
from .decision import Decision, Facts
from .density import Memory
from .events import Event
from .evidence import LONGEST_TRAIL
from .method import first_simplex, gbnm
from .moves import Mover
from .objective import BudgetSpent, Objective
from .optima import Optima
from .options import Options
from .result import Result, verdict
from .simplex import Simplex
from .starts import Starts
from .step import Step, snapshot
from .troubles import Account, Ending, Found
from .types import Bounds, Constraints, Function
from .workspace import Workspace


class Optimizer:
    def __init__(
        self,
        fun: Function,
        bounds: Bounds,
        constraints: Constraints = None,
        x0: Any = None,
        initial_simplex: Any = None,
        max_evals: int = 1000,
        seed: Any = None,
        options: Options | None = None,
    ) -> None:
        options, box = checks.options(options), checks.box_for(bounds, x0, initial_simplex)
        self.objective = Objective(fun, constraints, box, max_evals, beyond.penalty(options))
        given = checks.first_vertices(x0, initial_simplex, box)
        self.work = work = Workspace(
            box,
            options,
            self.objective,
            Mover(self.objective, box, options),
            beyond.examiner(options, box),
            Starts(box, options, checks.generator(seed), given),
            Memory(box),
            Optima(box, self.objective.penalty, options),
            deque(maxlen=LONGEST_TRAIL),
        )
        self.objective.listeners.append(work.trail.append)
        if options.memory == "all":
            self.objective.listeners.append(lambda point: work.memory.add(point.x))
        self.ending: Ending | None = None
        self._events = gbnm(work, beyond.additions(work)) if box.dimension else self._only_point()
        self._event: Event | None = None
        self._previous: Event | None = None

    def advance(self) -> bool:
        """Take one step. False if the run was already over."""
        if self.ending:
            return False
        objective = self.objective
        objective.trials = []
        self._previous = self._event
        try:
            self._event = event = next(self._events)
            if event.decision and not event.decision.next:
                self.ending = "stagnated" if event.decision.rule == "failure" else "converged"
        except BudgetSpent:
            self.interrupt()
        except RuntimeError as error:
            # Passing through a generator has disguised what the caller's function raised.
            if isinstance(error.__cause__, StopIteration):
                raise error.__cause__ from None
            raise
        if objective.nfev == objective.max_evals and not self.ending:
            self.ending = "budget"
        return True

    def interrupt(self) -> None:
        """Close a step that cannot finish, keeping the evaluations that it has paid for."""
        trials, last = self.objective.trials, self._previous
        if last is None:  # not even one whole simplex: repeat the last vertex
            paid = [(point, value) for _, _, point, value in trials]
            simplex = Simplex.sorted(paid + paid[-1:] * (self.work.box.dimension + 1 - len(paid)))
            self._event = Event("interrupted", self.objective.adopt(simplex))
            return
        is_move = trials and trials[0][0] == "reflect"
        centroid = self.work.mover.centroid(last.simplex) if is_move else None
        simplex = self.objective.adopt(last.simplex)
        self._event = Event("interrupted", simplex, centroid, opening=last.sequel)

    def _only_point(self) -> Iterator[Event]:
        simplex = first_simplex(self.work.starts.first(), self.work)
        self.work.optima.add(
            simplex.points[0], Decision("single", "confirmed", None, Facts("start"))
        )
        self.ending = "fixed"
        yield Event("start", simplex)

    @property
    def decision(self) -> Decision | None:
        """Of the latest step, if it ended a search."""
        return self._event.decision if self._event else None

    def snapshot(self) -> Step:
        assert self._event
        return snapshot(self._event, self._previous.simplex if self._previous else None, self.work)

    def account(self, constraint_names: Sequence[str] = ()) -> Account:
        work, objective = self.work, self.objective
        assert objective.best
        return Account(
            work.box,
            work.options,
            objective.max_evals,
            self.ending,
            objective.best,
            objective.vertices[0],
            list(map(Found, work.optima.points, work.optima.doubts)),
            objective.penalty.weights,
            constraint_names,
        )

    def result(self, constraint_names: Sequence[str] = ()) -> Result:
        account = self.account(constraint_names)
        best, (success, message) = account.best, verdict(account)
        return Result(
            x=best.x.copy(),
            fun=best.f,
            feasible=account.is_feasible(best),
            success=success,
            message=message,
            nfev=self.objective.nfev,
            penalties=np.array(self.objective.penalty.weights),
            optima=self.work.optima.best_first(),
        )
