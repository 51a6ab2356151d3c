"""GBNM as a machine that advances one step at a time. Everything else drives this class."""

from typing import Any

import numpy as np

from . import checks
from .beyond.model import LocalModel, Proposal
from .beyond.shortcuts import is_polished, shortcut
from .beyond.stagnation import RESTARTS_BEFORE_FAILURE, Decrease, StagnationWatch
from .box import Box
from .convergence import Examiner, Tests
from .decision import Decision, Facts, decide
from .density import Candidates, Memory
from .moves import Mover
from .objective import BudgetSpent, Objective
from .optima import Optima
from .options import Options
from .point import Point
from .result import Ending, Result, verdict
from .simplex import Simplex
from .starts import FEW_OPTIMA, Starts
from .step import Step, Trial
from .types import Array, Bounds, Constraints, Function, Kind, Saved, Start, frozen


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
            raise ValueError(
                f"options must be gbnm.Options(...) or Options.tuned(), not {options!r}"
            )
        self.options = options = options or Options()
        self.box = box = Box(bounds)
        self.objective = Objective(fun, constraints, box, max_evals, options)
        self._given = checks.first_vertices(x0, initial_simplex, box)
        self._starts = Starts(box, options, checks.generator(seed))
        self._penalty = self.objective.penalty
        self._mover = Mover(self.objective, box, options)
        self._examiner = Examiner(box, options)
        self._memory = Memory(box)
        self._optima = Optima(box, self._penalty, options)
        self.ending: Ending | None = None

        # The current local search
        self._began_as: Start = "start"
        self._origin = box.low
        self._on_trial: int | None = None  # the optimum that T7 saved and a large test checks
        self._watch: StagnationWatch | None = None
        self._model: LocalModel | None = None

        # The latest step
        self._kind: Kind = "start"
        self._before: Simplex | None = None
        self._centroid: Array | None = None
        self._decrease: Decrease | None = None
        self._predicted: float | None = None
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
        self._centroid = self._decrease = self._predicted = self._decision = self._candidates = None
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
        if self._model:
            for _, _, point, _ in objective.trials:
                self._model.remember(point)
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
        self._model = LocalModel(self.box) if options.model_steps else None
        if options.oriented_restart:
            scaled = {"auto": options.restarts, "printed": False, "scaled": True}
            self._watch = StagnationWatch(self.box, scaled[options.decrease_test])
        if kind in ("small_test", "large_test"):
            best = self.simplex.points[0]
            self._origin = best.x
            self._build(self._starts.test(best.x, small=kind == "small_test"), keep=best)
            return
        if self.objective.best is None:
            vertices = self._starts.first(self._given)
        elif kind == "nearby_restart":
            vertices = self._starts.nearby(self.objective.best.x)
        else:
            vertices, self._candidates = self._starts.probabilistic(self._memory)
        if options.memory != "all":
            self._memory.add(vertices[0])
        self._penalty.forget()
        self._build(vertices)
        if self.box.dimension == 0:
            self._optima.add(self.simplex.points[0], confirmed=True)
            self.ending = "fixed"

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
        if self._model and (proposal := self._model.propose(before, self._penalty.weights)):
            after = self._try_model(self._model, proposal, before)
        else:
            self._centroid = self._mover.centroid(before)
            self._kind, after = self._mover.move(before, self._centroid)
            if self._watch:
                self._decrease = self._watch.measure(before, after)
        self._adopt(after)
        if self._examiner.may_have_converged(self.simplex):
            tests = self._examiner.examine(self.simplex)
            if tests.small or tests.flat or (tests.degenerate and self.options.restarts):
                self._end_search(tests)
                return
            if self.options.restarts and self._take_shortcut(tests):
                return
        if self._decrease and self._decrease.insufficient:
            facts = Facts(self._began_as, False, False, False, False, False)
            self._decision = Decision("stagnation", "nothing", "oriented_restart", facts)

    def _try_model(self, model: LocalModel, proposal: Proposal, before: Simplex) -> Simplex:
        point, value = self.objective.evaluate("model", proposal.x)
        self._kind, self._predicted = "model", before.values[0] - proposal.gain
        model.judge(proposal, before.values[0] - value)
        return (
            before.with_worst_replaced(point, value, None) if value < before.values[-1] else before
        )

    def _take_shortcut(self, tests: Tests) -> bool:
        assert self.objective.best
        found = shortcut(self.simplex, tests.size, self.objective.best, self._optima, self.options)
        if found:
            rule, optimum = found
            facts = Facts(self._began_as, False, False, optimum is not None, False, False)
            saved: Saved = "possible" if optimum is None else "nothing"
            self._conclude(Decision(rule, saved, "probabilistic_restart", facts), optimum)
        return bool(found)

    def _adopt(self, simplex: Simplex) -> None:
        if self._penalty.commit(simplex.points):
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
            if decision.rule == "T4" and not facts.on_bound and is_polished(tests, self.options):
                decision = decision._replace(saved="confirmed")
        elif stagnated:
            decision, self.ending = Decision("failure", "possible", None, facts), "stagnated"
        else:
            sure = facts.small and not facts.on_bound
            decision = Decision("single", "confirmed" if sure else "possible", None, facts)
            self.ending = "converged"
        self._conclude(decision, optimum)

    def _conclude(self, decision: Decision, optimum: int | None) -> None:
        best, confirmed = self.simplex.points[0], decision.saved == "confirmed"
        if optimum is not None:
            self._optima.revisit(optimum, best, confirmed)
        elif decision.saved != "nothing":
            optimum = self._optima.add(best, confirmed)
            if self.options.memory == "starts_and_optima":
                self._memory.add(best.x)
        self._on_trial = optimum if decision.rule == "T7" else None
        if decision.next == "probabilistic_restart" and self._is_time_to_stay_near():
            decision = decision._replace(next="nearby_restart")
        self._decision = decision._replace(optimum=optimum)

    def _is_time_to_stay_near(self) -> bool:
        """Once the ground has proved rugged, every other restart stays near the best point."""
        rugged = len(self._optima.points) > FEW_OPTIMA
        return self.options.nearby_restarts and rugged and self._began_as != "nearby_restart"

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
            self._predicted,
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
        optima = self._optima.best_first()
        success, message = verdict(best, self.ending, optima, self.options)
        return Result(
            x=best.x.copy(),
            fun=best.f,
            feasible=best.is_feasible(self.options.feasibility_tol),
            success=success,
            message=message,
            nfev=self.objective.nfev,
            penalties=np.array(self._penalty.weights),
            optima=optima,
        )
