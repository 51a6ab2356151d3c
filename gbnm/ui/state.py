"""A visitor's settings on one page, kept in step with the address bar."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, NamedTuple, Self

import streamlit as st

from ..settings.links import Query, as_text, to_query
from ..settings.parameters import parse_choice, parse_number
from ..settings.settings import PROBLEM_KEYS, Settings
from .binding import apply_edits, bound
from .controls import Controls

_visits = itertools.count()
_HISTORY_MARK = "history"  # new at each Back or Forward; see assets/player/hosts/history.js


class Field(NamedTuple):
    parse: Callable[[str], Any]
    default: Any

    @classmethod
    def choice(cls, *choices: Any) -> "Field":
        """The first is the default."""
        return cls(partial(parse_choice, choices=choices), choices[0])

    @classmethod
    def number(cls, default: float, low: float, high: float) -> "Field":
        whole = isinstance(default, int)
        return cls(partial(parse_number, low=low, high=high, whole=whole), default)


class PageState:
    """Read from the address at first and after Back or Forward, and written after each edit."""

    DEFAULT: ClassVar[Settings] = Settings()
    PROBLEM_KEYS: ClassVar[tuple[str, ...]] = PROBLEM_KEYS
    FIELDS: ClassVar[dict[str, Field]] = {}  # what the page keeps beside its settings

    def __init__(self, query: Query) -> None:
        self.visit = next(_visits)
        self.step: int | None = query.whole("step", 0, 10**6)
        self.fields = {name: query.read(name, *field) for name, field in self.FIELDS.items()}
        self.read(query)
        self.notices = [f"In the address, {fault}. The default is used." for fault in query.faults]
        self._address = _address()
        self._edited = False

    def read(self, query: Query) -> None:
        self.settings = query.settings(self.DEFAULT, self.PROBLEM_KEYS)

    def query(self) -> dict[str, str]:
        changed = {
            name: as_text(value)
            for name, value in self.fields.items()
            if value != self.FIELDS[name].default
        }
        return to_query(self.settings) | changed

    def set_field(self, name: str, value: Any) -> None:
        if value is not None:  # a second click on a segment would deselect it
            self.fields[name] = value
        self.edited()

    def widget(self, name: str) -> dict[str, Any]:
        """Arguments that tie a widget to a field."""
        key = f"{type(self).__name__}_{name}"
        return bound(key, self.fields[name], partial(self.set_field, name))

    @property
    def controls(self) -> Controls:
        return Controls(lambda: self.settings, self.adopt)

    @classmethod
    def current(cls) -> Self:
        apply_edits()
        state = st.session_state.get(cls.__name__)
        mark = st.query_params.get(_HISTORY_MARK)
        has_travelled = mark not in (None, st.session_state.get(_HISTORY_MARK))
        if state is None or (has_travelled and _address() != state._address):
            state = st.session_state[cls.__name__] = cls(Query(st.query_params.to_dict()))
        if has_travelled:
            st.session_state[_HISTORY_MARK] = mark
        # Any other address is out of date: it is another page's, or was sent before ours arrived.
        if state._edited or _address() != state._address:
            st.query_params.from_dict(state.query())
            state._address, state._edited = _address(), False
        return state

    def edited(self) -> None:
        self._edited, self.step, self.notices = True, None, []

    def adopt(self, settings: Settings) -> None:
        self.settings = settings
        self.edited()

    def change(self, **changes: Any) -> None:
        self.adopt(self.settings.changed(**changes))

    def choose_problem(self, key: str) -> None:
        self.adopt(self.settings.on_problem(key))

    def open_again(self, step: int) -> None:
        """Send the player to `step`, even if the run is the one that it already has."""
        self.visit, self.step = next(_visits), step


def _address() -> dict[str, str]:
    """Without what the browser writes by itself."""
    query = st.query_params.items()
    return {name: value for name, value in query if name not in ("step", _HISTORY_MARK)}
