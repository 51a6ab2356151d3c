"""A study on a page: start, progress, partial results and cancel, without holding up the server."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor
from typing import Any

import streamlit as st

from ..server.cache import BoundedCache
from ..studies.pool import PoolClosed, process_pool
from ..studies.runner import Results, Study, check_size, estimate, run_study
from .shell import plain

_REFRESH_SECONDS = 0.8
_FINISHED = BoundedCache[Results](
    capacity=50_000_000, size_of=lambda results: results.size + 10_000
)

Render = Callable[[Any, Results], None]


@st.cache_resource(show_spinner=False)
def _pool() -> Executor:
    """One for all visitors."""
    return process_pool()


class _Job:
    """A study in a thread of its own, which only hands out work and collects it."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.results = Results(study.cells())
        self.cancel = threading.Event()
        self.error: str | None = None
        self._thread = threading.Thread(target=self._run, args=[_pool()], daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive() and not self.cancel.is_set()

    def _run(self, pool: Executor) -> None:
        try:
            run_study(self.study, pool, on_progress=self._keep, cancel=self.cancel)
        except PoolClosed:
            return  # the server is stopping
        except BrokenExecutor:
            _pool.clear()
            self.error = "A worker process died, perhaps for lack of memory. Run it again."
        except Exception as error:
            logging.getLogger(__name__).exception("A study failed")
            self.error = f"The study stopped: {error}"
        if self.results.progress == 1:
            _FINISHED.put(self.study, self.results)

    def _keep(self, results: Results) -> None:
        self.results = results


def study_panel(key: str, study: Study | None, label: str, render: Render) -> None:
    """A running study stays on show, even if the settings have moved on to another."""
    job: _Job | None = st.session_state.get(key)
    was_running = bool(job and job.running)

    @st.fragment(run_every=_REFRESH_SECONDS if was_running else None)
    def panel() -> None:
        job: _Job | None = st.session_state.get(key)
        if bool(job and job.running) != was_running:
            st.rerun()  # to start or stop the refreshing
        with st.container(
            horizontal=True, vertical_alignment="center", height=44, border=False, wrap=False
        ):
            if job and job.running:
                st.button("Cancel", on_click=job.cancel.set)
                st.progress(job.results.progress, f"{job.results.progress:.0%} done")
            elif study:
                _offer(key, study, label, job if job and job.study == study else None)
        if job and (job.running or job.study == study) and not _FINISHED.get(job.study):
            render(job.study, job.results.copy())
        elif study:
            render(study, _FINISHED.get(study) or Results([]))

    panel()


def _offer(key: str, study: Study, label: str, earlier: _Job | None) -> None:
    cells = study.cells()
    try:
        check_size(cells)
    except ValueError as refusal:
        st.markdown(f":red[{plain(str(refusal))}]")
        return
    finished = _FINISHED.get(study) is not None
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
    if earlier := st.session_state.get(key):
        earlier.cancel.set()  # a double click must not leave a study running unseen
    st.session_state[key] = _Job(study)
