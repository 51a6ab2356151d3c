"""A page as a figure for somebody's slide, which `figure=true` in its address asks for."""

import streamlit as st

from ..player.records.answers import FigureData
from . import components
from .state import PageState

# A figure has the whole window. In assets/page.css this would need a :has() around the whole app,
# which has the browser restyle every page's buttons whenever the player changes.
_STYLE = """<style>
[data-testid="stApp"]
  :is([data-testid="stHeader"], [data-testid="stSidebar"], .st-key-navigation.st-key-navigation) {
  display: none;
}
</style>"""


def show_figure(state: PageState, query: dict[str, str]) -> None:
    """Show only the player for `query`, with the slider that the address names."""
    st.html(_STYLE)
    with st.container(key="figure"):
        figure = FigureData(state.notices)
        components.player(query, "figure_player", step=state.step, visit=state.visit, figure=figure)
        if controls := state.dials().get(state.dial):
            controls.sliders(state.dial.removeprefix(controls.prefix), is_main=True)
