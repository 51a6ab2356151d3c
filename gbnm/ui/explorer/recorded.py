"""A recorded run in the Explorer: opening its file, and showing its settings."""

from collections.abc import Callable

import streamlit as st

from ...engine.options import options_to_dict
from ...server.uploads import Upload, open_upload
from ..shell import plain


def recording_picker(opened: Upload | None, on_open: Callable[[Upload], None]) -> None:
    """Show the field for a run file, and the settings of the run that is open.

    A file that cannot be opened gets an error, and the run on show stays.
    """

    def read() -> None:
        """Open the file that has just been uploaded, or note why it cannot be opened."""
        upload = st.session_state.upload
        # A late message can repeat a file that is already read (see binding.py).
        if upload and upload.file_id != st.session_state.get("upload_id"):
            st.session_state.update(upload_id=upload.file_id, upload_error=None)
            try:
                on_open(open_upload(upload.getvalue(), upload.name))
            except ValueError as error:
                st.session_state.upload_error = str(error)

    st.file_uploader(
        "Run file",
        key="upload",
        on_change=read,
        help="Saved with `gbnm.record(...).save(path)`, or from Export.",
    )
    with st.container():
        if st.session_state.get("upload_error") and st.session_state.upload:
            st.error(plain(st.session_state.upload_error))
    if opened:
        shown = opened.run
        with st.expander("The settings that it ran with"):
            settings = {"seed": shown.seed, "max_evals": shown.max_evals} | options_to_dict(
                shown.options
            )
            st.text("\n".join(f"{name} = {value}" for name, value in settings.items()))
