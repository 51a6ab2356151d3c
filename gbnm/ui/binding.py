"""Tying a widget to a value that is stored elsewhere, so that no edit is lost or invented.

Every message from the browser repeats every widget's value, and may have left before the server's
last reply arrived. Streamlit mistakes such a stale value for an edit if the widget has since been
removed or given another value. So whenever the value changes on the server it gets a new widget,
with a new key, and only a real change to the newest widget is passed on.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

_replacements = itertools.count()


@dataclass
class _Widget:
    """The newest widget for a value: its Streamlit key, what it shows, and who gets its edits."""

    key: str
    value: Any
    on_edit: Callable[[Any], None]
    touched: bool = False

    def touch(self) -> None:
        """Note that the widget may have been edited; `apply_edits` acts on it.

        The callback does no more, because the next message can abort a callback at any use of `st`,
        and it is never called again.
        """
        self.touched = True


def bound(name: str, value: Any, on_edit: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value`. `apply_edits` gives edits to `on_edit`."""
    newest = _newest()
    widget = newest.setdefault(name, _Widget(name, value, on_edit))
    if widget.value != value or st.session_state.get(widget.key, value) != value:
        widget = newest[name] = _Widget(f"{name}_{next(_replacements)}", value, on_edit)
    widget.on_edit = on_edit
    # Setting it every time would pull back a slider that is still being moved.
    st.session_state.setdefault(widget.key, value)
    return {"key": widget.key, "on_change": widget.touch}


@dataclass
class _EditList:
    """Who gets a component's numbered edits, and the number of the last that has been applied."""

    on_edit: Callable[[str, str], None]
    applied: int = 0


def numbered_edits(key: str, on_edit: Callable[[str, str], None]) -> int:
    """Have `apply_edits` pass on a component's edits, and return the number of the last it did.

    The component's state `edits` has an entry for each edit that the browser has not yet seen
    applied: a number, a name, a value, and whether the slider is still held. The numbers tell a
    new edit from one that is only being repeated.
    """
    edits = _edit_lists().setdefault(key, _EditList(on_edit))
    edits.on_edit = on_edit
    return edits.applied


def apply_edits() -> bool:
    """Pass on each edit that really changes a value, and return whether a slider is still held."""
    is_slider_held = False
    for widget in _newest().values():
        if widget.touched:
            value = st.session_state.get(widget.key, widget.value)
            if value != widget.value:
                widget.on_edit(value)
            widget.value, widget.touched = value, False
    for key, edits in _edit_lists().items():
        for number, name, text, is_held in st.session_state.get(key, {}).get("edits") or ():
            if number > edits.applied:
                edits.applied, is_slider_held = number, is_held
                edits.on_edit(name, text)
    return is_slider_held


def _edit_lists() -> dict[str, _EditList]:
    """This visitor's list of edits for each component, by its key."""
    return st.session_state.setdefault("edit_lists", {})


def _newest() -> dict[str, _Widget]:
    """This visitor's newest widget for each name."""
    return st.session_state.setdefault("bound_widgets", {})
