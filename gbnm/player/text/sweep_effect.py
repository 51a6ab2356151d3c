"""The answer to "Is it luck?": a sentence on a sweep of one option, and a slider's curve."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from ...engine.optimizer import Optimizer
from ...engine.types import Array
from ...formatting import setting
from ...runs.stops import extremum
from ...settings.links import as_text
from ...settings.parameters import PARAMETERS
from ...settings.relevance import idle_sentence, why_idle
from ...settings.settings import Settings
from ...studies import significance
from ...studies.measures import measures_for
from ...studies.observations import evaluated_points
from ...studies.runner import Results
from ...studies.significance import MIN_SEEDS, real_differences, values_by_seed
from ...studies.stretch import good_stretch
from ...studies.sweep import Sweep
from ..records.answers import GoodStretch, SweepCurve
from ..showcases import SHOWCASES, Showcase
from ..sliders import curve_id

_FEW_SEARCHES = 2.5  # with fewer in a run, on average, it hardly matters where restarts go
_FEW_MISSED_MINIMA = 0.15  # in a run, on average; with fewer, there is little left to improve
_LEAST_RUNS_PLOTTED = 5  # with fewer, a point's interval is so wide that it would set the axis
_MOST_STOPS = 2 / 3  # if a larger share of a slider's stops do well, its option hardly matters


class Conclusion(NamedTuple):
    """What a sweep shows about its option."""

    sentence: str
    showcase: Showcase | None = None  # if the option has no effect here: where it has one


def conclude(
    sweep: Sweep,
    results: Results,
    plotted: Sequence[str],
    change: tuple[Any, Any] | None = None,
    seed: int = 0,
) -> Conclusion:
    """Say whether the sweep's option has a real effect.

    Args:
        plotted: the keys of the measures that the reader can look at. The sentence is about the
            first. If that shows no effect, it may name another of them that does.
        change: a move from one of the sweep's values to another. If it is given, the sentence is
            about that move, as soon as those two values have all their seeds. Otherwise it is about
            the largest real difference.
        seed: that of the runs which the reader sees before and after the move.
    """
    option, stops = sweep.names[0], sweep.values[0]
    measure = measures_for(sweep.settings.problem)[plotted[0]]
    if idle := idle_sentence(sweep.settings, option):
        return Conclusion(idle, SHOWCASES.get(option))
    values = values_by_seed(sweep, results, plotted[0])
    a, b = map(stops.index, change) if change else (0, 0)
    awaited = values if a == b else values[[a, b]]
    if (done := int((~np.isnan(awaited).any(axis=0)).sum())) < sweep.seeds:
        return Conclusion(significance.waiting_sentence(done, sweep.seeds))
    if sweep.seeds < MIN_SEEDS:
        return Conclusion(
            f"{sweep.seeds} seeds cannot tell an effect from luck; use {MIN_SEEDS} or more."
        )
    means = values.mean(axis=1)

    def comparison(a: int, b: int) -> str:
        """What a move between two stops does."""
        before, after = (
            each + measure.unit
            for each in significance.written_means(means[a], means[b], measure.is_share)
        )
        verb = "raises" if means[b] > means[a] else "lowers"
        effect = f"{verb} the {measure.name} from {before} to {after}"
        return (
            f"on average over {sweep.seeds:,} seeds, going from {PARAMETERS[option].short} = "
            f"{setting(stops[a])} to {setting(stops[b])} "
            + (f"leaves the {measure.name} at {after}" if before == after else effect)
        )

    if real_differences(values[[a, b]]).any():
        runs = (sweep.settings_of((stops[stop],), seed) for stop in (a, b))
        lead = "This seed hides a real effect" if _are_identical(*runs) else "Not luck"
        return Conclusion(f"{lead}: {comparison(a, b)}.")
    if not np.isnan(values).any():
        if not (real := real_differences(values)).any():
            return _no_effect(sweep, results, plotted)
        if a == b:
            low, high = sorted(np.unravel_index(real.argmax(), real.shape))
            return Conclusion(f"A real effect: {comparison(int(low), int(high))}.")
    lead = "No change" if means[a] == means[b] else "Could be luck"
    return Conclusion(f"{lead}: {comparison(a, b)}.")


def _are_identical(*runs: Settings) -> bool:
    """Whether two runs evaluate the same points. They are made only as far as they agree."""
    points = (evaluated_points(Optimizer(**each.arguments())) for each in runs)
    return all(a and b and np.array_equal(a.x, b.x) for a, b in zip_longest(*points))


def _no_effect(sweep: Sweep, results: Results, plotted: Sequence[str]) -> Conclusion:
    """The conclusion of a finished sweep whose first plotted measure shows no real difference."""
    tables = {
        key: values_by_seed(sweep, results, key) for key in significance.comparable_measures(sweep)
    }
    reason = _reason_for_no_effect(sweep, plotted[0], tables)
    measures = measures_for(sweep.settings.problem)
    name = measures[plotted[0]].name
    sentence = f"No clear effect on the {name} over {sweep.seeds:,} seeds: {reason}."
    changed = [key for key in plotted if key in tables and real_differences(tables[key]).any()]
    if changed:
        sentence += f" It does change the {measures[changed[0]].name}."
    return Conclusion(sentence, _other_showcase(sweep))


def _other_showcase(sweep: Sweep) -> Showcase | None:
    """The showcase of the sweep's option, unless the sweep is on those very settings."""
    showcase = SHOWCASES.get(sweep.names[0])
    return None if showcase and showcase.is_swept_by(sweep) else showcase


