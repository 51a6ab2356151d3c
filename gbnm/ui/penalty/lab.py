"""The Penalty page's state and figures, on constrained Rosenbrock."""

import numpy as np
import plotly.graph_objects as go

from ...formatting import apart, number
from ...player.requests import CORNER
from ...player.style import BLUE, GREEN, GREY, ORANGE
from ...problems.published import ROSENBROCK
from ...settings.links import Query
from ...settings.settings import Settings
from ...studies.duality import MULTIPLIER, VALLEY, Example
from ...studies.papers.agreement import Printed
from ...studies.papers.published import RECOVERED_TOLERANCE, ROSENBROCK_PENALTY
from ..figures import GROUND, INFEASIBLE, dots, figure, line, square
from ..state import Field, PageState

VIEWS = {"slide": "Move λ by hand", "run": "λ along a run", "saddle": "Saddle points"}
LESSON = "penalty"
WEIGHTS = (*(k / 20 for k in range(21)), 1.5, 2.0, 3.0, 5.0, 10.0, 100.0)
STEPS = {"Too small": 1e-5, "The paper's": 1e-3, "Too large": 100.0}
_X, _Y = CORNER[:2], CORNER[2:]
_LINEAR, _QUADRATIC = (1, "linear", BLUE, "circle"), (2, "quadratic", ORANGE, "diamond")
_PUBLISHED_SCATTER = Printed.parse(ROSENBROCK_PENALTY).deviation or 0.0
# An address that names its problem is one that we wrote, and those leave out the default options.
_LINKED = Settings.of("rosenbrock", seed=1, max_evals=1200)


class PenaltyState(PageState):
    # The first search takes over 2,000 analyses to meet this tolerance.
    DEFAULT = Settings.of("rosenbrock", seed=1, max_evals=3000, **RECOVERED_TOLERANCE)
    PROBLEM_KEYS = ("rosenbrock",)
    FIELDS = {"view": Field.choice(*VIEWS), "lambda": Field.number(0.25, 0, 100)}

    def read(self, query: Query) -> None:
        base = _LINKED if "problem" in query.parameters else self.DEFAULT
        self.settings = query.settings(base, self.PROBLEM_KEYS)


def outcome(weight: float) -> str:
    """Of a run that ends with this λ."""
    ending = f"In this run λ ends at {apart(weight, MULTIPLIER)[0]}"
    if abs(weight - MULTIPLIER) <= _PUBLISHED_SCATTER:
        side = "barely infeasible" if weight < MULTIPLIER else "feasible"
        closeness = f"within {number(_PUBLISHED_SCATTER)} of 0.5 as in the paper"
        return f"{ending}, {closeness}, so the minimum of L is {side}."
    if weight < MULTIPLIER:
        return f"{ending}, short of 0.5, so the minimum of L is still infeasible."
    return f"{ending}, past 0.5: the penalty is exact, but steeper than it need be."


def summary(weight: float) -> str:
    linear, quadratic = (VALLEY.minimiser(weight, power) for power in (1, 2))
    where = (
        "**on the constraint**"
        if VALLEY.g[linear] <= 0
        else f"violating it by {number(VALLEY.g[linear])}"
    )
    return (
        f"At λ = {number(weight)} the linear penalty's minimum is at x = "
        f"{number(VALLEY.x[linear], 4)}, {where}. "
        f"A quadratic penalty's is at x = {number(VALLEY.x[quadratic], 5)}, short of 2."
    )


def landscape(weight: float) -> go.Figure:
    x, y = np.linspace(*_X, 141), np.linspace(*_Y, 121)
    f, (g,) = ROSENBROCK.sample(np.array(np.meshgrid(x, y)).reshape(2, -1))
    values = (f + weight * np.maximum(0, g)).reshape(len(y), len(x))
    chart = figure("L(x, λ) = f + λ max(0, 4 − x²)", "x", "y", None)
    chart.add_contour(
        x=x,
        y=y,
        z=np.log10(values - values.min() + 0.1).round(3),
        colorscale=GROUND,
        opacity=0.55,
        line={"color": "rgba(90,130,140,0.35)"},
        ncontours=10,
        showscale=False,
        hoverinfo="skip",
    )
    chart.add_vrect(
        _X[0],
        2,
        fillcolor=INFEASIBLE,
        line_width=0,
        annotation_text="infeasible",
        annotation_position="top left",
    )
    path = np.linspace(1, 2, 30)
    chart.add_trace(line(path, path**2, None, GREY, "dot"))
    for power, name, colour, symbol in (_QUADRATIC, _LINEAR):
        at = VALLEY.x[VALLEY.minimiser(weight, power)]
        chart.add_trace(dots([at], [at**2], f"minimum, {name}", colour, symbol, 16))
    return square(chart, _X, _Y)


def valley_floor(weight: float, height: int) -> go.Figure:
    chart = figure("Along the valley floor, y = x²", "x", "L", height)
    for power, name, colour, symbol in (_QUADRATIC, _LINEAR):
        values, least = VALLEY.penalised(weight, power), VALLEY.minimiser(weight, power)
        chart.add_trace(line(VALLEY.x[::50], values[::50], name, colour))
        chart.add_trace(dots([VALLEY.x[least]], [values[least]], None, colour, symbol))
    chart.add_vrect(VALLEY.x[0], 2, fillcolor=INFEASIBLE, line_width=0)
    return chart.update_yaxes(range=[-0.1, 2.6])


def dual(weight: float, height: int) -> go.Figure:
    weights = np.unique([*np.linspace(0, 1, 101), weight])
    chart = figure("The concave dual function", "λ", "min L", height)
    chart.add_trace(line(weights, VALLEY.dual(weights), None, GREEN))
    chart.add_trace(dots([weight], VALLEY.dual(np.array([weight])), None, BLUE))
    chart.add_vline(MULTIPLIER, line={"color": GREY, "dash": "dot"})
    return chart.update_layout(margin_t=34)


def violation(weight: float, height: int) -> go.Figure:
    weights = np.unique([*np.linspace(0, 1, 101), *np.linspace(0, max(1, weight), 30)])
    chart = figure("Violation at the minimum", "λ", "g", height)
    for power, _, colour, symbol in (_QUADRATIC, _LINEAR):
        excess = [max(0, VALLEY.g[VALLEY.minimiser(each, power)]) for each in (*weights, weight)]
        chart.add_trace(line(weights, excess[:-1], None, colour))
        chart.add_trace(dots([weight], excess[-1:], None, colour, symbol))
    return chart.update_layout(margin_t=34)


def optimal_value(example: Example, weight: float, height: int) -> go.Figure:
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


def saddle_verdict(example: Example, weight: float) -> str:
    def word(ordinary: bool) -> str:
        return (
            ":green[**yes**]" if example.is_saddle_multiplier(weight, ordinary) else ":red[**no**]"
        )

    return (
        f"Is λ = {number(weight)} a saddle point multiplier? Ordinary: {word(True)}. Linear "
        f"penalty: {word(False)}."
    )
