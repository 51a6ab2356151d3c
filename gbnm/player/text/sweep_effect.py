"""Is it luck? One sentence on a sweep of one option, and the curve that goes with it."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np

from ...engine.types import Array
from ...formatting import setting
from ...settings.links import as_text, to_query
from ...settings.parameters import PARAMETERS
from ...settings.relevance import idle_sentence
from ...settings.settings import Settings
from ...studies import intervals, significance
from ...studies.runner import Results
from ...studies.sweep import Sweep

_FEW_SEARCHES = 2.5

# Where each option does make a real difference; a test holds them to that.
SHOWCASES = {
    "n_candidates": Settings.of("f1"),
    "alpha": Settings.of("f1", n_candidates=1000),
    "small_tol": Settings.of("camel"),
    "flat_tol": Settings.of("camel"),
    "edge_ratio_tol": Settings.of("mckinnon2"),
    "shape_tol": Settings.of("mckinnon2"),
    "penalty_step": Settings.of("rosenbrock"),
}


class Verdict(NamedTuple):
    sentence: str
    elsewhere: Settings | None = None  # after "no effect": where there is one

    @property
    def invitation(self) -> str:
        return f"It matters on {describe(self.elsewhere)}" if self.elsewhere else ""


def describe(showcase: Settings) -> str:
    count = showcase.options.n_candidates
    title = showcase.problem.title.partition(":")[0]
    return (
        title if count == showcase.papers().options.n_candidates else f"{title} with Nr = {count}"
    )


def verdict(
    sweep: Sweep,
    results: Results,
    measure: str | None = None,
    change: tuple[Any, Any] | None = None,
) -> Verdict:
    """`change` is a move from one of the sweep's values to another, which is judged first."""
    name, stops = sweep.names[0], sweep.values[0]
    if idle := idle_sentence(sweep.settings, name):
        return Verdict(idle, SHOWCASES.get(name))
    measure = measure or significance.suitable_measures(sweep)[0]
    values = significance.table(sweep, results, measure)
    values = values[:, ~np.isnan(values).any(axis=0)]
    seeds, is_done = values.shape[1], results.progress == 1
    if seeds < significance.FEWEST_SEEDS:
        too_few = (
            f"{seeds} seeds cannot tell an effect from luck; "
            f"use {significance.FEWEST_SEEDS} or more."
        )
        return Verdict(too_few if is_done else "Is it luck? Trying every value on many seeds…")
    real, means = (
        significance.real_differences(values),
        values.mean(axis=1) + 1e-9,
    )  # halves round up, as on the curve
    what, unit = significance.MEASURES[measure]
    over = f"over {seeds:,} seeds{'' if is_done else ' so far'}"

    def comparison(a: int, b: int) -> str:
        digits = (
            0 if unit and abs(means[a] - means[b]) > 1 else 1 + (abs(means[a] - means[b]) < 0.1)
        )
        return (
            f"from {PARAMETERS[name].short} = {setting(stops[a])} to {setting(stops[b])}, {what}: "
            f"{means[a]:.{digits}f} → {means[b]:.{digits}f}{unit}"
        )

    if not real.any():
        if not is_done:
            return Verdict(f"No difference beyond the seeds' scatter {over}…")
        return _no_effect(sweep, results, measure, values)
    low, high = sorted(np.unravel_index(real.argmax(), real.shape))
    largest = comparison(int(low), int(high))
    if not change or change[0] == change[1]:
        return Verdict(f"A real effect {over}: {largest}.")
    a, b = map(stops.index, change)
    if real[a, b]:
        return Verdict(f"Not luck, {over}: {comparison(a, b)}.")
    return Verdict(
        f"Could be luck, {over}: {comparison(a, b)}, within their scatter. It takes a move like "
        f"{setting(stops[low])} to {setting(stops[high])}."
    )


def _no_effect(sweep: Sweep, results: Results, measure: str, values: Array) -> Verdict:
    name, (what, unit) = sweep.names[0], significance.MEASURES[measure]
    tables = {
        key: significance.table(sweep, results, key)
        for key in significance.suitable_measures(sweep)
    }
    problem, searches = sweep.settings.problem, tables["searches"].mean()
    if all((table == table[0]).all() for table in tables.values()):
        reason = "every value gives the very same outcomes"
    elif measure == "minima" and values.mean() > len(problem.minima) - 0.15:
        reason = f"nearly every run finds all {len(problem.minima)} minima anyway"
    elif name in ("n_candidates", "alpha") and searches < _FEW_SEARCHES:
        reason = f"the budget pays for only {searches:.1f} searches, so restarts are rare"
    else:
        scatter, span = values.std(axis=1, ddof=1).mean(), np.ptp(values.mean(axis=1))
        reason = f"the means lie within {span:.2g}{unit}, and seeds differ by ±{scatter:.2g}{unit}"
    sentence = f"No effect here on {what}, over {values.shape[1]:,} seeds: {reason}."
    if other := next(
        (key for key, each in tables.items() if significance.real_differences(each).any()), None
    ):
        sentence += f" It does change the {significance.MEASURES[other].name}."
    showcase = SHOWCASES.get(name)
    is_here = showcase and describe(showcase) == describe(sweep.settings)
    return Verdict(sentence, None if is_here else showcase)


def curve(
    sweep: Sweep, results: Results, measure: str | None, change: tuple[Any, Any]
) -> dict[str, Any]:
    """What the dial draws on its track."""
    measures = significance.suitable_measures(sweep)
    measure = measure if measure and measure in measures else measures[0]
    estimates = np.array(
        [intervals.mean(row)[:3] for row in significance.table(sweep, results, measure)]
    )
    points = zip(sweep.values[0], estimates.tolist(), strict=True)
    found = verdict(sweep, results, measure, change)
    return {
        "measure": measure,
        "measures": {key: significance.MEASURES[key].name for key in measures},
        "unit": significance.MEASURES[measure].unit,
        "points": {as_text(value): row for value, row in points if np.isfinite(row).all()},
        "sentence": found.sentence,
        "invitation": found.invitation,
        "elsewhere": urlencode(to_query(found.elsewhere)) if found.elsewhere else "",
    }
