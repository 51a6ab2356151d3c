"""The Stagnation page: plain Nelder-Mead stalling, side by side with two remedies."""

import streamlit as st

from gbnm.player.requests import ThreeMethods
from gbnm.ui import components, shell
from gbnm.ui.embedding import show_figure
from gbnm.ui.problem_picker import introduce, problem_menu
from gbnm.ui.stagnation.state import StagnationState

SUBJECT = (
    "Nelder-Mead can **stall** short of the lowest point. Two remedies try to escape, by "
    "rebuilding its triangle of points."
)

state = StagnationState.current()
if state.is_figure:
    show_figure(state, ThreeMethods(state.settings).query())
    st.stop()

shell.notices(state.notices)
with shell.strip():
    problem = state.settings.problem
    is_noisy = problem.key == "noisy"  # its slider takes the room of the small print
    introduce(problem, SUBJECT, "" if is_noisy else problem.description)
    if is_noisy:
        with st.container(width=220):
            state.controls.noise()
    chosen, keys = state.settings.problem_key, state.PROBLEM_KEYS
    problem_menu(keys, chosen, state.choose_problem, label_visibility="collapsed", width=260)
components.player(
    ThreeMethods(state.settings).query(),
    "stagnation_player",
    step=state.step,
    visit=state.visit,
)
state.controls.sliders("edge_ratio_tol", "shape_tol", is_main=True)
