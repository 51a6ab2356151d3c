"""The small charts inside the player, on which a dot follows the current step."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..engine.extensions.kelley import oriented_lengths, simplex_gradient
from ..engine.types import Array
from ..problems.problem import Problem
from ..runs.run import RunData
from ..runs.stops import StopCount, extremum, saved_stops
from ..studies.duality import VALLEY
from .records.payload import Chart, PenaltySeries, PointSeries, RaceSeries
from .scene import best_values
from .style import BLUE, GREEN, GREY, RACE_COLOURS, SERIES

_DASHES = ((), (7, 5), (1, 4))  # to tell lines apart once the colours run out
_SMALLEST_GAP = 1e-12  # a logarithmic axis cannot show a gap of 0
_DUAL_RANGE = 0.8  # the dual function is drawn from λ = 0 to at least this; its peak is at 0.5
_DUAL_SAMPLES = 81
_DUAL_MARGIN = 1.1  # the axis reaches this many times the run's greatest λ


def _by_step(
    run: RunData, y: ArrayLike, colour: str, scene: int = 0, name: str = ""
) -> PointSeries:
    """Return a line with a value `y` for each step of a run, against its evaluations."""
    x = run.tables["steps"]["nfev"].astype(float)
    return PointSeries(x, np.asarray(y, dtype=float), scene, colour=colour, name=name)


def panel_charts(run: RunData) -> list[Chart]:
    """Return the Explorer's extra tabs: λ if the run has constraints, and Kelley's test if on."""
    charts = []
    if run.tables["steps"]["penalties"].size:
        charts.append(replace(penalty_chart(run), tab="λ"))
    if run.options.oriented_restart:
        charts.append(replace(_decrease_chart(run), tab="Kelley"))
    return charts


def penalty_chart(run: RunData) -> Chart:
    """Return the chart of each constraint's λ. The player takes the values from the scene."""
    is_named = len(run.constraint_names) > 1 or bool(run.labels.constraint_names)
    lines = [
        PenaltySeries(
            constraint=i,
            scene=0,
            name=name if is_named else "",
            colour=SERIES[i % len(SERIES)],
            dash=_DASHES[i // len(SERIES) % len(_DASHES)],
        )
        for i, name in enumerate(run.constraint_names)
    ]
    log = run.options.auto_penalty  # a self-scaling λ follows f's spread across many decades
    return Chart("Penalty λ", "evaluations", lines, log)


def dual_chart(run: RunData) -> Chart:
    """Return the dual function of constrained Rosenbrock, with a dot at the run's current λ."""
    penalties = run.tables["steps"]["penalties"][:, 0]
    right_end = max(_DUAL_RANGE, _DUAL_MARGIN * penalties.max())
    weights = np.unique([*np.linspace(0, _DUAL_RANGE, _DUAL_SAMPLES), right_end])
    dual = VALLEY.dual(weights)
    dot = PointSeries(penalties, np.interp(penalties, weights, dual), 0, colour=BLUE, dot_only=True)
    lines = [PointSeries(weights, dual, colour=GREEN), dot]
    return Chart("Dual function: the lowest L at each λ", "λ", lines)


def _decrease_chart(run: RunData) -> Chart:
    """Return the chart of Kelley's test: the decrease that each step needed and achieved."""
    steps = run.tables["steps"]
    lines = [
        _by_step(run, steps["required_decrease"], GREY, name="required"),
        _by_step(run, steps["decrease"], GREEN, name="achieved"),
    ]
    return Chart("Fall of the mean value", "evaluations", lines, log=True)


def _line_per_run(
    title: str, runs: Sequence[RunData], values: Sequence[ArrayLike], log: bool
) -> Chart:
    """Return a chart of each run's `values`, one for each step, against its evaluations."""
    lines = [
        _by_step(run, y, SERIES[i], scene=i)
        for i, (run, y) in enumerate(zip(runs, values, strict=True))
    ]
    return Chart(title, "evaluations", lines, log)


def progress_charts(runs: Sequence[RunData], problem: Problem) -> list[Chart]:
    """Return two charts that compare runs: their best values, and their confirmed optima.

    If the global optimum is known, the first shows the gap to it.
    """
    curves = [progress_curve(best_values(run), problem) for run in runs]
    title, log = _progress_scale(problem)
    value = _line_per_run(title, runs, curves, log)
    found = [_confirmed_optima(run) for run in runs]
    return [value, _line_per_run("Optima confirmed", runs, found, False)]


def _confirmed_optima(run: RunData) -> Array:
    """Return how many of the saved points are optima after each step."""
    changes, counted = np.zeros(run.step_count), dict[int, int]()
    for stop in saved_stops(run):
        count = StopCount.of([stop]).confirmed
        changes[stop.step] += count - counted.get(stop.number, 0)
        counted[stop.number] = count
    return changes.cumsum()


def race_charts(names: Sequence[str], problem: Problem) -> list[Chart]:
    """Return a race's charts of the best value and the minima reached, from the racers' columns."""

    def chart(column: str, title: str, log: bool) -> Chart:
        lines = [
            RaceSeries(scene=i, column=column, name=name, colour=RACE_COLOURS[i])
            for i, name in enumerate(names)
        ]
        return Chart(title, "evaluations", lines, log)

    reached = f"{extremum(problem.maximise, 2).capitalize()} reached"
    return [
        chart("curve", *_progress_scale(problem)),
        replace(chart("reached", reached, False), whole=True),
    ]


def progress_curve(best: Array, problem: Problem) -> Array:
    """Return what a chart shows of the `best` values: their gap to the optimum, if it is known."""
    if problem.best_value is None:
        return -best if problem.maximise else best
    return np.maximum(best - problem.best_value, _SMALLEST_GAP)


def _progress_scale(problem: Problem) -> tuple[str, bool]:
    """Return the title of a chart of `progress_curve`, and whether its axis is logarithmic."""
    if problem.best_value is None:
        return "Best feasible value" if problem.constraints else "Best value", False
    return "Gap to the global optimum", True


def kelley_charts(runs: Sequence[RunData]) -> list[Chart]:
    """Return charts of the four quantities that Kelley's figures plot, with a line for each run."""
    tables = [_kelley_quantities(run) for run in runs]
    return [
        _line_per_run(name, runs, [table[name] for table in tables], True) for name in tables[0]
    ]


def _kelley_quantities(run: RunData) -> dict[str, Array]:
    """Return each quantity at every step, by its title. NaN stands where it is undefined.

    The simplex spans only the free variables. If all are fixed it is one point, with no edges.
    """
    steps, is_free = run.tables["steps"], run.bounds[:, 0] < run.bounds[:, 1]
    longest_edge = gradient_norm = condition = np.full(run.step_count, math.nan)
    if is_free.any():
        simplexes = run.tables["evaluations"]["x"][:, is_free][steps["vertices"]]
        gradients = map(simplex_gradient, simplexes, steps["values"])
        longest_edge = np.array([oriented_lengths(simplex)[1] for simplex in simplexes])
        gradient_norm = np.array(
            [math.nan if gradient is None else math.hypot(*gradient) for gradient in gradients]
        )
        condition = np.linalg.cond(simplexes[:, 1:] - simplexes[:, :1])
    return {
        "Value spread": steps["spread"],
        "Longest edge σ+": longest_edge,
        "Simplex gradient norm": gradient_norm,
        "Condition number": condition,
    }
