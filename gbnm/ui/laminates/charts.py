"""The Laminates page's three charts of one stack."""

import numpy as np
import plotly.graph_objects as go

from ...engine.types import Array
from ...formatting import number
from ...player.style import BLUE, GREEN, GREY, RED
from ...problems.laminates import Design
from ...problems.lamination import modulus_by_direction
from .. import figures
from .stacks import Stack

_HEIGHT = 360
_ACTIVE_WITHIN = 1e-3  # a constraint with less room than this share of its limit is called active
_COLUMN_STEP, _ROW_STEP = 4.6, 1.5  # between the centres of the sheets
_OUTLINE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
_TILT = np.array([[1.25, 0], [0.3, 0.6]])  # a sheet seen from above, at a slant
_SHEET = "rgba(128,138,150,0.12)"


def ply_stack(stack: Stack) -> go.Figure:
    """An exploded view of the stack's upper half: a sheet for each ± pair, with its fibres."""
    count = len(stack.angles)
    columns = 1 if count <= 4 else 2
    rows = count // columns
    chart = figures.figure(f"Ply pairs, outermost first: {stack.name.lower()}", "", "", _HEIGHT)
    for index, angle in enumerate(stack.angles.tolist()):
        origin = np.array([index // rows * _COLUMN_STEP, -(index % rows) * _ROW_STEP])

        x, y = (_OUTLINE @ _TILT + origin).T
        chart.add_trace(
            figures.line(x, y, None, GREY, fill="toself", fillcolor=_SHEET, line_width=1)
        )
        for sign, colour in ((-1, RED), (1, BLUE)):
            x, y = (_fibres(sign * angle) @ _TILT + origin).T
            chart.add_trace(figures.line(x, y, None, colour, line_width=1.3))
        chart.add_annotation(
            x=origin[0] + 1.5,
            y=origin[1],
            text=f"±{angle:.1f}°",
            showarrow=False,
            xanchor="left",
            font_size=14,
        )
    chart.update_traces(hoverinfo="skip").update_layout(margin={"l": 0, "r": 0, "t": 34, "b": 0})
    chart.update_xaxes(visible=False, range=[-1.7, _COLUMN_STEP * columns - 1.5], fixedrange=True)
    return chart.update_yaxes(visible=False, scaleanchor="x", fixedrange=True)


def _fibres(angle: float) -> Array:
    """Parallel lines at `angle` across the square [-1, 1]², as points with NaN between lines."""
    along = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    offsets, reach = np.linspace(-1.35, 1.35, 10), np.linspace(-1.5, 1.5, 151)
    lines = offsets[:, None, None] * [-along[1], along[0]] + reach[:, None] * along
    inside = (line[(abs(line) <= 1).all(axis=1)] for line in lines)
    return np.concatenate([[line[0], line[-1], [np.nan] * 2] for line in inside if len(line)])


def stiffness(design: Design, stack: Stack) -> go.Figure:
    """A polar chart of the stack's modulus in each direction, beside the published design's."""
    directions = np.linspace(0, 360, 181)
    chart = figures.figure("Stiffness by direction (GPa)", "", "", _HEIGHT)
    shown = (
        ("this design", stack.angles, BLUE, "solid"),
        ("published", design.published, GREY, "dash"),
    )
    for name, angles, colour, dash in shown:
        modulus = modulus_by_direction(design.material, np.array(angles), directions) / 1000  # GPa
        chart.add_scatterpolar(
            r=modulus,
            theta=directions,
            name=name,
            line={"color": colour, "dash": dash, "width": 2.5},
        )
    grid = {"gridcolor": "rgba(128,138,150,0.35)", "linecolor": GREY}
    polar = {
        "bgcolor": "rgba(0,0,0,0)",
        "radialaxis": grid | {"rangemode": "tozero", "nticks": 4},
        "angularaxis": grid,
    }
    return chart.update_layout(
        polar=polar,
        margin={"l": 44, "r": 34, "t": 56, "b": 64},
        legend={"yref": "paper", "y": -0.14},
    )


def _margin_in_words(room: float, tolerance: float) -> str:
    """Describe a constraint that has this share of its limit to spare."""
    if room < -tolerance:
        return f"violated by {number(-100 * room, 2)} %"
    return "active" if room < _ACTIVE_WITHIN else f"{number(100 * room, 2)} % to spare"


def margins(design: Design, stack: Stack, tolerance: float) -> go.Figure:
    """A bar for each constraint, showing how much room the stack leaves to its limit."""
    chart = figures.figure("Constraint margins", "room to the limit, % of it", "", _HEIGHT)
    room = np.array([-float(limit(stack.angles)) for limit in design.limits])
    names = [
        f"{each.name} {'≥' if each.at_least else '≤'} {each.bound:g} {each.unit}"
        for each in design.limits
    ]
    words = [_margin_in_words(share, tolerance) for share in room.tolist()]
    colours = [RED if share < -tolerance else GREEN for share in room]
    chart.add_bar(x=100 * room, y=names, orientation="h", marker_color=colours, width=0.12)
    chart.add_scatter(x=100 * room, y=names, mode="markers", marker={"color": colours, "size": 16})
    reach = max(5, 110 * abs(room).max())
    for name, word in zip(names, words, strict=True):
        text = f"{name.strip()}: <b>{word}</b>"
        chart.add_annotation(
            x=0, y=name, text=text, showarrow=False, xanchor="left", xshift=6, yshift=24
        )
    chart.add_vline(0, line_color=GREY).update_xaxes(
        range=[min(-reach / 12, 110 * room.min()), reach]
    )
    chart.update_yaxes(visible=False, range=[len(names) - 0.5, -0.7])
    return chart.update_layout(margin={"l": 8, "t": 34}, showlegend=False)
