"""The player and the clickable figure as Streamlit components."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

import plotly.graph_objects as go
import streamlit as st

from ..server.routes import files_address

OnPoint = Callable[[list[float]], None]


@st.cache_resource(show_spinner=False)
def _component(name: str) -> Any:
    """The export `name` of assets/player/hosts/streamlit.js."""
    module = f"{files_address()}/player/hosts/streamlit.js"
    # No top-level await: WebKit hands such a module to a second importer before it has run.
    script = f"""export default async (call) =>
        (await import(new URL("{module}", document.baseURI))).{name}(call);"""
    return st.components.v2.component(f"gbnm_{name}", js=script, isolate_styles=False)


def player(
    query: dict[str, str],
    key: str,
    *,
    step: int | None,
    visit: int = 0,
    on_start: OnPoint | None = None,
    on_settings: Callable[[str], None] | None = None,
    on_dial: Callable[[dict[str, str]], None] | None = None,
    on_lesson: Callable[[str], None] | None = None,
    is_course: bool = False,
    linkable: bool = True,
) -> None:
    """The player fetches what `query` names.

    Args:
        step: where to open; None keeps the viewer's place, if the story is the same.
        visit: changes to make the player open the same runs again.
        on_start: gets a click on the landscape, as shares of its two axes.
        on_settings: gets the settings that the visitor has chosen in the player, as a query.
        on_dial: gets the name and the value at which the dial was let go.
        on_lesson: gets the key of the next or previous lesson; outside the course, if it is plain.
    """
    data = {
        "query": urlencode(query),
        "step": step,
        "visit": visit,
        "clickToStart": bool(on_start),
        "adjustable": bool(on_settings),
        "opensLessons": bool(on_lesson),
        "isCourse": is_course,
        "linkable": linkable,
    }
    handlers = {"start": on_start, "settings": on_settings, "dial": on_dial, "lesson": on_lesson}
    triggers = {f"on_{name}_change": _forward(key, name, each) for name, each in handlers.items()}
    _component("player")(key=key, data=data, **triggers)


def clickable(figure: go.Figure, key: str, on_click: OnPoint) -> None:
    """`on_click` gets the place as shares of the axes, from the bottom left."""
    data = {"figure": figure.to_json()}
    _component("clickable")(key=key, data=data, on_click_change=_forward(key, "click", on_click))


def _forward(key: str, trigger: str, handler: Callable[[Any], None] | None) -> Callable[[], None]:
    def callback() -> None:
        if handler and (value := st.session_state[key][trigger]):
            handler(value)

    return callback
