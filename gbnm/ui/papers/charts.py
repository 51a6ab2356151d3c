"""A table of the papers as charts: a line for each row, with the published figure, ours and the
verdict. Plain HTML (assets/papers.css), so that they appear at once and reflow on a phone."""

from collections import Counter
from collections.abc import Iterable
from html import escape
from itertools import groupby

from ...formatting import number, plural
from ...studies.intervals import Estimate
from ...studies.papers.agreement import Figure, Printed, Row
from ...studies.papers.panels import Panel
from .axis import Axis

SIGNS = {"agrees": "=", "better": "▲", "worse": "▼", "differs": "≠"}
_MOST_COLUMNS = 3


def charts(rows: list[Row]) -> str:
    panels: dict[Panel, list[Row]] = {}
    for row in rows:
        panels.setdefault(row.place.panel, []).append(row)
    # The most columns that leave no gap in the grid.
    columns = max(count for count in range(1, _MOST_COLUMNS + 1) if len(panels) % count == 0)
    figures = "".join(_panel(*each) for each in panels.items())
    return f'{_legend(rows)}<div class="paper-charts" style="--columns: {columns}">{figures}</div>'


def verdict(word: str) -> str:
    return f'<span class="verdict {word}">{SIGNS[word]} {word}</span>' if word else ""


def tally(figures: Iterable[Figure]) -> str:
    counts = Counter[str](figure.verdict for figure in figures)
    return " ".join(
        f'<span class="verdict {word}">{sign} {counts[word]} {_counted(word, counts[word])}</span>'
        for word, sign in SIGNS.items()
        if counts[word]
    )


def scoreboard(tables: dict[str, list[Row]]) -> str:
    """A line for each title, with a sign for each of its verdicts."""
    lines = []
    for title, rows in tables.items():
        counts = Counter[str](row.ours.verdict for row in rows)
        signs = "".join(
            f'<span class="verdict {word}">{sign}</span>' * counts[word]
            for word, sign in SIGNS.items()
        )
        lines.append(f"<dt>{escape(title)}</dt><dd>{signs}</dd>")
    total = tally(row.ours for rows in tables.values() for row in rows)
    legend = f'<div class="legend"><span>Ours against each published figure: {total}</span></div>'
    return f"{legend}<dl>{''.join(lines)}</dl>"


def _counted(word: str, count: int) -> str:
    return word if count == 1 else word.removesuffix("s")


def _legend(rows: list[Row]) -> str:
    def key(whose: str, words: str) -> str:
        sample = f'<span class="track">{_mark(whose, 50, 0, 100)}</span>'
        return f"<span>{sample}{whose.capitalize()} {words}</span>"

    keys = [key("published", ""), key("ours", tally(row.ours for row in rows))]
    if any(row.tuned.estimate.runs for row in rows):
        keys.append(key("tuned", tally(row.tuned for row in rows)))
    bars = "standard deviations" if rows[0].place.panel.spread else "95 % intervals"
    return f'<div class="legend">{"".join(keys)}<small>Bands and bars are {bars}.</small></div>'


def _panel(panel: Panel, rows: list[Row]) -> str:
    values = (value for row in rows for each in marks(row).values() for value in each[:3])
    axis = Axis(values, panel.stretch)
    ticks = {f"left: {axis.percent(value):.1f}%": text for value, text in axis.ticks().items()}
    grid = "".join(f'<i class="grid" style="{left}"></i>' for left in ticks)
    parts = [
        f"<figcaption><b>{escape(panel.title)}</b><small>{escape(panel.note)}</small></figcaption>"
    ]
    for method, group in groupby(rows, lambda row: row.method):
        if any(row.method != "GBNM" for row in rows):
            parts.append(f'<div class="method">{escape(method)}</div>')
        parts += (_line(row, axis, grid) for row in group)
    labels = "".join(f'<small style="{left}">{text}</small>' for left, text in ticks.items())
    parts.append(f'<div class="axis"><span></span><span class="track">{labels}</span></div>')
    if panel.stretch:
        parts.append(
            f"<small>The axis is stretched near {number(panel.stretch.origin, 5)}.</small>"
        )
    label_width = max(len(row.place.label) for row in rows)
    return f'<figure style="--label: {label_width}ch">{"".join(parts)}</figure>'


def marks(row: Row) -> dict[str, Estimate]:
    """What a row's line shows, in its panel's units, from back to front."""
    shown = {"published": row.ours.theirs, "tuned": row.tuned.estimate, "ours": row.ours.estimate}
    if row.place.panel.spread:
        deviations = (
            Printed.parse(row.published).deviation,
            row.tuned.deviation,
            row.ours.deviation,
        )
        for (whose, each), deviation in zip(shown.items(), deviations, strict=True):
            half = deviation or 0
            shown[whose] = each._replace(low=each.value - half, high=each.value + half)
    if row.place.panel.relative:
        for whose, each in shown.items():
            value, *ends = (100 * end / row.ours.theirs.value for end in each[:3])
            shown[whose] = Estimate(value, min(ends), max(ends), each.runs)
    return {whose: each for whose, each in shown.items() if each.runs}


def _line(row: Row, axis: Axis, grid: str) -> str:
    drawn = "".join(
        _mark(whose, *map(axis.percent, each[:3])) for whose, each in marks(row).items()
    )
    words = escape(_in_words(row))
    return (
        f'<div class="line" title="{words}" role="img" aria-label="{words}">'
        f'<span>{escape(row.place.label)}</span><span class="track">{grid}{drawn}</span>'
        f"{verdict(row.ours.verdict)}</div>"
    )


def _mark(whose: str, value: float, low: float, high: float) -> str:
    style = f"--at: {value:.1f}%; --low: {low:.1f}%; --high: {high:.1f}%"
    return f'<i class="{whose}" style="{style}"></i>'


def _in_words(row: Row) -> str:
    lines = [row.quantity.strip(), f"Published: {row.published.replace('±', ' ± ') or 'none'}"]
    for whose, figure in (("Ours", row.ours), ("Tuned", row.tuned)):
        if figure.interval:
            runs = plural(figure.estimate.runs, "run")
            lines.append(f"{whose}: {figure.text} ({figure.interval}, {runs}) {figure.verdict}")
        elif figure.text:
            lines.append(f"{whose}: {figure.text} {figure.verdict}")
    return "\n".join(lines)
