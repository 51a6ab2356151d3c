"""Where Nelder-Mead stalls, and two cures, side by side."""

import streamlit as st

from gbnm.ui import components, shell
from gbnm.ui.problem_picker import describe, problem_picker
from gbnm.ui.stagnation_lab import StagnationState

shell.open_page()
state = StagnationState.current()

shell.notices(state.notices)
with shell.strip():
    describe(state.settings.problem, state.settings.problem.lesson)
    with st.container(horizontal=True, vertical_alignment="center", width=520):
        problem_picker(state.controls, state.PROBLEM_KEYS, label_visibility="collapsed")
components.player(state.show(), "stagnation_player", linkable=True)
