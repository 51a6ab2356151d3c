"""Tying a widget to a value that is kept elsewhere, so that no edit is lost or invented.

Every message from the browser repeats every widget's value, and may have left before the last reply
arrived. Streamlit takes such an echo for an edit if the widget has since gone or been given another
value. So a new value gets a new widget, and only a real change to the newest one is passed on.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

_replacements = itertools.count()


@dataclass
class _Widget:
    key: str
    value: Any
    on_edit: Callable[[Any], None]
    touched: bool = False

    def touch(self) -> None:
        """Only a note: the next message can cut a callback short, for good, at any use of `st`."""
        self.touched = True


def bound(name: str, value: Any, on_edit: Callable[[Any], None]) -> dict[str, Any]:
    """Widget arguments that make it show `value`. `apply_edits` passes each edit to `on_edit`."""
    newest = _newest()
    widget = newest.setdefault(name, _Widget(name, value, on_edit))
    if widget.value != value or st.session_state.get(widget.key, value) != value:
        widget = newest[name] = _Widget(f"{name}_{next(_replacements)}", value, on_edit)
    widget.on_edit = on_edit
    # Setting it every time would pull back a slider that is still being moved.
    st.session_state.setdefault(widget.key, value)
    return {"key": widget.key, "on_change": widget.touch}


def apply_edits() -> None:
    for widget in _newest().values():
        if widget.touched:
            value = st.session_state.get(widget.key, widget.value)
            if value != widget.value:
                widget.on_edit(value)
            widget.value, widget.touched = value, False


def _newest() -> dict[str, _Widget]:
    return st.session_state.setdefault("bound_widgets", {})
