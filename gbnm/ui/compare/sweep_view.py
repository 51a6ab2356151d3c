"""A sweep on the Compare page: its widgets, its charts, and the runs behind each point."""

from functools import partial
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from ...formatting import number, setting
from ...player.style import BLUE, SERIES
from ...player.text.sweep_effect import verdict
from ...settings.links import explorer_link
from ...settings.parameters import PARAMETERS
from ...settings.relevance import why_idle
from ...studies.intervals import Estimate
from ...studies.runner import Results
from ...studies.sweep import Outcome, Sweep
from .. import figures
from ..binding import bound
from ..shell import plain
from .state import CompareState

_METRICS = {
    "found_global": "Chance of finding the global optimum",
    "missed_a_minimum": "Pnfm: chance of missing a minimum",
    "optima": "Optima saved, mean",
    "best": "Best value, median",
}
_HEIGHT = 262

Outcomes = dict[tuple[Any, ...], Outcome]


def sweep_picker(state: CompareState) -> Sweep | None:
    """None while an option has no values."""
    vary = {}
    for field, label in (("vary", "Sweep"), ("against", "Against")):
        choices = list(PARAMETERS) if field == "vary" else ["nothing", *PARAMETERS]
        name = st.selectbox(label, choices, format_func=_label, **state.widget(field))
        if name in PARAMETERS and name not in vary:
            values = state.sweep_values[name]
            vary[name] = tuple(sorted(values))
            stops = PARAMETERS[name].values
            st.multiselect(
                f"Values of {PARAMETERS[name].short}",
                sorted({*stops, *values}),
                format_func=setting,
                **bound(f"{name}_values", list(values), partial(state.set_sweep_values, name)),
            )
    left, right = st.columns(2)
    left.number_input(
        "Seeds", 2, 100_000, step=50, help="Runs for each point.", **state.widget("seeds")
    )
    with right:
        state.controls.budget()
    return Sweep(state.settings, vary, state.fields["seeds"]) if all(vary.values()) else None


def _label(name: str) -> str:
    return PARAMETERS[name].label if name in PARAMETERS else "Nothing else"


def show_verdict(sweep: Sweep, results: Results) -> None:
    found = verdict(sweep, results)
    link = f" [{found.invitation}.]({explorer_link(found.elsewhere)})" if found.elsewhere else ""
    st.markdown(f"**{plain(found.sentence)}**{link}")


def is_idle(sweep: Sweep) -> bool:
    """Whether no option of it can matter, at any of the other's values. If so, it says why."""
    settings = [sweep.settings_of(each) for each in sweep.combinations]
    if not all(why_idle(each, name) for each in settings for name in sweep.names):
        return False
    for name, values in zip(sweep.names, sweep.values, strict=True):
        show_verdict(Sweep(settings[0], {name: values}), Results([]))
    return True


def render(sweep: Sweep, results: Results) -> None:
    outcomes = sweep.summary(results)
    if len(sweep.names) == 1 and outcomes:
        show_verdict(sweep, results)
    if not outcomes:
        st.info(
            "One run is an anecdote. Run the sweep to see what "
            f"{' and '.join(PARAMETERS[name].short for name in sweep.names)} "
            f"{'does' if len(sweep.names) == 1 else 'do'} over {sweep.seeds:,} seeds, with 95 % "
            "intervals."
        )
        return
    draw = _lines if len(sweep.names) == 1 else _heat_map
    columns = [*st.columns(3), *st.columns(3)]
    for column, metric in zip(columns, _METRICS, strict=False):
        with column:
            if metric == "missed_a_minimum" and not sweep.settings.problem.all_minima_known:
                st.caption(
                    "Pnfm needs the full list of minima, which is not known for this problem."
                )
                continue
            pick = partial(_pick, metric, list(outcomes))
            figures.show(
                draw(sweep, outcomes, metric), metric, on_select=pick, selection_mode="points"
            )
    with columns[5]:
        chosen = _runs_behind(sweep, results, outcomes)
    with columns[4]:
        # With two options, the curves are those of the chosen point's row.
        row = {key: outcome for key, outcome in outcomes.items() if key[1:] == chosen[1:]}
        figures.show(_curves(sweep, row, sweep.reference(results)), "curves")


def _pick(metric: str, combinations: list[tuple[Any, ...]]) -> None:
    if points := st.session_state[metric].selection.points:
        st.session_state.sweep_point = combinations[points[0]["point_index"]]


def _name(sweep: Sweep, combination: tuple[Any, ...]) -> str:
    pairs = zip(sweep.names, combination, strict=True)
    return ", ".join(f"{PARAMETERS[name].short} = {setting(value)}" for name, value in pairs)


