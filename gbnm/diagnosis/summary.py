"""The engine's account of how a run ended, read back from the record."""

from typing import Any

from ..engine.box import Box
from ..engine.point import Point
from ..engine.types import Termination
from ..runs.run import RunData
from .termination import Found, RunSummary


def point_of(run: RunData, evaluation: int) -> Point:
    table = run.tables["evaluations"]
    g = tuple(table["constraints"][evaluation].tolist())
    return Point(evaluation, table["x"][evaluation], float(table["fun"][evaluation]), g)


def points_of(run: RunData, start: int, stop: int) -> list[Point]:
    table, rows = run.tables["evaluations"], slice(start, stop)
    g = map(tuple, table["constraints"][rows].tolist())
    return list(map(Point, range(start, stop), table["x"][rows], table["fun"][rows].tolist(), g))


def doubts(run: RunData) -> list[str]:
    """For each row of the table of optima, the doubt that stands against it then, or ""."""
    optima, endings = run.tables["optima"], run.tables["endings"]
    raised = dict(zip(endings["step"].tolist(), endings["doubt"].tolist(), strict=True))
    standing: dict[int, str] = {}
    column = []
    rows = zip(*(optima[name].tolist() for name in ("step", "number", "confirmed")), strict=True)
    for step, number, confirmed in rows:
        standing[number] = "" if confirmed else raised.get(step) or standing.get(number, "")
        column.append(standing[number])
    return column


def summary_of(run: RunData) -> RunSummary:
    box, steps, optima = Box(run.bounds), run.tables["steps"], run.tables["optima"]
    best = point_of(run, int(steps["best"][-1]))
    last = point_of(run, int(steps["vertices"][-1, 0]))
    rows = zip(optima["number"].tolist(), optima["evaluation"].tolist(), doubts(run), strict=True)
    latest: dict[int, Any] = {number: (evaluation, doubt) for number, evaluation, doubt in rows}
    found = [Found(point_of(run, at), doubt or None) for at, doubt in latest.values()]
    if not box.dimension:
        found = [Found(best, None)]
    weights = tuple(steps["penalties"][-1].tolist())
    ending, names = termination_of(run), run.constraint_names
    return RunSummary(box, run.options, run.max_evals, ending, best, last, found, weights, names)


def termination_of(run: RunData) -> Termination:
    endings = run.tables["endings"]
    if run.tables["steps"]["vertices"].shape[1] == 1:
        return "fixed"
    if "stop" in endings["next"]:
        return "stagnated" if "failure" in endings["rule"] else "converged"
    return "budget" if run.result.nfev == run.max_evals else "callback"
