"""Run files of version 1 store no doubts, so their optima are checked again before a diagnosis."""

from dataclasses import replace

import numpy as np

from ..engine.box import Box
from ..engine.optimality.doubts import Surroundings
from ..engine.optimality.evidence import LONGEST_TRAIL
from ..engine.point import Point
from ..runs.run import RunData
from .summary import point_of

# As in the engine, the evidence about an optimum reaches at least this many times εs1 from it.
_REACH_IN_SMALL_TOLS = 10


def with_doubts(run: RunData) -> RunData:
    """Return the run with the doubts that the engine would have raised, if it lacks them.

    A run does not say which version of file it came from. But one that the engine has checked
    passes again, so the other optima are checked only if the best one fails.
    """
    endings, optima = run.tables["endings"], run.tables["optima"]
    if (endings["doubt"] != "").any() or not len(optima["step"]):
        return run
    rows = endings["step"].searchsorted(optima["step"])
    values = run.tables["evaluations"]["fun"][optima["evaluation"]]
    best = np.lexsort((endings["saved"][rows] == "nothing", values, ~optima["feasible"]))[0]
    saves = rows[(optima["number"] == optima["number"][best])]
    if not _doubt(run, int(saves[0])):
        return run
    doubt = np.array([_doubt(run, row) for row in range(len(endings["step"]))])
    saved = np.where(doubt == "", endings["saved"], "possible")
    ever_confirmed: set[int] = set()
    confirmed = []
    for number, row in zip(optima["number"].tolist(), rows.tolist(), strict=True):
        if saved[row] == "confirmed":
            ever_confirmed.add(number)
        confirmed.append(number in ever_confirmed)
    tables = {
        "endings": endings | {"doubt": doubt, "saved": saved},
        "optima": optima | {"confirmed": np.array(confirmed)},
    }
    return replace(run, tables=run.tables | tables)


def _doubt(run: RunData, row: int) -> str:
    """Return the doubt that the engine would raise at this row of the endings, or ""."""
    steps, endings = run.tables["steps"], run.tables["endings"]
    step, saved = endings["step"][row], endings["saved"][row]
    vertices = [point_of(run, at) for at in steps["vertices"][step].tolist()]
    may_be_level = saved == "possible" and vertices[0].f == vertices[-1].f
    stop = int(steps["nfev"][step])
    start = int(steps["nfev"][endings["step"][row - 1]]) if row else 0
    if (saved != "confirmed" and not may_be_level) or stop <= start:
        return ""
    trail = _points(run, max(start, stop - LONGEST_TRAIL), stop)
    evidence = Surroundings(vertices, trail, Box(run.bounds))
    reach = max(run.options.same_point_tol, _REACH_IN_SMALL_TOLS * run.options.small_tol)
    if may_be_level:
        return "level" if evidence.is_level(reach) else ""
    return evidence.obstacle(reach) or ""


def _points(run: RunData, start: int, stop: int) -> list[Point]:
    table, rows = run.tables["evaluations"], slice(start, stop)
    g = map(tuple, table["constraints"][rows].tolist())
    return list(map(Point, range(start, stop), table["x"][rows], table["fun"][rows].tolist(), g))
