"""Each option as people meet it: its symbol, plain name, help and useful values.

Sliders, addresses and sweeps all read this one list.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..engine.options import Options

_SUGGESTED_COUNT = 6  # values in a first sweep


@dataclass(frozen=True)
class Parameter:
    """How one field of `Options` is named, explained and limited in the app."""

    name: str  # the field of `Options`, and the parameter in an address
    symbol: str  # as in the papers or the docs, or "" if it has none
    title: str
    help: str
    values: tuple[Any, ...]  # the slider's stops; an address may hold any number between them

    @property
    def label(self) -> str:
        """The label of its widget, such as "Nr · restart candidates"."""
        return f"{self.symbol} · {self.title}" if self.symbol else self.title.capitalize()

    @property
    def short(self) -> str:
        """Its shortest name, for legends and sentences."""
        return self.symbol or self.title

    @property
    def suggested(self) -> tuple[Any, ...]:
        """Evenly spread stops of the slider, including the default, for a first sweep."""
        places = np.linspace(0, len(self.values) - 1, _SUGGESTED_COUNT).round().astype(int)
        default = self.values.index(getattr(Options, self.name))
        places[abs(places - default).argmin()] = default
        return tuple(dict.fromkeys(self.values[place] for place in places))

    @property
    def is_number(self) -> bool:
        return not isinstance(self.values[0], bool | str)

    def parse(self, text: str) -> Any:
        """The value that `text` stands for. Raises a ValueError that says what is allowed."""
        if not self.is_number:
            return parse_choice(text, self.values)
        whole = all(isinstance(value, int) for value in self.values)
        return parse_number(text, self.values[0], self.values[-1], whole)


def parse_choice(text: str, choices: tuple[Any, ...]) -> Any:
    """The choice that `text` names, in any case. A switch also accepts 0 and 1."""
    by_text = {str(choice).lower(): choice for choice in choices}
    if choices == SWITCH:
        by_text |= {"0": False, "1": True}
    if text.strip().lower() not in by_text:
        raise ValueError(f"must be one of {', '.join(str(each).lower() for each in choices)}")
    return by_text[text.strip().lower()]


def parse_number(text: str, low: float, high: float, whole: bool = False) -> Any:
    """The number in `text`. Raises a ValueError unless it is from `low` to `high`."""
    try:
        value = float(text)
    except ValueError:
        value = float("nan")
    if not low <= value <= high or (whole and not value.is_integer()):
        raise ValueError(f"must be a {'whole ' * whole}number from {low:.10g} to {high:.10g}")
    return int(value) if whole else value


def decades(low: int, high: int, within: tuple[int, ...] = (1,)) -> tuple[float, ...]:
    """Slider stops from 10^low to 10^high, with the leading digits `within` in each decade."""
    stops = [float(f"{digit}e{power}") for power in range(low, high) for digit in within]
    return (*stops, float(f"1e{high}"))


def _linear(low: float, high: float, step: float) -> tuple[float, ...]:
    """Evenly spaced slider stops from `low` to `high`, both included."""
    return tuple(np.arange(low, high + step / 2, step).round(6).tolist())


SWITCH = (False, True)  # the values of an option that is either off or on
_FINE = (1, 2, 5)  # three stops in each decade

PARAMETERS = {
    parameter.name: parameter
    for parameter in (
        Parameter(
            "n_candidates",
            "Nr",
            "restart candidates",
            "A probabilistic restart draws this many random points, and starts from the one in the "
            "least explored place. With 1 the starts clump by chance. Hundreds cost time, though "
            "no evaluations, and drift to a grid along the walls. 10 gives most of the spread.",
            (1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000),
        ),
        Parameter(
            "alpha",
            "α",
            "width of the memory",
            "How far each remembered point pushes restarts away. It is the centre of a Gaussian "
            "whose standard deviation is √α times the box's width: 10 % at the papers' 0.01. "
            "If it is tiny, only the nearest point counts. If it is wide, the starts drift to the "
            "corners. Stay at 0.01 or less.",
            decades(-6, 1, _FINE),
        ),
        Parameter(
            "small_tol",
            "εs1",
            "small",
            "A search ends when the simplex is smaller than this share of the box. Too tight a "
            "value leaves few restarts, and too loose a one stops on a slope. Set it to the "
            "precision that you need.",
            (0.0, *decades(-14, -1)),
        ),
        Parameter(
            "flat_tol",
            "εs2",
            "flat",
            "A search ends when the best and the worst value in its simplex differ by less than "
            "this. At 0 a plateau wastes evaluations, and too loose a value stops on a slope. Keep "
            "it far below any gain in f that matters.",
            (0.0, *decades(-16, 1)),
        ),
        Parameter(
            "edge_ratio_tol",
            "εs3",
            "edges",
            "The simplex is degenerate when its shortest edge divided by its longest is below "
            "this. At 0 needles are left to εs4, and near 0.5 sound searches are cut off. Keep it "
            "near 1e−5.",
            (0.0, *decades(-12, -1), 0.2, 0.5),
        ),
        Parameter(
            "shape_tol",
            "εs4",
            "shape",
            "The simplex is degenerate when its edges are nearly parallel: when their determinant, "
            "divided by the product of their lengths, is below this. With two variables, that "
            "ratio is the sine of the angle between the edges. At 0 a needle can stall unnoticed, "
            "and near 0.5 sound searches are cut off. Keep it near 1e−5.",
            (0.0, *decades(-12, -1), 0.2, 0.5),
        ),
        Parameter(
            "penalty_step",
            "s",
            "penalty step",
            "When an infeasible point becomes the best one, the penalty λ grows by s times its "
            "violation, and 0 keeps λ fixed. If s is too small, searches end outside the "
            "constraints. If it is too large, λ ends needlessly high. Raise it until searches "
            "reach the boundary.",
            (0.0, *decades(-6, 2, _FINE)),
        ),
        Parameter(
            "memory",
            "",
            "memory",
            "Which points are remembered, so that restarts keep away from them. The papers found "
            "it best to remember the starts and the optima.",
            ("starts", "starts_and_optima", "all"),
        ),
        Parameter(
            "restarts",
            "",
            "restarts",
            "Whether a new search begins when one ends. If this is off, the run is one plain "
            "Nelder-Mead search.",
            SWITCH,
        ),
        Parameter(
            "small_test_size",
            "as",
            "small test size",
            "The size of the small simplex that checks a convergence on a bound, as a share of the "
            "box. It is never less than 20 times εs1.",
            decades(-6, -1, _FINE),
        ),
        Parameter(
            "large_test_size",
            "al",
            "large test size",
            "The size of the simplex that replaces a degenerate one, as a share of the box.",
            decades(-3, 0, _FINE),
        ),
        Parameter(
            "min_start_size",
            "amin",
            "least start size",
            "Each new search starts with a simplex of random size. This is the smallest size, as a "
            "share of the box.",
            decades(-3, 0, _FINE),
        ),
        Parameter(
            "max_start_size",
            "amax",
            "greatest start size",
            "Each new search starts with a simplex of random size. This is the largest size, as a "
            "share of the box.",
            decades(-3, 0, _FINE),
        ),
        Parameter(
            "same_point_tol",
            "",
            "same-point distance",
            "Two optima that are closer than this share of the box count as the same. The distance "
            "is never less than 10 times εs1.",
            decades(-8, -1),
        ),
        Parameter(
            "feasibility_tol",
            "",
            "feasibility tolerance",
            "A point is feasible if it violates no constraint by more than this.",
            (0.0, *decades(-12, -1)),
        ),
        Parameter(
            "reflection",
            "δr",
            "reflection",
            "How far beyond the centroid the worst vertex is reflected, as a multiple of its "
            "distance from the centroid. The standard is 1.",
            _linear(0.25, 2, 0.05),
        ),
        Parameter(
            "expansion",
            "δe",
            "expansion",
            "How many times further than the reflection an expansion goes. The standard is 2.",
            _linear(1.1, 4, 0.1),
        ),
        Parameter(
            "contraction",
            "δc",
            "contraction",
            "How far from the centroid a contraction lands, as a share of the distance of the "
            "point that it contracts. The standard is 0.5.",
            _linear(0.05, 0.95, 0.05),
        ),
        Parameter(
            "shrinkage",
            "δs",
            "shrinkage",
            "The share of its length that each edge keeps in a shrink. The standard is 0.5.",
            _linear(0.05, 0.95, 0.05),
        ),
        Parameter(
            "oriented_restart",
            "",
            "oriented restart",
            "Kelley's remedy for stagnation. The simplex is rebuilt when a move lowers the mean of "
            "its values by too little, given the slope under it.",
            SWITCH,
        ),
        Parameter(
            "decrease_test",
            "",
            "decrease test",
            "How the oriented restart decides that a decrease is too little. Kelley's test as "
            "printed fails at once on steep functions, and the scaled one does not. Auto uses the "
            "printed test for a single search, and the scaled one when restarts are on.",
            ("auto", "printed", "scaled"),
        ),
        Parameter(
            "model_steps",
            "",
            "model steps",
            "Between moves, try the minimum of a quadratic that is fitted to the latest points. "
            "Set εs3 and εs4 to 0 with it, because these steps make a simplex thin, and a large "
            "test would throw the model away.",
            SWITCH,
        ),
        Parameter(
            "gradient_steps",
            "",
            "gradient steps",
            "Finish each search by measuring the slopes of f and of the constraints with tiny "
            "steps, and following them (sequential quadratic programming). A check of the "
            "curvature can then earn the optimum its star. Where the slope does not help, as at a "
            "kink or in noise, the simplex takes over again.",
            SWITCH,
        ),
        Parameter(
            "first_size",
            "a1",
            "first simplex",
            "The size of the very first simplex, as a share of the box. A large one sees the "
            "overall slope before the ripples. At 0 its size is drawn like the others'.",
            (0.0, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0),
        ),
        Parameter(
            "explore_tol",
            "εx",
            "coarse tolerance",
            "A search is dropped once its simplex is smaller than this share of the box, if it "
            "cannot reach the best six optima. One that cannot beat the best is not polished to "
            "the last digit. At 0 every search is finished.",
            (0.0, *decades(-4, -1, _FINE)),
        ),
        Parameter(
            "abandon_tol",
            "εa",
            "give-up distance",
            "A search is given up when it is falling into a known optimum: when its size and its "
            "distance from that optimum are below this share of the box, or its values match the "
            "bowl that was fitted there. At 0 no search is given up for this reason.",
            (0.0, *decades(-4, -1, _FINE)),
        ),
        Parameter(
            "nearby_restarts",
            "",
            "nearby restarts",
            "Once searches have ended in many different places, some restarts begin near the best "
            "point, since good optima often lie close together.",
            SWITCH,
        ),
        Parameter(
            "cloud_steps",
            "",
            "cloud steps",
            "On a rough landscape, some searches begin with a wide cloud of random points, which "
            "follows the trend and passes over the ripples.",
            SWITCH,
        ),
        Parameter(
            "scaled_restarts",
            "",
            "scaled restarts",
            "When the bounds look far too wide, some searches work in the logarithms of the "
            "variables, and start at the best of a few points that are spread over several powers "
            "of ten.",
            SWITCH,
        ),
        Parameter(
            "auto_penalty",
            "",
            "self-scaling penalty",
            "The penalty λ is worked out from how f and each constraint vary, so it needs no "
            "starting value and no step.",
            SWITCH,
        ),
    )
}

# The parameters that have a slider in plain view, and a curve over many seeds.
MAIN_PARAMETERS = (
    "n_candidates",
    "alpha",
    "small_tol",
    "flat_tol",
    "edge_ratio_tol",
    "shape_tol",
    "penalty_step",
)
