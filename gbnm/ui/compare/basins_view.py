"""The map of basins on the Compare page."""

from urllib.parse import quote

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from ...formatting import number, point
from ...settings.links import explorer_link
from ...studies.basins import CELL_KEY, ELSEWHERE, OUT_OF_BUDGET, UNFINISHED, BasinMap, Basins
from ...studies.runner import Results
from .. import components, figures
from .basin_colours import basin_colours

_FIRST_START = (0.85, 0.2)  # as shares of the axes; it is marked until the visitor clicks another
_MAX_NUMBERED_STOPS = 30  # more numbers than this would cover the map
# For each name of a stop, its marker on the map, and the same shape as a character for the table.
_MARKS = {
    "optimum": ("star", "★"),
    "possible optimum": ("star-open", "☆"),
    "infeasible stop": ("square-open", "□"),
}


def render(basins: Basins, results: Results) -> None:
    """Show the map so far, a link to the search from the clicked start, and the basins' sizes."""
    if not results.finished(CELL_KEY):
        st.info(
            "Run one search, with no restarts, from each point of a grid, and colour it by where "
            "it ends."
        )
        return
    basin_map = basins.summary(results)
    colours = basin_colours(basin_map)
    left, right = st.columns([1.1, 1])
    across, up = (
        min(int(share * basins.size), basins.size - 1)
        for share in st.session_state.get("basin_click", _FIRST_START)
    )
    search = basins.search_from(up * basins.size + across)
    assert search.x0
    with left:
        chart = _map_chart(basins, basin_map, colours).add_trace(
            figures.dots(search.x0[:1], search.x0[1:], None, "black", "x", 13)
        )
        components.clickable(
            chart, "basins", lambda shares: st.session_state.update(basin_click=shares)
        )
    with right:
        st.link_button(
            f"Watch the search from {point(search.x0)} in the Explorer", explorer_link(search)
        )
        label = int(basin_map.labels[up, across])
        fate = f"That search ends in basin {label + 1}. " if label >= 0 else ""
        st.caption(f"{fate}Click the map to choose another start. {remarks(basins, basin_map)}")
        st.container(key="basin_table").dataframe(
            share_table(basin_map, colours, basins.settings.problem.maximise),
            column_config={"Key": st.column_config.ImageColumn(width=40)},
            row_height=28,
            height="auto",
        )


def remarks(basins: Basins, basin_map: BasinMap) -> str:
    """Sentences on the searches that did not end at an optimum, where the table does not say so."""
    sentences = []
    if share := basin_map.share(OUT_OF_BUDGET):
        sentences.append(
            f"Light grey: {share:.1%} of the searches were still going after "
            f"{basins.settings.max_evals:,} evaluations. Raise the budget to see where they end."
        )
    if basin_map.share(ELSEWHERE):
        sentences.append(
            "Dark cells end at none of these points, for example on a bound or stalled. The small "
            "and large tests exist to rescue them."
        )
    just_outside = sum(
        label >= 0 and basin_map.stops[label].feasible
        for label in (
            basin_map.labels.flat[end.start]
            for end in basin_map.ends
            if end.stop and not end.stop.feasible
        )
    )
    if just_outside:
        sentences.append(
            f"{just_outside / len(basin_map.ends):.1%} of the searches stop at an infeasible point "
            "just beside their basin's optimum."
        )
    return " ".join(sentences)


def _map_chart(basins: Basins, basin_map: BasinMap, colours: dict[int, str]) -> go.Figure:
    """The map: each start in the colour of its basin, and a mark on each stop."""
    problem = basins.settings.problem
    (left, right), (bottom, top) = problem.bounds
    dx, dy = (right - left) / basins.size, (top - bottom) / basins.size
    lowest, highest = min(colours), max(colours)
    chart = figures.figure("Where a single search ends", problem.names[0], problem.names[1], None)
    chart.add_heatmap(
        z=np.where(basin_map.labels == UNFINISHED, np.nan, basin_map.labels),
        x0=left + dx / 2,
        dx=dx,
        y0=bottom + dy / 2,
        dy=dy,
        zmin=lowest,
        zmax=highest,
        colorscale=[[(i - lowest) / (highest - lowest), colours[i]] for i in sorted(colours)],
        showscale=False,
    )
    is_numbered = len(basin_map.stops) <= _MAX_NUMBERED_STOPS
    for name, (symbol, _) in _MARKS.items():
        labels = [i for i in range(len(basin_map.stops)) if basin_map.name(i) == name]
        x, y = np.reshape([basin_map.stops[i].x for i in labels], (-1, 2)).T
        marks = figures.dots(x, y, None, "black", symbol, 16 if is_numbered else 8)
        if is_numbered:
            marks.update(
                mode="markers+text",
                text=[str(i + 1) for i in labels],
                textposition="middle right",
                textfont={"color": "black", "size": 16},
            )
        chart.add_trace(marks)
    return figures.square(chart.update_layout(margin_t=34), (left, right), (bottom, top))


def share_table(
    basin_map: BasinMap, colours: dict[int, str], maximise: bool
) -> list[dict[str, str]]:
    """A row for each stop, with its colour, its name, its value and its share of the starts."""

    def row(label: int, name: str, place: str = "", value: str = "") -> dict[str, str]:
        return {
            "Key": _swatch(colours[label]),
            "Ends at": name,
            "Point": place,
            "Value": value,
            "Starts": f"{basin_map.share(label):.1%}",
        }

    rows = [
        row(
            i,
            f"{i + 1} {_MARKS[basin_map.name(i)][1]} {basin_map.name(i)}",
            point(stop.x, 4),
            number(-stop.value if maximise else stop.value, 6),
        )
        for i, stop in enumerate(basin_map.stops)
    ]
    others = (label for label in (ELSEWHERE, OUT_OF_BUDGET) if basin_map.share(label))
    return [*rows, *(row(label, basin_map.name(label)) for label in others)]


def _swatch(colour: str) -> str:
    """The address of a picture of a square in this colour."""
    square = f'<rect width="20" height="20" fill="{colour}"/>'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20">{square}</svg>'
    return f"data:image/svg+xml,{quote(svg)}"
