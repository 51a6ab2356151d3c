"""The Restart density page: place remembered points by hand, and see where restarts would go."""

from functools import partial

import streamlit as st

from gbnm.settings.settings import Settings
from gbnm.studies.start_patterns import REACH
from gbnm.ui import components, figures, shell
from gbnm.ui.density import charts
from gbnm.ui.density.state import START_LIMITS, DensityState

PATTERN_CANDIDATES = (1, 10, 1000)  # Nr in each of the three patterns, whatever the slider says

state = DensityState.current()
alpha = state.settings.options.alpha

with st.sidebar:
    patterns = [Settings.of("f1", n_candidates=count, alpha=alpha) for count in PATTERN_CANDIDATES]
    state.controls_for(patterns).sliders("alpha", "n_candidates", is_main=True)
    st.button("Draw Nr candidates", type="primary", on_click=state.draw, width="stretch")
    st.button(
        "Remember the winner",
        on_click=state.remember_winners,
        disabled=not state.drawn,
        width="stretch",
    )
    st.button("Clear the memory", on_click=state.forget, width="stretch")
    st.space("small")
    state.slider("starts", "Starts in each pattern", range(START_LIMITS[0], START_LIMITS[1] + 1))
    state.controls.seed()
    st.caption(
        "The three patterns restart again and again from the centre of the box. **Covers** is the "
        f"share of the box within {REACH} of a start (the discs). **Largest gap** is the furthest "
        "that any point lies from a start."
    )

shell.notices(state.notices)
shell.headline(
    "A restart should begin where the method has not yet looked. **φ** is high in such places, "
    "and of Nr random candidates the one with the highest φ wins.",
    "Click a picture to remember a point, and click the point to forget it.",
    lesson="memory",
)

density_charts = {1: charts.density_in_1d, 2: charts.density_in_2d}
for column, (dimension, draw) in zip(st.columns([1.45, 1]), density_charts.items(), strict=True):
    with column:
        picture = draw(state.memories[dimension], alpha, state.candidates(dimension))
        components.clickable(picture, f"board{dimension}", partial(state.toggle, dimension))

columns = st.container(key="patterns").columns(3)
for column, n_candidates in zip(columns, PATTERN_CANDIDATES, strict=True):
    with column:
        starts = charts.pattern(state.fields["starts"], n_candidates, alpha, state.settings.seed)
        figures.show(starts, f"pattern{n_candidates}")
