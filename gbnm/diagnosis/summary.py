"""The state in which a run terminated, taken from the optimiser or from a recorded run."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..engine.evaluation.contradiction import Contradiction, EarlierCheck
from ..engine.evaluation.earlier import Earlier
from ..engine.evaluation.penalty import penalised
from ..engine.optimality.evidence import LONGEST_TRAIL
from ..engine.optimizer import Optimizer
from ..engine.options import Options
from ..engine.space.box import Box
from ..engine.space.point import Point
from ..engine.types import Array, Doubt
from ..runs.run import RunData
from ..runs.termination import RunTermination

_SCANT_BUDGET = 80  # evaluations for each variable
_POINT_COLUMNS = ("x", "fun", "constraints")


class SavedOptimum(NamedTuple):
    """An optimum that the run saved, and the doubt that keeps it from being confirmed, if any."""

    point: Point
    doubt: Doubt | None


class RunSummary(NamedTuple):
    """What is known of a run without its history, which `minimize` does not keep."""

    box: Box
    options: Options
    max_evals: int
    termination: RunTermination
    best: Point  # the answer
    last: Point  # the best vertex of the last simplex
    optima: Sequence[SavedOptimum]
    penalties: Sequence[float]  # the final λ
    constraint_names: Sequence[str]
    variable_names: Sequence[str]
    # The latest evaluations: x, and then f and each g as columns.
    latest: tuple[Array, Array]
    earlier: Earlier | None
    contradiction: Contradiction | None  # if there is one, `best` and `optima` are new points

    def variable_name(self, index: int) -> str:
        return self.variable_names[index] if self.variable_names else f"x[{index}]"

    def constraint_name(self, index: int) -> str:
        return self.constraint_names[index] if self.constraint_names else f"g{index + 1}"

    def is_feasible(self, point: Point) -> bool:
        return point.is_feasible(self.options.feasibility_tol)

    def violations(self, point: Point) -> list[tuple[str, float]]:
        """Return the name and the excess of each constraint that `point` violates, worst first."""
        violated = [
            (self.constraint_name(index), excess)
            for index, excess in enumerate(point.violations)
            if excess > self.options.feasibility_tol
        ]
        return sorted(violated, key=lambda violation: -violation[1])

    @property
    def best_optimum(self) -> SavedOptimum | None:
        """The saved optimum with the lowest penalised value, feasible ones first."""

        def rank(saved: SavedOptimum) -> tuple[bool, float]:
            return not self.is_feasible(saved.point), penalised(saved.point, self.penalties)

        return min(self.optima, key=rank, default=None)

    @property
    def is_budget_scant(self) -> bool:
        """Whether the budget is too small to expect even a few searches to finish."""
        return self.max_evals < _SCANT_BUDGET * self.box.dimension

    @property
    def is_best_earlier(self) -> bool:
        """Whether the answer is an earlier point, on which the run did not improve."""
        return bool(self.earlier and self.earlier.includes(self.best.x[None])[0])

    def is_disowned(self, x: Array) -> bool:
        """Whether `x` is an earlier point, and the new evaluations have contradicted those."""
        return bool(self.contradiction and self.earlier and self.earlier.includes(x[None])[0])

    def without_disowned_optima(self) -> "RunSummary":
        optima = [saved for saved in self.optima if not self.is_disowned(saved.point.x)]
        return self._replace(optima=optima)

    @property
    def is_crawling(self) -> bool:
        """Whether plain Nelder-Mead met a constraint, along which no budget makes it fast."""
        return any(self.penalties) and not self.options.model_steps


def summary_of_optimizer(
    optimizer: Optimizer, constraint_names: Sequence[str] = (), variable_names: Sequence[str] = ()
) -> RunSummary:
    """Summarise the run of an optimiser that has made at least one evaluation."""
    work, objective = optimizer.work, optimizer.objective
    assert objective.answer
    latest = optimizer.latest
    return RunSummary(
        work.box,
        work.options,
        objective.max_evals,
        optimizer.termination or "unfinished",
        objective.answer,
        objective.vertices[0],
        list(map(SavedOptimum, work.optima.points, work.optima.doubts)),
        objective.penalty.weights,
        constraint_names,
        variable_names,
        (np.array([each.x for each in latest]), np.array([(each.f, *each.g) for each in latest])),
        work.earlier,
        objective.contradiction,
    ).without_disowned_optima()


def summary_of(run: RunData) -> RunSummary:
    """Summarise a recorded run, with the same outcome as summarising its optimiser."""
    box, steps, table = Box(run.bounds), run.tables["steps"], run.tables["optima"]
    best = point_of(run, int(steps["best"][-1]))
    # An optimum has a row for each search that met it, and its last row is the one that counts.
    rows = zip(table["number"].tolist(), table["evaluation"].tolist(), doubts(run), strict=True)
    latest: dict[int, Any] = {number: (evaluation, doubt) for number, evaluation, doubt in rows}
    optima = [SavedOptimum(point_of(run, at), doubt or None) for at, doubt in latest.values()]
    x, fun, g = (run.tables["evaluations"][name][-LONGEST_TRAIL:] for name in _POINT_COLUMNS)
    return RunSummary(
        box,
        run.options,
        run.max_evals,
        run.termination,
        best,
        point_of(run, int(steps["vertices"][-1, 0])),
        optima if box.dimension else [SavedOptimum(best, None)],
        tuple(steps["penalties"][-1].tolist()),
        run.constraint_names,
        run.labels.variables,
        (x, np.column_stack([fun, g])),
        run.earlier,
        _contradiction_in(run, box),
    ).without_disowned_optima()


def _contradiction_in(run: RunData, box: Box) -> Contradiction | None:
    """Check a recorded run's earlier points as its optimiser did."""
    if not run.earlier:
        return None
    check = EarlierCheck(run.earlier, run.earlier.ranking(run.options.feasibility_tol)[0], box)
    for evaluation in np.flatnonzero(~run.reused).tolist():
        if check.is_over:
            break
        check.observe(point_of(run, evaluation))
    return check.contradiction


def doubts(run: RunData) -> list[str]:
    """For each row of the table of optima, return the doubt that stands against it then, or ""."""
    optima, endings = run.tables["optima"], run.tables["endings"]
    raised = dict(zip(endings["step"].tolist(), endings["doubt"].tolist(), strict=True))
    standing: dict[int, str] = {}
    column = []
    rows = zip(*(optima[name].tolist() for name in ("step", "number", "confirmed")), strict=True)
    for step, number, confirmed in rows:
        standing[number] = "" if confirmed else raised.get(step) or standing.get(number, "")
        column.append(standing[number])
    return column


def points_of(run: RunData, start: int, stop: int) -> list[Point]:
    """Return a range of a recorded run's evaluations as the engine's `Point`s."""
    table, rows = run.tables["evaluations"], slice(start, stop)
    g = map(tuple, table["constraints"][rows].tolist())
    return list(map(Point, range(start, stop), table["x"][rows], table["fun"][rows].tolist(), g))


def point_of(run: RunData, evaluation: int) -> Point:
    """Return one evaluation of a recorded run, counted from 0, as the engine's `Point`."""
    table = run.tables["evaluations"]
    g = tuple(table["constraints"][evaluation].tolist())
    return Point(evaluation, table["x"][evaluation], float(table["fun"][evaluation]), g)
