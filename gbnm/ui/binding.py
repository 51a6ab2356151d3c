"""Tying a widget to a value that is kept elsewhere.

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


def bound(name: str, value: Any, on_edit: Callable[[Any], None]) -> dict[str, Any]:
    """Widget arguments that make it show `value` and pass each edit to `on_edit`."""
    newest = st.session_state.setdefault("bound_widgets", {})
    widget = newest.setdefault(name, _Widget(name, value))
    if widget.value != value or st.session_state.get(widget.key, value) != value:
        widget = newest[name] = _Widget(f"{name}_{next(_replacements)}", value)
    # Setting it every time would pull back a slider that is still being moved.
    st.session_state.setdefault(widget.key, value)

    def report() -> None:
        if widget is newest[name] and (edit := st.session_state[widget.key]) != widget.value:
            widget.value = edit
            on_edit(edit)

    return {"key": widget.key, "on_change": report}
