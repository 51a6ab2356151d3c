"""The full-size results that come with the app, as `gbnm reproduce --full --csv` wrote them."""

import csv
from functools import cache
from typing import cast

from ...paths import ASSETS
from ..intervals import Estimate
from ..runner import Results
from .agreement import Figure, Row, Verdict
from .reproduction import Reproduction

STORED_FILE = ASSETS / "papers-results.csv"

Record = dict[str, str]


@cache
def stored_rows(table: str) -> list[Row]:
    """The table's own rows, with the file's figures in them."""
    with STORED_FILE.open(encoding="utf-8-sig", newline="") as file:
        records = [record for record in csv.DictReader(file) if record["table"] == table]
    blank = Reproduction(table).summary(Results([]))[table]
    return [_filled(row, record) for row, record in zip(blank, records, strict=True)]


def _filled(row: Row, record: Record) -> Row:
    ours = _figure(row.ours, record, "ours")
    if record["published_low"]:
        low, high = float(record["published_low"]), float(record["published_high"])
        ours = ours._replace(theirs=ours.theirs._replace(low=low, high=high))
    # The method names the EA's best setting, which only the runs can tell.
    return row._replace(
        method=record["method"], ours=ours, tuned=_figure(row.tuned, record, "tuned")
    )


def _figure(blank: Figure, record: Record, whose: str) -> Figure:
    if not record[f"{whose}_runs"]:
        return blank
    value, low, high = (float(record[f"{whose}_{field}"]) for field in ("value", "low", "high"))
    deviation = record[f"{whose}_sd"]
    return blank._replace(
        estimate=Estimate(value, low, high, int(record[f"{whose}_runs"])),
        verdict=cast(Verdict, record[f"{whose}_verdict"]),
        deviation=float(deviation) if deviation else None,
    )
