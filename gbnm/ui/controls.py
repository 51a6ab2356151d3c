"""Widgets for settings. Each shows the value that it is given and reports an edit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from ..formatting import setting
from ..player.records.payload import Slider
from ..player.showcases import SHOWCASES
from ..player.sliders import SLIDING, option_slider
from ..settings.parameters import MAIN_PARAMETERS, PARAMETERS
from ..settings.relevance import idle_sentence, why_idle
from ..settings.settings import MAX_EVALS, MAX_PENALTY, MAX_SEED, Settings
from .binding import bound
from .sliders import number_slider, slider_group

# The options under "More options", by the title of their tab.
_MORE_OPTIONS = {
    "Restarts": ("restarts", "memory", "min_start_size", "max_start_size", "same_point_tol"),
    "Tests": (
        "small_test_size",
        "large_test_size",
        "oriented_restart",
        "decrease_test",
        "feasibility_tol",
    ),
    "Moves": ("reflection", "expansion", "contraction", "shrinkage"),
    "Tuned": (
        "model_steps",
        "gradient_steps",
        "cloud_steps",
        "abandon_tol",
        "explore_tol",
        "scaled_restarts",
        "nearby_restarts",
        "auto_penalty",
        "first_size",
    ),
}
_NOISE_LEVELS = (0.0, 1e-6, 1e-5, 1e-4, 1e-3, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)


@dataclass(frozen=True)
class Controls:
    """The widgets that edit one set of settings.

    `get` returns the settings, and `adopt` receives the edited ones. `get` is called again at each
    edit, since two widgets can change before one rerun. `prefix` keeps apart the widgets of two
    sets on one page. If the page shows other runs than that of the settings themselves, `shown` has
    their settings, and an option is locked only if it cannot matter in any of them.
    """

    get: Callable[[], Settings]
    adopt: Callable[[Settings], None]
    prefix: str = ""
    shown: Sequence[Settings] = ()

    def _idleness(self, name: str) -> tuple[str, str]:
        """Why an option is locked, or "" if it is not, and the help that goes with its widget."""
        shown, explanation = self.shown or [self.get()], SLIDING[name].help
        if not all(why_idle(settings, name) for settings in shown):
            return "", explanation
        return why_idle(shown[0], name), f"{idle_sentence(shown[0], name)} {explanation}"

    def _slider(self, name: str, leads_on: bool) -> Slider:
        idle, explanation = self._idleness(name)
        slider = option_slider(self.get(), name, prefix=self.prefix)
        elsewhere = SHOWCASES[name].elsewhere if idle and leads_on else None
        return replace(slider, idle=idle, help=explanation, elsewhere=elsewhere)

    def _bound(self, name: str) -> dict[str, Any]:
        """The arguments that tie a widget to the setting `name`."""
        return bound(self.prefix + name, self.get().value(name), lambda new: self._set(name, new))

    def _set(self, name: str, value: Any) -> None:
        self.adopt(self.get().with_value(name, value))

    def set_from_text(self, name: str, text: str) -> None:
        """Take a value of an option, with its name and the value as an address writes them."""
        name = name.removeprefix(self.prefix)
        self._set(name, SLIDING[name].parse(text))

    def sliders(self, *names: str, is_main: bool = False, lead_on: bool = False) -> None:
        """Show the sliders of some options. `is_main` is as for `slider_group`.

        If they `lead_on`, each that is idle has a link to a problem where it matters.
        """
        sliders = [self._slider(name, lead_on) for name in names]
        key = f"sliders_{self.prefix}{names[0]}"
        slider_group(key, sliders, self.set_from_text, is_main=is_main)

    def _choice(self, name: str) -> None:
        """Show an option's switch or menu. It is disabled, with the reason, if it cannot matter."""
        parameter = PARAMETERS[name]
        label, (idle, explanation) = parameter.label, self._idleness(name)
        widget = self._bound(name)
        widget |= {"help": explanation, "disabled": bool(idle)}
        if idle:
            label = f"{label} ({idle})"
        if isinstance(parameter.values[0], bool):
            st.toggle(label, **widget)
        else:
            st.selectbox(label, parameter.values, format_func=setting, **widget)

    def preset(self) -> None:
        """Show the switch between the presets. Neither is selected if the options match neither."""
        presets = {"Papers": Settings.papers, "Tuned": Settings.tuned}
        current = next((name for name, of in presets.items() if of(self.get()) == self.get()), None)

        def choose(name: str | None) -> None:
            self.adopt(presets[name](self.get()) if name else self.get())

        widget = bound(self.prefix + "preset", current, choose)
        st.segmented_control("Preset", list(presets), label_visibility="collapsed", **widget)

    def main_options(self, is_main: bool = True) -> None:
        """Show the sliders of the papers' main parameters. `is_main` is as for `slider_group`."""
        self.sliders(*MAIN_PARAMETERS, is_main=is_main, lead_on=True)

    def more_options(self) -> None:
        """Show all other options, in tabs inside an expander."""
        more = st.expander("More options", key=self.prefix + "more", on_change="rerun")
        if not more.open:  # two dozen hidden widgets would slow every rerun
            return
        for tab, names in zip(more.tabs(list(_MORE_OPTIONS)), _MORE_OPTIONS.values(), strict=True):
            with tab:
                self.sliders(*(name for name in names if PARAMETERS[name].is_number))
                for name in names:
                    if not PARAMETERS[name].is_number:
                        self._choice(name)
                if "restarts" in names:
                    self._starting_penalties()

    def _starting_penalties(self) -> None:
        """Show a field for the starting λ of each constraint."""
        count = len(self.get().problem.constraints)

        def weights() -> list[float]:
            return np.broadcast_to(self.get().options.penalties, count).tolist()

        def edit(index: int) -> Callable[[float], None]:
            return lambda new: self._set(
                "penalties", tuple(new if i == index else old for i, old in enumerate(weights()))
            )

        for index, weight in enumerate(weights()):
            st.number_input(
                f"λ{index + 1 if count > 1 else ''} · starting penalty",
                0.0,
                MAX_PENALTY,
                step=0.1,
                format="%g",
                help="What a unit of this constraint's violation adds to f when the run begins.",
                **bound(f"{self.prefix}penalty{index}", weight, edit(index)),
            )

    def seed_and_budget(self) -> None:
        """Show the fields for the seed and the budget side by side."""
        left, right = st.columns(2)
        with left:
            self.seed()
        with right:
            self.budget()

    def seed(self) -> None:
        explanation = (
            "The same seed gives the same run. With Tuned, that holds only on one machine, with "
            "the same versions of this app and of NumPy."
        )
        st.number_input("Seed", 0, MAX_SEED, help=explanation, **self._bound("seed"))

    def budget(self, label: str = "Budget") -> None:
        """Show the field for the budget, which the player's status line counts in evaluations."""
        st.number_input(label, 1, MAX_EVALS, step=100, **self._bound("max_evals"))

    def noise(self) -> None:
        """Show the slider for the noisy problem's amplitude."""
        explanation = "The height of the ripples on the smooth bowl."
        on_edit = partial(self._set, "noise")
        number_slider(
            "noise", "Noise amplitude", _NOISE_LEVELS, self.get().noise, on_edit, explanation
        )
