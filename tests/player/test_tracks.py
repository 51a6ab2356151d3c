"""A slider's curve: which runs come first, the stretch that it marks, and where it leads on to."""

import json
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from urllib.parse import parse_qsl

import numpy as np
import pytest

from gbnm.answers.studies import answer_sweep
from gbnm.diagnosis import diagnose
from gbnm.player.showcases import SHOWCASES
from gbnm.player.sliders import option_slider, slider_sweep, stops
from gbnm.player.text.sweep_effect import curve
from gbnm.server import studies
from gbnm.server.jobs import JOBS
from gbnm.settings.links import Query
from gbnm.settings.parameters import MAIN_PARAMETERS, PARAMETERS
from gbnm.settings.relevance import why_idle
from gbnm.settings.settings import Settings
from gbnm.studies import Sweep, run_study
from gbnm.studies.runner import Results, continue_study
from gbnm.studies.significance import SEEDS, comparable_measures, real_differences, values_by_seed
from gbnm.studies.stretch import good_stretch
from tests.answers.direct_work import DirectWork

# The measure's limits were chosen on f1 and the camel. These budgets leave minima to be found.
OTHER_PROBLEMS = {"himmelblau": 300, "branin": 250, "griewank": 400, "rastrigin": 400}


@cache
def results_of(sweep):
    return run_study(sweep, ThreadPoolExecutor(1))


def curve_of(sweep):
    first = sweep.values[0][0]
    return curve(sweep, results_of(sweep), None, (first, first))


def test_a_move_is_judged_before_the_other_values_have_a_run_and_the_verdict_stands():
    sweep = Sweep("camel", {"small_tol": [0, 1e-5, 1e-3, 0.01, 0.1]}, SEEDS, max_evals=250)
    shown, cells = [], sweep.cells()

    def watch(results):
        shown.append(curve(sweep, results, None, (1e-5, 0.1)))

    pool, first = ThreadPoolExecutor(1), lambda: [(0.1,), (1e-5,)]
    continue_study(cells, Results(cells), pool, watch, lambda: False, 1, first)
    early = next(each for each in shown if not each.sentence.startswith("Is it luck?"))
    assert set(early.points) == {"1e-05", "0.1"}
    assert early.sentence.startswith("Not luck") and early.sentence == shown[-1].sentence
    assert not early.done and not early.stretch
    assert shown[-1].done and shown[-1].stretch


def test_a_second_visitors_move_goes_to_the_front_of_a_curve_that_is_under_way(monkeypatch):
    monkeypatch.setattr(studies, "_pool", lambda: ThreadPoolExecutor(1))
    sweep = Sweep("f1", {"alpha": [0.01, 0.1, 1]}, 5000)
    studies.watch(sweep, [(0.1,)])
    with JOBS.join(sweep) as lease:
        studies.watch(sweep, [(1,)])
        while not studies.known_results(sweep).finished((1,)):
            assert not lease.results.done()
        assert not studies.known_results(sweep).finished((0.01,))
        lease.end(grace=0)


def test_a_curve_serves_every_visitor_whatever_their_seed_and_value(monkeypatch):
    monkeypatch.setattr(studies, "_pool", lambda: ThreadPoolExecutor(1))
    settings, work = Settings.of("camel", max_evals=31), DirectWork()
    studies.start(slider_sweep(settings, "n_candidates")).results.result()
    work.watch = lambda study, first: studies.known_results(study)

    def answer(address):
        query = dict(parse_qsl(f"problem=camel&max_evals=31&vary=n_candidates&{address}"))
        return json.loads(answer_sweep(Query(query), work))

    assert answer("seed=5&n_candidates=200&was=2")["done"]
    between_stops = answer("seed=6&n_candidates=7")
    assert set(between_stops["points"]) == set(map(str, stops(settings, "n_candidates")))
    assert not answer("alpha=0.1")["points"]


