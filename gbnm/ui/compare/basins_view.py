"""The map of basins on the Compare page."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from ...formatting import number, point
from ...player.style import BLUE, GREEN, ORANGE, PINK, RED, SKY, VIOLET
from ...settings.links import explorer_link
from ...studies.basins import CELL_KEY, ELSEWHERE, UNFINISHED, BasinMap, Basins
from ...studies.runner import Results
from .. import components, figures

_COLOURS = (SKY, ORANGE, GREEN, PINK, VIOLET, RED, BLUE, "#f0e442", "#a6761d", "#8dd3c7", "#b3de69")
_ELSEWHERE_COLOUR = "#4a5260"
_FIRST_START = (0.85, 0.2)  # as shares of the axes; it is marked until the visitor clicks another
_MAX_NUMBERED_OPTIMA = 30  # more numbers than this would cover the map


def render(basins: Basins, results: Results) -> None:
    """Show the map so far, a link to the search from the clicked start, and the basins' sizes."""
    if not results.finished(CELL_KEY):
        st.info(
            "Run one search, with no restarts, from each point of a grid, and colour it by where "
            "it ends."
        )
        return
    basin_map = basins.summary(results)
    left, right = st.columns([1.25, 1])
    across, up = (
        min(int(share * basins.size), basins.size - 1)
        for share in st.session_state.get("basin_click", _FIRST_START)
    )
    search = basins.search_from(up * basins.size + across)
    assert search.x0
    with left:
        chart = _map_chart(basins, basin_map).add_trace(
            figures.dots(search.x0[:1], search.x0[1:], None, "black", "x", 13)
        )
        components.clickable(
            chart, "basins", lambda shares: st.session_state.update(basin_click=shares)
        )
    with right:
        st.link_button(
            f"Watch the search from {point(search.x0)} in the Explorer", explorer_link(search)
        )
        st.caption(
            "Click the map to choose a start. Dark cells end at none of these optima: on a bound, "
            "stalled, or out of budget. The small and large tests exist to rescue them."
        )
        st.dataframe(
            _share_table(basin_map, basins.settings.problem.maximise), row_height=28, height="auto"
        )


def _map_chart(basins: Basins, basin_map: BasinMap) -> go.Figure:
    """The map: each start in the colour of its optimum, and a star on each optimum."""
    problem = basins.settings.problem
    (left, right), (bottom, top) = problem.bounds
    dx, dy = (right - left) / basins.size, (top - bottom) / basins.size
    palette = [_ELSEWHERE_COLOUR, *_COLOURS]
    shades = np.where(basin_map.labels == ELSEWHERE, 0.0, 1 + basin_map.labels % len(_COLOURS))
    chart = figures.figure("Where a single search ends", problem.names[0], problem.names[1], None)
    chart.add_heatmap(
        z=np.where(basin_map.labels == UNFINISHED, np.nan, shades),
        x0=left + dx / 2,
        dx=dx,
        y0=bottom + dy / 2,
        dy=dy,
        zmin=0,
        zmax=len(_COLOURS),
        colorscale=[[i / len(_COLOURS), colour] for i, colour in enumerate(palette)],
        showscale=False,
    )
    stars = figures.dots(
        basin_map.optima[:, 0],
        basin_map.optima[:, 1],
        None,
        "black",
        "star",
        16 if len(basin_map.optima) <= _MAX_NUMBERED_OPTIMA else 8,
    )
    if len(basin_map.optima) <= _MAX_NUMBERED_OPTIMA:
        names = [str(i + 1) for i in range(len(basin_map.optima))]
        stars.update(
            mode="markers+text",
            text=names,
            textposition="middle right",
            textfont={"color": "black", "size": 16},
        )
    chart.add_trace(stars).update_layout(margin_t=34)
    return figures.square(chart, (left, right), (bottom, top))


def _share_table(basin_map: BasinMap, maximise: bool) -> list[dict[str, str]]:
    """A row for each optimum, with its value and the share of starts that lead to it."""
    labels = basin_map.labels[basin_map.labels != UNFINISHED]
    rows = [
        (f"{i + 1}: {point(x, 4)}", number(-value if maximise else value, 6), i)
        for i, (x, value) in enumerate(
            zip(basin_map.optima.tolist(), basin_map.values.tolist(), strict=True)
        )
    ]
    return [
        {"Optimum": name, "Value": value, "Share of starts": f"{(labels == label).mean():.1%}"}
        for name, value, label in [*rows, ("elsewhere", "", ELSEWHERE)]
    ]
