"""One run, with every instrument."""

import streamlit as st

from gbnm.ui import components, shell
from gbnm.ui.explorer import ExplorerState, axes_picker, scenario_picker
from gbnm.ui.problem_picker import describe, problem_picker

shell.open_page()
state = ExplorerState.current()
controls = state.controls

with st.sidebar:
    scenario_notices = scenario_picker(state)
    problem_picker(controls, state.PROBLEM_KEYS)
    axes_picker(state)
    controls.main_options()
    controls.seed_and_budget()
    controls.more_options()
    st.button("Reset", on_click=state.reset, help="Every setting back to its default.")

show = state.show()
outcome = state.scene.run.result
shell.notices([*state.notices, *scenario_notices, *([] if outcome.success else [outcome.message])])
with shell.strip():
    describe(state.problem)
components.player(show, "player", on_start=state.start_at, linkable=True)
