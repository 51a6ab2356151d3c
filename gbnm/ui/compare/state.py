"""The Compare page's state."""

from functools import partial
from typing import Any

import streamlit as st

from ...engine.options import RETIRED
from ...player.requests import AgainstRival, read_rival
from ...player.sliders import slider_names
from ...settings.links import Query, as_text, differences
from ...settings.parameters import PARAMETERS
from ...settings.settings import MAX_EVALS, Settings
from ...studies.rivals.ready import READY_RACES, ReadyRace
from ..controls import Controls
from ..explorer.state import ExplorerState
from ..state import Field, PageState

VIEWS = {"pair": "Side by side", "sweep": "Sweep", "basins": "Basins"}
SEED_LIMITS = (2, 100_000)  # how many seeds a sweep may have
GRID_LIMITS = (10, 120)  # how many starts a map of basins may have along each side


def _swept_option(*choices: str) -> Field:
    """A field that names an option to sweep. A retired one gives the default, with no notice."""
    parse, default = Field.choice(*choices)
    return Field(lambda text: default if text in RETIRED else parse(text), default)


class CompareState(PageState):
    """The two runs that are compared, A and B, and the choices for a sweep or a map.

    A has the page's settings. B shares A's problem, seed and budget, and has options of its own.
    If there is a `rival`, that method takes B's place.
    """

    # An address that names some settings takes the rest from here, so this must never change.
    DEFAULT = Settings.of("branin", seed=1, max_evals=500)
    # A for an address that names nothing. On most seeds it misses a minimum that B finds.
    OPENING = Settings.of("f1", seed=1)
    FIELDS = {
        "view": Field.choice(*VIEWS),
        "edit": Field.choice("a", "b"),
        "vary": _swept_option(*PARAMETERS),
        "against": _swept_option("nothing", *PARAMETERS),
        "seeds": Field.number(50, *SEED_LIMITS),
        "grid": Field.number(40, *GRID_LIMITS),
    }

    def read(self, query: Query) -> None:
        is_bare = query.parameters.keys() <= {"step"}
        self.settings = query.settings(self.OPENING if is_bare else self.DEFAULT)
        if "max_evals" not in query.parameters:
            self._give_basins_enough_budget()
        self._b = query.options(self._default_b, prefix="b_")
        self.rival, self.rival_restarts = read_rival(query)
        self.sweep_values = {
            name: query.read(f"{name}_values", partial(_parse_values, name), parameter.suggested)
            for name, parameter in PARAMETERS.items()
        }

    def _give_basins_enough_budget(self) -> None:
        """Raise the budget of a map of basins to what the problem needs for its searches to end."""
        if self.fields["view"] == "basins":
            self.settings = self.settings.with_enough_budget()

    def set_field(self, name: str, value: Any) -> None:
        super().set_field(name, value)
        if name == "view":
            self._give_basins_enough_budget()

    def choose_problem(self, key: str) -> None:
        super().choose_problem(key)
        self._give_basins_enough_budget()

    def arrive(self) -> None:
        """Open at the end, where the runs differ, unless the address names a step."""
        self._take_explorers_settings()
        if self.step is None:
            self.step = MAX_EVALS  # no run has more steps, and the player stops at the last

    def _take_explorers_settings(self) -> None:
        """Take the Explorer's settings as A, and give B another Nr.

        Settings that were taken once are not taken again, since that would undo edits made here.
        Nor are those with which the Explorer opens: on their seed, both sides find every minimum.
        """
        explorer = st.session_state.get(ExplorerState.__name__)
        if explorer is None or explorer.is_replay or explorer.settings == explorer.DEFAULT:
            return
        if explorer.settings != st.session_state.get("settings_compared"):
            self.settings = st.session_state.settings_compared = explorer.settings
            count = self._default_b.options.n_candidates
            self._b = self.settings.changed(
                n_candidates=1 if self.settings.options.n_candidates == count else count
            )
            self.edited()

    @property
    def _default_b(self) -> Settings:
        """B's settings when the address says nothing about them."""
        return self.settings.papers().changed(n_candidates=1000)

    @property
    def b(self) -> Settings:
        """B's settings: A's problem, seed and budget with B's options."""
        return self.settings.changed(options=self._b.options)

    @property
    def is_opening_pair(self) -> bool:
        """Whether A and B are as the page opens."""
        return self.settings == self.OPENING and self.b == self._default_b

    @property
    def b_controls(self) -> Controls:
        return Controls(lambda: self.b, self.adopt_b, prefix="b_")

    def dials(self) -> dict[str, Controls]:
        of_b = [] if self.rival else [f"b_{name}" for name in slider_names(self.b)]
        return super().dials() | dict.fromkeys(of_b, self.b_controls)

    def query(self) -> dict[str, str]:
        values = {
            f"{name}_values": as_text(values)
            for name, values in self.sweep_values.items()
            if values and values != PARAMETERS[name].suggested
        }
        b = differences(self.b, self._default_b, prefix="b_")
        if self.rival:
            b |= {"rival": self.rival} | (
                {} if self.rival_restarts else {"rival_restarts": "false"}
            )
        return super().query() | b | values

    @property
    def race(self) -> AgainstRival | None:
        """The race between A and the rival, if B is one."""
        return AgainstRival(self.settings, self.rival, self.rival_restarts) if self.rival else None

    @property
    def ready_race(self) -> ReadyRace | None:
        """The ready race that is on show, on whichever seed. Its moral holds for no other."""
        for ready in READY_RACES.values():
            settings = ready.settings.changed(seed=self.settings.seed, typed=self.settings.typed)
            is_same_formula = self.settings.problem.formula == ready.settings.problem.formula
            if is_same_formula and self.race == AgainstRival(settings, ready.rival, ready.restarts):
                return ready
        return None

    def choose_rival(self, name: str) -> None:
        """Make B the rival of that name, or GBNM if it is empty, and open at the end."""
        self.rival = name
        self.edited()
        self.step = MAX_EVALS

    def switch_rival_restarts(self, is_on: bool) -> None:
        self.rival_restarts = is_on
        self.edited()

    def open_race(self, ready: ReadyRace) -> None:
        """Take all the settings of a ready race."""
        self.adopt(ready.settings)
        self.rival_restarts = ready.restarts
        self.choose_rival(ready.rival)

    def adopt(self, settings: Settings) -> None:
        """Take new settings for A. If they have another problem, B follows."""
        if settings.problem_key != self.settings.problem_key:
            self._b = self.b.on_problem(settings.problem_key)
        elif settings.typed != self.settings.typed:
            self._b = self.b.with_typed(settings.typed)
        super().adopt(settings)

    def adopt_b(self, settings: Settings) -> None:
        self._b = settings
        self.edited()

    def set_sweep_values(self, name: str, values: list[Any]) -> None:
        """Take the values over which the option `name` is swept."""
        self.sweep_values[name] = tuple(values)
        self.edited()


def _parse_values(name: str, text: str) -> tuple[object, ...]:
    """Read an option's values from a comma-separated list, dropping repeats."""
    return tuple(dict.fromkeys(PARAMETERS[name].parse(part) for part in text.split(",")))
