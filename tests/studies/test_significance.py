from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from gbnm.player.text.sweep_effect import conclude
from gbnm.runs.searches import searches, spent_on_known_optima
from gbnm.server import studies
from gbnm.server.jobs import JOBS
from gbnm.settings.settings import Settings
from gbnm.studies import Sweep, intervals, run_study, significance
from gbnm.studies.runner import Results


def conclusion(sweep, results, change=None):
    return conclude(sweep, results, significance.comparable_measures(sweep), change)


def judged(settings, name, values, change=None):
    sweep = Sweep(settings, {name: values}, 24)
    return conclusion(sweep, run_study(sweep, ThreadPoolExecutor(1)), change=change)


@pytest.mark.parametrize("freedom", [1, 2, 7, 23, 200])
@pytest.mark.parametrize("risk", [0.05, 0.0005])
def test_students_t(freedom, risk):
    assert intervals.student(freedom, risk) == pytest.approx(
        stats.t.isf(risk / 2, freedom), rel=5e-3
    )


@pytest.mark.parametrize("stops", [2, 22])
def test_pure_luck_is_called_real_at_most_one_time_in_twenty(stops):
    rng = np.random.default_rng(0)
    trials = (rng.binomial(4, 0.7, (stops, 24)).astype(float) for _ in range(1000))
    assert np.mean([significance.real_differences(each).any() for each in trials]) < 0.065


def test_wins_and_losses_are_called_real_only_if_the_exact_sign_test_agrees():
    for won in range(1, 25):
        for lost in range(min(won, 25 - won)):
            points = np.zeros((2, 24))
            points[0, :won] = points[1, won : won + lost] = 1
            chance = stats.binomtest(won, won + lost).pvalue
            is_real = significance.real_differences(points).any()
            assert chance < 0.055 if is_real else chance > 0.05


def test_a_small_effect_on_every_seed_is_real_however_the_seeds_scatter():
    seeds = np.random.default_rng(0).normal(size=24)
    real = significance.real_differences(np.array([seeds, seeds, seeds + 0.1]))
    assert real[0] == pytest.approx([0, 0, 0.1])


def test_the_sentence_judges_the_sliders_move_rather_than_the_whole_curve():
    sweep = Sweep("f1", {"n_candidates": [1, 10, 1000]}, 24)
    results = run_study(sweep, ThreadPoolExecutor(1))
    assert conclusion(sweep, results, change=(1, 10)).sentence.startswith("Could be luck")
    real = conclusion(sweep, results, change=(10, 1000)).sentence
    assert real.startswith("Not luck")
    assert "from Nr = 10 to 1000 raises the minima found from 3.1 to 4.0" in real


def test_no_effect_comes_with_its_reason_and_a_problem_where_there_is_one():
    found = judged(Settings.of("branin"), "n_candidates", [10, 100])
    assert "No clear effect" in found.sentence
    assert "finds all 3 minima anyway" in found.sentence
    assert found.showcase.settings.problem_key == "f1"
    idle = conclusion(Sweep("f1", {"penalty_step": [0, 1]}), Results([]))
    assert "no constraints" in idle.sentence
    assert idle.showcase.settings.problem.constraints


def test_a_sweep_measures_what_the_same_runs_list_of_searches_shows():
    sweep = Sweep("f1", {"alpha": [0.01]}, 3)
    results = run_study(sweep, ThreadPoolExecutor(1))
    for seed in range(3):
        found = searches(sweep.settings_of((0.01,), seed).run())
        assert significance.values_by_seed(sweep, results, "searches")[0, seed] == len(found)
        known = spent_on_known_optima(found) / 10
        assert significance.values_by_seed(sweep, results, "known")[0, seed] == pytest.approx(known)


def test_sweeps_share_the_runs_that_they_have_in_common(monkeypatch):
    monkeypatch.setattr(studies, "_pool", lambda: ThreadPoolExecutor(1))
    on_the_slider = Sweep(
        Settings.of("camel", seed=7, n_candidates=5, max_evals=90), {"n_candidates": [1, 10]}, 4
    )
    studies.start(on_the_slider).results.result()
    in_compare = Sweep("camel", {"alpha": [0.01, 0.1]}, 8, max_evals=90)
    known = studies.known_results(in_compare)
    assert (known.finished((0.01,)), known.finished((0.1,))) == ([0, 1, 2, 3], [])
    (results,) = studies.start(in_compare).results.result()
    afresh = run_study(in_compare, ThreadPoolExecutor(1))
    assert results.progress == 1
    assert np.array_equal(results.rows((0.01,)), afresh.rows((0.01,)))


def test_a_curve_that_nobody_watches_is_given_up(monkeypatch):
    monkeypatch.setattr(studies, "_pool", lambda: ThreadPoolExecutor(1))
    sweep = Sweep("f1", {"alpha": [0.01]}, 5000)
    studies.watch(sweep)
    lease = JOBS.join(sweep)
    lease.end(grace=0)
    assert "nobody wanted it" in str(lease.results.exception())
    assert studies.known_results(sweep).progress < 0.1
