"""Building blocks that give all the Plotly charts one look."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

INFEASIBLE_FILL = "rgba(213,70,50,0.13)"
_TITLE_HEIGHT = 24  # pixels, as are the sizes below
_USUAL_HEIGHT = 340  # assumed for a chart whose height comes from the style sheet
_MAX_SIZE_WITHOUT_OUTLINE = 7  # an outline would cover most of so small a marker


def figure(title: str, x_title: str, y_title: str, height: int | None) -> go.Figure:
    """An empty chart with titles. With no `height`, it gets one from assets/page.css."""
    return go.Figure(
        layout={
            "title": {
                "text": title,
                "font": {"size": 16},
                "x": 0,
                "xref": "container",
                "y": 1,
                "yanchor": "top",
                "pad": {"t": 6},
            },
            "height": height,
            "dragmode": False,  # a swipe scrolls the page
            "font": {"size": 14},
            "margin": {"l": 50, "r": 12, "t": 54, "b": 42},
            "legend": {
                "orientation": "h",
                "x": 0,
                # The legend starts just under the title, so a second line pushes the plot down.
                "yref": "container",
                "y": 1 - _TITLE_HEIGHT / (height or _USUAL_HEIGHT),
                "yanchor": "top",
                "font": {"size": 14},
            },
            "xaxis": _axis(x_title),
            "yaxis": _axis(y_title),
        }
    )


def _axis(title: str) -> dict[str, Any]:
    """The layout of an axis with this title."""
    return {
        "title": {"text": title, "standoff": 4, "font": {"size": 14}},
        "tickfont": {"size": 13},
        "zeroline": False,
        "exponentformat": "e",
    }


def square(chart: go.Figure, across: Sequence[float], up: Sequence[float]) -> go.Figure:
    """Make the chart show these ranges as a square, whatever the shape of its container."""
    ratio = (across[1] - across[0]) / (up[1] - up[0])
    chart.update_xaxes(range=across, constrain="domain")
    return chart.update_yaxes(
        range=up, constrain="domain", constraintoward="top", scaleanchor="x", scaleratio=ratio
    )


def line(
    x: Any, y: Any, name: str | None, colour: str, dash: str = "solid", **more: Any
) -> go.Scatter:
    """A line trace. It is in the legend only if it has a name."""
    style = {"color": colour, "width": 2.5, "dash": dash}
    trace = go.Scatter(x=x, y=y, name=name, showlegend=bool(name), mode="lines", line=style)
    return trace.update(**more)


def dots(
    x: Any,
    y: Any,
    name: str | None,
    colour: str,
    symbol: str = "circle",
    size: float = 12,
    **more: Any,
) -> go.Scatter:
    """A trace of markers. It is in the legend only if it has a name."""
    outline = {"color": "white", "width": 1 if size > _MAX_SIZE_WITHOUT_OUTLINE else 0}
    marker = {"color": colour, "symbol": symbol, "size": size, "line": outline}
    return go.Scatter(
        x=x,
        y=y,
        name=name,
        showlegend=bool(name),
        mode="markers",
        marker=marker,
        cliponaxis=False,
        **more,
    )


def show(chart: go.Figure, key: str, **more: Any) -> Any:
    """Put a chart on the page, without Plotly's toolbar."""
    return st.plotly_chart(chart, key=key, config={"displayModeBar": False}, **more)
