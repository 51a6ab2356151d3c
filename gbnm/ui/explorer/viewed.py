"""The file of `gbnm view` in the Explorer, followed for as long as its run goes on."""

import os
import time
from functools import cache
from pathlib import Path

import streamlit as st

from ...paths import VIEW_VARIABLE
from ...server.file_watcher import ViewedFile
from ...server.uploads import Upload
from ..shell import plain

_POLL_SECONDS = 2


@cache
def viewed_file() -> ViewedFile | None:
    """The file that `gbnm view` was given, or None if the app was started another way."""
    path = os.environ.get(VIEW_VARIABLE)
    return ViewedFile(Path(path)) if path else None


def viewed_run() -> Upload | None:
    """The run in the viewed file as it stands, or None if there is none."""
    if viewed := viewed_file():
        viewed.refresh()
    return viewed.upload if viewed else None


def viewed_file_of(recording: Upload | None) -> ViewedFile | None:
    """The viewed file, if `recording` came from it rather than from a visitor's upload."""
    viewed = viewed_file()
    return viewed if viewed and viewed.is_source_of(recording) else None


def follow(shown: Upload | None) -> None:
    """Watch the viewed file for more evaluations, if `shown` came from it and may still grow."""
    viewed = viewed_file_of(shown)
    if viewed and (viewed.is_unfinished or viewed.upload is not shown):
        _poll(viewed, shown)


@st.fragment(run_every=_POLL_SECONDS)
def _poll(viewed: ViewedFile, shown: Upload | None) -> None:
    """Rerun the page if the file has grown, and otherwise say when it was last written."""
    # Skip the look that comes straight after a new run is shown. With a quick function the file
    # would have grown again, and the page would rerun for ever without showing anything.
    if st.session_state.get("followed", False) is shown:
        viewed.refresh()
        if viewed.upload is not shown:
            del st.session_state.followed
            st.rerun()
    st.session_state.followed = shown
    if viewed.fault:
        st.warning(plain(viewed.fault))
        return
    written = time.strftime("%d %b, %H:%M:%S", time.localtime(viewed.written))
    progress = f"Last written {written}" if shown else "Waiting for its first evaluation"
    st.markdown(
        f":green-badge[Following] {plain(viewed.path.name)}  \n:small[:gray[{progress}]]",
        width="content",
    )
