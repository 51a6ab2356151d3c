"""The frame around every page: navigation, styles and notices."""

import re
from collections.abc import Iterable
from functools import cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.navigation.page import StreamlitPage

from ..paths import APP_ROOT, ASSETS
from ..player.export import styles

_SIDEBAR_WIDTH = 290  # pixels
# The title of each script in pages/, in the order of the navigation. They are not grouped in menus,
# because on a phone Streamlit 1.68 draws a group as a list that fails axe's accessibility rules.
_PAGES = {
    "explorer": "Explorer",
    "learn": "Learn",
    "compare": "Compare",
    "density": "Restart density",
    "penalty": "Penalty",
    "stagnation": "Stagnation",
    "laminates": "Laminates",
    "papers": "Papers",
}


def navigation() -> StreamlitPage:
    """Show the navigation bar, and return the page that the address names."""
    pages = [
        st.Page(APP_ROOT / "pages" / f"{name}.py", title=title, default=name == "explorer")
        for name, title in _PAGES.items()
    ]
    return st.navigation(pages, position="top")


def set_up(page: StreamlitPage) -> None:
    """Give the page its title, logo, styles and a heading for screen readers."""
    st.set_page_config(
        f"{page.title} · GBNM Explorer",
        page_icon=_read("icon.svg"),
        layout="wide",
        initial_sidebar_state=_SIDEBAR_WIDTH,
    )
    st.logo(_read("logo.svg"), icon_image=_read("icon.svg"))
    st.html(f"<style>{_read('page.css')}{styles()}</style>")
    st.html(f'<h1 class="page-name">{page.title}</h1>')


def strip() -> DeltaGenerator:
    """The container for the line above a page's picture."""
    return st.container(key="strip", horizontal=True, vertical_alignment="center", wrap=False)


def headline(text: str, small_print: str, lesson: str | None = None) -> None:
    """Fill the strip with a sentence and small print, and link to the `lesson` with this key."""
    link = f" [See the lesson](learn?lesson={lesson})" if lesson else ""
    with strip():
        st.markdown(f"{text}  \n:small[:gray[{small_print}]{link}]")


def notices(messages: Iterable[str]) -> None:
    """Show each message as a warning."""
    # Always one container, so that what follows keeps its place and is not rebuilt.
    with st.container():
        for message in messages:
            st.warning(plain(message))


def plain(text: str) -> str:
    """Escape text so that Markdown shows it as typed: no emphasis, links, pictures or emoji."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
    # Escapes do not stop bare addresses and :codes: from being picked up; a word joiner does.
    return re.sub(r"(\\:|\\@|(?<=www)\\\.)(?=\S)", "\u2060\\1\u2060", escaped)


@cache
def _read(asset: str) -> str:
    return (ASSETS / asset).read_text(encoding="utf-8")
