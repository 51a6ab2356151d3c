"""The player and the clickable figure as Streamlit components."""

import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v1 import declare_component

from ..paths import ASSETS
from ..player.show import Show
from ..player.standalone import standalone_html

_PLAYER = ASSETS / "player"
_LARGEST_PATCH = 257

OnPoint = Callable[[list[float]], None]


@cache
def _version() -> str:
    """Part of the folders' addresses, so that browsers never keep stale code."""
    sources = b"".join(path.read_bytes() for path in sorted(_PLAYER.rglob("*.*")))
    return f"{zlib.crc32(sources + plotly.__version__.encode()):08x}"


@st.cache_resource(show_spinner=False)
def _served(name: str, folder: str) -> str:
    """Serve a folder from this server and give its relative address.

    A v2 component can load files only from a separately packaged bundle; declaring a v1 folder is
    the public way to serve plain ES modules, and plotly.js straight from its Python package.
    """
    return f"component/{declare_component(f'{name}_{_version()}', path=folder).name}"


def _plotly_address() -> str:
    return _served("plotly", str(Path(plotly.__file__).parent / "package_data")) + "/plotly.min.js"


@st.cache_resource(show_spinner=False)
def _component(name: str) -> Any:
    """The export `name` of assets/player/streamlit.js."""
    script = f"""
        const url = new URL("{_served("player", str(_PLAYER))}/hosts/streamlit.js", document.baseURI);
        export default (await import(url.href)).{name};"""
    return st.components.v2.component(f"gbnm_{name}", js=script, isolate_styles=False)


def player(show: Show, key: str, on_start: OnPoint | None = None, linkable: bool = False) -> None:
    """`on_start` gets a click on the landscape, as shares of its two axes."""
    data = show.json(plotly=_plotly_address(), clickToStart=bool(on_start), linkable=linkable)
    _component("player")(
        key=key, data=data.encode(), on_start_change=_forward(key, "start", on_start)
    )
    _surveyor(show)


@st.fragment
def _surveyor(show: Show) -> None:
    """Answers the player's requests without rerunning the page."""
    requests = st.session_state.get("surveyor", {}).get("requests") or []
    answers = [
        {"ticket": request["ticket"], "answer": _answer(show, request)} for request in requests
    ]
    _component("surveyor")(
        key="surveyor", data={"answers": answers}, on_requests_change=lambda: None
    )


def _answer(show: Show, request: dict[str, Any]) -> dict[str, Any] | str | None:
    if request["show"] != show.id:
        return None
    if request.get("page"):
        return standalone_html(replace(show, step=request["step"]))
    size = min(request["size"], _LARGEST_PATCH)
    return show.scenes[request["scene"]].patch(tuple(request["window"]), size, request["step"])


def clickable(figure: go.Figure, key: str, on_click: OnPoint) -> None:
    """`on_click` gets the place as shares of the axes, from the bottom left."""
    data = {"figure": figure.to_json(), "plotly": _plotly_address()}
    _component("clickable")(key=key, data=data, on_click_change=_forward(key, "click", on_click))


def _forward(key: str, trigger: str, handler: OnPoint | None) -> Callable[[], None]:
    def callback() -> None:
        if handler and (shares := st.session_state[key][trigger]):
            handler(shares)

    return callback
