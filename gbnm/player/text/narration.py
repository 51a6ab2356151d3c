"""One plain sentence for each step, with its actual numbers."""

import numpy as np

from ...formatting import apart, number, percent, plural
from ...runs.run import RunData
from ...runs.searches import Search, projections
from .naming import named_penalties, named_point

_SHORTCUTS = {
    "abandoned": "the search is falling into a known optimum and is given up",
    "outclassed": "the search cannot catch up with the best point and is left unpolished",
    "settled": "the model sees nothing more to gain, so the search ends",
    "stalled": "the best feasible point has long stood still, so the search ends",
    "held": "the bounds hold the point, so the search ends",
}


def sentences(run: RunData, ledger: list[Search]) -> list[str]:
    narrator = _Narrator(run)
    told = [narrator.tell(step) for step in range(run.step_count)]
    remarks = dict.fromkeys(projections(run).tolist(), "a bound pulled a point back into the box")
    if run.options.auto_penalty and run.tables["steps"]["penalties"].size:
        for search in ledger:
            weights = named_penalties(run, run.tables["steps"]["penalties"][search.first])
            remarks[search.first] = f"from the spreads of f and g, λ scales itself to {weights}"
    for search in ledger:
        if search.ending:
            cause = search.ending.cause
            remarks[search.last] = _SHORTCUTS.get(cause, f"the simplex is now {cause}")
    for step, remark in remarks.items():
        told[step] += f"; {remark}"
    return [sentence + "." for sentence in told]