def test_the_stretch_ends_where_a_move_from_the_best_value_is_no_luck():
    rng = np.random.default_rng(0)
    seeds, scatter = rng.normal(size=SEEDS), 0.1 * np.tile([1, -1], SEEDS // 2)
    rows = [seeds - 2, seeds + scatter - 0.01, seeds, seeds, seeds - 1, seeds]
    assert good_stretch(np.array(rows)) == range(1, 4)
    assert good_stretch(np.array(rows), negligible=1.5) == range(1, 6)


def test_luck_alone_is_marked_at_most_one_time_in_twenty():
    rng = np.random.default_rng(0)
    trials = (rng.binomial(4, 0.7, (11, SEEDS)).astype(float) for _ in range(300))
    assert np.mean([bool(good_stretch(each)) for each in trials]) < 0.05


def test_where_the_seeds_cannot_tell_nothing_is_marked_and_a_link_leads_on():
    shown = curve_of(Sweep("camel", {"alpha": [1e-4, 1e-3, 0.01]}, SEEDS, max_evals=200))
    assert (shown.stretch, shown.elsewhere) == (None, SHOWCASES["alpha"].elsewhere)


def test_an_option_that_matters_only_at_one_end_is_marked_and_leads_on_too():
    sweep = Sweep("f1", {"shape_tol": [0, 1e-9, 1e-7, 1e-5, 0.5]}, SEEDS, max_evals=200)
    shown = curve_of(sweep)
    assert (shown.stretch.low, shown.stretch.high) == (0, 1e-5)
    assert shown.elsewhere == SHOWCASES["shape_tol"].elsewhere


def test_a_mark_holds_for_any_seed_and_value_but_for_no_other_settings():
    settings = Settings.of("camel", max_evals=200)
    mark = curve_of(Sweep(settings, {"small_tol": [1e-3, 0.1]}, SEEDS)).stretch

    def is_marked(changed, name="small_tol"):
        return option_slider(changed, name).live.curve_id == mark.curve_id

    assert is_marked(settings) and is_marked(settings.changed(seed=3, small_tol=0.02))
    assert not is_marked(settings, "flat_tol")
    assert not is_marked(settings.on_problem("f1"))
    for change in ({"alpha": 0.1}, {"max_evals": 300}, {"x0": (0.0, 0.0)}):
        assert not is_marked(settings.changed(**change))


def is_condemned(settings):
    """Whether the diagnosis calls a tolerance too loose or too coarse on most seeds."""
    runs = (settings.changed(seed=seed).run() for seed in range(5))
    return sum(any(each.kind in ("loose", "wide") for each in diagnose(run)) for run in runs) >= 3


@pytest.mark.parametrize("key", OTHER_PROBLEMS)
@pytest.mark.parametrize(
    ("name", "values"),
    [("flat_tol", [1e-12, 1e-8, 1e-6, 1e-4, 1e-3, 0.1]), ("small_tol", [1e-5, 1e-4, 1e-3, 0.01])],
)
def test_no_tolerance_that_the_diagnosis_condemns_raises_the_measure_or_is_marked(
    key, name, values
):
    sweep = Sweep(key, {name: values}, SEEDS, max_evals=OTHER_PROBLEMS[key])
    assert "minima" not in comparable_measures(sweep)
    shown = curve_of(sweep)
    means = values_by_seed(sweep, results_of(sweep), shown.measure).mean(axis=1)
    is_loose = np.array([is_condemned(each) for each in sweep.all_settings])
    assert is_loose[-1] and not is_loose[0]
    assert means[is_loose].max() < means[~is_loose].max()
    assert shown.stretch.high < np.array(values)[is_loose].min()


@pytest.mark.parametrize("key", OTHER_PROBLEMS)
def test_a_tight_small_tolerance_shows_its_cost(key):
    sweep = Sweep(key, {"small_tol": [1e-14, 1e-4]}, SEEDS, max_evals=OTHER_PROBLEMS[key])
    assert real_differences(values_by_seed(sweep, results_of(sweep), "precise"))[0, 1] > 0


@pytest.mark.parametrize("name", MAIN_PARAMETERS)
def test_a_showcase_has_a_real_effect_a_mark_and_a_run_that_changes(name):
    showcase = SHOWCASES[name]
    settings = showcase.settings
    assert Query(dict(parse_qsl(showcase.elsewhere.query))).settings() == settings
    assert not why_idle(settings, name)
    sweep = Sweep(settings, {name: PARAMETERS[name].suggested}, SEEDS)
    shown = curve_of(sweep)
    assert shown.sentence.startswith("A real effect") and shown.stretch and not shown.elsewhere
    means = values_by_seed(sweep, results_of(sweep), shown.measure).mean(axis=1)
    assert np.ptp(means) > 0.5  # minima or digits
    ends = (sweep.values[0][stop] for stop in (means.argmin(), means.argmax()))
    worst, best = (settings.with_value(name, each).run().result for each in ends)
    assert best.fun < worst.fun or len(best.optima) > len(worst.optima)


def test_on_the_home_page_the_mark_of_the_small_tolerance_leaves_out_both_ends():
    sweep = Sweep(Settings(), {"small_tol": [1e-14, 1e-4, 1e-3, 0.01]}, SEEDS)
    stretch = curve_of(sweep).stretch
    assert 1e-14 < stretch.low <= stretch.high < 0.01
