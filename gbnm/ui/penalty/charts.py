"""The charts of the Penalty page, on constrained Rosenbrock. In each, `weight` is λ."""

import numpy as np
import plotly.graph_objects as go

from ...player.requests import CORNER
from ...player.style import BLUE, GREEN, GREY, ORANGE, RED
from ...problems.published import ROSENBROCK
from ...studies.duality import MULTIPLIER, VALLEY, Example
from ..figures import INFEASIBLE_FILL, dots, figure, line, square

_X, _Y = CORNER[:2], CORNER[2:]  # the ranges that the landscape shows
# The two penalties: the power of the violation, and their name, colour and marker in the charts.
_LINEAR, _QUADRATIC = (1, "linear", BLUE, "circle"), (2, "quadratic", ORANGE, "diamond")
# Plotly paints each contour's inside over the one before. Coats of one faint teal thus build up
# in the valley and leave high ground the colour of the page, in either theme, as in the player.
_COAT = "rgba(20,148,158,0.1)"


def landscape(weight: float) -> go.Figure:
    """Contours of the penalised function, with the minimum under each of the two penalties."""
    x, y = np.linspace(*_X, 141), np.linspace(*_Y, 121)
    f, (g,) = ROSENBROCK.sample(np.array(np.meshgrid(x, y)).reshape(2, -1))
    values = (f + weight * np.maximum(0, g)).reshape(len(y), len(x))
    chart = figure("L(x, λ) = f + λ max(0, 4 − x²)", "x", "y", None)
    chart.add_contour(
        x=x,
        y=y,
        z=-np.log10(values - values.min() + 0.1).round(3),
        colorscale=[[0, _COAT], [1, _COAT]],
        line={"color": "rgba(90,130,140,0.35)"},
        ncontours=10,
        showscale=False,
        hoverinfo="skip",
    )
    # A line, because a red tint over the teal would turn it grey.
    chart.add_vline(
        2,
        line={"color": RED, "dash": "dash"},
        annotation_text="← infeasible ",
        annotation_position="top left",
    )
    path = np.linspace(1, 2, 30)
    chart.add_trace(line(path, path**2, None, GREY, "dot"))
    for power, name, colour, symbol in (_QUADRATIC, _LINEAR):
        at = VALLEY.x[VALLEY.minimiser(weight, power)]
        chart.add_trace(dots([at], [at**2], f"minimum, {name}", colour, symbol, 16))
    return square(chart, _X, _Y)


def valley_floor(weight: float, height: int) -> go.Figure:
    """The two penalised functions along the floor of the valley, each with its minimum."""
    chart = figure("Along the valley floor, y = x²", "x", "L", height)
    for power, name, colour, symbol in (_QUADRATIC, _LINEAR):
        values, least = VALLEY.penalised(weight, power), VALLEY.minimiser(weight, power)
        chart.add_trace(line(VALLEY.x[::50], values[::50], name, colour))
        chart.add_trace(dots([VALLEY.x[least]], [values[least]], None, colour, symbol))
    chart.add_vrect(VALLEY.x[0], 2, fillcolor=INFEASIBLE_FILL, line_width=0)
    return chart.update_yaxes(range=[-0.1, 2.6])


def dual(weight: float, height: int) -> go.Figure:
    """The dual function against λ, with a dot at `weight` and a line at the multiplier."""
    weights = np.unique([*np.linspace(0, 1, 101), weight])
    chart = figure("The lowest L at each λ", "λ", "dual function", height)
    chart.add_trace(line(weights, VALLEY.dual(weights), None, GREEN))
    chart.add_trace(dots([weight], VALLEY.dual(np.array([weight])), None, BLUE))
    chart.add_vline(MULTIPLIER, line={"color": GREY, "dash": "dot"})
    return chart.update_layout(margin_t=34)


def violation(weight: float, height: int) -> go.Figure:
    """The constraint's violation at each penalty's minimum, against λ."""
    weights = np.unique([*np.linspace(0, 1, 101), *np.linspace(0, max(1, weight), 30)])
    chart = figure("Violation at the minimum", "λ", "g", height)
    for power, _, colour, symbol in (_QUADRATIC, _LINEAR):
        excess = [max(0, VALLEY.g[VALLEY.minimiser(each, power)]) for each in (*weights, weight)]
        chart.add_trace(line(weights, excess[:-1], None, colour))
        chart.add_trace(dots([weight], excess[-1:], None, colour, symbol))
    return chart.update_layout(margin_t=34)


def optimal_value(example: Example, weight: float, height: int) -> go.Figure:
    """An example's two optimal value functions, and the line of slope -λ (Appendix B)."""
    slacks = np.linspace(-1, 1.5, 251)
    values = example.optimal_value(slacks)
    at_zero, allowed = example.optimal_value(np.zeros(1))[0], slacks >= 0
    top, bottom = values.max() + 0.3 * np.ptp(values), values.min() - 0.2 * np.ptp(values)
    chart = figure(
        example.title, "y, the slack given to the constraint", "least f with g ≤ y", height
    )
    chart.add_traces(
        [
            line(slacks, values, "φ: ordinary", ORANGE, "dash"),
            line(
                [0, *slacks[allowed]],
                [top, *values[allowed]],
                "φ̄: linear penalty (∞ for y < 0)",
                BLUE,
            ),
            line(slacks, at_zero - weight * slacks, "slope −λ", GREY),
            dots([0], [at_zero], None, BLUE),
        ]
    )
    return chart.update_yaxes(range=[bottom, top])
