"""A table of the papers as charts, with a line for each row: the published figure and ours.

They are plain HTML, styled by assets/papers.css, so that they appear at once and reflow on a phone.
"""

from collections import Counter
from collections.abc import Iterable
from html import escape
from itertools import groupby

from ...formatting import number, plural
from ...studies.intervals import Estimate
from ...studies.papers.agreement import PrintedFigure
from ...studies.papers.rows import GBNM, OurFigure, Panel, Row
from .axis import Axis

SIGNS = {"agrees": "=", "better": "▲", "worse": "▼", "differs": "≠"}
_PLURALS = {"agrees": "agree", "better": "better", "worse": "worse", "differs": "differ"}
_MAX_COLUMNS = 3


def charts(rows: list[Row]) -> str:
    """The HTML of one table: a legend, and a chart for each of its panels."""
    panels: dict[Panel, list[Row]] = {}
    for row in rows:
        panels.setdefault(row.position.panel, []).append(row)
    # The most columns that leave no gap in the grid.
    columns = max(count for count in range(1, _MAX_COLUMNS + 1) if len(panels) % count == 0)
    figures = "".join(_panel(*each) for each in panels.items())
    return f'{_legend(rows)}<div class="paper-charts" style="--columns: {columns}">{figures}</div>'


def badge(word: str) -> str:
    """An agreement as a coloured sign and word; empty if the row has not been judged."""
    return f'<span class="agreement {word}">{SIGNS[word]} {word}</span>' if word else ""


def tally(figures: Iterable[OurFigure]) -> str:
    """A badge for each kind of agreement among the figures, with its count."""
    counts = Counter[str](figure.agreement for figure in figures)
    return " ".join(
        f'<span class="agreement {word}">{sign} {_counted(word, counts[word])}</span>'
        for word, sign in SIGNS.items()
        if counts[word]
    )


def overview(tables: dict[str, list[Row]]) -> str:
    """A line for each table's title, with a sign for the agreement of each of its rows."""
    lines = []
    for title, rows in tables.items():
        counts = Counter[str](row.ours.agreement for row in rows)
        signs = "".join(
            f'<span class="agreement {word}">{sign}</span>' * counts[word]
            for word, sign in SIGNS.items()
        )
        lines.append(f"<dt>{escape(title)}</dt><dd>{signs}</dd>")
    total = tally(row.ours for rows in tables.values() for row in rows)
    legend = f'<div class="legend"><span>Ours against each published figure: {total}</span></div>'
    return f"{legend}<dl>{''.join(lines)}</dl>"


def _counted(word: str, count: int) -> str:
    """A count with its agreement: "1 agrees", but "2 agree"."""
    return f"{count} {word if count == 1 else _PLURALS[word]}"


def _legend(rows: list[Row]) -> str:
    """The key to the marks, with a tally for our figures and for the tuned preset's."""

    def key(whose: str, words: str) -> str:
        sample = f'<span class="track">{_mark(whose, 50, 0, 100)}</span>'
        return f"<span>{sample}{whose.capitalize()} {words}</span>"

    keys = [key("published", ""), key("ours", tally(row.ours for row in rows))]
    if any(row.tuned.estimate.runs for row in rows):
        keys.append(key("tuned", tally(row.tuned for row in rows)))
    bars = "standard deviations" if rows[0].position.panel.spread else "95 % intervals"
    return f'<div class="legend">{"".join(keys)}<small>Bands and bars are {bars}.</small></div>'


def _panel(panel: Panel, rows: list[Row]) -> str:
    """One chart: its caption, its rows grouped by method, and its axis."""
    values = (value for row in rows for each in marks(row).values() for value in each[:3])
    axis = Axis(values, panel.axis_scale)
    ticks = {f"left: {axis.percent(value):.1f}%": text for value, text in axis.ticks().items()}
    grid = "".join(f'<i class="grid" style="{left}"></i>' for left in ticks)
    parts = [
        f"<figcaption><b>{escape(panel.title)}</b><small>{escape(panel.note)}</small></figcaption>"
    ]
    for method, group in groupby(rows, lambda row: row.method):
        if any(row.method != GBNM for row in rows):
            parts.append(f'<div class="method">{escape(method)}</div>')
        parts += (_line(row, axis, grid) for row in group)
    labels = "".join(f'<small style="{left}">{text}</small>' for left, text in ticks.items())
    parts.append(f'<div class="axis"><span></span><span class="track">{labels}</span></div>')
    if panel.axis_scale:
        parts.append(
            f"<small>The axis is stretched near {number(panel.axis_scale.origin, 5)}.</small>"
        )
    label_width = max(len(row.position.label) for row in rows)
    return f'<figure style="--label: {label_width}ch">{"".join(parts)}</figure>'


def marks(row: Row) -> dict[str, Estimate]:
    """The estimates that a row's line shows, in its panel's units and in order of drawing."""
    shown = {
        "published": row.ours.published,
        "tuned": row.tuned.estimate,
        "ours": row.ours.estimate,
    }
    if row.position.panel.spread:
        deviations = (
            PrintedFigure.parse(row.published).deviation,
            row.tuned.deviation,
            row.ours.deviation,
        )
        for (whose, each), deviation in zip(shown.items(), deviations, strict=True):
            half = deviation or 0
            shown[whose] = each._replace(low=each.value - half, high=each.value + half)
    if row.position.panel.relative:
        for whose, each in shown.items():
            value, *ends = (100 * end / row.ours.published.value for end in each[:3])
            shown[whose] = Estimate(value, min(ends), max(ends), each.runs)
    return {whose: each for whose, each in shown.items() if each.runs}


def _line(row: Row, axis: Axis, grid: str) -> str:
    """One row of a chart: its label, its marks and its badge."""
    drawn = "".join(
        _mark(whose, *map(axis.percent, each[:3])) for whose, each in marks(row).items()
    )
    words = escape(_in_words(row))
    return (
        f'<div class="line" title="{words}" role="img" aria-label="{words}">'
        f'<span>{escape(row.position.label)}</span><span class="track">{grid}{drawn}</span>'
        f"{badge(row.ours.agreement)}</div>"
    )


def _mark(whose: str, value: float, low: float, high: float) -> str:
    """A value and its interval, all given in percent of the axis. `whose` is the CSS class."""
    style = f"--at: {value:.1f}%; --low: {low:.1f}%; --high: {high:.1f}%"
    return f'<i class="{whose}" style="{style}"></i>'


def _in_words(row: Row) -> str:
    """A row's figures as text, for its tooltip and for screen readers."""
    lines = [row.quantity.strip(), f"Published: {row.published.replace('±', ' ± ') or 'none'}"]
    for whose, figure in (("Ours", row.ours), ("Tuned", row.tuned)):
        if figure.interval:
            runs = plural(figure.estimate.runs, "run")
            lines.append(f"{whose}: {figure.text} ({figure.interval}, {runs}) {figure.agreement}")
        elif figure.text:
            lines.append(f"{whose}: {figure.text} {figure.agreement}")
    return "\n".join(lines)
