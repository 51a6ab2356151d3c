"""A study on a page: start, progress, partial results and cancel, without holding up the server."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ..server.studies import FINISHED, Job, known_results
from ..studies.runner import Results, Study, check_size, estimate
from .shell import plain

_REFRESH_SECONDS = 0.8
Render = Callable[[Any, Results], None]


def study_panel(key: str, study: Study | None, label: str, render: Render) -> None:
    """Show the button that runs `study`, or its progress, and call `render` with its results.

    A running study stays on show even if the settings have since changed to describe another. `key`
    is where the session holds the job, and `label` is the button's text.
    """
    job: Job | None = st.session_state.get(key)
    was_running = bool(job and job.running)

    @st.fragment(run_every=_REFRESH_SECONDS if was_running else None)
    def panel() -> None:
        """The part of the page that is redrawn while the study runs."""
        job: Job | None = st.session_state.get(key)
        if bool(job and job.running) != was_running:
            st.rerun()  # to start or stop the refreshing
        with st.container(
            horizontal=True, vertical_alignment="center", height=44, border=False, wrap=False
        ):
            if job and job.running:
                st.button("Cancel", on_click=job.cancel.set)
                st.progress(job.results.progress, f"{job.results.progress:.0%} done")
            elif study:
                _start_button(key, study, label, job if job and job.study == study else None)
        if job and (job.running or job.study == study) and not FINISHED.get(job.study):
            render(job.study, job.results.copy())
        elif study:
            render(study, known_results(study))

    panel()


def _start_button(key: str, study: Study, label: str, earlier: Job | None) -> None:
    """Show the button with the study's cost or how it last ended; or why it is too large."""
    cells = study.cells()
    try:
        check_size(cells)
    except ValueError as refusal:
        st.markdown(f":red[{plain(str(refusal))}]")
        return
    finished = known_results(study).progress == 1
    st.button(label, type="primary", disabled=finished, on_click=_start, args=(key, study))
    if finished:
        st.caption(f"Finished: {sum(cell.runs for cell in cells):,} runs.")
    elif earlier and earlier.error:
        st.markdown(f":red[{plain(earlier.error)}]")
    elif earlier:
        st.caption(f"Cancelled at {earlier.results.progress:.0%}. These results are partial.")
    else:
        st.caption(f"{estimate(cells)}.")


def _start(key: str, study: Study) -> None:
    """Start the study in the background, in place of any earlier one under `key`."""
    if earlier := st.session_state.get(key):
        earlier.cancel.set()  # a double click must not leave a study running unseen
    st.session_state[key] = Job(study)
