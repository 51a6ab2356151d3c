"""The Explorer's own menus: the lesson, and the two variables that the picture shows."""

from functools import partial

import streamlit as st

from ..binding import bound
from .state import ExplorerState, explorer_lessons


def lesson_picker(state: ExplorerState) -> None:
    """Show the menu of lessons, which the page labels "Scenario"."""
    lessons = explorer_lessons()
    chosen = state.lesson.key if state.lesson and state.lesson.key in lessons else None
    st.selectbox(
        "Scenario",
        list(lessons),
        index=None,
        format_func=lambda key: lessons[key].title,
        placeholder="Choose a lesson…",
        **bound("scenario", chosen, state.open_lesson),
    )


def axes_picker(state: ExplorerState) -> None:
    """Show the menus for the two variables in the picture, if the problem has more than two."""
    names = state.problem.names
    if len(names) <= 2:
        return
    picture = "Scatter" if state.upload else "Slice"
    for side, (column, label) in enumerate(zip(st.columns(2), ("Across", "Up"), strict=True)):
        column.selectbox(
            label,
            range(len(names)),
            format_func=names.__getitem__,
            help=None if side else f"The two variables of the {picture} view.",
            **bound(f"axis{side}", state.plane[side], partial(state.show_axis, side)),
        )
