"""The Learn page: the lessons, one after another, as a course."""

import streamlit as st

from gbnm.course.lessons import all_lessons
from gbnm.ui import components, shell
from gbnm.ui.embedding import show_figure
from gbnm.ui.learn.state import CourseState

state = CourseState.current()
if state.is_figure:
    show_figure(state, state.request().query())
    st.stop()
lessons, lesson_errors = all_lessons()
shell.notices([*state.notices, *lesson_errors])
components.player(
    state.request().query(),
    "course_player",
    step=state.step,
    visit=state.visit,
    on_slider=state.take_slider,
    on_lesson=state.open_lesson,
    is_course=True,
    resume_among=[] if st.query_params else list(lessons),
)
