"""The charts of a sweep: which measures Compare plots, and how."""

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from ...formatting import number, setting
from ...player.style import BLUE, SERIES
from ...settings.parameters import PARAMETERS
from ...studies.intervals import Estimate
from ...studies.measures import MEASURES, Measure, Runs, value_tolerance
from ...studies.significance import main_measure
from ...studies.sweep import Combination, Outcome, Sweep
from .. import figures

HEIGHT = 262
_CHART_COUNT = 4  # with the convergence chart and the list of runs, they fill two rows of three
_USUAL_MEASURES = ("global", "missed", "optima", "best", "digits")  # in order of preference
_SMALLEST_GAP = 1e-12  # drawn in place of 0, which a logarithmic axis cannot show


def plotted_measures(sweep: Sweep) -> list[str]:
    """The keys of the measures that get a chart.

    A sweep of one option has a sentence on its main measure, so that chart comes first.
    """
    first = [main_measure(sweep)] if len(sweep.names) == 1 else []
    keys = dict.fromkeys([*first, *_USUAL_MEASURES])
    return [key for key in keys if MEASURES[key].applies_to(sweep.settings.problem)][:_CHART_COUNT]


def measure_chart(sweep: Sweep, runs: dict[Combination, Runs], measure: Measure) -> go.Figure:
    """One measure against the options' values: a line for one option, a heat map for two."""
    estimates = {combination: measure.shown(each) for combination, each in runs.items()}
    chart = (_line_chart if len(sweep.names) == 1 else _heat_map)(sweep, estimates, measure)
    return _explained_if_blank(chart, [each.value for each in estimates.values()])


def _explained_if_blank(chart: go.Figure, figures_shown: ArrayLike) -> go.Figure:
    """The chart, with the reason in place of its axes if none of its figures exists."""
    if np.isfinite(figures_shown).any():
        return chart
    reason = "Nothing to plot: at every value,<br>most runs have no best value."
    chart.add_annotation(text=reason, xref="paper", yref="paper", x=0.5, y=0.5, showarrow=False)
    return (
        chart.update_traces(visible=False).update_xaxes(visible=False).update_yaxes(visible=False)
    )


def _hover(estimate: Estimate, measure: Measure) -> str:
    """A point's tooltip: its figure, its interval and its number of runs."""
    value, low, high, runs = estimate
    return f"{number(value, 5)}{measure.unit} ({number(low, 5)} to {number(high, 5)}), {runs} runs"


def _axes(sweep: Sweep, measure: Measure) -> go.Figure:
    """An empty chart with the values of each swept option evenly spaced along an axis."""
    titles = [PARAMETERS[name].label for name in sweep.names]
    chart = figures.figure(measure.title, titles[0], "".join(titles[1:]), HEIGHT)
    for update, values in zip((chart.update_xaxes, chart.update_yaxes), sweep.values, strict=False):
        labels = [setting(value) for value in values]
        update(tickvals=list(range(len(values))), ticktext=labels, range=[-0.5, len(values) - 0.5])
    return chart.update_layout(margin_t=34, showlegend=False, clickmode="event+select")


def _line_chart(
    sweep: Sweep, estimates: dict[Combination, Estimate], measure: Measure
) -> go.Figure:
    """The measure at each value of one option, with its interval as an error bar."""
    value, low, high, _ = _columns(list(estimates.values()))
    chart = _axes(sweep, measure).add_scatter(
        x=[sweep.values[0].index(key[0]) for key in estimates],
        y=value,
        error_y={"array": high - value, "arrayminus": value - low},
        mode="lines+markers",
        marker={"size": 11, "color": BLUE},
        unselected={"marker": {"opacity": 0.6}},
        hovertext=[_hover(each, measure) for each in estimates.values()],
        hoverinfo="text",
    )
    bottom, top = _value_range(measure, np.array([value, low, high]))
    margin = (top - bottom) / 20
    return chart.update_yaxes(range=[bottom - margin, top + margin], ticksuffix=measure.unit)


