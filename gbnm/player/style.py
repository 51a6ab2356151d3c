"""One name, colour and shape for each way that a search begins, on every page."""

from ..engine.kinds import KINDS
from .records.payload import Mark

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, PINK = "#1480c8", "#e69f00", "#cc79a7"
GREEN, RED, SKY = "#009e73", "#d55e00", "#56b4e9"
YELLOW = "#b5a800"  # their yellow, darkened to show on white
GREY = "#808a96"
VIOLET = "#8467d7"
# For lines that are not kinds of restart: runs side by side, constraints, values of a sweep.
SERIES = (VIOLET, "#b8860b", GREY, SKY, GREEN, RED, PINK, BLUE)
RACE_COLOURS = (VIOLET, RED)  # GBNM and its rival; neither may look like the gold of a star

_LOOKS_AND_PURPOSES = {
    "start": (GREY, "hexagon", "begin the run"),
    "probabilistic_restart": (BLUE, "circle", "start again where little is known"),
    "small_test": (ORANGE, "square", "check a stop on a bound"),
    "large_test": (PINK, "diamond", "check a doubtful stop with a large simplex"),
    "oriented_restart": (GREEN, "triangle-up", "rebuild a simplex that has stagnated"),
    "nearby_restart": (RED, "triangle-down", "try again near a good optimum"),
    "scouted_restart": (SKY, "pentagon", "sample a few points, and start at the most promising"),
    "scaled_restart": (YELLOW, "triangle-right", "look on a smaller scale in a box too wide"),
}
MARKS = {kind: Mark(KINDS[kind].name, *row) for kind, row in _LOOKS_AND_PURPOSES.items()}
