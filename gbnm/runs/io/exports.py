"""A run as CSV."""

import numpy as np

from ..run import RunData
from ..searches import step_of
from .csv_text import csv_text


def _headings(run: RunData) -> list[str]:
    return [*run.labels.variables, "f", *run.constraint_names, "feasible"]


def evaluations_csv(run: RunData) -> str:
    table = run.tables["evaluations"]
    columns = [
        np.arange(1, run.result.nfev + 1),
        step_of(run, np.arange(run.result.nfev)),
        table["role"],
        *table["x"].T,
        run.sign * table["fun"],
        *table["constraints"].T,
        (table["constraints"] <= run.options.feasibility_tol).all(axis=1),
        table["accepted"],
    ]
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return csv_text(["evaluation", "step", "role", *_headings(run), "accepted"], rows)


def optima_csv(run: RunData) -> str:
    rows = (
        [
            rank,
            *each.x.tolist(),
            run.sign * each.fun,
            *each.constraints,
            each.feasible,
            each.confirmed,
        ]
        for rank, each in enumerate(run.result.optima, start=1)
    )
    return csv_text(["rank", *_headings(run), "confirmed"], rows)
