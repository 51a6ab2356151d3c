"""What each step compared: the values that chose its move, and the test that ended its search."""

import math
from bisect import bisect_right
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine.search.convergence import Tests
from ..formatting import Brief, apart, brief, rounded
from ..runs.run import RunData
from ..runs.searches import Search
from .records import scene as records
from .records.scene import HeldTest

# The best, second worst and worst values cut the number line into these four stretches.
STRETCHES = ("expand", "reflect", "contract_outside", "contract_inside")
_RANKS = [0, -2, -1]  # of those three vertices
# The share of a stretch that is left between unequal values, so that they do not look like a tie.
_CLEARANCE = 0.2
_TRIALS_APART = 0.3  # the same between two trials, whose marks are wider than a tick
_MOST_TRIALS = 4  # a triangle's shrink makes four; a larger simplex's others go unlabelled
# The other steps whose sentence says how a trial fared. The first two have a promised value too.
_PROMISING = ("model", "gradient")
_JUDGED = (*_PROMISING, "survey", "cloud", "probe")


def held_test(run: RunData, search: Search) -> HeldTest | None:
    """Return the test that ended the search, or None if something else ended it or nothing did."""
    steps, ending = run.tables["steps"], search.ending
    # The tests are not applied to a simplex that has not moved.
    if not ending or search.first == search.last:
        return None
    tests = Tests(*(steps[name][search.last].item() for name in Tests._fields))
    flat_symbol = "εs2" if tests.flat_tol == run.options.flat_tol else "εs2 × |f|"
    for name, verdict, quantity, symbol, tolerance in (
        ("size", "small", "size", "εs1", tests.small_tol),
        ("spread", "flat", "spread of values", flat_symbol, tests.flat_tol),
        ("edge_ratio", "degenerate", "edge ratio", "εs3", tests.edge_ratio_tol),
        ("shape", "degenerate", "shape", "εs4", tests.shape_tol),
    ):
        value = getattr(tests, name)
        if verdict == ending.cause and value < tolerance:
            # The tolerance is a setting, which should be recognised, and so keeps three digits.
            shown, limit = rounded(value, tolerance)[0], apart(value, tolerance)[1]
            return HeldTest(
                search.last, name, verdict, quantity, symbol, shown, limit, value / tolerance
            )
    return None


