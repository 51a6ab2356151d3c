"""Where a row of the papers' tables stands in their charts."""

from typing import NamedTuple


class Stretch(NamedTuple):
    """An axis that is linear within about `unit` of `origin`, and logarithmic beyond."""

    origin: float
    unit: float
    ticks: tuple[float, ...]


class Panel(NamedTuple):
    """Rows that share an axis."""

    title: str
    note: str
    stretch: Stretch | None = None
    relative: bool = False  # the rows differ in size, so each is a percentage of the published one
    spread: bool = False  # the rows are judged by their scatter, so that is what the bars show


class Place(NamedTuple):
    panel: Panel = Panel("", "")
    label: str = ""
