"""The Explorer's menus for the two variables that the picture shows."""

from functools import partial

import streamlit as st

from ..binding import bound
from .state import ExplorerState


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
