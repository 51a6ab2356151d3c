"""The full-size results that come with the app, as `gbnm reproduce --full --csv` wrote them."""

import csv
from functools import cache
from typing import cast

from ...paths import ASSETS
from ..intervals import Estimate
from ..runner import Results
from .reproduction import Reproduction
from .rows import Agreement, OurFigure, Row

STORED_FILE = ASSETS / "papers-results.csv"

CsvLine = dict[str, str]


@cache
def stored_rows(table: str) -> list[Row]:
    """The rows of a table, filled in with the stored figures."""
    with STORED_FILE.open(encoding="utf-8-sig", newline="") as file:
        lines = [line for line in csv.DictReader(file) if line["table"] == table]
    blank = Reproduction(table).summary(Results([]))[table]
    return [_filled(row, line) for row, line in zip(blank, lines, strict=True)]


def _filled(row: Row, line: CsvLine) -> Row:
    """A row that has no runs yet, with the figures from its line of the file."""
    ours = _figure(row.ours, line, "ours")
    if line["published_low"]:
        low, high = float(line["published_low"]), float(line["published_high"])
        ours = ours._replace(published=ours.published._replace(low=low, high=high))
    # The method names the EA's best setting, which only the runs can tell.
    return row._replace(method=line["method"], ours=ours, tuned=_figure(row.tuned, line, "tuned"))


def _figure(blank: OurFigure, line: CsvLine, whose: str) -> OurFigure:
    """`blank` with the figures from the columns that begin with `whose`: "ours" or "tuned"."""
    if not line[f"{whose}_runs"]:
        return blank
    value, low, high = (float(line[f"{whose}_{field}"]) for field in ("value", "low", "high"))
    deviation = line[f"{whose}_sd"]
    return blank._replace(
        estimate=Estimate(value, low, high, int(line[f"{whose}_runs"])),
        agreement=cast(Agreement, line[f"{whose}_verdict"]),
        deviation=float(deviation) if deviation else None,
    )
