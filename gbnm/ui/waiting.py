"""Waiting for runs that a page's own script needs. A player needs no wait: it fetches its own."""

import itertools
import logging
import time
from concurrent.futures import wait

import streamlit as st

from ..player.requests import PlayerRequest, read_request
from ..player.scene import Scene
from ..server.workers import WORKERS, Busy
from ..settings.links import Query

_POLL_SECONDS = 0.2
_POLLS_BEFORE_A_NOTICE = 5


def scenes_of(request: PlayerRequest) -> list[Scene]:
    """Wait for the runs of a request, and return their scenes.

    If the visitor makes an edit or leaves, Streamlit ends the wait, and that cancels the runs.
    """
    # The request goes through its address and back, as the player's does, so both share the runs.
    keys = read_request(Query(request.query())).scene_keys()
    notice = None
    for polls in itertools.count(1):
        try:
            asked = [WORKERS.ask(key) for key in keys]
            finished = wait(asked, _POLL_SECONDS).done
            scenes = [scene for each in asked if each in finished and (scene := each.result())]
        except Busy:
            scenes = []
            time.sleep(_POLL_SECONDS)
        except Exception:
            logging.getLogger(__name__).exception("A run failed")
            st.error("This run could not be computed. Try other settings.")
            st.stop()
        if len(scenes) == len(keys):
            break
        if polls == _POLLS_BEFORE_A_NOTICE:
            # In the sidebar, where it moves nothing that the page has yet to draw.
            notice = st.sidebar.empty()
            notice.container(key="waiting").info(
                "Computing a long run. Change any setting to cancel it."
            )
        st.session_state.get("anything")  # any use of the session lets Streamlit end the script
    if notice:
        notice.empty()
    return scenes
