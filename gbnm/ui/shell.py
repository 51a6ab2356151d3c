"""The frame around every page: navigation, styles and notices."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.navigation.page import StreamlitPage

from ..paths import APP_ROOT, ASSETS
from ..player.export import styles

_SIDEBAR_WIDTH = 290  # pixels
# The title of each script in pages/ that has a place of its own in the navigation bar.
_MAIN_PAGES = {"explorer": "Explorer", "learn": "Learn", "compare": "Compare"}
# The title of each script in the menu of labs, and the question that the page answers.
_LABS = {
    "density": ("Restart density", "Where does the next search begin?"),
    "penalty": ("Penalty", "How is a constraint enforced?"),
    "stagnation": ("Stagnation", "How can a search stall on a slope?"),
    "laminates": ("Laminates", "What does it do for a real design?"),
    "papers": ("Papers", "Do we get the published results?"),
}


def navigation() -> StreamlitPage:
    """Return the page that the address names."""
    titles = _MAIN_PAGES | {name: title for name, (title, _) in _LABS.items()}
    pages = [
        st.Page(_script(name), title=title, default=name == "explorer")
        for name, title in titles.items()
    ]
    # Streamlit's own bar is not used. On a phone it moves into the sidebar, where a menu becomes a
    # list that fails axe's accessibility rules.
    return st.navigation(pages, position="hidden")


def set_up(page: StreamlitPage) -> None:
    """Give the page its title, logo, styles and navigation bar."""
    st.set_page_config(
        f"{page.title} · GBNM Explorer",
        page_icon=_read("icon.svg"),
        layout="wide",
        initial_sidebar_state=_SIDEBAR_WIDTH,
    )
    st.logo(_read("logo.svg"), icon_image=_read("icon.svg"))
    st.html(f"<style>{_read('page.css')}{styles()}</style>")
    _navigation_bar(page)


def _navigation_bar(page: StreamlitPage) -> None:
    """Show links to the main pages, the menu of labs, and the heading of the current `page`."""
    with st.container(key="navigation", horizontal=True, vertical_alignment="center", wrap=False):
        for name in _MAIN_PAGES:
            st.page_link(_script(name))
        # Each page has a menu of its own, so that the menu closes when a lab is chosen.
        with st.popover("Labs", type="tertiary", key=f"labs_{page.url_path}"):
            for name, (title, question) in _LABS.items():
                st.page_link(_script(name), label=f"**{title}** &ensp;{question}", width="stretch")
        kind = "lab" if page.url_path in _LABS else ""
        st.html(f'<h1 class="page-name {kind}">{page.title}</h1>', width="content")


def _script(name: str) -> Path:
    return APP_ROOT / "pages" / f"{name}.py"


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
