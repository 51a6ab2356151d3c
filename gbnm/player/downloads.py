"""The files of a run's data that the player's Export menu offers."""

from collections.abc import Callable
from typing import NamedTuple

from ..runs.io import exports, files
from ..runs.io.csv_text import csv_text
from ..runs.run import RunData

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


def _table(name: str, write: Callable[[RunData], str]) -> Download:
    """Return the download of a CSV table."""
    return Download(f"-{name}.csv", lambda run: _BYTE_ORDER_MARK + write(run))


DOWNLOADS = {
    "run": Download(".json", files.dumps),
    "evaluations": _table("evaluations", exports.evaluations_csv),
    "earlier": _table("earlier", earlier_csv),
    "optima": _table("optima", exports.optima_csv),
}
