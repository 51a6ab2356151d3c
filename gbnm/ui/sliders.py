"""The sliders of every page. They are the player's own, so that a run can follow a held one."""

from collections.abc import Callable, Sequence
from typing import Any

from ..player.packing import to_plain
from ..player.records.answers import SlidersComponentData
from ..player.records.payload import Slider
from ..player.sliders import slider
from ..settings.parameters import parse_number
from .binding import numbered_edits
from .components import component


def slider_group(
    key: str,
    sliders: Sequence[Slider],
    on_edit: Callable[[str, str], None],
    *,
    is_main: bool = False,
) -> None:
    """Show sliders, as `gbnm.player.sliders` makes them.

    Args:
        on_edit: gets a moved slider's name and value, as an address writes them.
        is_main: whether they move under the pictures while no sidebar is open beside them.
    """
    data = SlidersComponentData(sliders, numbered_edits(key, on_edit), is_main)
    component("sliders")(key=key, data=to_plain(data), on_edits_change=lambda: None)


def number_slider(
    name: str,
    label: str,
    values: Sequence[float],
    value: float,
    on_edit: Callable[[Any], None],
    explanation: str = "",
    is_main: bool = False,
) -> None:
    """Show a slider for a number that is not an option. `is_main` is as for `slider_group`."""
    whole = all(isinstance(each, int) for each in values)
    low, high = min(*values, value), max(*values, value)
    slider_group(
        f"slider_{name}",
        [slider(name, label, values, value, explanation)],
        lambda _, text: on_edit(parse_number(text, low, high, whole)),
        is_main=is_main,
    )
