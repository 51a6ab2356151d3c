"""A run's evaluations and optima as CSV, with the user's names and the user's sign of f."""

import numpy as np

from ..runs.run import RunData
from ..runs.searches import step_of
from .csv_text import csv_text


def _headings(run: RunData) -> list[str]:
    """The headings that describe one point, which both tables share."""
    return [*run.labels.variables, "f", *run.constraint_names, "feasible"]


def evaluations_csv(run: RunData) -> str:
    """A row for each evaluation, in the order in which they were made. Earlier points have none."""
    made = np.flatnonzero(~run.reused)
    table = {name: column[made] for name, column in run.tables["evaluations"].items()}
    columns = [
        np.arange(1, run.result.nfev + 1),
        step_of(run, made),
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
    """A row for each optimum, best first."""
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
