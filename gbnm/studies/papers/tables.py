"""Each kind of table in the papers: the runs that it needs, and the rows that they give."""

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
from ..evolution import BREEDINGS, Breeding
from ..runner import Cell, Results
from . import experiments, published
from .agreement import (
    HIGHER,
    LOWER,
    NEITHER,
    Figure,
    Row,
    judge_closeness,
    judge_exact,
    judge_limit,
    judge_mean,
    judge_share,
)
from .panels import Panel, Place, Stretch

_FULL_RUNS = 100
_ADAPTING = "GBNM, λ from 0"
_AROUND_45 = Stretch(45, 0.1, (15, 44, 45, 46, 75))


def _cell(key: Any, experiment: Any, settings: Settings, runs: int, *more: Any) -> Cell:
    return Cell(
        key,
        partial(experiment, settings, *more),
        runs,
        settings.max_evals,
        settings.options.model_steps,
    )


def _column(results: Results, key: Any, index: int = 0) -> Array:
    rows = results.rows(key)
    return rows[:, index] if len(rows) else np.empty(0)


def _row(at: Place, quantity: str, method: str, printed: str, figures: Iterable[Figure]) -> Row:
    """`figures` are ours, and then the tuned preset's if it was run."""
    ours, tuned, *_ = *figures, Figure()
    return Row(quantity, method, printed, ours, tuned, at)


@dataclass(frozen=True, eq=False)
class MissedMinima:
    memory: str
    printed: dict[int, str]
    _FUNCTIONS = (("f1", "f1"), ("f2", "camel"), ("f3", "branin"))

    def cells(self, full: bool) -> Iterator[Cell]:
        for _, key in self._FUNCTIONS:
            for n_candidates in self.printed:
                papers = Settings.of(key, max_evals=500)
                for method, base in (("ours", papers), ("tuned", papers.tuned())):
                    settings = base.changed(n_candidates=n_candidates, memory=self.memory)
                    if method == "ours" or settings == base:  # the preset, only as it is
                        name = (self, key, n_candidates, method)
                        yield _cell(name, experiments.minima_count, settings, 1000 if full else 20)

    def rows(self, results: Results) -> Iterator[Row]:
        for place, (name, key) in enumerate(self._FUNCTIONS):
            count = len(Settings.of(key).problem.minima)
            panel = Panel(f"Pnfm on {name}", "share of runs that miss a minimum; lower is better")
            for n_candidates, line in self.printed.items():
                text = line.split()[place]
                found = (_column(results, (self, key, n_candidates, m)) for m in ("ours", "tuned"))
                figures = (judge_share(each < count, float(text), LOWER, 1000) for each in found)
                at = Place(panel, f"Nr = {n_candidates}")
                yield _row(at, f"{panel.title}, {at.label}", "GBNM", text, figures)