class Comparisons:
    """The values on show at each step, which the picture and the sentence share.

    A Nelder-Mead move has the best, second worst and worst values that it began from, and then
    those of its trials. Any other step, and one after which a test held, has the three values of
    the simplex that it leaves. If its sentence judges a trial, these are followed by the trial's
    value, the value that it is held against, and any value that was promised.

    Attributes:
        texts: Each step's values. If they agree in many digits, they are differences from the best.
        penalised: Whether a penalty is part of any of a step's values.
    """

    def __init__(self, run: RunData, searches: list[Search]) -> None:
        steps, evaluations = run.tables["steps"], run.tables["evaluations"]
        self.tests = {each.last: test for each in searches if (test := held_test(run, each))}
        ranks = _RANKS if steps["values"].shape[1] > 1 else [0, 0, 0]
        ranked, tried = steps["values"][:, ranks], evaluations["value"]
        vertices = steps["vertices"][:, ranks]
        # The method ranks an undefined value as infinite, but a reader is told which it was.
        undefined = np.isnan(evaluations["fun"]) | np.isnan(evaluations["constraints"]).any(axis=1)
        shown = np.where(undefined[vertices], np.nan, run.sign * ranked).tolist()
        shown_trials = np.where(undefined, np.nan, run.sign * tried).tolist()
        spent, roles = [0, *steps["nfev"].tolist()], evaluations["role"].tolist()
        marks, values = np.sort(ranked).tolist(), tried.tolist()  # a file's may be out of order
        fun = np.where(undefined, np.inf, evaluations["fun"])  # no penalty exceeds infinity
        simplex_pays = [any(row) for row in (ranked > fun[vertices]).tolist()]
        trial_pays = tried > fun

        self.texts: list[Brief] = []
        self.penalised = simplex_pays.copy()
        self.stretches = [""] * run.step_count
        self.places: NDArray[Any] = np.full((run.step_count, 2), np.nan)
        for step, kind in enumerate(steps["kind"].tolist()):
            first, stop = spent[step], spent[step + 1]
            # The engine's second trial shows which branch it took. A plain reflection has none.
            stretch = roles[first + 1] if stop > first + 1 else "reflect"
            on_show = shown[step]
            if step in self.tests:
                pass
            elif kind in (*STRETCHES, "shrink") and stretch in STRETCHES:
                stop = stop if stop - first <= _MOST_TRIALS else first + 2
                on_show = [*shown[step - 1], *shown_trials[first:stop]]
                self.penalised[step] = bool(simplex_pays[step - 1] or trial_pays[first:stop].any())
                self.stretches[step] = stretch
                self.places[step] = _places(marks[step - 1], values[first : min(stop, first + 2)])
            elif kind in _JUDGED and stop > first:
                trial = first + int(tried[first:stop].argmin())
                rival, held = _rival(run, step, trial)
                against = math.nan if undefined[rival] else run.sign * held
                on_show = [*on_show, shown_trials[trial], against]
                if kind in _PROMISING:
                    on_show.append(run.sign * steps["predicted"][step].item())
                self.penalised[step] |= bool(trial_pays[trial] or held > fun[rival])
            self.texts.append(brief(*on_show))

    def record(self) -> records.Comparisons:
        """Return the comparisons as the player receives them."""
        return records.Comparisons(
            base=[each.base for each in self.texts],
            values=[
                " ".join(each.texts if stretch else each.texts[: len(_RANKS)])
                for each, stretch in zip(self.texts, self.stretches, strict=True)
            ],
            stretch=np.array(self.stretches),
            places=self.places.astype(np.float32),
            tests=list(self.tests.values()),
        )


def _rival(run: RunData, step: int, trial: int) -> tuple[int, float]:
    """Return the evaluation and the value of the vertex that a step's sentence holds a trial to."""
    steps = run.tables["steps"]
    kind, place = steps["kind"][step], (step - 1, 0)
    if kind == "gradient":
        # λ may have changed since the step before, so the comparison is with this step's values.
        place = step, int(steps["vertices"][step, 0] == trial)
    elif kind == "model" and run.tables["evaluations"]["value"][trial] >= steps["values"][place]:
        place = step - 1, -1
    return steps["vertices"][place].item(), steps["values"][place].item()


def _places(marks: list[float], trials: list[float]) -> tuple[float, float]:
    """Return where the reflected value and the second trial's, or NaN, stand on the number line."""
    reflected = _place(marks, trials[0])
    if len(trials) == 1:
        return reflected, math.nan
    second = _place(marks, trials[1])
    lack = _TRIALS_APART - abs(second - reflected)
    if lack <= 0 or trials[0] == trials[1] or reflected % 1 == 0 or second % 1 == 0:
        return reflected, second
    push = math.copysign(lack / 2, trials[1] - trials[0])
    return reflected - push, second + push


def _place(marks: list[float], value: float) -> float:
    """Return where a value stands on a line from 0 to 4 that has the three `marks` at 1, 2 and 3.

    Each stretch has a scale of its own, so that no outlier can squeeze the others out of sight. The
    method asks only for the order of the values, and that is kept.
    """
    best, _, worst = marks
    stretch = bisect_right(marks, value)
    if stretch and value == marks[stretch - 1]:
        return stretch
    if stretch == 0:
        share = (worst - best) / (worst - value)
    elif stretch == len(marks):
        share = (value - worst) / (value - best)
    else:
        share = (value - marks[stretch - 1]) / (marks[stretch] - marks[stretch - 1])
    share = 0.5 if math.isnan(share) else share  # infinite values give no scale
    return stretch + _CLEARANCE + (1 - 2 * _CLEARANCE) * share
