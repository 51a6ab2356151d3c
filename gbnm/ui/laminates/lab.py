"""The Laminates page's state and figures."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from ...engine.result import Result
from ...engine.types import Array
from ...formatting import number
from ...player.style import BLUE, GREEN, GREY, RED
from ...problems.laminates import DESIGNS, Design
from ...problems.lamination import modulus_by_direction
from ...settings.settings import Settings
from .. import figures
from ..state import PageState

_HEIGHT = 360
_OUTLINE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
_TILT = np.array([[1.25, 0], [0.3, 0.6]])  # a sheet seen from above, at a slant
_SHEET = "rgba(128,138,150,0.12)"


class LaminateState(PageState):
    DEFAULT = Settings.of("constrained_ex", seed=1, max_evals=2000)
    PROBLEM_KEYS = tuple(DESIGNS)


class Stack(NamedTuple):
    name: str
    angles: Array


def stacks(design: Design, result: Result) -> list[Stack]:
    """The answer, then each saved optimum, then the paper's design."""
    optima = [
        Stack(f"{'Optimum' if optimum.confirmed else 'Possible optimum'} {i + 1}", optimum.x)
        for i, optimum in enumerate(result.optima)
    ]
    return [
        Stack("Best found", result.x),
        *optima,
        Stack("Published, as rounded", np.array(design.published, dtype=float)),
    ]


def table(design: Design, listed: list[Stack], tolerance: float) -> list[dict[str, object]]:
    return [
        {
            "Design": name,
            "Stack": "[" + "/".join(f"±{angle:.1f}" for angle in angles) + "]s",
            _titled(design.goal, design.unit): f"{-design.scale * design.problem.fun(angles):.4f}",
            **{
                _titled(limit.name, limit.unit): f"{limit.measure(angles):.4f}"
                for limit in design.limits
            },
            "Feasible": "yes"
            if all(limit(angles) <= tolerance for limit in design.limits)
            else "no",
        }
        for name, angles in listed
    ]


def _titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def ply_stack(stack: Stack) -> go.Figure:
    """The upper half, exploded: a sheet for each ± pair, with its fibres drawn on it."""
    count = len(stack.angles)
    columns = 1 if count <= 4 else 2
    rows = count // columns
    chart = figures.figure(f"Ply pairs, outermost first: {stack.name.lower()}", "", "", _HEIGHT)
    for place, angle in enumerate(stack.angles.tolist()):
        origin = np.array([place // rows * 4.6, -(place % rows) * 1.5])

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
    chart.update_xaxes(visible=False, range=[-1.7, 4.6 * columns - 1.5], fixedrange=True)
    return chart.update_yaxes(visible=False, scaleanchor="x", fixedrange=True)


def _fibres(angle: float) -> Array:
    """Parallel lines across the square [-1, 1]², parted by NaN."""
    along = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    offsets, reach = np.linspace(-1.35, 1.35, 10), np.linspace(-1.5, 1.5, 151)
    lines = offsets[:, None, None] * [-along[1], along[0]] + reach[:, None] * along
    inside = (line[(abs(line) <= 1).all(axis=1)] for line in lines)
    return np.concatenate([[line[0], line[-1], [np.nan] * 2] for line in inside if len(line)])


def stiffness(design: Design, stack: Stack) -> go.Figure:
    directions = np.linspace(0, 360, 181)
    chart = figures.figure("Stiffness by direction (GPa)", "", "", _HEIGHT)
    shown = (
        ("this design", stack.angles, BLUE, "solid"),
        ("published", design.published, GREY, "dash"),
    )
    for name, angles, colour, dash in shown:
        modulus = modulus_by_direction(design.material, np.array(angles), directions) / 1000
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


def margins(design: Design, stack: Stack, tolerance: float) -> go.Figure:
    chart = figures.figure("Constraint margins", "room to the limit, % of it", "", _HEIGHT)
    room = np.array([-float(limit(stack.angles)) for limit in design.limits])
    names = [
        f"{each.name} {'≥' if each.at_least else '≤'} {each.bound:g} {each.unit}"
        for each in design.limits
    ]
    words = [
        f"violated by {number(-100 * share, 2)} %"
        if share < -tolerance
        else "active"
        if share < 1e-3
        else f"{number(100 * share, 2)} % to spare"
        for share in room.tolist()
    ]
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
