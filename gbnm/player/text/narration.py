"""One plain sentence for each step, with its actual numbers."""

from collections.abc import Callable

import numpy as np

from ...engine.kinds import KINDS
from ...engine.types import Kind
from ...formatting import number, percent, plural
from ...runs.run import RunData
from ...runs.searches import Search, projections
from ...runs.stops import stops_by_step
from ..number_line import Comparisons
from ..records.scene import HeldTest
from .naming import named_penalties, named_point
from .rule_words import RULE_WORDS, kind_of

_BEST, _SECOND_WORST, _WORST, _REFLECTED, _SECOND_TRIAL = range(5)  # the values of a comparison
_FOUND, _RIVAL, _PROMISED = range(3, 6)  # the last of them, if the step is no Nelder-Mead move
# These are shown in the whole box, where the vertices have no labels to explain.
_FRESH_STARTS = (
    "start",
    "probabilistic_restart",
    "nearby_restart",
    "scouted_restart",
    "scaled_restart",
)


def sentences(
    run: RunData, searches: list[Search], comparisons: Comparisons | None = None
) -> list[str]:
    """Return a sentence for each step of the run.

    After a semicolon comes at most one remark: that the search ended, that λ scaled itself, or that
    a bound moved a point, in that order of precedence. Where a test ended the search, the
    sentence is about that test, as the picture is. Where a step's values are penalised, or are
    differences from the best, the sentence says so once.
    """
    comparisons = comparisons or Comparisons(run, searches)
    narrator = _Narrator(run, comparisons)
    kinds = run.tables["steps"]["kind"].tolist()
    told = [SENTENCES[kind](narrator, step) for step, kind in enumerate(kinds)]
    remarks = dict.fromkeys(projections(run).tolist(), "a bound pulled a point back into the box")
    if run.options.auto_penalty and run.tables["steps"]["penalties"].size:
        for search in searches:
            weights = named_penalties(run, run.tables["steps"]["penalties"][search.first])
            remarks[search.first] = f"from the spreads of f and g, λ scales itself to {weights}"
    stops = stops_by_step(run)
    for search in searches:
        if search.ending:
            kind = kind_of(stops.get(search.last))
            remark = RULE_WORDS[search.ending.rule].remark.format(kind=kind)
            remarks[search.last] = remark or f"the simplex is now {search.ending.cause}"
    for step, remark in remarks.items():
        told[step] += f"; {remark}"
    for step, test in comparisons.tests.items():
        told[step] = _ending(kinds[step], test)
    return [
        (sentence if kind in _FRESH_STARTS else _with_key(sentence, comparisons, step)) + "."
        for step, (kind, sentence) in enumerate(zip(kinds, told, strict=True))
    ]


def _ending(kind: Kind, test: HeldTest) -> str:
    """Tell a step after which one of the tests held."""
    return (
        f"{KINDS[kind].name.capitalize()}: the simplex is now {test.verdict}, as its "
        f"{test.quantity}, {test.value}, is under {test.symbol} = {test.tolerance}, so the search "
        "ends"
    )


def _outcome(has_won: bool, best: str) -> str:
    """Say how a trial fared against the vertex that was the best."""
    return f"beats the old best ({best})" if has_won else f"is no better than the best ({best})"


def _with_key(sentence: str, comparisons: Comparisons, step: int) -> str:
    """Add to a sentence how to read its step's values, unless they are plain values of f."""
    (base, texts), is_penalised = comparisons.texts[step], comparisons.penalised[step]
    if base:
        key = f"measured from the best{' penalised value' * is_penalised} ({base})"
    elif is_penalised:
        key = "in penalised values"
    else:
        return sentence
    quotes_values = len(texts) > _REFLECTED  # else only the picture's labels show them
    return (
        sentence.replace(": ", f": {key}, ", 1)
        if quotes_values
        else f"{sentence}; labels are {key}"
    )


