"""The restart density, to play with by hand."""

from functools import partial

import streamlit as st

from gbnm.studies.start_patterns import REACH
from gbnm.ui import components, figures, shell
from gbnm.ui.density import lab

state = lab.DensityState.current()
alpha = state.settings.options.alpha

with st.sidebar:
    state.controls.option("alpha")
    state.controls.option("n_candidates")
    st.button("Draw Nr candidates", type="primary", on_click=state.draw, width="stretch")
    st.button(
        "Remember the winner",
        on_click=state.keep_winners,
        disabled=not state.drawn,
        width="stretch",
    )
    st.button("Clear the memory", on_click=state.forget, width="stretch")
    st.space("small")
    st.slider("Starts in each pattern", 2, 100, **state.widget("starts"))
    state.controls.seed()
    st.caption(
        "The three patterns restart again and again from the centre of the box. **Covers** is the "
        f"share of the box within {REACH} of a start (the discs). **Largest gap** is the furthest "
        "that any point lies from a start."
    )

shell.notices(state.notices)
shell.headline(
    "Each remembered point adds a Gaussian to **p**; **φ** is p turned upside down, and the "
    "candidate with the highest φ wins.",
    "Click a picture to remember a point, and click the point to forget it.",
    lesson="memory",
)

boards = {1: lab.line_board, 2: lab.square_board}
for column, (dimension, board) in zip(st.columns([1.45, 1]), boards.items(), strict=True):
    with column:
        picture = board(state.memories[dimension], alpha, state.candidates(dimension))
        components.clickable(picture, f"board{dimension}", partial(state.toggle, dimension))

patterns = st.container(key="patterns").columns(3)
for column, n_candidates in zip(patterns, (1, 10, 1000), strict=True):
    with column:
        starts = lab.pattern(state.fields["starts"], n_candidates, alpha, state.settings.seed)
        figures.show(starts, f"pattern{n_candidates}")
