"""The charts of the Restart density page."""

import numpy as np
import plotly.graph_objects as go

from ...engine.restarts.density import Candidates, densities
from ...engine.types import Array
from ...player.style import BLUE, GREEN, GREY, MARKS, PINK, RED
from ...studies.start_patterns import REACH, coverage, start_pattern, unit_grid
from ..figures import dots, figure, line, square

_HEIGHT = 365
_LINE_GRID_SIZE = 601  # points at which the density is drawn in one dimension
_SQUARE_GRID_SIZE = 71  # along each side, in two
# Explored ground keeps the colour of the page, in either theme, as in the player.
_CLEAR_TO_BLUE = ((0, "rgba(60,140,214,0)"), (1, "rgba(60,140,214,0.8)"))
_WINNER = MARKS["probabilistic_restart"]


def _with_peaks(grid: Array, memory: Array) -> Array:
    """The grid with the remembered points added.

    A narrow Gaussian would otherwise peak between the grid's points, and H would come out too low.
    """
    return np.vstack([grid, memory])


def density_in_1d(memory: Array, alpha: float, drawn: Candidates | None) -> go.Figure:
    """The steps from the density p to φ in one dimension, as in the papers' Fig. 1."""
    x = np.sort(_with_peaks(unit_grid(1, _LINE_GRID_SIZE), memory), axis=0)
    p, bounded, peak, phi = densities(x, memory, alpha)
    chart = figure("In one dimension (the papers' Fig. 1)", "x", "density", _HEIGHT)
    chart.add_traces(
        [
            line(x[:, 0], p, "p: a bump at each point", GREY, "dot"),
            line(x[:, 0], bounded, "p̃: p scaled to area 1", RED),
            line(x[:, 0], peak - bounded, "H − p̃, with H the peak of p̃", PINK, "dash"),
            line(
                x[:, 0],
                phi,
                "φ: H − p̃ scaled to area 1",
                BLUE,
                fill="tozeroy",
                fillcolor="rgba(20,128,200,0.13)",
            ),
            dots(memory[:, 0], np.zeros(len(memory)), "remembered", RED, "square", 11),
        ]
    )
    if drawn:
        _add_candidates(chart, drawn.x[:, 0], np.interp(drawn.x[:, 0], x[:, 0], phi), drawn.winner)
    return chart.update_xaxes(range=[0, 1]).update_yaxes(rangemode="tozero")


def density_in_2d(memory: Array, alpha: float, drawn: Candidates | None) -> go.Figure:
    """φ on the unit square as a heat map, with the remembered points and any candidates."""
    size = _SQUARE_GRID_SIZE
    phi = densities(_with_peaks(unit_grid(2, size), memory), memory, alpha).phi[: size * size]
    chart = figure("φ in two dimensions", "x", "y", _HEIGHT)
    chart.add_heatmap(
        z=phi.reshape(size, size).round(3),
        x0=0,
        dx=1 / (size - 1),
        y0=0,
        dy=1 / (size - 1),
        zmin=0,
        zsmooth="best",
        colorscale=_CLEAR_TO_BLUE,
        colorbar={"thickness": 12, "title": {"text": "φ"}},
    )
    chart.add_trace(dots(memory[:, 0], memory[:, 1], None, RED, "square", 11))
    if drawn:
        _add_candidates(chart, drawn.x[:, 0], drawn.x[:, 1], drawn.winner)
    return square(chart, (0, 1), (0, 1)).update_layout(showlegend=False, margin_t=34)


def _add_candidates(chart: go.Figure, x: Array, y: Array, winner: int) -> None:
    """Draw the candidates as dots, and mark the winner."""
    chart.add_trace(dots(x, y, None, "#4a5563", size=9 if len(x) <= 100 else 3))
    chart.add_trace(dots([x[winner]], [y[winner]], "winner", _WINNER.colour, _WINNER.shape, 20))


def pattern(count: int, n_candidates: int, alpha: float, seed: int) -> go.Figure:
    """A chart of `count` successive restarts, with a disc for the area that each one covers."""
    starts = start_pattern(count, n_candidates, alpha, seed)
    covered, gap = coverage(starts)
    title = f"Nr = {n_candidates}: covers {covered:.0%},<br>largest gap {gap:.2f}"
    chart = figure(title, "", "", 275)
    discs = [
        {"type": "circle", "x0": x - REACH, "x1": x + REACH, "y0": y - REACH, "y1": y + REACH}
        | {"fillcolor": GREEN, "opacity": 0.16, "line": {"width": 0}, "layer": "below"}
        for x, y in starts.tolist()
    ]
    first = MARKS["start"]
    chart.add_trace(dots(starts[:1, 0], starts[:1, 1], None, first.colour, first.shape))
    chart.add_trace(dots(starts[1:, 0], starts[1:, 1], None, _WINNER.colour, _WINNER.shape, 9))
    frame = {"range": [0, 1], "showticklabels": False, "showgrid": False, "constrain": "domain"}
    frame |= {"showline": True, "mirror": True, "linecolor": GREY, "fixedrange": True}
    chart.update_xaxes(frame).update_yaxes(frame, scaleanchor="x")
    return chart.update_layout(
        shapes=discs,
        margin={"l": 4, "r": 4, "t": 46, "b": 6, "pad": 0},
        title={"x": 0.5, "xanchor": "center", "font_size": 14, "pad_t": 20},
    )
