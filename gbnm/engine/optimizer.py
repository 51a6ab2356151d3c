"""Driving the method one step at a time, from the caller's arguments to the end of the budget."""

import math
from collections import deque
from collections.abc import Callable, Generator, Iterator
from typing import Any

import numpy as np

from .evaluation import checks
from .evaluation.contradiction import EarlierCheck
from .evaluation.earlier import Earlier, EarlierValues
from .evaluation.objective import BudgetSpent, Objective
from .extensions import selection
from .method import LONGEST_RETRACING, first_simplex, gbnm
from .optima import Optima
from .optimality.evidence import LONGEST_TRAIL
from .options import Options
from .restarts.decision import Decision, Facts
from .restarts.density import Memory
from .search.convergence import ConvergenceTests
from .search.events import Event
from .search.moves import NelderMead
from .search.starts import Starts
from .space.point import Point
from .space.simplex import Simplex
from .step import Step, snapshot
from .types import Bounds, Constraints, Function, Termination
from .workspace import Workspace

Callback = Callable[[Step], Any]


class Optimizer:
    """One run in progress. It takes the arguments of `gbnm.minimize`, and checks them at once.

    Call `advance` until it returns False. `termination` then says why the run stopped.
    """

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
        earlier: Earlier | None = None,
    ) -> None:
        options, box = checks.options(options), checks.box_for(bounds, x0, initial_simplex)
        self.objective = Objective(fun, constraints, box, max_evals, selection.penalty(options))
        given = checks.first_vertices(x0, initial_simplex, box)
        self.work = work = Workspace(
            box,
            options,
            self.objective,
            NelderMead(self.objective, box, options),
            ConvergenceTests(box, options),
            Starts(box, options, checks.generator(seed), given),
            Memory(box),
            Optima(box, self.objective.penalty, options),
            deque(maxlen=LONGEST_TRAIL),
        )
        self.latest: deque[Point] = deque(maxlen=LONGEST_TRAIL)  # evaluations, for the message
        self.objective.listeners += [work.trail.append, self.latest.append]
        if options.memory == "all":
            self.objective.listeners.append(lambda point: work.memory.add(point.x))
        self._most_reused_in_a_row = math.inf
        if earlier:
            self._go_on_from(earlier)
        self.termination: Termination | None = None
        self._events = (
            gbnm(work, selection.extension(work)) if box.dimension else self._evaluate_only_point()
        )
        self._event: Event | None = None
        self._previous: Event | None = None

    def _go_on_from(self, earlier: Earlier) -> None:
        """Let the objective, the first start and the memory know of the earlier points."""
        work, starts = self.work, self.work.starts
        values = EarlierValues(earlier, work.options.feasibility_tol)
        work.earlier = earlier
        self.objective.earlier_values, self.objective.spent = values, earlier.spent
        self.objective.earlier_check = EarlierCheck(earlier, values.best_row, work.box)
        if earlier.fun[values.best_row] < math.inf:
            starts.given = earlier.x[[values.best_row]]
            starts.first_size = 0.0  # the earlier points have already seen the overall slope
        # With the earlier run's seed, the same draws would lead to the same restarts.
        starts.rng = np.random.default_rng([int(starts.rng.integers(2**63)), len(earlier.x)])
        # The first row is the start, which joins the memory when its search begins.
        for x in earlier.representatives(values.best_row, work.box, work.options.alpha)[1:]:
            work.memory.add(x)
        # In a box that holds only a few floats, not even restarts find a point that is new.
        self._most_reused_in_a_row = len(earlier.x) + 2 * LONGEST_RETRACING

    def advance(self) -> bool:
        """Take one step and return True, or return False if the run is already over."""
        if self.termination:
            return False
        objective = self.objective
        objective.trials = []
        self._previous = self._event
        try:
            self._event = event = next(self._events)
            if event.decision and not event.decision.next:
                self.termination = "stagnated" if event.decision.rule == "failure" else "converged"
        except BudgetSpent:
            self.interrupt()
        except RuntimeError as error:
            # Python turns a StopIteration inside a generator into a RuntimeError. If the caller's
            # function raised one, hand it back as it was.
            if isinstance(error.__cause__, StopIteration):
                raise error.__cause__ from None
            raise
        is_exhausted = objective.reused_in_a_row > self._most_reused_in_a_row
        if (objective.spent >= objective.max_evals or is_exhausted) and not self.termination:
            self.termination = "budget"
        return True

    def interrupt(self) -> None:
        """Close a step that cannot finish as "interrupted", keeping its evaluations."""
        trials, last = self.objective.trials, self._previous
        if last is None:  # the first simplex is incomplete, so its last vertex fills the gaps
            known = [(point, value) for role, _, point, value in trials if role != "earlier"]
            known = known or [trials[-1][2:]]
            missing = self.work.box.dimension + 1 - len(known)
            simplex = Simplex.sorted(known + known[-1:] * missing)
            self._event = Event("interrupted", self.objective.make_current(simplex))
            return
        is_move = trials and trials[0][0] == "reflect"
        centroid = self.work.nelder_mead.centroid(last.simplex) if is_move else None
        simplex = self.objective.make_current(last.simplex)
        self._event = Event("interrupted", simplex, centroid, start=last.next_start)

    def _evaluate_only_point(self) -> Iterator[Event]:
        """Yield the single step of a run whose bounds fix every variable."""
        simplex = first_simplex(self.work.starts.first(), self.work)
        self.work.optima.add(
            simplex.points[0], Decision("single", "confirmed", None, Facts("start"))
        )
        self.termination = "fixed"
        yield Event("start", simplex)

    @property
    def decision(self) -> Decision | None:
        """The latest step's decision, if that step ended a search."""
        return self._event.decision if self._event else None

    def snapshot(self) -> Step:
        """Return the latest step as a public, immutable `Step`."""
        assert self._event
        return snapshot(self._event, self._previous.simplex if self._previous else None, self.work)


def snapshots(optimizer: Optimizer, callback: Callback | None) -> Generator[Step, None, None]:
    """Return a generator of the run's steps, which shows each to `callback` before yielding it."""
    if callback is not None and not callable(callback):
        raise ValueError(f"callback must be callable, not {callback!r}")

    def generate() -> Generator[Step, None, None]:
        while optimizer.advance():
            step = optimizer.snapshot()
            if callback is not None and _asks_to_stop(callback, step) and not optimizer.termination:
                optimizer.termination = "callback"
            yield step

    return generate()  # a separate function, so that a bad callback is refused at once


def _asks_to_stop(callback: Callback, step: Step) -> bool:
    """Call the callback, and return whether it returned True or raised StopIteration."""
    try:
        answer = callback(step)
    except StopIteration:
        return True
    # Only a real True: the count that `file.write` returns, say, is no request to stop.
    return answer is True or answer is np.True_
