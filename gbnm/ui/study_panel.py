"""A study on a page: start, progress, partial results and cancel, without holding up the server.

The visitor's lease on a study lasts for as long as their tab is connected, whether or not it is in
front. A tab that shows a study which is under way joins it, and so a reload finds it again.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import streamlit as st

from ..answers.work import NoAnswer
from ..server import studies
from ..server.jobs import JOBS, Lease
from ..studies.runner import Results, Study, check_size, estimate
from .shell import plain
from .waiting import let_streamlit_interrupt

_REFRESH_SECONDS = 0.8
RELOAD_SECONDS = 15.0  # for which a study outlives its tab, since that may only be reloading
Render = Callable[[Any, Results], None]


class Download(NamedTuple):
    """A study's file: its name, and the function that writes the results as CSV."""

    name: str
    to_csv: Callable[[Any, Results], str]


@dataclass
class _Followed:
    """The study that one panel of a visitor's has started or joined."""

    study: Study
    lease: Lease
    connection: "_Connection"
    is_cancelled: bool = False

    @property
    def is_running(self) -> bool:
        return not (self.is_cancelled or self.connection.is_closed or self.lease.results.done())

    def cancel(self) -> None:
        self.is_cancelled = True
        self.lease.end(grace=0)


class _Connection:
    """The leases that end when a tab's connection to the server does."""

    def __init__(self) -> None:
        self.is_closed = False
        self._leases: dict[str, Lease] = {}  # by panel

    def hold(self, key: str, lease: Lease) -> None:
        self._leases[key] = lease
        if self.is_closed:
            self.close()

    def close(self) -> None:
        self.is_closed = True
        for lease in list(self._leases.values()):
            lease.end(RELOAD_SECONDS)


@st.cache_resource(scope="session", on_release=_Connection.close, show_spinner=False)
def _connection() -> _Connection:
    return _Connection()


def study_panel(
    key: str,
    study: Study | None,
    label: str,
    render: Render,
    partial_note: str = "These results are partial.",
    download: Download | None = None,
) -> None:
    """Show the button that runs `study`, or its progress, and call `render` with its results.

    The results are always those of `study`, which the rest of the page describes. One that was
    started with other settings goes on, and shows only its progress.

    Args:
        key: where the session holds the study that is running.
        label: the button's text.
        partial_note: what to say of the results if the study has stopped part of the way.
        download: the file to offer once there are results and nothing is running.
    """
    was_running = bool(_running(key, study))

    @st.fragment(run_every=_REFRESH_SECONDS if was_running else None)
    def panel() -> None:
        """The part of the page that is redrawn while the study runs."""
        running = _running(key, study)
        if bool(running) != was_running:
            st.rerun()  # to start or stop the refreshing
        row = st.container(
            horizontal=True, vertical_alignment="center", height=44, border=False, wrap=False
        )
        results = studies.known_results(study) if study else Results([])
        with row:
            if running:
                _progress(running, results if running.study == study else None)
            elif study:
                _start_button(key, study, results, label, partial_note)
                if download and results.size:
                    _download_button(download, study, results)
        if study:
            render(study, results)

    panel()


def _progress(running: _Followed, on_show: Results | None) -> None:
    """Show Cancel and how far a study has got. `on_show` is None if the page shows another."""
    st.button("Cancel", on_click=running.cancel)
    progress = (on_show or studies.known_results(running.study)).progress
    whose = "" if on_show else "Your earlier choice is still running, and is not shown: "
    st.progress(progress, f"{whose}{progress:.0%} done")


def _download_button(download: Download, study: Study, results: Results) -> None:
    """Show the button at the end of its row. The file is written only when it is asked for."""
    st.space("stretch")
    st.download_button(
        "Download CSV",
        lambda: download.to_csv(study, results).encode("utf-8-sig"),
        download.name,
        "text/csv",
        on_click="ignore",
    )


def _running(key: str, study: Study | None) -> _Followed | None:
    """Return what the panel follows if that is running, after joining any study that it should.

    That is its own study if the connection was lost for a moment, or else `study`, unless the
    visitor has cancelled it and it goes on only for somebody else.
    """
    followed: _Followed | None = st.session_state.get(key)
    if followed and followed.is_running:
        return followed
    if (
        followed
        and not followed.is_cancelled
        and (again := _follow(key, followed.study, JOBS.join))
    ):
        return again
    if study and not (followed and followed.study == study):
        return _follow(key, study, JOBS.join)
    return None


def _follow(key: str, study: Study, take: Callable[[Study], Lease | None]) -> _Followed | None:
    """Take a lease on a study, if `take` gives one, in place of the panel's earlier one."""
    connection = _connection()
    # If the tab has closed just now, that was a new connection, which nothing would ever close.
    let_streamlit_interrupt()
    earlier: _Followed | None = st.session_state.get(key)
    if not (lease := take(study)):
        return None
    connection.hold(key, lease)
    if earlier:
        earlier.cancel()  # a double click must not leave a lease that nothing ends
    st.session_state[key] = followed = _Followed(study, lease, connection)
    return followed


def _start(key: str, study: Study) -> None:
    _follow(key, study, studies.start)


def _start_button(key: str, study: Study, results: Results, label: str, partial_note: str) -> None:
    """Show the button with the study's cost or how it last ended; or why it is too large."""
    cells = study.cells()
    try:
        check_size(cells)
    except ValueError as refusal:
        st.markdown(f":red[{plain(str(refusal))}]")
        return
    is_finished = results.progress == 1
    st.button(
        label,
        type="primary",
        disabled=is_finished,
        on_click=_start,
        args=(key, study),
    )
    followed: _Followed | None = st.session_state.get(key)
    earlier = followed if followed and followed.study == study else None
    if is_finished:
        st.caption(f"Finished: {sum(cell.runs for cell in cells):,} runs.")
    elif earlier and (failure := _failure(earlier)):
        st.markdown(f":red[{plain(failure)}]")
    elif earlier:
        ending = "Cancelled" if earlier.is_cancelled else "Stopped"
        st.caption(f"{ending} at {results.progress:.0%}. {partial_note if results.size else ''}")
    elif results.progress:
        st.caption(f"Some runs are done already. In all, {estimate(cells)}.")
    else:
        st.caption(f"{estimate(cells)}.")


def _failure(followed: _Followed) -> str:
    """Return a sentence on why a study stopped while the visitor still wanted it, if it did."""
    was_wanted = not (followed.is_cancelled or followed.connection.is_closed)
    if (
        was_wanted
        and followed.lease.results.done()
        and (error := followed.lease.results.exception())
    ):
        return error.message if isinstance(error, NoAnswer) else f"{error} Run it again."
    return ""
