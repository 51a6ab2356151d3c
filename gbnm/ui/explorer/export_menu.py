"""The Explorer's Export menu."""

from collections.abc import Callable

import streamlit as st

from ...player.downloads import earlier_csv
from ...player.export import standalone_html
from ...runs.io import exports, files
from ...settings.python_lines import python_lines
from .state import ExplorerState


def export_menu(state: ExplorerState) -> None:
    """Show the menu that downloads the run as a web page, as CSV or as a run file."""
    menu = st.popover("Export", key="export", on_change="rerun")
    if not menu.open:
        return
    payload = state.payload()
    run, stem = payload.scenes[0].run, f"gbnm-{state.problem.key}"

    def offer(label: str, suffix: str, mime: str, content: Callable[[], str]) -> None:
        """Show a download button. `content` is called only when it is pressed."""
        # Excel needs the byte-order mark to read θ and λ.
        encoding = "utf-8-sig" if mime == "text/csv" else "utf-8"
        st.download_button(
            label,
            lambda: content().encode(encoding),
            stem + suffix,
            mime,
            on_click="ignore",
            width="stretch",
        )

    with menu, st.container(width=430, gap="xsmall"):
        offer(
            "Web page that plays offline (HTML)",
            ".html",
            "text/html",
            lambda: standalone_html(payload),
        )
        offer(
            "Evaluations (CSV)",
            "-evaluations.csv",
            "text/csv",
            lambda: exports.evaluations_csv(run),
        )
        if run.earlier:
            offer("Earlier points (CSV)", "-earlier.csv", "text/csv", lambda: earlier_csv(run))
        offer("Optima (CSV)", "-optima.csv", "text/csv", lambda: exports.optima_csv(run))
        offer("Run file (JSON)", ".json", "application/json", lambda: files.dumps(run))
        st.caption(
            "For a link, a PNG or a web page of the current step, use the buttons under the "
            "picture."
        )
        if not state.upload:  # a recorded run's function is not at hand, so no code can repeat it
            st.code(python_lines(state.settings), wrap_lines=True)