def _hover(estimate: Estimate) -> str:
    value, low, high, runs = estimate
    return f"{number(value, 5)} ({number(low, 5)} to {number(high, 5)}), {runs} runs"


def _axes(sweep: Sweep, metric: str) -> go.Figure:
    titles = [PARAMETERS[name].label for name in sweep.names]
    chart = figures.figure(_METRICS[metric], titles[0], "".join(titles[1:]), _HEIGHT)
    for update, values in zip((chart.update_xaxes, chart.update_yaxes), sweep.values, strict=False):
        labels = [setting(value) for value in values]
        update(tickvals=list(range(len(values))), ticktext=labels, range=[-0.5, len(values) - 0.5])
    return chart.update_layout(margin_t=34, showlegend=False, clickmode="event+select")


def _lines(sweep: Sweep, outcomes: Outcomes, metric: str) -> go.Figure:
    estimates = [getattr(outcome, metric) for outcome in outcomes.values()]
    value, low, high, _ = _finite(estimates)
    chart = _axes(sweep, metric).add_scatter(
        x=[sweep.values[0].index(key[0]) for key in outcomes],
        y=value,
        error_y={"array": high - value, "arrayminus": value - low},
        mode="lines+markers",
        marker={"size": 11, "color": BLUE},
        unselected={"marker": {"opacity": 0.6}},
        hovertext=list(map(_hover, estimates)),
        hoverinfo="text",
    )
    bottom, top = _span(metric, np.array([value, low, high]))
    return chart.update_yaxes(range=[bottom - (top - bottom) / 20, top + (top - bottom) / 20])


def _span(metric: str, values: np.ndarray) -> tuple[float, float]:
    """Never so narrow that a difference in the ninth digit would look like a finding."""
    finite = values[np.isfinite(values)]
    if metric in ("found_global", "missed_a_minimum") or not finite.size:
        return 0, 1
    return finite.min(), max(finite.max(), finite.min() + 1e-3 * abs(finite.min()) + 1e-4)


def _heat_map(sweep: Sweep, outcomes: Outcomes, metric: str) -> go.Figure:
    estimates = [getattr(outcome, metric) for outcome in outcomes.values()]
    x, y = (
        [values.index(key[axis]) for key in outcomes] for axis, values in enumerate(sweep.values)
    )
    z = np.full([len(values) for values in sweep.values[::-1]], np.nan)
    z[y, x] = _finite(estimates)[0]
    low, high = _span(metric, z)
    scale = [[0, "rgba(20,128,200,0.04)"], [1, "rgba(20,128,200,0.75)"]]
    chart = _axes(sweep, metric).add_heatmap(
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
        text=[number(estimate.value, 3 if metric == "best" else 2) for estimate in estimates],
        textfont={"size": 12},
        hovertext=list(map(_hover, estimates)),
        hoverinfo="text",
    ).update_yaxes(showgrid=False)


def _finite(estimates: list[Estimate]) -> np.ndarray:
    columns = np.array(estimates, dtype=float).T
    return np.where(np.isfinite(columns), columns, np.nan)


def _curves(sweep: Sweep, outcomes: Outcomes, reference: float) -> go.Figure:
    chart = figures.figure(
        "Best value against evaluations", "evaluations", "median gap to the best", _HEIGHT
    )
    target = -reference if sweep.settings.problem.maximise else reference
    for i, (key, outcome) in enumerate(outcomes.items()):
        value, low, high = np.maximum(abs(_finite(outcome.curve)[:3] - target), 1e-12)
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
    return chart.update_yaxes(type="log").update_layout(legend=legend, margin_t=34)


def _runs_behind(sweep: Sweep, results: Results, outcomes: Outcomes) -> tuple[Any, ...]:
    chosen = st.selectbox(
        "Runs behind a point (or click one)",
        list(outcomes),
        format_func=partial(_name, sweep),
        key="sweep_point",
    )
    # Failures first: they are the ones worth watching.
    runs = sorted(sweep.runs(results, chosen), key=lambda run: run[3])[:500]
    table = [
        {
            "Run": explorer_link(sweep.settings_of(chosen, seed)),
            "Best": best,
            "Optima": optima,
            "Global": found,
        }
        for seed, best, optima, found in runs
    ]
    link = st.column_config.LinkColumn("Open seed", display_text=r"[?&]seed=(\d+)")
    st.dataframe(table, height=_HEIGHT - 75, column_config={"Run": link}, row_height=28)
    return chosen
