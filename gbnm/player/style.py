"""One name, colour and shape for each way that a search begins, on every page."""

from typing import NamedTuple

from ..engine.kinds import KINDS

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, PINK = "#1480c8", "#e69f00", "#cc79a7"
GREEN, RED, SKY = "#009e73", "#d55e00", "#56b4e9"
YELLOW = "#b5a800"  # their yellow, darkened to show on white
GREY = "#808a96"
VIOLET = "#8467d7"
# For lines that are not kinds of restart: runs side by side, constraints, values of a sweep.
SERIES = (VIOLET, "#b8860b", GREY, SKY, GREEN, RED, PINK, BLUE)


class Mark(NamedTuple):
    """How one kind of start is named and drawn."""

    name: str
    colour: str
    shape: str  # a Plotly marker symbol, which the player draws too


_COLOURS_AND_SHAPES = {
    "start": (GREY, "hexagon"),
    "probabilistic_restart": (BLUE, "circle"),
    "small_test": (ORANGE, "square"),
    "large_test": (PINK, "diamond"),
    "oriented_restart": (GREEN, "triangle-up"),
    "nearby_restart": (RED, "triangle-down"),
    "scouted_restart": (SKY, "pentagon"),
    "scaled_restart": (YELLOW, "triangle-right"),
}
MARKS = {kind: Mark(KINDS[kind].name, *look) for kind, look in _COLOURS_AND_SHAPES.items()}
