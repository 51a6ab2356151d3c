"""A reproduction's rows as records for a page, as CSV, and as Markdown."""

from collections import Counter

from ...formatting import setting
from ...runs.io.csv_text import csv_text
from ...settings.parameters import PARAMETERS
from .agreement import Row
from .published import RECOVERED_TOLERANCE
from .reproduction import TABLES

RECOVERED = " and ".join(
    f"{PARAMETERS[name].short} = {setting(value)}" for name, value in RECOVERED_TOLERANCE.items()
)


def records(rows: list[Row]) -> list[dict[str, str]]:
    with_tuned = any(row.tuned.estimate.runs for row in rows)
    return [
        {
            "Quantity": row.quantity,
            "Method": row.method,
            "Published": row.published.replace("±", " ± "),
            "Ours": row.ours.text,
            "95 % interval": row.ours.interval,
            "Verdict": row.ours.verdict,
        }
        | ({"Tuned": row.tuned.text, "Tuned verdict": row.tuned.verdict} if with_tuned else {})
        for row in rows
    ]


def tally(rows: list[Row]) -> str:
    counts = Counter(row.ours.verdict for row in rows)
    return ", ".join(
        f"{counts[word]} {word}"
        for word in ("agrees", "better", "worse", "differs")
        if counts[word]
    )


def to_csv(tables: dict[str, list[Row]]) -> str:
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
                line += [*figure.estimate, figure.verdict] if figure.estimate.runs else [""] * 5
            line += [each.deviation if each.estimate.runs else "" for each in (row.ours, row.tuned)]
            theirs = row.ours.theirs
            line += [theirs.low, theirs.high] if theirs.runs else ["", ""]
            lines.append(line)
    return csv_text(header, lines)


def to_markdown(tables: dict[str, list[Row]]) -> str:
    """Padded, so that it also reads well in a terminal."""
    sections = []
    for name, rows in tables.items():
        table = records(rows)
        grid = [list(table[0]), *(list(record.values()) for record in table)]
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        grid.insert(1, ["-" * width for width in widths])
        lines = ("| " + " | ".join(map(str.ljust, cells, widths)) + " |" for cells in grid)
        sections.append(
            f"## {TABLES[name].title}\n\n" + "\n".join(lines) + f"\n\nVerdicts: {tally(rows)}.\n"
        )
    return "\n".join(sections)
