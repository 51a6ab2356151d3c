"""A reproduction's rows as text: the cells of a page's table, CSV, and Markdown."""

from collections import Counter

from ...formatting import setting
from ...settings.parameters import PARAMETERS
from ...storage.csv_text import csv_text
from .published import RECOVERED_TOLERANCE
from .reproduction import TABLES, citation
from .rows import Row

AGREEMENT_HEADINGS = _AGREEMENT, _TUNED_AGREEMENT = "Verdict", "Tuned verdict"
# The recovered tolerance in words, for the pages that use it.
RECOVERED = " and ".join(
    f"{PARAMETERS[name].short} = {setting(value)}" for name, value in RECOVERED_TOLERANCE.items()
)


def labelled_cells(rows: list[Row]) -> list[dict[str, str]]:
    """For each row, the text of its cells by column heading."""
    with_tuned = any(row.tuned.estimate.runs for row in rows)
    return [
        {
            "Quantity": row.quantity,
            "Method": row.method,
            "Published": row.published.replace("±", " ± "),
            "Ours": row.ours.text,
            "95 % interval": row.ours.interval,
            _AGREEMENT: row.ours.agreement,
        }
        | ({"Tuned": row.tuned.text, _TUNED_AGREEMENT: row.tuned.agreement} if with_tuned else {})
        for row in rows
    ]


def _count_agreements(rows: list[Row]) -> str:
    """How many rows have each kind of agreement, as in "5 agrees, 2 better"."""
    counts = Counter(row.ours.agreement for row in rows)
    return ", ".join(
        f"{counts[word]} {word}"
        for word in ("agrees", "better", "worse", "differs")
        if counts[word]
    )


def to_csv(tables: dict[str, list[Row]]) -> str:
    """The tables as CSV. docs/papers.md explains the columns, and `stored_results` reads them."""
    fields = ("value", "low", "high", "runs", "verdict")
    header = ["table", "quantity", "method", "published", "published_sd"]
    header += [f"{whose}_{field}" for whose in ("ours", "tuned") for field in fields]
    header += ["ours_sd", "tuned_sd", "published_low", "published_high"]
    lines = []
    for name, rows in tables.items():
        for row in rows:
            line: list[object] = [
                name,
                row.quantity.strip(),
                row.method,
                *row.published.partition("±")[::2],
            ]
            for figure in (row.ours, row.tuned):
                line += (
                    [*figure.estimate, figure.agreement]
                    if figure.estimate.runs
                    else [""] * len(fields)
                )
            line += [each.deviation if each.estimate.runs else "" for each in (row.ours, row.tuned)]
            theirs = row.ours.published
            line += [theirs.low, theirs.high] if theirs.runs else ["", ""]
            lines.append(line)
    return csv_text(header, lines)


def to_markdown(tables: dict[str, list[Row]]) -> str:
    """The tables as Markdown, with columns padded so that they also read well in a terminal."""
    sections = []
    for name, rows in tables.items():
        table = labelled_cells(rows)
        grid = [list(table[0]), *(list(line.values()) for line in table)]
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        grid.insert(1, ["-" * width for width in widths])
        lines = ("| " + " | ".join(map(str.ljust, cells, widths)) + " |" for cells in grid)
        sections.append(
            f"## {TABLES[name].title}\n\n{citation(name)}.\n\n"
            + "\n".join(lines)
            + f"\n\nVerdicts: {_count_agreements(rows)}.\n"
        )
    return "\n".join(sections)
