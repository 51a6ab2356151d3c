"""The Explorer page: one run in the player, with every setting in the sidebar."""

import streamlit as st

from gbnm.course.lessons import all_lessons
from gbnm.ui import components, shell
from gbnm.ui.embedding import show_figure
from gbnm.ui.explorer.pickers import axes_picker
from gbnm.ui.explorer.recorded import recording_picker
from gbnm.ui.explorer.state import RECORDED, ExplorerState
from gbnm.ui.explorer.viewed import follow, viewed_file_of
from gbnm.ui.problem_picker import describe, introduce, problem_details, problem_menu

SUBJECT = (
    "**Nelder-Mead** seeks a function's lowest point with a **simplex**: a triangle of trial "
    "points that tumbles downhill. [Take the course](learn)"
)


def picture(state: ExplorerState) -> None:
    """Show the problem and the player or, while a recorded run is awaited, how to make one."""
    replaying = state.is_replay
    if replaying and not state.recording and viewed_file_of(None):
        follow(None)
        return
    if replaying and not state.recording:
        st.info("Record a run of your own function in Python, then open its file in the sidebar.")
        st.code('run = gbnm.record(fun, bounds)\nrun.save("run.json")')
        return
    _, lesson_errors = all_lessons()
    shell.notices([*state.notices, *lesson_errors])
    with shell.strip():
        if not replaying and state.settings.problem_key == state.DEFAULT.problem_key:
            introduce(state.problem, SUBJECT)
        else:
            describe(state.problem, state.problem.description)
        if replaying:
            follow(state.recording)
    components.player(
        state.player_query(),
        "player",
        step=state.step,
        visit=state.visit,
        on_start=None if replaying else state.start_at,
        on_lesson=state.open_lesson,
        on_slider=state.take_slider,
        on_settings=None if replaying else state.adopt_query,
        linkable=not replaying or bool(viewed_file_of(state.recording)),
    )


def sidebar(state: ExplorerState) -> None:
    """Show the menus, and the settings' widgets unless the run is a recorded one."""
    chosen = RECORDED if state.is_replay else state.settings.problem_key
    problem_menu((*state.PROBLEM_KEYS, RECORDED), chosen, state.choose_problem)
    if state.is_replay:
        recording_picker(state.recording, state.open_upload)
        axes_picker(state)
        return
    controls = state.controls
    problem_details(controls)
    axes_picker(state)
    controls.main_options()
    controls.seed_and_budget()
    controls.more_options()
    with st.container(horizontal=True, vertical_alignment="center"):
        controls.preset()
        st.button("Reset", on_click=state.reset, help="Every setting back to its default.")


@st.fragment  # so that a slider does not send the navigation and the styles again
def explorer() -> None:
    """Show the whole page."""
    state = ExplorerState.current()
    state.take_newest_run()
    if state.is_figure and (state.recording or not state.is_replay):
        show_figure(state, state.player_query())
        return
    picture(state)  # first, since it is what the visitor waits for
    with st.sidebar:
        sidebar(state)


st.sidebar.empty()  # takes its room now, so that the picture is not pushed aside later
explorer()