def _value_range(measure: Measure, values: np.ndarray) -> tuple[float, float]:
    """The range of values that a chart shows.

    If they are all as good as equal it reaches to 0, since a narrow range would make a difference
    in the ninth digit look important.
    """
    finite = values[np.isfinite(values)]
    if measure.is_share or not finite.size:
        return 0, measure.scale
    low, high = finite.min(), finite.max()
    if high - low > value_tolerance(low):
        return low, high
    return (0, 1) if abs(high) <= value_tolerance(0) else (min(low, 0), max(high, 0))


def _heat_map(sweep: Sweep, estimates: dict[Combination, Estimate], measure: Measure) -> go.Figure:
    """The measure at each pair of values of two options, as shaded and labelled cells."""
    x, y = (
        [values.index(key[axis]) for key in estimates] for axis, values in enumerate(sweep.values)
    )
    z = np.full([len(values) for values in sweep.values[::-1]], np.nan)
    z[y, x] = _columns(list(estimates.values()))[0]
    low, high = _value_range(measure, z)
    scale = [[0, "rgba(20,128,200,0.04)"], [1, "rgba(20,128,200,0.75)"]]
    chart = _axes(sweep, measure).add_heatmap(
        z=z,
        zmin=low,
        zmax=high,
        colorscale=scale,
        showscale=False,
        hoverinfo="skip",
        xgap=2,
        ygap=2,
    )
    # A heat map cannot be clicked, so its labels stand on invisible markers that can.
    return chart.add_scatter(
        x=x,
        y=y,
        mode="markers+text",
        marker={"size": 30, "color": "rgba(0,0,0,0)"},
        text=[_cell_label(each.value, measure) for each in estimates.values()],
        textfont={"size": 12},
        hovertext=[_hover(each, measure) for each in estimates.values()],
        hoverinfo="text",
    ).update_yaxes(showgrid=False)


def _cell_label(value: float, measure: Measure) -> str:
    """A figure that is short enough for a cell of the heat map."""
    if not np.isfinite(value):
        return "none"
    return f"{value:.0f}%" if measure.is_share else number(value, 2 if measure.is_mean else 3)


def _columns(estimates: list[Estimate]) -> np.ndarray:
    """The estimates as four arrays (value, low, high, runs), with NaN in place of infinity."""
    columns = np.array(estimates, dtype=float).T
    return np.where(np.isfinite(columns), columns, np.nan)


def convergence_chart(sweep: Sweep, runs: dict[Combination, Runs]) -> go.Figure:
    """The median gap to the best value against evaluations, with a band for its interval."""
    gap = "median gap to the best" + ("" if sweep.settings.problem.minima else " seen")
    chart = figures.figure("Best value against evaluations", "evaluations", gap, HEIGHT)
    medians = []
    for i, (key, each) in enumerate(runs.items()):
        target = -each.reference if each.problem.maximise else each.reference
        gaps = abs(_columns(Outcome.of(each).curve)[:3] - target)
        value, low, high = np.maximum(gaps, _SMALLEST_GAP)
        medians.append(value)
        colour, known, x = SERIES[i % len(SERIES)], np.isfinite(low + high), np.array(sweep.budgets)
        chart.add_scatter(
            x=[*x[known], *x[known][::-1]],
            y=[*low[known], *high[known][::-1]],
            mode="none",
            fill="toself",
            fillcolor=colour,
            opacity=0.15,
            hoverinfo="skip",
            showlegend=False,
        )
        chart.add_trace(figures.line(x, value, setting(key[0]), colour))
    legend = {"orientation": "v", "x": 1, "y": 1, "yref": "paper", "font": {"size": 12}}
    legend["title"] = {"text": PARAMETERS[sweep.names[0]].symbol}
    chart.update_yaxes(type="log").update_layout(legend=legend, margin_t=34)
    return _explained_if_blank(chart, medians)
