"""Choosing B on the Compare page: GBNM with other options, a rival, or a whole ready race."""

import streamlit as st

from ...studies.rivals.methods import RIVALS
from ...studies.rivals.ready import READY_RACES, ReadyRace
from ..binding import bound
from ..shell import plain
from .state import CompareState

_CHOICES = {"": "GBNM"} | {name: rival.title for name, rival in RIVALS.items()}


def b_picker(state: CompareState) -> str | None:
    """Show the menu of what B can be, and return whose options are to be edited: "a" or "b"."""
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.selectbox(
            "B is",
            list(_CHOICES),
            format_func=_CHOICES.__getitem__,
            **bound("rival", state.rival, state.choose_rival),
        )
        if not state.rival:
            return st.segmented_control(
                "Options of", ("a", "b"), format_func=str.upper, **state.widget("edit")
            )
    if RIVALS[state.rival].restart:
        st.toggle(
            "B restarts when it stops",
            **bound("rival_restarts", state.rival_restarts, state.switch_rival_restarts),
        )
    _ready_races(state)
    return "a"


def _ready_races(state: CompareState) -> None:
    """Show the menu of ready races, each with its moral."""
    # The key changes with the race, so that the menu closes when one is chosen.
    key = f"races_{state.rival}_{state.settings.problem_key}_{state.settings.max_evals}"
    with st.popover("Ready races", key=key, width="stretch"), st.container(width=480):
        for ready in READY_RACES.values():
            title = f":primary[**{plain(ready.title)}**]"
            entry = st.container(gap=None)
            entry.button(title, type="tertiary", on_click=state.open_race, args=(ready,))
            entry.text(ready.moral)


def moral(ready: ReadyRace) -> None:
    """Show what a ready race teaches, in the place of the problem's formula."""
    with st.container(key="formula"):
        st.markdown(f"**{plain(ready.title)}.** {plain(ready.moral)}")
