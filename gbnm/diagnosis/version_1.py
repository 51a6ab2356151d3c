"""Run files of version 1 store no doubts, so their optima are checked again before a diagnosis."""

from dataclasses import replace

import numpy as np

from ..engine.optima import same_point_tol
from ..engine.optimality.evidence import LONGEST_TRAIL, weigh
from ..engine.optimality.precision import Precision
from ..engine.restarts.decision import Decision, Facts
from ..engine.space.box import Box
from ..runs.run import RunData
from .summary import point_of, points_of


def with_doubts(run: RunData) -> RunData:
    """Return the run with the doubts that the engine would have raised, if it lacks them.

    A run does not say which version of file it came from. But one in which the engine raised no
    doubt raises none again, so the other optima are checked only if the best one fails.
    """
    endings, optima = run.tables["endings"], run.tables["optima"]
    # A file of version 1 has neither the call nor any doubt.
    if run.call or (endings["doubt"] != "").any() or not len(optima["step"]):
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
    """Return the doubt that the engine would raise at this row of the endings, or "".

    A slope is left out, since a star may rest on a second search, which is not weighed here.
    """
    steps, endings = run.tables["steps"], run.tables["endings"]
    step, saved = endings["step"][row], endings["saved"][row]
    stop = int(steps["nfev"][step])
    start = int(steps["nfev"][endings["step"][row - 1]]) if row else 0
    if saved == "nothing" or stop <= start or not np.isfinite(steps["values"][step, 0]):
        return ""
    vertices = [point_of(run, at) for at in steps["vertices"][step].tolist()]
    trail = points_of(run, max(start, stop - LONGEST_TRAIL), stop)
    facts = Facts("start", small=bool(endings["small"][row]))
    decision = Decision(endings["rule"][row], saved, None, facts)
    precision = Precision(Box(run.bounds), same_point_tol(run.options), typical_f=1.0)
    _, doubt = weigh(vertices, trail, None, decision, precision)
    return doubt if doubt and doubt != "slope" else ""
