"""A pair's verdict and a slider's sentence give one answer to "Is it luck?"."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import permutations

import numpy as np
import pytest

from gbnm.player.requests import Pair
from gbnm.player.text.sweep_effect import conclude, curve
from gbnm.runs.searches import first_difference
from gbnm.settings.settings import Settings
from gbnm.studies.rivals.matches import Duel
from gbnm.studies.rivals.verdict import verdict
from gbnm.studies.runner import Results, run_study
from gbnm.studies.significance import SEEDS, main_measure, written_means
from gbnm.studies.sweep import Sweep

SLIDERS = [
    (Settings.of("f1", max_evals=250), "n_candidates", (1, 2, 1000)),
    (Settings.of("camel", max_evals=150), "small_tol", (1e-5, 1e-3, 0.1)),
]


@cache
def results_of(study):
    with ThreadPoolExecutor(1) as pool:
        return run_study(study, pool)


@cache
def rows_of(function, *arguments):
    return np.array([function(*arguments, seed) for seed in range(SEEDS)], dtype=float)


def judged(a, b):
    duel = Duel(a, b)
    results = Results(duel.cells())
    for cell in duel.cells():
        results.store(cell, range(SEEDS), rows_of(cell.measure.func, *cell.measure.args))
    return verdict(duel, results)


@pytest.mark.parametrize(("settings", "name", "values"), SLIDERS)
def test_a_pair_and_a_move_of_the_slider_between_its_sides_agree(settings, name, values):
    sweep, winners = Sweep(settings, {name: values}, SEEDS), set()
    for move in permutations(values, 2):
        minima = judged(*(settings.with_value(name, each) for each in move)).minima
        sentence = conclude(sweep, results_of(sweep), [main_measure(sweep)], move).sentence
        assert sentence.startswith(("Not luck", "This seed hides")) == bool(minima.winner)
        if minima.winner:
            assert "from {} to {}".format(*written_means(*minima.typical)) in sentence
            assert ("raises" in sentence) == (minima.winner == "b")
        winners.add(minima.winner)
    assert winners >= {"a", "b"}


def test_not_luck_is_never_said_of_two_identical_runs():
    settings = Settings.of("f1", max_evals=100)
    sweep = Sweep(settings, {"flat_tol": (1e-12, 1e-11)}, SEEDS)
    results, move = Results(sweep.cells()), sweep.values[0]
    for cell, found in zip(sweep.cells(), (1, 3), strict=True):
        results.store(cell, range(SEEDS), found * np.ones_like(results_of(sweep).rows(cell.key)))
    leads = set()
    for seed in range(8):
        runs = (settings.changed(seed=seed, flat_tol=each).run() for each in move)
        lead = conclude(sweep, results, ["minima"], move, seed).sentence.partition(":")[0]
        assert (lead == "Not luck") == (first_difference(*runs) is not None)
        leads.add(lead)
    assert "This seed hides a real effect" in leads


def test_beside_a_verdict_the_curve_gives_no_answer_of_its_own():
    settings, name, values = SLIDERS[0]
    sweep = Sweep(settings, {name: values}, SEEDS)
    shown = curve(sweep, results_of(sweep), None, (1000, 1), has_verdict=True)
    assert shown.sentence == "Each point is the mean over 24 seeds." and len(shown.points) == 3


def test_the_same_options_tie_without_any_runs():
    duel = Pair(Settings(seed=3), Settings(seed=3)).study
    assert results_of(duel).size == 0
    assert "have the same options" in verdict(duel, results_of(duel)).sentence


def test_options_that_change_no_run_have_no_winner():
    settings = SLIDERS[0][0].changed(n_candidates=1)
    outcome = judged(settings, settings.changed(alpha=1.0))
    assert outcome.best.wins == outcome.minima.wins == (0, 0)
    assert outcome.sentence.count("too close to call") == 2


def test_the_papers_preset_is_tested_against_the_tuned_one():
    settings = Settings.of("himmelblau", max_evals=300)
    assert "B finds more minima" in judged(settings, settings.tuned()).sentence


def test_nothing_is_called_real_before_the_last_seed():
    settings, name, values = SLIDERS[1]
    sweep = Sweep(settings, {name: values}, SEEDS)
    partial = Results(sweep.cells())
    for cell in sweep.cells():
        partial.store(cell, range(23), results_of(sweep).rows(cell.key)[:23])
    assert conclude(sweep, partial, ["minima"]).sentence == "Is it luck? 23 of 24 seeds are done."


def test_a_pair_does_not_reward_a_tolerance_that_stops_short_of_the_minima():
    a = Settings.of("camel", max_evals=150)
    minima = judged(a, a.changed(flat_tol=0.1, n_candidates=1000)).minima
    assert minima.winner == "a" and "precisely" in minima.sentence
