"""Minima are counted truly, verdicts are sound, and every ready race bears out its moral."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from gbnm.problems.typed import Typed
from gbnm.settings.links import Query, to_query
from gbnm.settings.settings import Settings
from gbnm.studies.observations import FOUND_WITHIN, gaps
from gbnm.studies.rivals.matches import Race
from gbnm.studies.rivals.methods import RIVALS
from gbnm.studies.rivals.minima import minima_reached
from gbnm.studies.rivals.race import run_rival
from gbnm.studies.rivals.ready import READY_RACES
from gbnm.studies.rivals.trace import trace_of
from gbnm.studies.rivals.verdict import verdict
from gbnm.studies.runner import Results, run_study
from gbnm.studies.significance import SEEDS

SEARCHERS = ["gbnm", "nelder_mead", "bfgs", "cma_es"]


def reached_by(name, settings):
    trace = trace_of(settings.run()) if name == "gbnm" else run_rival(settings, name)
    return trace, minima_reached(settings.problem, trace, settings.options.feasibility_tol)


def typed(formula, constraints="", bounds=(), **changes):
    return Settings.of("typed", typed=Typed(formula, constraints, bounds), **changes)


def test_the_trace_of_gbnm_has_its_searches_and_its_best_value():
    run = Settings.of("test1").run()
    trace = trace_of(run)
    assert trace.best(1e-6)[-1] == run.result.fun and np.isnan(trace.best(1e-6)[0])
    assert trace.ends[trace.firsts[1:] - 1].tolist() == [
        run.tables["steps"]["nfev"][step] for step in run.tables["endings"]["step"]
    ]


@pytest.mark.parametrize("name", [*SEARCHERS, "evolution"])
@pytest.mark.parametrize(
    "key", ["f1", "camel", "rastrigin", "cliff", "corner", "plateau", "mckinnon1", "ex"]
)
def test_the_minima_reached_are_true_ones_and_none_is_counted_twice(name, key):
    settings = Settings.of(key, max_evals=700, seed=0)
    trace, reached = reached_by(name, settings)
    matches = gaps(settings.problem, reached.x, settings.problem.minima) <= FOUND_WITHIN
    assert (matches.sum(axis=0) == 1).all() and (matches.sum(axis=1) <= 1).all()
    assert reached.at.tolist() == sorted(reached.at)
    if name in SEARCHERS:  # these close in wherever they end, so they are given all that they hit
        hit = gaps(settings.problem, trace.x[:-50], settings.problem.minima).min(axis=1) < 1e-5
        assert matches.any(axis=1)[hit].all()


@pytest.mark.parametrize("name", SEARCHERS)
def test_minima_are_reached_where_nobody_has_listed_them(name):
    settings = typed("(x^2 - 4)^2 + y", "y >= 1", max_evals=1500)
    _, reached = reached_by(name, settings)
    assert len(reached.x) and abs(reached.x) == pytest.approx(
        np.tile([2, 1], (len(reached.x), 1)), 0.01
    )


def test_a_minimum_is_found_when_the_search_arrives_and_not_before():
    settings = Settings.of("himmelblau")
    trace, reached = reached_by("gbnm", settings)
    assert len(reached.at) == 4
    for at, x in zip(reached.at, reached.x, strict=True):
        arrival = np.argmax(gaps(settings.problem, trace.x, [x])[0] <= 1e-3)
        assert arrival < at <= arrival + 20


@pytest.mark.parametrize("settings", [Settings.of("rastrigin"), typed("sin(5x)")])
def test_random_search_finds_nothing_by_passing_near(settings):
    _, reached = reached_by("random", settings.changed(max_evals=3000))
    assert reached.x.shape == (0, len(settings.problem.bounds))


@pytest.mark.parametrize("name", SEARCHERS)
@pytest.mark.parametrize(
    "settings",
    [typed("0 x + 0 y"), typed("sqrt(-1 - x^2)"), typed("x^2 + y^2", "x^2 <= -1")],
    ids=["level", "undefined", "infeasible"],
)
def test_there_is_no_minimum_on_ground_that_is(name, settings):
    assert not len(reached_by(name, settings.changed(max_evals=200))[1].at)


def judged(race, ours, theirs):
    """The verdict on these rows of results."""
    results = Results(race.cells())
    for cell, rows in zip(race.cells(), (ours, theirs), strict=True):
        results.store(cell, range(len(rows)), np.array(rows, dtype=float))
    return verdict(race, results)


def on_values(ours, theirs, settings=None, gap=0.5):
    """The verdict on these best values, found at two places that are `gap` apart."""
    race = Race(settings or Settings(), "random")
    return judged(race, [(f, 1, 0, 0, 0) for f in ours], [(f, 1, 0, gap, 0) for f in theirs])


def test_a_wild_value_does_not_decide_the_verdict():
    outcome = on_values([1] * 23 + [1e300], [2] * 24)
    assert (outcome.best.winner, outcome.best.wins) == ("gbnm", (23, 1))
    assert "GBNM wins on the best value: better on 23 of 24 seeds" in outcome.sentence
    assert on_values([1] * 23 + [-1e300], [1] * 24).best.winner == ""


def test_needless_digits_do_not_decide_the_verdict():
    assert on_values([1e-6] * 24, [1e-15] * 24).best.wins == (0, 0)
    assert on_values([1e-3] * 24, [1e-9] * 24, gap=1e-5).best.wins == (0, 0)


@pytest.mark.parametrize(
    ("formula", "values"), [("1e-9 x y", (2e-9, 1e-9)), ("1e6 + x y", (1e6 + 2, 1e6))]
)
def test_the_units_of_f_do_not_hide_a_difference(formula, values):
    outcome = on_values([values[0]] * 24, [values[1]] * 24, typed(formula))
    assert outcome.best.winner == "rival"
    assert outcome.sentence.startswith("Random search wins")


def test_a_side_with_no_feasible_point_loses_that_seed():
    assert on_values([np.inf] * 24, [5] * 12 + [np.inf] * 12, gap=0).best.wins == (0, 12)
    assert on_values([np.inf] * 24, [np.inf] * 24).sentence.startswith("Neither side finds")


def test_an_even_race_is_too_close_to_call():
    outcome = on_values([1, 2] * 12, [2, 1] * 12)
    assert (outcome.best.winner, outcome.minima.winner) == ("", "")
    assert outcome.sentence.count("too close to call") == 2


def test_no_winner_is_named_before_the_last_seed():
    outcome = on_values([1] * 24, [2] * 20)
    assert outcome.best.winner == "" and "20 of 24" in outcome.sentence
    race = Race(Settings(), "bfgs")
    assert "0 of 24" in verdict(race, Results(race.cells())).sentence


def test_a_race_goes_on_when_the_rival_fails(monkeypatch):
    monkeypatch.setitem(RIVALS, "faulty", RIVALS["bfgs"]._replace(search=lambda *_: 1 / 0))
    race = Race(Settings(max_evals=30), "faulty")
    with ThreadPoolExecutor(1) as pool:
        outcome = verdict(race, run_study(race, pool))
    assert outcome.best.winner == "gbnm"
    assert outcome.sentence.endswith("L-BFGS-B failed on 24 of the seeds.")


def test_only_what_reaches_a_side_makes_it_run_again():
    def identities(race):
        return [pickle.loads(pickle.dumps(cell)).identity for cell in race.cells()]

    def changes(other):
        return [a != b for a, b in zip(identities(race), identities(other), strict=True)]

    settings = Settings.of("test1")
    race = Race(settings, "bfgs")
    assert Race(settings.changed(seed=5), "bfgs") == race
    assert changes(Race(settings.changed(alpha=0.1, penalty_step=1.0), "bfgs")) == [True, False]
    assert changes(Race(settings, "cma_es")) == changes(Race(settings, "bfgs", False)) == [0, 1]
    assert changes(Race(settings.changed(max_evals=99), "bfgs")) == [True, True]


# For each ready race: who wins on the best value, and who reaches more minima.
MORALS = {
    "papers": ("gbnm", "gbnm"),
    "minima": ("", "gbnm"),
    "smooth": ("rival", "rival"),
    "cliff": ("gbnm", "gbnm"),
    "funnel": ("rival", "gbnm"),
}


@pytest.mark.parametrize("key", READY_RACES)
def test_a_ready_race_bears_out_its_moral(key):
    ready = READY_RACES[key]
    race = Race(ready.settings, ready.rival, ready.restarts)
    rows = np.array([[cell.measure(seed) for seed in range(3 * SEEDS)] for cell in race.cells()])
    shown = judged(race, *rows[:, :SEEDS])
    unseen = judged(replace(race, seeds=2 * SEEDS), *rows[:, SEEDS:])
    for outcome in shown, unseen:
        assert (outcome.best.winner, outcome.minima.winner) == MORALS[key]

    # The seed that it opens on is a typical one, and shows the moral.
    opening = rows[:, ready.settings.seed, :2]
    low, high = np.quantile(rows[:, :, :2], [0.2, 0.8], axis=1)
    assert ((low - 1e-4 <= opening) & (opening <= high + 1e-4)).all()
    alone = judged(replace(race, seeds=1), *rows[:, [ready.settings.seed]])
    for contest, winner in zip((alone.best, alone.minima), MORALS[key], strict=True):
        assert contest.wins == tuple(side == winner for side in Race.SIDES)
    if key == "minima":
        assert np.median(rows[:, :, 1], axis=1).tolist() == opening[:, 1].tolist() == [4, 1]


@pytest.mark.parametrize("key", READY_RACES)
def test_a_ready_race_survives_its_address(key):
    settings = READY_RACES[key].settings
    assert Query(to_query(settings)).settings() == settings


def test_a_race_that_maximises_speaks_of_maxima():
    race = Race(Settings.of("ex", max_evals=300), "random", seeds=8)
    sentence = verdict(race, run_study(race, ThreadPoolExecutor(1))).sentence
    assert "more maxima" in sentence and "minim" not in sentence