class _Narrator:
    def __init__(self, run: RunData) -> None:
        self._run = run
        self._steps, self._evaluations = run.tables["steps"], run.tables["evaluations"]
        self._kinds = self._steps["kind"].tolist()
        self._spent = [0, *self._steps["nfev"].tolist()]
        self._vertex_values = (run.sign * self._steps["values"]).tolist()
        self._values = (run.sign * self._evaluations["value"]).tolist()

    def tell(self, step: int) -> str:
        kind = self._kinds[step]
        tried = self._values[self._spent[step] : self._spent[step + 1]]
        if hasattr(self, f"_{kind}_move"):
            return getattr(self, f"_{kind}_move")(tried, self._vertex_values[step - 1])
        return getattr(self, f"_{kind}")(step)

    # Moves: `tried` holds the trial values in order, `old` the vertices' values, best first.

    def _reflect_move(self, tried: list[float], old: list[float]) -> str:
        if len(tried) == 2:
            expanded, reflected = apart(tried[1], tried[0])
            return (
                f"Reflect: the reflected point ({reflected}) is the new best, and going further "
                f"({expanded}) is no better, so it replaces the worst vertex"
            )
        reflected, second = apart(tried[0], old[-2])
        return (
            f"Reflect: the reflected point ({reflected}) beats the second worst vertex "
            f"({second}), so it replaces the worst"
        )

    def _expand_move(self, tried: list[float], old: list[float]) -> str:
        reflected, expanded, best = apart(tried[0], tried[-1], old[0])
        return (
            f"Expand: the reflected point ({reflected}) beats the best ({best}), and going "
            f"further is better still ({expanded}), so the simplex stretches"
        )

    def _contract_outside_move(self, tried: list[float], old: list[float]) -> str:
        reflected, contracted, worst = apart(tried[0], tried[-1], old[-1])
        return (
            f"Contract outside: the reflected point ({reflected}) beats only the worst ({worst}), "
            f"so a shorter step ({contracted}) is taken"
        )

    def _contract_inside_move(self, tried: list[float], old: list[float]) -> str:
        reflected, contracted, worst = apart(tried[0], tried[-1], old[-1])
        return (
            f"Contract inside: the reflected point ({reflected}) is no better than the worst "
            f"({worst}), so the worst vertex moves inwards ({contracted})"
        )

    def _shrink_move(self, tried: list[float], old: list[float]) -> str:
        reflected, contracted, worst = apart(tried[0], tried[:2][-1], old[-1])
        reason = f"neither reflection ({reflected}) nor contraction ({contracted}) beats the worst"
        if self._run.sign * tried[0] < self._run.sign * old[-1]:
            reason = (
                f"the contraction ({contracted}) is worse than the reflection ({reflected}), "
                "which beats only the worst"
            )
        return f"Shrink: {reason} ({worst}), so every vertex moves towards the best"

    def _model(self, step: int) -> str:
        found, predicted = (
            self._values[self._spent[step]],
            self._run.sign * self._steps["predicted"][step],
        )
        old = self._vertex_values[step - 1]
        shown, expected, best, worst = apart(found, predicted.item(), old[0], old[-1])
        if self._run.sign * found < self._run.sign * old[0]:
            outcome = f"beats the best ({best}) and joins the simplex"
        elif self._evaluations["accepted"][self._spent[step]]:
            outcome = f"beats the worst vertex ({worst}) and replaces it"
        else:
            outcome = f"is no better than the worst vertex ({worst}) and is dropped"
        return (
            f"Model step: a quadratic fitted to recent points promises {expected} at its "
            f"optimum; the true value ({shown}) {outcome}"
        )

    def _survey(self, step: int) -> str:
        found = number(self._values[self._spent[step]])
        return (
            "Survey step: the model was wrong, so one point goes in the direction that it knows "
            f"least, and its value ({found}) joins the fit"
        )

    def _best_trial(self, step: int) -> tuple[str, str, bool]:
        """Its value and the old best vertex's, as shown, and whether it is the better."""
        sign, tried = self._run.sign, self._values[self._spent[step] : self._spent[step + 1]]
        found, best = min(tried, key=lambda value: sign * value), self._vertex_values[step - 1][0]
        shown, old = apart(found, best)
        return shown, old, sign * found < sign * best

    def _cloud(self, step: int) -> str:
        shown, old, is_better = self._best_trial(step)
        count = self._spent[step + 1] - self._spent[step]
        outcome = "beats" if is_better else "is no better than"
        return (
            "Cloud step: the ground looks rough, so a cloud of random points follows its trend; "
            f"{'its new point' if count == 1 else f'the best of {count}'} ({shown}) "
            f"{outcome} the best vertex ({old})"
        )

    def _probe(self, step: int) -> str:
        shown, old, is_better = self._best_trial(step)
        outcome = f"is no better than the best vertex ({old}), which is on the bound"
        if is_better:
            outcome = f"beats the best vertex ({old}), and joins the simplex"
        return f"Bound check: a small step inwards ({shown}) {outcome}"

    # Restarts

    def _start(self, step: int) -> str:
        is_large = self._steps["size"][step] > self._run.options.first_size / 2
        if (size := self._run.options.first_size) and is_large:
            return (
                f"Start: a first simplex of up to {percent(size)} of the box, to see the overall "
                f"slope before the ripples, is laid at {self._first_trial(step)}"
            )
        return (
            f"Start: the first simplex is laid at {self._first_trial(step)}, and its best vertex "
            f"has the value {number(self._vertex_values[step][0])}"
        )

    def _probabilistic_restart(self, step: int) -> str:
        count, remembered = self._run.options.n_candidates, int(self._steps["memory"][step])
        if count == 1:
            return (
                "Probabilistic restart: with one candidate there is no choice, so the next "
                f"search starts at random, at {self._first_trial(step)}"
            )
        return (
            f"Probabilistic restart: of {count:,} random candidates, {self._first_trial(step)} is "
            f"the least explored, given {plural(remembered, 'remembered point')}, so the next "
            "search starts there"
        )

    def _nearby_restart(self, step: int) -> str:
        return (
            "Nearby restart: searches keep ending in different places, so this one starts a "
            f"random step from a good ending, at {self._first_trial(step)}, with edges "
            f"{self._edge(step)} of the box"
        )

    def _scouted_restart(self, step: int) -> str:
        return (
            f"Scouted restart: after {self._scouts(step)}, the search starts at "
            f"{self._kept(step)}, which looks most like a basin that is not yet known"
        )

    def _scaled_restart(self, step: int) -> str:
        return (
            f"Scaled restart: the box may be too wide, so after {self._scouts(step)} over several "
            f"decades the search starts at the best, {self._kept(step)}, on its scale"
        )

    def _scouts(self, step: int) -> str:
        roles = self._evaluations["role"][self._spent[step] : self._spent[step + 1]]
        return plural(int((roles == "scout").sum()), "trial point")

    def _kept(self, step: int) -> str:
        return named_point(self._run, self._evaluations["x"][self._steps["vertices"][step].min()])

    def _small_test(self, step: int) -> str:
        return (
            f"Small test: the search ended on a bound at {self._old_best(step)}, where it may be "
            f"merely stuck, so a small simplex ({self._edge(step)} of the box) checks the point"
        )

    def _large_test(self, step: int) -> str:
        return (
            f"Large test: {self._old_best(step)} may not be an optimum, so a large regular "
            f"simplex ({self._edge(step)} of the box) searches again from there"
        )

    def _oriented_restart(self, step: int) -> str:
        achieved, required = (
            self._steps[key][step - 1] for key in ("decrease", "required_decrease")
        )
        return (
            f"Oriented restart: the mean value fell by {number(achieved)} where the slope calls "
            f"for {number(required)}, so a small right-angled simplex replaces the stagnant one"
        )

    def _interrupted(self, step: int) -> str:
        return (
            f"Stop: the record ends in the middle of a step, after {self._spent[-1]:,} evaluations"
        )

    def _first_trial(self, step: int) -> str:
        return named_point(self._run, self._evaluations["x"][self._spent[step]])

    def _old_best(self, step: int) -> str:
        return named_point(self._run, self._evaluations["x"][self._steps["vertices"][step - 1, 0]])

    def _edge(self, step: int) -> str:
        a, b = self._evaluations["x"][self._steps["vertices"][step, [0, -1]]]
        width = np.ptp(self._run.bounds, axis=1)
        return percent(float(np.linalg.norm((a - b)[width > 0] / width[width > 0])))
