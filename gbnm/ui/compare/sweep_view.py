"""The Sweep view of the Compare page: its widgets, its layout, and the runs behind a point."""

from functools import partial

import numpy as np
import streamlit as st

from ...engine.types import Flags
from ...formatting import number, plural, setting
from ...player.text.sweep_effect import conclude
from ...runs.stops import extremum
from ...settings.links import explorer_link
from ...settings.parameters import PARAMETERS
from ...settings.relevance import why_idle
from ...studies.measures import MEASURES, Runs, measures_for
from ...studies.runner import Results
from ...studies.sweep import Combination, Sweep
from .. import figures
from ..binding import bound
from ..shell import plain
from .state import SEED_LIMITS, CompareState
from .sweep_charts import HEIGHT, convergence_chart, measure_chart, plotted_measures

_MAX_LISTED_RUNS = 500
_PICKER_HEIGHT = 75  # of the menu above the list of runs
_CAPTION_HEIGHT = 28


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
    if not any(_has_answer(each).any() for each in runs.values()):
        st.warning(unanswered_sentence(sweep, runs))
        _pick_and_list_runs("Runs with", sweep, results, runs)
        return
    if len(sweep.names) == 1:
        _show_conclusion(sweep, results)
    if sentence := unanswered_sentence(sweep, runs):
        st.caption(sentence)
    if sentence := best_seen_sentence(next(iter(runs.values()))):
        st.caption(sentence)
    *chart_columns, convergence_column, runs_column = *st.columns(3), *st.columns(3)
    for column, key in zip(chart_columns, plotted_measures(sweep), strict=True):
        with column:
            chart = measure_chart(sweep, runs, measures_for(sweep.settings.problem)[key])
            on_select = partial(_choose_clicked_point, key, list(runs))
            figures.show(chart, key, on_select=on_select, selection_mode="points")
    with runs_column:
        chosen = _pick_and_list_runs("Runs behind a point (or click one)", sweep, results, runs)
    with convergence_column:
        # With two options, the curves are those of the chosen point's row.
        row = {key: each for key, each in runs.items() if key[1:] == chosen[1:]}
        figures.show(convergence_chart(sweep, row), "curves")


def best_seen_sentence(runs: Runs) -> str:
    """Say what the runs are measured against, or nothing if that is the global optimum."""
    problem = runs.problem
    if problem.minima:
        return ""
    value = number(-runs.reference if problem.maximise else runs.reference, 5)
    return (
        f"No {extremum(problem.maximise)} of this problem is known. The runs are measured against "
        f"the best seen in this sweep, {value}, and better values may exist."
    )


def _has_answer(runs: Runs) -> Flags:
    """Whether each run has found a feasible point at which f is defined."""
    return ~np.isnan(runs.lowest[:, -1])


def unanswered_sentence(sweep: Sweep, runs: dict[Combination, Runs]) -> str:
    """Say how many runs have no best value and why, or nothing if all have one."""
    has_answer = np.concatenate([_has_answer(each) for each in runs.values()])
    if has_answer.all():
        return ""
    is_constrained = bool(sweep.settings.problem.constraints)
    point = "feasible point" if is_constrained else "point where f is defined"
    within = f"within {plural(sweep.settings.max_evals, 'evaluation')}"
    if has_answer.any():
        return (
            f"{(~has_answer).sum():,} of {len(has_answer):,} runs found no {point} {within}. They "
            "count as the worst, and where they are the majority there is no median best value."
        )
    advice = (
        "Raise the budget or the penalty, or check that the constraints can all hold."
        if is_constrained
        else "Raise the budget, or check the formula and its bounds."
    )
    return f"No run found a {point} {within}, so there is no best value to plot. {advice}"


def _pick_and_list_runs(
    label: str, sweep: Sweep, results: Results, runs: dict[Combination, Runs]
) -> Combination:
    """Show the menu of combinations and the chosen one's runs, and return that combination."""
    chosen = st.selectbox(label, list(runs), format_func=partial(_name, sweep), key="sweep_point")
    _list_runs(sweep, chosen, results.finished(chosen), runs[chosen])
    return chosen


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
    # Runs that missed the reference come first: they are the ones worth watching.
    order = found.argsort(kind="stable")[:_MAX_LISTED_RUNS]
    table = [
        {
            "Run": explorer_link(sweep.settings_of(combination, seeds[i])),
            "Best": float(best[i]),
            "Optima": int(optima[i]),
            "Global" if runs.problem.minima else "Best seen": bool(found[i]),
        }
        for i in order
    ]
    link = st.column_config.LinkColumn("Open seed", display_text=r"[?&]seed=(\d+)")
    is_cut = len(seeds) > len(table)
    height = HEIGHT - _PICKER_HEIGHT - is_cut * _CAPTION_HEIGHT
    with st.container(key="run_table"):
        st.dataframe(table, height=height, column_config={"Run": link}, row_height=28)
    if is_cut:
        st.caption(f"{len(table)} of {len(seeds):,} runs, misses first. The CSV has all.")
