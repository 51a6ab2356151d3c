"""CSV in which text stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?")


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The header and the rows as CSV, with no cell that a spreadsheet would run as a formula."""
    out = io.StringIO()
    csv.writer(out).writerows([_escaped(cell) for cell in row] for row in (header, *rows))
    return out.getvalue()


def _escaped(cell: object) -> object:
    """The cell, with an apostrophe in front if it starts like a formula and is not a number."""
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return cell if _NUMBER.fullmatch(cell) else f"'{cell}"
    return cell