@dataclass(frozen=True, eq=False)
class Contest:
    """GBNM against the evolutionary algorithm, at several budgets, with λ fixed."""

    key: str
    name: str
    printed: dict[int, Any]
    quick_runs: int
    breeding: Breeding = BREEDINGS[0]  # the paper's choice; a quick study tries no other
    adaptation: int = 0  # analyses in the first stage of the two-stage protocol
    stretch: Stretch | None = None  # for best values that close in on the minimum

    def cells(self, full: bool) -> Iterator[Cell]:
        runs, budgets = _FULL_RUNS if full else self.quick_runs, tuple(self.printed)
        settings = Settings.of(self.key, max_evals=budgets[-1])
        fixed = settings.changed(penalty_step=0.0)

        def contestant(method: Any, entry: Settings, breeding: Breeding | None = None) -> Cell:
            return _cell((self, method), experiments.best_points, entry, runs, budgets, breeding)

        yield contestant("ours", fixed)
        yield contestant("tuned", settings.tuned())._replace(runs=runs if full else runs // 2)
        for breeding in BREEDINGS if full else [self.breeding]:
            yield contestant(breeding, fixed, breeding)
        if self.adaptation:
            adapting = settings.changed(max_evals=self.adaptation, **published.RECOVERED_TOLERANCE)
            yield _cell((self, "λ"), experiments.adapted_penalties, adapting, runs)
            yield contestant("two-stage", fixed)._replace(after=(self, "λ"))

    def _best(self, results: Results, method: Any) -> Array:
        """Indexed by run, budget, and then f followed by x."""
        width = 1 + len(Settings.of(self.key).problem.bounds)
        return results.rows((self, method)).reshape(-1, len(self.printed), width)

    def _champion(self, results: Results) -> Breeding:
        """As in the papers: the setting with the best mean at the largest budget."""
        means = {each: intervals.mean(self._best(results, each)[:, -1, 0]) for each in BREEDINGS}
        tried = [each for each in BREEDINGS if means[each].runs]
        return min(tried, key=lambda each: means[each].value, default=self.breeding)

    def rows(self, results: Results) -> Iterator[Row]:
        champion = self._champion(results)
        entries: list[tuple[str, int, list[Any]]] = [
            ("GBNM", 0, ["ours", "tuned"]),
            (f"EA {champion}", 2, [champion]),
        ]
        if self.adaptation:
            entries.insert(1, ("GBNM, our own λ", 0, ["two-stage"]))
        scale = -DESIGNS[self.key].scale if self.key in DESIGNS else 1.0
        success = "feasible point" if self.adaptation else "global minimum"
        better, way = (HIGHER, "higher") if scale < 0 else (LOWER, "lower")
        values = Panel(f"{self.name}: best value", f"by analyses; {way} is better", self.stretch)
        rates = Panel(f"{self.name}: {success} found", "share of runs, by analyses")
        for label, column, methods in entries:
            for place, (budget, line) in enumerate(self.printed.items()):
                value, successes = line.split()[column : column + 2]
                found = [self._best(results, method)[:, place] for method in methods]
                means = (
                    judge_mean(
                        scale * best[:, 0],
                        value,
                        better,
                        int(successes) if self.adaptation else 100,
                    )
                    for best in found
                )
                at = Place(values, f"{budget:,}")
                yield _row(at, f"{self.name} at {budget:,}", label, value, means)
                rate = int(successes) / 100
                shares = (judge_share(self._succeeded(best), rate, HIGHER) for best in found)
                quantity = f"{self.name}: {success} by {budget:,}"
                yield _row(Place(rates, at.label), quantity, label, f"{rate:.2f}", shares)
        weights = Panel(f"{self.name}: averaged λ", "% of the published value", relative=True)
        for i, weight in enumerate(
            np.ravel(Settings.of(self.key).problem.penalties) if self.adaptation else ()
        ):
            figure = judge_mean(_column(results, (self, "λ"), i), str(weight), NEITHER)
            at = Place(weights, f"λ{i + 1}")
            yield Row(f"{self.name}: averaged {at.label}", _ADAPTING, str(weight), figure, place=at)

    def _succeeded(self, best: Array) -> Flags:
        if self.adaptation:
            return np.isfinite(best[:, 0])
        x = best[:, 1:]
        return np.linalg.norm(x, axis=1) / x.shape[1] < 1  # Globalized (12), with x* = 0


class PlyAngles(Contest):
    def rows(self, results: Results) -> Iterator[Row]:
        champion = self._champion(results)
        entries: list[tuple[str, list[Any]]] = [
            ("GBNM", ["ours", "tuned"]),
            (f"EA {champion}", [champion]),
        ]
        for column, (label, methods) in enumerate(entries):
            for place, (budget, lines) in enumerate(self.printed.items()):
                note = "mean ± standard deviation; narrower is better"
                panel = Panel(f"Angles after {budget:,} analyses", note, _AROUND_45, spread=True)
                for ply, text in enumerate(lines[column].split(), start=1):
                    angles = (self._best(results, method)[:, place, ply] for method in methods)
                    figures = (judge_closeness(each, text, 45) for each in angles)
                    at = Place(panel, f"θ{ply}")
                    yield _row(at, f"{at.label} at {budget:,}", label, text, figures)


class StiffnessOptima:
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
            at = Place(panel, f"Nr = {n_candidates}")
            yield _row(at, f"Optima found, {at.label}", "GBNM", text, figures)


class Test1Optima:
    """The paper shows one run. Ours is the mean over the runs that saved each optimum."""

    def cells(self, full: bool) -> Iterator[Cell]:
        settings = Settings.of("test1", max_evals=2000, penalty_step=0.0)
        places = tuple(published.TEST_1_OPTIMA)
        yield _cell(self, experiments.values_at, settings, _FULL_RUNS if full else 20, places)

    def rows(self, results: Results) -> Iterator[Row]:
        depths = Panel("f at each optimum", "% of the published value", relative=True)
        shares = Panel("Runs that save it", "share of runs; the paper shows only one")
        for place, ((x, y), text) in enumerate(published.TEST_1_OPTIMA.items()):
            values = _column(results, self, place)
            label = f"({x:.2f}, {y:.2f})"
            depth = judge_mean(values, text, LOWER, 1)
            yield Row(f"f at ({x}, {y})", "GBNM", text, depth, place=Place(depths, label))
            found = Figure(intervals.share_of(np.isfinite(values)), decimals=2)
            yield Row(
                "    share of runs that save it", "GBNM", "", found, place=Place(shares, label)
            )


class StiffnessDesigns:
    def cells(self, full: bool) -> Iterator[Cell]:
        settings = Settings.of("constrained_ex", max_evals=2000, penalty_step=0.0)
        yield _cell(self, experiments.near_optimal_count, settings, _FULL_RUNS if full else 10)

    def rows(self, results: Results) -> Iterator[Row]:
        count = judge_mean(_column(results, self), str(len(published.EX_DESIGNS)), HIGHER, 1)
        panel = Panel("Optima within 0.2 % in one run", "mean; the paper lists those of one run")
        yield Row(panel.title, "GBNM", "6 listed", count._replace(decimals=1), place=Place(panel))
        for angles, line in published.EX_DESIGNS.items():
            stack = "[" + "/".join(f"±{angle}" for angle in angles) + "]s"
            exact, *nudged = (
                np.array(moduli(GLASS, np.array(angles) + shift))[[0, 2, 3]] / (1000, 1000, 1)
                for shift in (0, *(0.05 * np.eye(4)))
            )
            slack = abs(nudged - exact).sum(axis=0)  # the angles are printed to 0.1°
            for i, (name, text) in enumerate(zip(("Ex", "Gxy", "νxy"), line.split(), strict=True)):
                panel = Panel(f"{name} of the paper's stacks", "the band is the paper's rounding")
                yield Row(
                    f"{name} of {stack}",
                    "lamination theory",
                    text,
                    judge_exact(exact[i], text, slack[i]),
                    place=Place(panel, "/".join(map(str, angles))),
                )


class PenaltyConvergence:
    """The default tolerances stand beside the recovered one, to show what it changes."""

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
                yield Row(panel.title, method, text, figure, place=Place(panel))