class _Narrator:
    """Writes the sentence for a step. Each public method tells one kind of step."""

    def __init__(self, run: RunData, comparisons: Comparisons) -> None:
        self._run, self._comparisons = run, comparisons
        self._steps, self._evaluations = run.tables["steps"], run.tables["evaluations"]
        self._spent = [0, *self._steps["nfev"].tolist()]  # evaluations made before each step

    # Moves

    def reflect(self, step: int) -> str:
        if self._comparisons.stretches[step] == "expand":
            reflected, expanded = self._quote(step, _REFLECTED, _SECOND_TRIAL)
            return (
                f"Reflect: the reflected point ({reflected}) is the new best, and going further "
                f"({expanded}) is no better, so it replaces the worst vertex"
            )
        reflected, second = self._quote(step, _REFLECTED, _SECOND_WORST)
        return (
            f"Reflect: the reflected point ({reflected}) beats the second worst vertex "
            f"({second}), so it replaces the worst"
        )

    def expand(self, step: int) -> str:
        reflected, best, expanded = self._quote(step, _REFLECTED, _BEST, _SECOND_TRIAL)
        return (
            f"Expand: the reflected point ({reflected}) beats the best ({best}), and going "
            f"further is better still ({expanded}), so the simplex stretches"
        )

    def contract_outside(self, step: int) -> str:
        reflected, worst, contracted = self._quote(step, _REFLECTED, _WORST, _SECOND_TRIAL)
        return (
            f"Contract outside: the reflected point ({reflected}) beats only the worst ({worst}), "
            f"so a shorter step ({contracted}) is taken"
        )

    def contract_inside(self, step: int) -> str:
        reflected, worst, contracted = self._quote(step, _REFLECTED, _WORST, _SECOND_TRIAL)
        return (
            f"Contract inside: the reflected point ({reflected}) is no better than the worst "
            f"({worst}), so the worst moves inwards ({contracted})"
        )

    def shrink(self, step: int) -> str:
        if self._comparisons.stretches[step] == "contract_outside":
            contracted, reflected, worst = self._quote(step, _SECOND_TRIAL, _REFLECTED, _WORST)
            reason = (
                f"the contraction ({contracted}) is worse than the reflection ({reflected}), "
                "which beats only the worst"
            )
        else:
            reflected, contracted, worst = self._quote(step, _REFLECTED, _SECOND_TRIAL, _WORST)
            reason = (
                f"neither reflection ({reflected}) nor contraction ({contracted}) beats the worst"
            )
        return f"Shrink: {reason} ({worst}), so every vertex moves towards the best"

    def model(self, step: int) -> str:
        shown, rival, expected = self._quote(step, _FOUND, _RIVAL, _PROMISED)
        if self._has_new_best(step):
            outcome = f"beats the old best ({rival}) and joins the simplex"
        elif self._evaluations["accepted"][self._spent[step]]:
            outcome = f"beats the worst vertex ({rival}) and replaces it"
        else:
            outcome = f"is no better than the worst vertex ({rival}) and is dropped"
        return (
            f"Model step: a quadratic fitted to recent points promises {expected} at its "
            f"optimum; the true value ({shown}) {outcome}"
        )

    def stencil(self, step: int) -> str:
        return (
            f"Stencil: the slope is measured with {self._count(step)} a tiny step from "
            f"{self._old_best(step)}, and the simplex becomes that stencil"
        )

    def gradient(self, step: int) -> str:
        shown, best, expected = self._quote(step, _FOUND, _RIVAL, _PROMISED)
        has_won = self._steps["vertices"][step, 0] == self._spent[step]
        return (
            f"Gradient step: the slope and the curvature promise {expected}; "
            f"the true value ({shown}) {_outcome(has_won, best)}"
        )

    def curvature(self, step: int) -> str:
        return (
            f"Curvature check: the slope leads no further, so a wider stencil of "
            f"{self._count(step)} tests whether {self._old_best(step)} is an optimum in every "
            "direction"
        )

    def rebuild(self, step: int) -> str:
        return (
            "Rebuild: gradient steps made no progress, as at a kink or in noise, so Nelder-Mead "
            f"goes on with a fresh simplex at {self._old_best(step)}"
        )

    def survey(self, step: int) -> str:
        (found,) = self._quote(step, _FOUND)
        return (
            "Survey step: the model was wrong, so one point goes in the direction that it knows "
            f"least, and its value ({found}) joins the fit"
        )

    def cloud(self, step: int) -> str:
        shown, old = self._quote(step, _FOUND, _RIVAL)
        count = self._spent[step + 1] - self._spent[step]
        return (
            "Cloud step: the landscape looks rough, so a cloud of random points follows its trend; "
            f"{'its new point' if count == 1 else f'the best of {count}'} ({shown}) "
            f"{_outcome(self._has_new_best(step), old)}"
        )

    def probe(self, step: int) -> str:
        shown, old = self._quote(step, _FOUND, _RIVAL)
        has_won = self._has_new_best(step)
        sequel = "and joins the simplex" if has_won else "which is on the bound"
        return f"Bound check: a small step inwards ({shown}) {_outcome(has_won, old)}, {sequel}"

    # Starts

    def start(self, step: int) -> str:
        earlier = self._run.earlier
        if earlier and (earlier.fun < np.inf).any():
            return self._start_from_earlier(len(earlier.x))
        is_large = self._steps["size"][step] > self._run.options.first_size / 2
        if (size := self._run.options.first_size) and is_large:
            return (
                f"Start: a first simplex of up to {percent(size)} of the box, to see the overall "
                f"slope before the ripples, is laid at {self._first_trial(step)}"
            )
        base, texts = self._comparisons.texts[step]
        value = "penalised value" if self._comparisons.penalised[step] else "value"
        return (
            f"Start: the first simplex is laid at {self._first_trial(step)}, and its best vertex "
            f"has the {value} {base or texts[_BEST]}"
        )

    def _start_from_earlier(self, count: int) -> str:
        first = self._steps["vertices"][0].min()
        which = f"the best of {count:,} earlier points" if count > 1 else "the one earlier point"
        return (
            f"Start: the first simplex is laid at {which}, "
            f"{named_point(self._run, self._evaluations['x'][first])}, where f is "
            f"{number(self._run.sign * self._evaluations['fun'][first])}"
        )

    def probabilistic_restart(self, step: int) -> str:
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

    def nearby_restart(self, step: int) -> str:
        return (
            "Nearby restart: searches keep ending in different places, so this one starts a "
            f"random step from a good ending, at {self._first_trial(step)}, with edges "
            f"{self._edge(step)} of the box"
        )

    def scouted_restart(self, step: int) -> str:
        return (
            f"Scouted restart: after {self._scout_count(step)}, the search starts at "
            f"{self._chosen_scout(step)}, which looks most like a basin that is not yet known"
        )

    def scaled_restart(self, step: int) -> str:
        return (
            f"Scaled restart: the box may be too wide, so after {self._scout_count(step)} over "
            f"several decades the search starts at the best, {self._chosen_scout(step)}, on its "
            "scale"
        )

    def small_test(self, step: int) -> str:
        return (
            f"Small test: the search ended on a bound at {self._old_best(step)}, where it may be "
            f"merely stuck, so a small simplex ({self._edge(step)} of the box) checks the point"
        )

    def large_test(self, step: int) -> str:
        endings, place = self._run.tables["endings"], self._old_best(step)
        reason = f"the simplex collapsed at {place}, where it may be merely stuck"
        if "T7" in endings["rule"][endings["step"] == step - 1]:
            reason = f"the small test wandered off to {place}, which is still to be checked"
        return (
            f"Large test: {reason}, so a large simplex ({self._edge(step)} of the box) searches "
            "again from there"
        )

    def oriented_restart(self, step: int) -> str:
        achieved, required = (
            self._steps[key][step - 1] for key in ("decrease", "required_decrease")
        )
        return (
            f"Oriented restart: the mean value improved by {number(achieved)} where the slope "
            f"calls for {number(required)}, so a small right-angled simplex replaces the "
            "stagnant one"
        )

    def interrupted(self, step: int) -> str:
        nfev = self._run.result.nfev
        if self._run.termination == "budget":
            return f"Stop: the budget of {plural(nfev, 'evaluation')} is used up"
        return f"Stop: the run got no further than {plural(nfev, 'evaluation')}"

    # What the sentences share

    def _quote(self, step: int, *which: int) -> list[str]:
        """Write some of the values that a step compared, as the picture has them."""
        texts = self._comparisons.texts[step].texts
        # A file may name a move whose second trial it does not hold.
        return [texts[min(index, len(texts) - 1)] for index in which]

    def _has_new_best(self, step: int) -> bool:
        """Return whether one of the step's trials beats the best vertex that it began with."""
        tried = self._evaluations["value"][self._spent[step] : self._spent[step + 1]]
        return bool((tried < self._steps["values"][step - 1, 0]).any())

    def _count(self, step: int) -> str:
        """Write how many points the step evaluated."""
        return plural(self._spent[step + 1] - self._spent[step], "point")

    def _scout_count(self, step: int) -> str:
        """Write how many points the step evaluated in order to choose its start."""
        roles = self._evaluations["role"][self._spent[step] : self._spent[step + 1]]
        return plural(int((roles == "scout").sum()), "trial point")

    def _chosen_scout(self, step: int) -> str:
        """Write the point chosen as the start, which is the vertex that was evaluated first."""
        return named_point(self._run, self._evaluations["x"][self._steps["vertices"][step].min()])

    def _first_trial(self, step: int) -> str:
        """Write the first point that the step evaluated."""
        return named_point(self._run, self._evaluations["x"][self._spent[step]])

    def _old_best(self, step: int) -> str:
        """Write the best vertex as it was before the step."""
        return named_point(self._run, self._evaluations["x"][self._steps["vertices"][step - 1, 0]])

    def _edge(self, step: int) -> str:
        """Write the length of an edge of the step's simplex, as a percentage of the box."""
        a, b = self._evaluations["x"][self._steps["vertices"][step, [0, -1]]]
        width = np.ptp(self._run.bounds, axis=1)
        return percent(float(np.linalg.norm((a - b)[width > 0] / width[width > 0])))


# The sentence for each of `kinds.KINDS`, without its full stop.
SENTENCES: dict[Kind, Callable[[_Narrator, int], str]] = {
    "start": _Narrator.start,
    "probabilistic_restart": _Narrator.probabilistic_restart,
    "small_test": _Narrator.small_test,
    "large_test": _Narrator.large_test,
    "reflect": _Narrator.reflect,
    "expand": _Narrator.expand,
    "contract_outside": _Narrator.contract_outside,
    "contract_inside": _Narrator.contract_inside,
    "shrink": _Narrator.shrink,
    "interrupted": _Narrator.interrupted,
    "oriented_restart": _Narrator.oriented_restart,
    "nearby_restart": _Narrator.nearby_restart,
    "scouted_restart": _Narrator.scouted_restart,
    "scaled_restart": _Narrator.scaled_restart,
    "model": _Narrator.model,
    "stencil": _Narrator.stencil,
    "gradient": _Narrator.gradient,
    "curvature": _Narrator.curvature,
    "rebuild": _Narrator.rebuild,
    "survey": _Narrator.survey,
    "probe": _Narrator.probe,
    "cloud": _Narrator.cloud,
}
