"""The kinds of table in the papers.

Each class is a `reproduction.Part`. Its `cells` are the runs that it needs, at the papers' size if
`full`, and its `rows` are made from those that have finished.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...engine.types import Array, Flags
from ...problems.laminates import DESIGNS, GLASS
from ...problems.lamination import moduli
from ...settings.settings import Settings
from .. import intervals
from ..evolution import EVOLUTION_SETTINGS, EvolutionSettings, evolution_for
from ..runner import Cell, Results
from . import experiments, published
from .agreement import (
    HIGHER,
    LOWER,
    NEITHER,
    PUBLISHED_RUNS,
    judge_closeness,
    judge_exact,
    judge_limit,
    judge_mean,
    judge_share,
)
from .rows import GBNM, AsinhScale, ChartPosition, OurFigure, Panel, Row

_FULL_RUNS = PUBLISHED_RUNS
_PNFM_RUNS = 1000  # the papers' number of runs for Pnfm, whose differences are small
_ANGLE_ROUNDING = 0.05  # the papers print ply angles to 0.1°
_ADAPTING = "GBNM, λ from 0"
_AROUND_45 = AsinhScale(45, 0.1, (15, 44, 45, 46, 75))


def _cell(key: Any, experiment: Any, settings: Settings, runs: int, *more: Any) -> Cell:
    """A cell that calls `experiment(settings, *more, run)` for each run."""
    return Cell(
        key,
        partial(experiment, settings, *more),
        runs,
        settings.max_evals,
        settings.options.model_steps,
    )


def _column(results: Results, key: Any, index: int = 0) -> Array:
    """One number from each finished run of a cell."""
    rows = results.rows(key)
    return rows[:, index] if len(rows) else np.empty(0)


def _row(
    position: ChartPosition, quantity: str, method: str, printed: str, figures: Iterable[OurFigure]
) -> Row:
    """Make a row. `figures` are ours, and then the tuned preset's if it was run."""
    ours, tuned, *_ = *figures, OurFigure()
    return Row(quantity, method, printed, ours, tuned, position)


@dataclass(frozen=True, eq=False)
class MissedMinima:
    """Pnfm on f1, f2 and f3 at each Nr (Globalized, Tables 1 and 2)."""

    memory: str
    printed: dict[int, str]
    _FUNCTIONS = (("f1", "f1"), ("f2", "camel"), ("f3", "branin"))

    def cells(self, full: bool) -> Iterator[Cell]:
        for _, key in self._FUNCTIONS:
            for n_candidates in self.printed:
                papers = Settings.of(key, max_evals=500)
                for method, base in (("ours", papers), ("tuned", papers.tuned())):
                    settings = base.changed(n_candidates=n_candidates, memory=self.memory)
                    if method == "ours" or settings == base:  # Tuned runs only as the preset is
                        name = (self, key, n_candidates, method)
                        yield _cell(
                            name, experiments.minima_count, settings, _PNFM_RUNS if full else 20
                        )

    def rows(self, results: Results) -> Iterator[Row]:
        for index, (name, key) in enumerate(self._FUNCTIONS):
            count = len(Settings.of(key).problem.minima)
            panel = Panel(f"Pnfm on {name}", "share of runs that miss a minimum; lower is better")
            for n_candidates, line in self.printed.items():
                text = line.split()[index]
                found = (_column(results, (self, key, n_candidates, m)) for m in ("ours", "tuned"))
                figures = (
                    judge_share(each < count, float(text), LOWER, _PNFM_RUNS) for each in found
                )
                position = ChartPosition(panel, f"Nr = {n_candidates}")
                yield _row(position, f"{panel.title}, {position.label}", GBNM, text, figures)


