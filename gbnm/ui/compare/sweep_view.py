"""The Sweep view of the Compare page: its widgets, its layout, and the runs behind a point."""

from functools import partial

import streamlit as st

from ...formatting import setting
from ...player.text.sweep_effect import conclude
from ...settings.links import explorer_link
from ...settings.parameters import PARAMETERS
from ...settings.relevance import why_idle
from ...studies.measures import MEASURES, Runs
from ...studies.runner import Results
from ...studies.sweep import Combination, Sweep
from .. import figures
from ..binding import bound
from ..shell import plain
from .state import SEED_LIMITS, CompareState
from .sweep_charts import HEIGHT, convergence_chart, measure_chart, plotted_measures

_MAX_LISTED_RUNS = 500
_PICKER_HEIGHT = 75  # of the menu above the list of runs


def sweep_picker(state: CompareState) -> Sweep | None:
    """Show the widgets that define a sweep, and return it; None while an option has no values."""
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
        "Seeds", *SEED_LIMITS, step=50, help="Runs for each point.", **state.widget("seeds")
    )
    with right:
        state.controls.budget()
    return Sweep(state.settings, vary, state.fields["seeds"]) if all(vary.values()) else None


def _label(name: str) -> str:
    return PARAMETERS[name].label if name in PARAMETERS else "Nothing else"


def _show_conclusion(sweep: Sweep, results: Results) -> None:
    """Write the sentence on a sweep of one option. It names only measures that have a chart."""
    sentence, showcase = conclude(sweep, results, plotted_measures(sweep))
    link = f" [{showcase.invitation}.]({explorer_link(showcase.settings)})" if showcase else ""
    st.markdown(f"**{plain(sentence)}**{link}")


def explain_if_idle(sweep: Sweep) -> bool:
    """If none of the swept options can matter in any combination, say why and return True."""
    settings = sweep.all_settings
    if not all(why_idle(each, name) for each in settings for name in sweep.names):
        return False
    for name, values in zip(sweep.names, sweep.values, strict=True):
        _show_conclusion(Sweep(settings[0], {name: values}), Results([]))
    return True


def render(sweep: Sweep, results: Results) -> None:
    """Show a sweep's results so far: the sentence, the charts, and the runs behind one point."""
    runs = sweep.runs(results)
    if not runs:
        st.info(
            "One run is an anecdote. Run the sweep to see what "
            f"{' and '.join(PARAMETERS[name].short for name in sweep.names)} "
            f"{'does' if len(sweep.names) == 1 else 'do'} over {sweep.seeds:,} seeds, with 95 % "
            "intervals."
        )
        return
    if len(sweep.names) == 1:
        _show_conclusion(sweep, results)
    *chart_columns, convergence_column, runs_column = *st.columns(3), *st.columns(3)
    for column, key in zip(chart_columns, plotted_measures(sweep), strict=True):
        with column:
            chart = measure_chart(sweep, runs, MEASURES[key])
            on_select = partial(_choose_clicked_point, key, list(runs))
            figures.show(chart, key, on_select=on_select, selection_mode="points")
    with runs_column:
        chosen = st.selectbox(
            "Runs behind a point (or click one)",
            list(runs),
            format_func=partial(_name, sweep),
            key="sweep_point",
        )
        _list_runs(sweep, chosen, results.finished(chosen), runs[chosen])
    with convergence_column:
        # With two options, the curves are those of the chosen point's row.
        row = {key: each for key, each in runs.items() if key[1:] == chosen[1:]}
        figures.show(convergence_chart(sweep, row), "curves")


def _choose_clicked_point(chart_key: str, combinations: list[Combination]) -> None:
    """Make the point that was clicked in a chart the one whose runs are listed."""
    if points := st.session_state[chart_key].selection.points:
        st.session_state.sweep_point = combinations[points[0]["point_index"]]


def _name(sweep: Sweep, combination: Combination) -> str:
    """A combination in words, such as "Nr = 10, α = 0.01"."""
    pairs = zip(sweep.names, combination, strict=True)
    return ", ".join(f"{PARAMETERS[name].short} = {setting(value)}" for name, value in pairs)


def _list_runs(sweep: Sweep, combination: Combination, seeds: list[int], runs: Runs) -> None:
    """Show a table of one combination's runs, each with a link to the Explorer."""
    best, optima, found = (MEASURES[key].of_each_run(runs) for key in ("best", "optima", "global"))
    # Runs that missed the global optimum come first: they are the ones worth watching.
    order = found.argsort(kind="stable")[:_MAX_LISTED_RUNS]
    table = [
        {
            "Run": explorer_link(sweep.settings_of(combination, seeds[i])),
            "Best": float(best[i]),
            "Optima": int(optima[i]),
            "Global": bool(found[i]),
        }
        for i in order
    ]
    link = st.column_config.LinkColumn("Open seed", display_text=r"[?&]seed=(\d+)")
    st.dataframe(table, height=HEIGHT - _PICKER_HEIGHT, column_config={"Run": link}, row_height=28)
