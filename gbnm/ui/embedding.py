"""A page as a figure for somebody's slide, which `figure=true` in its address asks for."""

import streamlit as st

from ..player.records.answers import FigureData
from . import components
from .state import PageState


def show_figure(state: PageState, query: dict[str, str]) -> None:
    """Show only the player for `query`, with the slider that the address names."""
    with st.container(key="figure"):  # assets/page.css hides all that stands around it
        figure = FigureData(state.notices)
        components.player(query, "figure_player", step=state.step, visit=state.visit, figure=figure)
        if controls := state.dials().get(state.dial):
            controls.sliders(state.dial.removeprefix(controls.prefix), is_main=True)
