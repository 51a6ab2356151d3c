"""A visitor's settings on one page, kept in step with the address bar."""

import itertools
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar, NamedTuple, Self
from urllib.parse import parse_qsl

import streamlit as st

from ..player.sliders import slider_names
from ..settings.links import Query, as_text, to_query
from ..settings.parameters import SWITCH, parse_choice, parse_number
from ..settings.settings import PROBLEM_KEYS, Settings
from .binding import apply_edits, bound
from .controls import Controls
from .sliders import number_slider

_MAX_STEP = 10**6  # that an address may name; no run in the app has as many
_visits = itertools.count()


class Field(NamedTuple):
    """Something that a page holds in its address beside the settings, such as its view."""

    parse: Callable[[str], Any]
    default: Any

    @classmethod
    def choice(cls, *choices: Any) -> "Field":
        """A field that takes one of `choices`. The first is the default."""
        return cls(partial(parse_choice, choices=choices), choices[0])

    @classmethod
    def number(cls, default: float, low: float, high: float) -> "Field":
        """A field that takes a number from `low` to `high`, a whole one if `default` is an int."""
        whole = isinstance(default, int)
        return cls(partial(parse_number, low=low, high=high, whole=whole), default)


class PageState:
    """One visitor's state on one page. Each page has a subclass, and gets it with `current`.

    It is read from the address on the first visit and after Back or Forward, and written to the
    address after each edit.
    """

    DEFAULT: ClassVar[Settings] = Settings()
    PROBLEM_KEYS: ClassVar[tuple[str, ...]] = PROBLEM_KEYS
    FIELDS: ClassVar[dict[str, Field]] = {}  # what the page keeps beside its settings

    def __init__(self, query: Query) -> None:
        self.visit = next(_visits)
        self.step: int | None = query.whole("step", 0, _MAX_STEP)
        self.fields = {name: query.read(name, *field) for name, field in self.FIELDS.items()}
        self.read(query)
        self.is_figure: bool = query.read("figure", partial(parse_choice, choices=SWITCH), False)
        self.notices = [f"In the address, {fault}. The default is used." for fault in query.faults]
        query.faults.clear()
        self.dial: str = query.read("dial", self._parse_dial, "") if self.is_figure else ""
        self.notices += [f"In the address, {fault}." for fault in query.faults]
        self._address = _address()
        self._edited = False

    def read(self, query: Query) -> None:
        """Take the settings from an address. A subclass reads what else it holds."""
        self.settings = query.settings(self.DEFAULT, self.PROBLEM_KEYS)

    def query(self) -> dict[str, str]:
        """The address of this state, without the fields that have their default."""
        changed = {
            name: as_text(value)
            for name, value in self.fields.items()
            if value != self.FIELDS[name].default
        }
        return to_query(self.settings) | changed

    def dials(self) -> dict[str, Controls]:
        """The sliders that a figure may have, by their names in an address, with their widgets."""
        return dict.fromkeys(slider_names(self.settings), self.controls)

    def _parse_dial(self, text: str) -> str:
        name = text.strip().lower()
        if name not in self.dials():
            raise ValueError("must name an option that has a slider, such as n_candidates or alpha")
        return name

    def _figure_query(self) -> dict[str, str]:
        """The part of the address that makes the page a figure."""
        dial = {"dial": self.dial} if self.dial else {}
        return {"figure": "true"} | dial if self.is_figure else {}

    def set_field(self, name: str, value: Any) -> None:
        """Take a visitor's edit of a field."""
        if value is not None:  # a second click on a segment would deselect it
            self.fields[name] = value
        self.edited()

    def widget(self, name: str) -> dict[str, Any]:
        """The arguments that tie a widget to a field."""
        key = f"{type(self).__name__}_{name}"
        return bound(key, self.fields[name], partial(self.set_field, name))

    def slider(self, name: str, label: str, values: Sequence[float], is_main: bool = False) -> None:
        """Show a slider for a field. `is_main` is as for `slider_group`."""
        on_edit = partial(self.set_field, name)
        number_slider(name, label, values, self.fields[name], on_edit, is_main=is_main)

    @property
    def controls(self) -> Controls:
        """The widgets that edit this page's settings."""
        return Controls(lambda: self.settings, self.adopt)

    def controls_for(self, shown: Sequence[Settings]) -> Controls:
        """The same widgets, on a page that shows runs with these variations of its settings."""
        return Controls(lambda: self.settings, self.adopt, shown=shown)

    @classmethod
    def current(cls) -> Self:
        """This visitor's state, with the latest edits applied and the address in step with it."""
        is_slider_held = apply_edits()
        session = st.session_state
        state = session.get(cls.__name__)
        # The address can differ from ours without a Back or Forward in two ways. A link between
        # pages drops it, and a message that left the browser late still carries an older one.
        is_dropped = session.get("last_page") != cls.__name__ and not _address()
        is_late = session.get("address_revision", _revision()) != _revision()
        if state is None or not (is_dropped or is_late or _address() == state._address):
            state = session[cls.__name__] = cls(Query(st.query_params.to_dict()))
        if is_dropped:
            state.arrive()
        # A drag is written when it ends, so that Back undoes all of it.
        if (state._edited and not is_slider_held) or _address() != state._address:
            session.addresses_written = _revision() + 1
            st.query_params.from_dict(state.query() | state._figure_query())
            state._address, state._edited = _address(), False
        session.last_page = cls.__name__
        _send_revision()
        return state

    def arrive(self) -> None:
        """Called when the visitor comes from another page, or with a bare address."""

    def edited(self) -> None:
        """Note an edit: the address must be rewritten, and its step and notices are out of date."""
        self._edited, self.step, self.notices = True, None, []

    def adopt(self, settings: Settings) -> None:
        """Take new settings."""
        self.settings = settings
        self.edited()

    def adopt_query(self, text: str) -> None:
        """Take settings that the player sent as a query.

        The query has the typed formula only if that is the problem on show. Otherwise the visitor's
        formula is carried over.
        """
        settings = Query(dict(parse_qsl(text))).settings(keys=self.PROBLEM_KEYS)
        is_typed = settings.problem_key == "typed"
        self.adopt(settings if is_typed else settings.changed(typed=self.settings.typed))

    def take_slider(self, release: dict[str, str]) -> None:
        """Take the option's `name` and the `value` at which a lesson's slider was released."""
        self.controls.set_from_text(release["name"], release["value"])

    def change(self, **changes: Any) -> None:
        """Change some of the settings."""
        self.adopt(self.settings.changed(**changes))

    def choose_problem(self, key: str) -> None:
        """Switch to the problem with this key."""
        self.adopt(self.settings.on_problem(key))

    def open_again(self, step: int) -> None:
        """Send the player to `step`, even if the run is the one that it already has."""
        self.visit, self.step = next(_visits), step


def _revision() -> int:
    """How many times the server has written this visitor's address."""
    return st.session_state.get("addresses_written", 0)


def _send_revision() -> None:
    """Put the revision in a hidden widget, which the browser repeats in every message.

    A message thus tells which of our addresses the browser has seen. If it has seen the latest and
    yet sends a different address, the visitor has gone Back or Forward.
    """
    st.session_state.address_revision = _revision()
    st.number_input("Revision of the address", step=1, key="address_revision")


def _address() -> dict[str, str]:
    """The browser's address, without the step, which the player writes by itself."""
    return {name: value for name, value in st.query_params.items() if name != "step"}