@dataclass(frozen=True, eq=False)
class BestByBudget:
    """The best values of GBNM and the evolutionary algorithm at several budgets, with λ fixed.

    A constrained problem also gets the papers' two-stage protocol: λ adapts from 0 in a first set
    of runs, and their average λ is held fixed in a second.
    """

    key: str
    name: str
    printed: dict[int, Any]
    quick_runs: int = 6
    adaptation: int = 0  # evaluations in which λ adapts; 0 if there are no constraints
    axis_scale: AsinhScale | None = None  # for best values that close in on the minimum

    def cells(self, full: bool) -> Iterator[Cell]:
        runs, budgets = _FULL_RUNS if full else self.quick_runs, tuple(self.printed)
        settings = Settings.of(self.key, max_evals=budgets[-1])
        fixed = settings.changed(penalty_step=0.0)

        def best_points_cell(
            method: Any, entry: Settings, evolution: EvolutionSettings | None = None
        ) -> Cell:
            return _cell((self, method), experiments.best_points, entry, runs, budgets, evolution)

        yield best_points_cell("ours", fixed)
        yield best_points_cell("tuned", settings.tuned())._replace(runs=runs if full else runs // 2)
        for evolution in EVOLUTION_SETTINGS if full else [evolution_for(self.key)]:
            yield best_points_cell(evolution, fixed, evolution)
        if self.adaptation:
            adapting = settings.changed(max_evals=self.adaptation, **published.RECOVERED_TOLERANCE)
            yield _cell((self, "λ"), experiments.adapted_penalties, adapting, runs)
            yield best_points_cell("two-stage", fixed)._replace(after=(self, "λ"))

    def _best(self, results: Results, method: Any) -> Array:
        """A method's best points, indexed by run, by budget, and then f followed by x."""
        width = 1 + len(Settings.of(self.key).problem.bounds)
        return results.rows((self, method)).reshape(-1, len(self.printed), width)

    def _best_evolution(self, results: Results) -> EvolutionSettings:
        """The evolutionary settings with the best mean at the largest budget, as in the papers."""
        means = {
            each: intervals.mean(self._best(results, each)[:, -1, 0]) for each in EVOLUTION_SETTINGS
        }
        tried = [each for each in EVOLUTION_SETTINGS if means[each].runs]
        return min(tried, key=lambda each: means[each].value, default=evolution_for(self.key))

    def rows(self, results: Results) -> Iterator[Row]:
        best_evolution = self._best_evolution(results)
        # Each method's label, its first column in the printed table, and the keys of its cells.
        entries: list[tuple[str, int, list[Any]]] = [
            (GBNM, 0, ["ours", "tuned"]),
            (f"EA {best_evolution}", 2, [best_evolution]),
        ]
        if self.adaptation:
            entries.insert(1, ("GBNM, our own λ", 0, ["two-stage"]))
        scale = -DESIGNS[self.key].scale if self.key in DESIGNS else 1.0
        success = "feasible point" if self.adaptation else "global minimum"
        better, way = (HIGHER, "higher") if scale < 0 else (LOWER, "lower")
        values = Panel(f"{self.name}: best value", f"by analyses; {way} is better", self.axis_scale)
        rates = Panel(f"{self.name}: {success} found", "share of runs, by analyses")
        for label, column, methods in entries:
            for index, (budget, line) in enumerate(self.printed.items()):
                value, successes = line.split()[column : column + 2]
                found = [self._best(results, method)[:, index] for method in methods]
                means = (
                    judge_mean(
                        scale * best[:, 0],
                        value,
                        better,
                        int(successes) if self.adaptation else PUBLISHED_RUNS,
                    )
                    for best in found
                )
                position = ChartPosition(values, f"{budget:,}")
                yield _row(position, f"{self.name} at {budget:,}", label, value, means)
                rate = int(successes) / PUBLISHED_RUNS
                shares = (judge_share(self._succeeded(best), rate, HIGHER) for best in found)
                quantity = f"{self.name}: {success} by {budget:,}"
                yield _row(
                    ChartPosition(rates, position.label), quantity, label, f"{rate:.2f}", shares
                )
        weights = Panel(f"{self.name}: averaged λ", "% of the published value", relative=True)
        for i, weight in enumerate(
            np.ravel(Settings.of(self.key).problem.penalties) if self.adaptation else ()
        ):
            figure = judge_mean(_column(results, (self, "λ"), i), str(weight), NEITHER)
            position = ChartPosition(weights, f"λ{i + 1}")
            yield Row(
                f"{self.name}: averaged {position.label}",
                _ADAPTING,
                str(weight),
                figure,
                position=position,
            )

    def _succeeded(self, best: Array) -> Flags:
        """Which runs found a feasible point or, without constraints, the global minimum."""
        if self.adaptation:
            return np.isfinite(best[:, 0])
        x = best[:, 1:]
        return np.linalg.norm(x, axis=1) / x.shape[1] < 1  # Globalized (12), with x* = 0


class PlyAngles(BestByBudget):
    """The eight angles of the best 32-ply plate at several budgets (Globalized, Table 4)."""

    def rows(self, results: Results) -> Iterator[Row]:
        best_evolution = self._best_evolution(results)
        entries: list[tuple[str, list[Any]]] = [
            (GBNM, ["ours", "tuned"]),
            (f"EA {best_evolution}", [best_evolution]),
        ]
        for column, (label, methods) in enumerate(entries):
            for index, (budget, lines) in enumerate(self.printed.items()):
                note = "mean ± standard deviation; narrower is better"
                panel = Panel(f"Angles after {budget:,} analyses", note, _AROUND_45, spread=True)
                for ply, text in enumerate(lines[column].split(), start=1):
                    angles = (self._best(results, method)[:, index, ply] for method in methods)
                    figures = (judge_closeness(each, text, 45) for each in angles)
                    position = ChartPosition(panel, f"θ{ply}")
                    yield _row(position, f"{position.label} at {budget:,}", label, text, figures)


class StiffnessOptima:
    """How many optima of Ex a run finds at each Nr (Globalized, Table 5)."""

    def cells(self, full: bool) -> Iterator[Cell]:
        papers = Settings.of("ex", max_evals=2000)
        for n_candidates in published.EX_OPTIMA:
            for method, base in (("ours", papers), ("tuned", papers.tuned())):
                if method == "ours" or n_candidates == 10:
                    settings = base.changed(n_candidates=n_candidates)
                    key = (self, n_candidates, method)
                    yield _cell(key, experiments.minima_count, settings, _FULL_RUNS if full else 8)

    def rows(self, results: Results) -> Iterator[Row]:
        panel = Panel("Optima of Ex found", "mean, in 2,000 analyses; higher is better")
        for n_candidates, text in published.EX_OPTIMA.items():
            counts = (_column(results, (self, n_candidates, m)) for m in ("ours", "tuned"))
            figures = (judge_mean(each, text, HIGHER) for each in counts)
            position = ChartPosition(panel, f"Nr = {n_candidates}")
            yield _row(position, f"Optima found, {position.label}", GBNM, text, figures)


class Test1Optima:
    """The optima of Test 1 (Constrained, Table 2).

    The paper shows one run. Our figure is the mean over the runs that saved each optimum.
    """

    def cells(self, full: bool) -> Iterator[Cell]:
        settings = Settings.of("test1", max_evals=2000, penalty_step=0.0)
        places = tuple(published.TEST_1_OPTIMA)
        yield _cell(self, experiments.values_at, settings, _FULL_RUNS if full else 20, places)

    def rows(self, results: Results) -> Iterator[Row]:
        depths = Panel("f at each optimum", "% of the published value", relative=True)
        shares = Panel("Runs that save it", "share of runs; the paper shows only one")
        for index, ((x, y), text) in enumerate(published.TEST_1_OPTIMA.items()):
            values = _column(results, self, index)
            label = f"({x:.2f}, {y:.2f})"
            depth = judge_mean(values, text, LOWER, 1)
            yield Row(f"f at ({x}, {y})", GBNM, text, depth, position=ChartPosition(depths, label))
            found = OurFigure(intervals.share_of(np.isfinite(values)), decimals=2)
            yield Row(
                "    share of runs that save it",
                GBNM,
                "",
                found,
                position=ChartPosition(shares, label),
            )


class StiffnessDesigns:
    """Near-optimal stacks for Ex: how many a run finds, and their moduli (Constrained, Table 4)."""

    def cells(self, full: bool) -> Iterator[Cell]:
        settings = Settings.of("constrained_ex", max_evals=2000, penalty_step=0.0)
        yield _cell(self, experiments.near_optimal_count, settings, _FULL_RUNS if full else 10)

    def rows(self, results: Results) -> Iterator[Row]:
        count = judge_mean(_column(results, self), str(len(published.EX_DESIGNS)), HIGHER, 1)
        panel = Panel("Optima within 0.2 % in one run", "mean; the paper lists those of one run")
        yield Row(
            panel.title, GBNM, "6 listed", count._replace(decimals=1), position=ChartPosition(panel)
        )
        for angles, line in published.EX_DESIGNS.items():
            stack = "[" + "/".join(f"±{angle}" for angle in angles) + "]s"
            exact, *nudged = (
                np.array(moduli(GLASS, np.array(angles) + shift))[[0, 2, 3]] / (1000, 1000, 1)
                for shift in (0, *(_ANGLE_ROUNDING * np.eye(4)))
            )
            slack = abs(nudged - exact).sum(axis=0)  # what the angles' rounding can change
            for i, (name, text) in enumerate(zip(("Ex", "Gxy", "νxy"), line.split(), strict=True)):
                panel = Panel(f"{name} of the paper's stacks", "the band is the paper's rounding")
                yield Row(
                    f"{name} of {stack}",
                    "lamination theory",
                    text,
                    judge_exact(exact[i], text, slack[i]),
                    position=ChartPosition(panel, "/".join(map(str, angles))),
                )


class PenaltyConvergence:
    """How λ converges on Rosenbrock (Constrained, section 3).

    It is run with the recovered tolerance and with the default ones, to show the difference.
    """

    _METHODS: tuple[tuple[str, dict[str, float]], ...] = (
        (_ADAPTING, published.RECOVERED_TOLERANCE),
        (f"{_ADAPTING}, default tolerances", {}),
    )
    _FINAL = Panel("Final λ, median", "the Lagrange multiplier is 0.5")
    _SETTLED = Panel("Analyses until λ settles", "mean; lower is better")
    _FOUND = Panel("Global minimum found", "share of runs")

    def cells(self, full: bool) -> Iterator[Cell]:
        for method, options in self._METHODS:
            settings = Settings.of("rosenbrock", max_evals=3000, **options)
            yield _cell(
                (self, method), experiments.penalty_climb, settings, _FULL_RUNS if full else 10
            )

    def rows(self, results: Results) -> Iterator[Row]:
        penalty, analyses = published.ROSENBROCK_PENALTY, published.ROSENBROCK_ANALYSES
        for method, _ in self._METHODS:
            final, settled, found = (_column(results, (self, method), i) for i in range(3))
            for panel, text, figure in (
                (self._FINAL, penalty, judge_limit(final, penalty)),
                (self._SETTLED, analyses, judge_mean(settled, analyses, LOWER)),
                (self._FOUND, "1.00", judge_share(found > 0, 1, HIGHER)),
            ):
                yield Row(panel.title, method, text, figure, position=ChartPosition(panel))