def _reason_for_no_effect(sweep: Sweep, key: str, tables: dict[str, Array]) -> str:
    """Why the measure `key` does not change. `tables` has the values by seed of every measure."""
    problem = sweep.settings.problem
    minima, searches = len(problem.minima), tables["searches"].mean()
    if all((table == table[0]).all() for table in tables.values()):
        return "every value gives the very same outcomes"
    if key in ("minima", "precise") and tables[key].mean() > minima - _FEW_MISSED_MINIMA:
        return f"nearly every run finds all {minima} {extremum(problem.maximise, minima)} anyway"
    if sweep.names[0] in significance.RESTART_OPTIONS and searches < _FEW_SEARCHES:
        return f"the budget pays for only {searches:.1f} searches, so restarts are rare"
    return "chance alone could explain the differences"


def _stretch(sweep: Sweep, stops: Sequence[float]) -> GoodStretch:
    """The mark for the `stops` that do well on the sweep's main measure, with its words."""
    option, low, high = PARAMETERS[sweep.names[0]].short, stops[0], stops[-1]
    values = f"= {setting(low)}" if low == high else f"from {setting(low)} to {setting(high)}"
    measure = measures_for(sweep.settings.problem)[significance.main_measure(sweep)]
    sentence = f"Here {option} {values} does well, going by the {measure.name}."
    return GoodStretch(curve_id(sweep), low, high, sentence)


def curve(
    sweep: Sweep,
    results: Results,
    measure: str | None,
    change: tuple[Any, Any],
    seed: int = 0,
    has_verdict: bool = False,
) -> SweepCurve:
    """The curve that appears with a slider, with its menu of measures, its sentence and its mark.

    `measure` is the visitor's choice. The main measure replaces one that is not on the menu.
    `change` and `seed` are as in `conclude`. If the page `has_verdict`, that is its one answer to
    "Is it luck?", and the sentence only says what the curve shows.
    """
    measures, menu = measures_for(sweep.settings.problem), significance.comparable_measures(sweep)
    key = measure if measure and measure in menu else menu[0]
    estimates = {value: measures[key].shown(runs) for (value,), runs in sweep.runs(results).items()}
    points = {
        as_text(value): list(each[:3])
        for value, each in estimates.items()
        if each.runs >= _LEAST_RUNS_PLOTTED
    }
    is_idle = bool(why_idle(sweep.settings, sweep.names[0]))
    if has_verdict and not is_idle:
        sentence, showcase = Conclusion(f"Each point is the mean over {sweep.seeds:,} seeds.")
    else:
        sentence, showcase = conclude(sweep, results, [key, *menu], change, seed)
    stops, stretch = sweep.values[0], None
    if results.progress == 1:
        good = good_stretch(values_by_seed(sweep, results, menu[0]), measures[menu[0]].negligible)
        stretch = _stretch(sweep, stops[good.start : good.stop]) if good else None
        if not 0 < len(good) <= _MOST_STOPS * len(stops):
            showcase = _other_showcase(sweep)
    return SweepCurve(
        measure=key,
        measures={each: measures[each].name for each in menu},
        unit=measures[key].unit,
        points={value: point for value, point in points.items() if np.isfinite(point).all()},
        sentence=sentence,
        stretch=stretch,
        elsewhere=showcase.elsewhere if showcase else None,
        # No runs are made for an option that cannot matter.
        done=results.progress == 1 or is_idle,
    )
