"""The Compare page: two runs or a race, a sweep over many seeds, and the map of basins."""

import streamlit as st

from gbnm.player.requests import Pair, first_difference_sentence
from gbnm.server.jobs import JOBS
from gbnm.studies.basins import Basins
from gbnm.studies.export import basins_csv, sweep_csv
from gbnm.ui import components, shell
from gbnm.ui.compare import basins_view, race_view, sweep_view
from gbnm.ui.compare.state import GRID_LIMITS, VIEWS, CompareState
from gbnm.ui.embedding import show_figure
from gbnm.ui.problem_picker import describe, introduce, problem_picker
from gbnm.ui.study_panel import Download, study_panel
from gbnm.ui.waiting import scenes_of

SUBJECTS = {
    "pair": "What does one option change? Runs **A** and **B** share a problem and a seed. "
    "B can also be a rival method.",
    "race": "Why this method? GBNM **races** a rival, from the same start and on the same budget.",
    "sweep": "One run may be lucky. A **sweep** tries each value of an option with many seeds.",
    "basins": "Where a search ends depends on where it starts. The starts that lead to one minimum "
    "are its **basin**.",
}

state = CompareState.current()
if state.is_figure:
    show_figure(state, (state.race or Pair(state.settings, state.b)).query())
    st.stop()
view, problem = state.fields["view"], state.settings.problem
race = state.race if view == "pair" else None

with st.sidebar:
    problem_picker(state)
    if view == "pair":
        state.controls.seed_and_budget()
        controls = state.b_controls if race_view.b_picker(state) == "b" else state.controls
    elif view == "sweep":
        sweep = sweep_view.sweep_picker(state)
        controls = state.controls_for(sweep.all_settings if sweep else ())
    else:
        state.slider(
            "grid", "Starts along each side", range(GRID_LIMITS[0], GRID_LIMITS[1] + 1, 10)
        )
        state.controls.budget("Budget of each search")
        basins = Basins(state.settings, state.fields["grid"])
        controls = state.controls_for([state.settings.changed(restarts=False)])
    with st.container() if view == "pair" else st.expander("The other options"):
        controls.preset()
        controls.main_options(is_main=view == "pair")
    controls.more_options()

shell.notices(state.notices)
pair = Pair(state.settings, state.b)
parting = first_difference_sentence(*scenes_of(pair)) if view == "pair" and not race else ""
with shell.strip():
    if race and (ready := state.ready_race):
        race_view.moral(ready)
    elif state.is_opening_pair:
        introduce(problem, SUBJECTS["race" if race else view])
    elif problem.key == state.DEFAULT.problem_key:  # other formulas can need both lines
        introduce(problem, SUBJECTS["race" if race else view], parting)
    else:
        describe(problem, parting or problem.description)
    st.segmented_control(
        "View",
        VIEWS,
        format_func=VIEWS.__getitem__,
        label_visibility="collapsed",
        **state.widget("view"),
    )

if view == "pair":
    components.player((race or pair).query(), "compare_player", step=state.step)
    JOBS.workers.warm_up("rival")
elif view == "sweep":
    if sweep is None:
        st.info("Choose at least one value for each option to sweep.")
    if not (sweep and sweep_view.explain_if_idle(sweep)):
        download = Download(f"gbnm-sweep-{problem.key}.csv", sweep_csv)
        study_panel("sweep_study", sweep, "Run the sweep", sweep_view.render, download=download)
elif len(problem.bounds) == 2:
    download = Download(f"gbnm-basins-{problem.key}.csv", basins_csv)
    study_panel("basins_study", basins, "Draw the map", basins_view.render, download=download)
else:
    st.info("A map of basins needs a problem of two variables.")
