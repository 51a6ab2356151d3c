from functools import cache

import numpy as np
import pytest
from scipy import stats

from gbnm.settings.settings import Settings
from gbnm.studies import Reproduction, intervals
from gbnm.studies.duality import DOME, VALLEY
from gbnm.studies.evolution import EVOLUTION_SETTINGS, evolve
from gbnm.studies.papers import report
from gbnm.studies.papers.agreement import (
    HIGHER,
    LOWER,
    judge_closeness,
    judge_limit,
    judge_mean,
    judge_share,
)
from gbnm.studies.papers.reproduction import TABLES
from gbnm.studies.runner import Results, check_size
from gbnm.studies.start_patterns import coverage, start_pattern


@cache
def after_one_run(table):
    study = Reproduction(table)
    results = Results(cells := study.cells())
    for cell in cells:
        prior = {"prior": results.rows(cell.after).mean(axis=0)} if cell.after else {}
        results.store(cell, range(1), np.array([cell.measure(0, **prior)], dtype=float))
    return study.summary(results)


def first_figure(table, quantity, method):
    rows = after_one_run(table)[table]
    (row,) = (row for row in rows if (row.quantity, row.method) == (quantity, method))
    return row.ours.estimate.value


@pytest.mark.parametrize("table", TABLES)
def test_every_row_is_computed_and_none_is_filled_in_beforehand(table):
    study = Reproduction(table)
    before = study.summary(Results(study.cells()))[table]
    assert not any(row.ours.text for row in before if row.method != "lamination theory")
    after = after_one_run(table)
    assert [row.published for row in after[table]] == [row.published for row in before]
    # One run may find no feasible point, or miss an optimum, and so have no value to show.
    assert sum(bool(row.ours.text) for row in after[table]) > len(before) / 2
    assert len(report.to_csv(after).splitlines()) == len(before) + 1


def test_on_test_1_lambda_adapts_to_the_published_order_of_magnitude():
    for name, published in (("λ1", 5.5), ("λ2", 98.4)):
        ours = first_figure("constrained-1", f"Test 1: averaged {name}", "GBNM, λ from 0")
        assert published / 10 < ours < published * 10


def test_on_rosenbrock_only_the_recovered_tolerance_takes_lambda_to_the_multiplier():
    recovered = first_figure("rosenbrock", "Final λ, median", "GBNM, λ from 0")
    default = first_figure("rosenbrock", "Final λ, median", "GBNM, λ from 0, default tolerances")
    assert recovered == pytest.approx(0.5, abs=1e-6)
    assert default < 0.4999


def test_the_full_size_has_the_papers_numbers_of_runs_and_is_allowed():
    cells = Reproduction(full=True).cells()
    check_size(cells)
    assert {cell.runs for cell in cells} == {100, 1000}
    assert len({cell.key for cell in cells}) == len(cells)


def test_our_figure_agrees_within_chance_and_is_otherwise_better_or_worse():
    values = np.random.default_rng(0).normal(10, 1, 100)
    assert [
        judge_mean(values, text, LOWER).agreement for text in ("10.1±1.0", "11.0±1.0", "9.0±1.0")
    ] == ["agrees", "better", "worse"]
    assert judge_mean(values, "9.0±1.0", HIGHER).agreement == "better"
    assert judge_share(np.arange(100) < 50, 0.55, HIGHER).agreement == "agrees"
    assert judge_share(np.arange(100) < 50, 0.9, HIGHER).agreement == "worse"
    assert judge_closeness(values, "10.00±0.10", 10).agreement == "worse"
    assert judge_limit(np.array([0.4, 0.4, 0.4, 90]), "0.50±0.01").agreement == "worse"


@pytest.mark.parametrize("runs", [2, 3, 4, 10, 100])
def test_intervals_match_scipys(runs):
    values = np.random.default_rng(runs).normal(size=runs)
    assert intervals.mean(values)[1:3] == pytest.approx(
        stats.ttest_1samp(values, 0).confidence_interval(), rel=5e-3
    )
    assert intervals.share(1, runs)[1:3] == pytest.approx(
        stats.binomtest(1, runs).proportion_ci(method="wilson")
    )


def test_the_medians_interval_covers_it():
    samples = np.random.default_rng(0).exponential(size=(1000, 40))
    covered = [low <= np.log(2) <= high for _, low, high, _ in map(intervals.median, samples)]
    assert 0.93 < np.mean(covered) < 0.99


def test_the_evolutionary_baseline_keeps_the_budget_and_beats_blind_sampling():
    settings = Settings.of("test2", max_evals=1500, seed=0)
    points = list(evolve(settings, EVOLUTION_SETTINGS[0]))
    assert len(points) == 1500
    assert max(abs(point.x).max() for point in points) <= 20
    f, g = settings.problem.sample(np.random.default_rng(0).uniform(-20, 20, (7, 1500)))
    assert min(p.f for p in points if p.is_feasible(0)) < min(
        1000, f[(g <= 0).all(axis=0)].min(initial=np.inf)
    )


def test_more_candidates_cover_the_box_better():
    gaps = [
        np.mean([coverage(start_pattern(25, n, 0.01, seed)).largest_gap for seed in range(10)])
        for n in (1, 10, 1000)
    ]
    assert gaps == sorted(gaps, reverse=True)


def test_the_dual_of_rosenbrock_and_the_saddle_points():
    weights = np.linspace(0, 0.5, 11)
    np.testing.assert_allclose(VALLEY.dual(weights), 1 + 4 * weights - 1 / (1 - weights), atol=1e-7)
    assert VALLEY.x[VALLEY.minimiser(0.5)] == 2
    assert VALLEY.x[VALLEY.minimiser(100, power=2)] < 2
    assert [VALLEY.is_saddle_multiplier(w, ordinary=True) for w in (0.45, 0.5, 0.55)] == [
        False,
        True,
        False,
    ]
    assert [VALLEY.is_saddle_multiplier(w, ordinary=False) for w in (0.45, 0.5, 9)] == [
        False,
        True,
        True,
    ]
    assert not any(DOME.is_saddle_multiplier(w, ordinary=True) for w in np.linspace(0, 9, 91))
    assert [DOME.is_saddle_multiplier(w, ordinary=False) for w in (2.9, 3)] == [False, True]
