"""The files of a run's data that the player's Export menu offers."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..runs.run import RunData
from ..storage import exports, files
from ..storage.csv_text import csv_text
from .race import RaceData

_BYTE_ORDER_MARK = "\ufeff"  # Excel needs it to read θ and λ


class Download(NamedTuple):
    """One kind of file: how its name ends, and the function that writes a run as its text."""

    suffix: str
    write: Callable[[RunData], str]


def earlier_csv(run: RunData) -> str:
    """Return a row for each of a run's earlier points, with the user's names and sign of f."""
    earlier = run.earlier
    if not earlier:
        raise ValueError("This run has no earlier points.")
    feasible = (earlier.constraints <= run.options.feasibility_tol).all(axis=1)
    columns = [*earlier.x.T, run.sign * earlier.fun, *earlier.constraints.T, feasible]
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return csv_text([*run.labels.variables, "f", *run.constraint_names, "feasible"], rows)


def rival_csv(race: RaceData) -> str:
    """Return a row for each of a rival's evaluations, with the user's names and sign of f."""
    trace, problem = race.rival.trace, race.settings.problem
    made = np.arange(len(trace.x))
    iterations = np.searchsorted(trace.ends, made, side="right")
    columns = [
        made + 1,
        iterations + 1,
        np.searchsorted(trace.firsts, iterations, side="right"),
        *trace.x.T,
        -trace.fun if problem.maximise else trace.fun,
        *trace.constraints.T,
        (trace.constraints <= race.settings.options.feasibility_tol).all(axis=1),
    ]
    constraints = [f"g{i + 1}" for i in range(trace.constraints.shape[1])]
    headings = ["evaluation", "iteration", "search", *problem.names, "f", *constraints, "feasible"]
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return _BYTE_ORDER_MARK + csv_text(headings, rows)


def _table(name: str, write: Callable[[RunData], str]) -> Download:
    """Return the download of a CSV table."""
    return Download(f"-{name}.csv", lambda run: _BYTE_ORDER_MARK + write(run))


DOWNLOADS = {
    "run": Download(".json", files.dumps),
    "evaluations": _table("evaluations", exports.evaluations_csv),
    "earlier": _table("earlier", earlier_csv),
    "optima": _table("optima", exports.optima_csv),
}
