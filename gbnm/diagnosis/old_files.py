"""A version 1 file records no doubts, so its optima are judged again as the engine now would."""

from dataclasses import replace

import numpy as np

from ..engine.box import Box
from ..engine.optimality.evidence import LONGEST_TRAIL, Evidence
from ..runs.run import RunData
from .summary import point_of, points_of


def vetted(run: RunData) -> RunData:
    """A run that the engine has vetted passes again, so one look at its best optimum will do."""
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
    upheld: set[int] = set()
    confirmed = []
    for number, row in zip(optima["number"].tolist(), rows.tolist(), strict=True):
        if saved[row] == "confirmed":
            upheld.add(number)
        confirmed.append(number in upheld)
    tables = {
        "endings": endings | {"doubt": doubt, "saved": saved},
        "optima": optima | {"confirmed": np.array(confirmed)},
    }
    return replace(run, tables=run.tables | tables)


def _doubt(run: RunData, row: int) -> str:
    steps, endings = run.tables["steps"], run.tables["endings"]
    step, saved = endings["step"][row], endings["saved"][row]
    vertices = [point_of(run, at) for at in steps["vertices"][step].tolist()]
    may_be_level = saved == "possible" and vertices[0].f == vertices[-1].f
    stop = int(steps["nfev"][step])
    start = int(steps["nfev"][endings["step"][row - 1]]) if row else 0
    if (saved != "confirmed" and not may_be_level) or stop <= start:
        return ""
    trail = points_of(run, max(start, stop - LONGEST_TRAIL), stop)
    evidence = Evidence(vertices, trail, steps["penalties"][step].tolist(), Box(run.bounds))
    reach = max(run.options.same_point_tol, 10 * run.options.small_tol)
    if may_be_level:
        return "level" if evidence.is_level(reach) else ""
    return evidence.doubt(reach, endings["rule"][row]) or ""
