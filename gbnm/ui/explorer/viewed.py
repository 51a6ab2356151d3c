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

_SECONDS_BETWEEN_LOOKS = 2


@cache
def viewed_file() -> ViewedFile | None:
    path = os.environ.get(VIEW_VARIABLE)
    return ViewedFile(Path(path)) if path else None


def viewed_run() -> Upload | None:
    if viewed := viewed_file():
        viewed.refresh()
    return viewed.upload if viewed else None


def source_of(recording: Upload | None) -> ViewedFile | None:
    """The viewed file, unless the visitor has opened another in its place."""
    viewed = viewed_file()
    return viewed if viewed and viewed.gave(recording) else None


def follow(shown: Upload | None) -> None:
    viewed = source_of(shown)
    if viewed and (viewed.is_unfinished or viewed.upload is not shown):
        _keep_looking(viewed, shown)


@st.fragment(run_every=_SECONDS_BETWEEN_LOOKS)
def _keep_looking(viewed: ViewedFile, shown: Upload | None) -> None:
    # Not at once for a new run: with a quick function, the page would never get to show one.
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
