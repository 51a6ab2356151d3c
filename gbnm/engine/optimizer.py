"""GBNM as a machine that advances one step at a time. Everything else drives this class."""

from typing import Any

import numpy as np

from . import checks
from .box import Box
from .convergence import Examiner, Tests
from .decision import Decision, Facts, decide
from .density import Candidates, Memory
from .moves import Coefficients, move
from .objective import BudgetSpent, Objective
from .optima import Optima
from .options import Options
from .point import Point
from .result import Ending, Result, verdict
from .simplex import Simplex, regular_vertices
from .stagnation import RESTARTS_BEFORE_FAILURE, Decrease, StagnationWatch
from .step import Step, Trial
from .types import Array, Bounds, Constraints, Function, Kind, Start, frozen


class Optimizer:
    simplex: Simplex  # from the first step on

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
        if options is not None and not isinstance(options, Options):
            raise ValueError(f"options must be a gbnm.Options, not {options!r}")
        self.options = options = options or Options()
        self.box = box = Box(bounds)
        self.objective = Objective(fun, constraints, box, max_evals, options)
        self._given = checks.first_vertices(x0, initial_simplex, box)
        self._rng = checks.generator(seed)
        self._penalty = self.objective.penalty
        self._delta = Coefficients.of(options)
        self._examiner = Examiner(box, options)
        self._memory = Memory(box)
        self._optima = Optima(box, self._penalty, options)
        self.ending: Ending | None = None

        # The current local search
        self._began_as: Start = "start"
        self._origin = box.low
        self._on_trial: int | None = None  # the optimum that T7 saved and a large test checks
        self._watch: StagnationWatch | None = None

        # The latest step
        self._kind: Kind = "start"
        self._before: Simplex | None = None
        self._centroid: Array | None = None
        self._decrease: Decrease | None = None
        self._decision: Decision | None = None
        self._candidates: Candidates | None = None
        self._memory_at_start = self._memory.points

    def advance(self) -> bool:
        """Take one step. False if the run was already over."""
        if self.ending:
            return False
        objective = self.objective
        start: Start | None = self._decision.next if self._decision else None
        stalled, self._before = self._before, self.simplex if objective.nfev else None
        self._centroid = self._decrease = self._decision = self._candidates = None
        objective.trials = []
        try:
            if self._before is None:
                self._start_search("start")
            elif start is None:
                self._move(self._before)
            elif start == "oriented_restart":
                self._reorient(stalled)
            else:
                self._start_search(start)
        except BudgetSpent:
            self.interrupt()
        if self.options.memory == "all":
            for _, _, point, _ in objective.trials:
                self._memory.add(point.x)
        if objective.nfev == objective.max_evals and not self.ending:
            self.ending = "budget"
        return True

    def interrupt(self) -> None:
        """Close a step that cannot finish, keeping the evaluations that it has paid for."""
        self._kind, self._decision = "interrupted", None
        if self._before is not None:
            self._adopt(self._before)
        else:  # not even one whole simplex: repeat the last vertex
            paid = [(point, value) for _, _, point, value in self.objective.trials]
            self._adopt(Simplex.sorted(paid + paid[-1:] * (self.box.dimension + 1 - len(paid))))

    # Starting a search

    def _start_search(self, kind: Start) -> None:
        options = self.options
        self._kind = self._began_as = kind
        self._memory_at_start = self._memory.points
        if options.oriented_restart:
            scaled = {"auto": options.restarts, "printed": False, "scaled": True}
            self._watch = StagnationWatch(self.box, scaled[options.decrease_test])
        if kind in ("small_test", "large_test"):
            # A small test must start well above εs1, or it would be over before it began.
            small = max(options.small_test_size, 20 * options.small_tol)
            size = small if kind == "small_test" else options.large_test_size
            best = self.simplex.points[0]
            self._origin = best.x
            self._build(regular_vertices(best.x, size, self.box), keep=best)
            return
        vertices = self._fresh_vertices(kind)
        if options.memory != "all":
            self._memory.add(vertices[0])
        self._build(vertices)
        if self.box.dimension == 0:
            self._optima.add(self.simplex.points[0], confirmed=True)
            self.ending = "fixed"

    def _fresh_vertices(self, kind: Start) -> Array:
        options, box = self.options, self.box
        if kind == "probabilistic_restart":
            self._candidates = self._memory.draw(options.n_candidates, options.alpha, self._rng)
            given = self._candidates.x[[self._candidates.winner]]
        elif self._given is not None:
            given = self._given
        else:
            given = box.from_unit(self._rng.random((1, box.dimension)))
        if len(given) == box.dimension + 1:
            return given
        size = self._rng.uniform(options.min_start_size, options.max_start_size)
        return np.vstack([given, regular_vertices(given[0], size, box)])

    def _reorient(self, stalled: Simplex | None) -> None:
        """Kelley's restart, from the simplex as it was before the failed move."""
        assert self._watch and stalled
        self._kind = "oriented_restart"
        self._build(self._watch.restart_vertices(stalled), keep=stalled.points[0])
        if self._watch.restarts == RESTARTS_BEFORE_FAILURE:
            self._end_search(self._examiner.examine(self.simplex), stagnated=True)

    def _build(self, vertices: Array, keep: Point | None = None) -> None:
        kept = [(keep, self._penalty.value(keep))] if keep else []
        self._adopt(Simplex.sorted(kept + [self.objective.evaluate("vertex", x) for x in vertices]))

    # Moving, and ending a search

    def _move(self, before: Simplex) -> None:
        self._centroid = before.centroid()
        self._kind, after = move(before, self._centroid, self.objective, self._delta)
        self._adopt(after)
        if self._watch:
            self._decrease = self._watch.measure(before, after)
        if self._examiner.may_have_converged(self.simplex):
            tests = self._examiner.examine(self.simplex)
            if tests.small or tests.flat or (tests.degenerate and self.options.restarts):
                self._end_search(tests)
                return
        if self._decrease and self._decrease.insufficient:
            facts = Facts(self._began_as, False, False, False, False, False)
            self._decision = Decision("stagnation", "nothing", "oriented_restart", facts)

    def _adopt(self, simplex: Simplex) -> None:
        if self._penalty.commit():
            simplex = Simplex.sorted((each, self._penalty.value(each)) for each in simplex.points)
        self.simplex = simplex
        self.objective.vertices = simplex.points

    def _end_search(self, tests: Tests, stagnated: bool = False) -> None:
        best = self.simplex.points[0]
        optimum = self._optima.find(best.x)
        is_test = self._began_as in ("small_test", "large_test")
        facts = Facts(
            self._began_as,
            tests.small and not stagnated,
            tests.flat and not stagnated,
            known=optimum is not None and optimum != self._on_trial,
            back=is_test
            and bool(self.box.distance(best.x, self._origin) <= self._optima.same_point_tol),
            on_bound=self.box.touches(best.x),
        )
        if self.options.restarts:
            decision = decide(facts)
        elif stagnated:
            decision, self.ending = Decision("failure", "possible", None, facts), "stagnated"
        else:
            sure = facts.small and not facts.on_bound
            decision = Decision("single", "confirmed" if sure else "possible", None, facts)
            self.ending = "converged"

        confirmed = decision.saved == "confirmed"
        if optimum is not None:
            self._optima.revisit(optimum, best, confirmed)
        elif decision.saved != "nothing":
            optimum = self._optima.add(best, confirmed)
            if self.options.memory == "starts_and_optima":
                self._memory.add(best.x)
        self._on_trial = optimum if decision.rule == "T7" else None
        self._decision = decision._replace(optimum=optimum)

    # Reporting

    def snapshot(self) -> Step:
        simplex, before, objective = self.simplex, self._before, self.objective
        assert objective.best
        return Step(
            self._kind,
            objective.nfev,
            frozen(simplex.x),
            tuple(simplex.values),
            tuple([point.index for point in simplex.points]),
            frozen(before.x) if before else None,
            tuple(before.values) if before else None,
            None if self._centroid is None else frozen(self._centroid),
            tuple(
                [
                    Trial(role, frozen(at.x), frozen(aim), at.f, at.g, value, at in simplex.points)
                    for role, aim, at, value in objective.trials
                ]
            ),
            self._examiner.examine(simplex),
            self._decrease,
            self._decision,
            self._candidates,
            self._memory_at_start if self._candidates else self._memory.points,
            self._optima.entries,
            self._penalty.weights,
            objective.best.index,
        )

    def result(self) -> Result:
        best = self.objective.best
        assert best
        success, message = verdict(best, self.ending, self.options)
        return Result(
            x=best.x.copy(),
            fun=best.f,
            feasible=best.is_feasible(self.options.feasibility_tol),
            success=success,
            message=message,
            nfev=self.objective.nfev,
            penalties=np.array(self._penalty.weights),
            optima=self._optima.best_first(),
        )
