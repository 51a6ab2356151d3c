"""The player and the clickable figure as Streamlit components."""

from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import urlencode

import plotly.graph_objects as go
import streamlit as st

from ..player.packing import to_plain
from ..player.records.answers import ClickableComponentData, FigureData, PlayerComponentData
from ..server.scripts import SCRIPTS

OnPoint = Callable[[list[float]], None]


@st.cache_resource(show_spinner=False)
def component(name: str) -> Any:
    """Return a component that runs the function `name` of assets/player/hosts/streamlit.js."""
    module = f"{SCRIPTS}/player/hosts/streamlit.js"
    # The import is inside the function because of WebKit, which hands a module that has a
    # top-level await to a second importer before the module has finished running.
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
    on_slider: Callable[[dict[str, str]], None] | None = None,
    on_lesson: Callable[[str], None] | None = None,
    is_course: bool = False,
    resume_among: Sequence[str] = (),
    linkable: bool = True,
    figure: FigureData | None = None,
) -> None:
    """Put a player on the page. The browser itself fetches the runs that `query` names.

    Args:
        step: the step to open at. None keeps the viewer's step if only options have changed.
        visit: a counter. Raise it to make the player open the same query afresh.
        on_start: gets a click on the landscape, as shares of its two axes.
        on_settings: gets the settings that the visitor has chosen in the player, as a query.
        on_slider: gets the name and the value at which a lesson's slider was released.
        on_lesson: gets the key of the lesson that the visitor goes to. Outside the course, that is
            only for lessons which the Explorer can show; the player shows the others by itself.
        is_course: whether a lesson gets its own layout, as on the Learn page.
        resume_among: the keys of the lessons, if the address names none. The browser then opens
            the one at which the student stopped, in place of `query`.
        linkable: whether an address can name this run, so that the player may offer links to it.
        figure: makes the player a figure, which fills the window.
    """
    data = PlayerComponentData(
        query=urlencode(query),
        step=step,
        visit=visit,
        click_to_start=bool(on_start),
        adjustable=bool(on_settings),
        opens_lessons=bool(on_lesson),
        is_course=is_course,
        resume_among=resume_among,
        linkable=linkable,
        figure=figure,
    )
    handlers = {
        "start": on_start,
        "settings": on_settings,
        "slider": on_slider,
        "lesson": on_lesson,
    }
    triggers = {f"on_{name}_change": _forward(key, name, each) for name, each in handlers.items()}
    is_new = key not in st.session_state
    sent = component("player")(key=key, data=to_plain(data), **triggers)
    # After the server has restarted, a trigger arrives before its callback has been registered.
    for name, handler in handlers.items():
        if is_new and handler and (value := sent.get(name)):
            handler(value)
            st.rerun()


def clickable(figure: go.Figure, key: str, on_click: OnPoint) -> None:
    """Show a figure. `on_click` gets a click as shares of the two axes, from the bottom left."""
    data = to_plain(ClickableComponentData(figure.to_json()))
    component("clickable")(key=key, data=data, on_click_change=_forward(key, "click", on_click))


def _forward(key: str, trigger: str, handler: Callable[[Any], None] | None) -> Callable[[], None]:
    """Return a Streamlit callback that passes the value of a component's trigger to `handler`."""

    def callback() -> None:
        if handler and (value := st.session_state[key][trigger]):
            handler(value)

    return callback
