"""Waiting for runs that a page's own script needs. A player needs no wait: it fetches its own."""

import itertools
import logging
from concurrent.futures import wait

import streamlit as st

from ..player.requests import PlayerRequest, read_request
from ..player.scene import Scene
from ..server.jobs import JOBS, Busy, Lease
from ..settings.links import Query

_POLL_SECONDS = 0.2
_POLLS_BEFORE_A_NOTICE = 5


def scenes_of(request: PlayerRequest) -> list[Scene]:
    """Wait for the runs of a request, and return their scenes.

    If the visitor makes an edit or leaves, Streamlit ends the wait, and that ends the lease.
    """
    # The request goes through its address and back, as the player's does, so both share the runs.
    keys = read_request(Query(request.query())).scene_keys()
    try:
        with JOBS.lease(keys) as lease:
            _wait_for(lease)
            return lease.results.result()
    except Busy as reason:
        st.error(f"This run could not be computed. {reason} Try again.")
        st.stop()
    except Exception:
        logging.getLogger(__name__).exception("A run failed")
        st.error("This run could not be computed. Try other settings.")
        st.stop()


def let_streamlit_interrupt() -> None:
    """End the script here if the visitor has made an edit or left. Any use of the session does."""
    st.session_state.get("anything")


def _wait_for(lease: Lease) -> None:
    """Return once the lease has its results, and show a notice meanwhile if that takes long."""
    notice = None
    for polls in itertools.count(1):
        if wait([lease.results], _POLL_SECONDS).done:
            break
        if polls == _POLLS_BEFORE_A_NOTICE:
            # In the sidebar, where it moves nothing that the page has yet to draw.
            notice = st.sidebar.empty()
            notice.container(key="waiting").info(
                "Computing a long run. Change any setting to cancel it."
            )
        let_streamlit_interrupt()
    if notice:
        notice.empty()
