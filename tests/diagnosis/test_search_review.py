"""What the Why panel says of a search's ending is checked by continuing that search."""

from urllib.parse import parse_qsl

import numpy as np
import pytest

import gbnm
from gbnm.diagnosis.search_review import Reviewer
from gbnm.engine.space.point import Point
from gbnm.player.text.explanation import search_records
from gbnm.player.text.outcome import outcome
from gbnm.player.what_if import WhatIf, continuation_record
from gbnm.runs.continuation import continue_search
from gbnm.runs.searches import searches
from gbnm.settings.links import Query
from gbnm.settings.settings import Settings


def ignore(step):
    pass


def told(settings):
    run = settings.run()
    return search_records(run, searches(run))


def what_if(settings, step):
    return continuation_record(settings.run(), step, WhatIf(settings, step).compute(ignore))


def test_a_continuation_takes_the_steps_of_a_search_without_tests():
    settings = Settings.of("himmelblau", seed=1)
    first = searches(settings.run())[0]
    continuation = continue_search(settings.arguments(), first.last, 50, ignore)
    untested = settings.changed(small_tol=0, flat_tol=0, edge_ratio_tol=0, shape_tol=0).run()
    expected = untested.tables["evaluations"]["x"][first.cost : first.cost + 50]
    assert np.array_equal([point.x for point in continuation.tried], expected)


@pytest.mark.parametrize("preset", [Settings.papers, Settings.tuned])
@pytest.mark.parametrize("key", ["f1", "camel", "plateau", "mckinnon2", "corner", "test1"])
def test_a_search_that_ended_well_had_nothing_to_gain(key, preset):
    settings = preset(Settings.of(key, seed=2, max_evals=400))
    endings = [row.ending for row in told(settings) if row.ending]
    well = [each.step for each in endings if "ended well" in each.judgement]
    assert well
    for step in well[:3]:
        assert what_if(settings, step).report.endswith("was right.")


def test_a_loose_tolerance_ends_too_early_and_the_continuation_reaches_the_minimum():
    settings = Settings.of("branin", seed=1, small_tol=0.1)
    ending = told(settings)[0].ending
    assert "may have ended too early" in ending.judgement
    continuation = what_if(settings, ending.step)
    assert "ended too early" in continuation.judgement
    assert continuation.report.endswith("came too early.")
    assert "to 0.398" in continuation.report


def test_a_gain_in_the_fifth_digit_does_not_make_a_search_too_early():
    continuation = what_if(Settings.of("f1", small_tol=0.01), 111)
    assert continuation.judgement == "Search 6 ended well: it converged on a new minimum."
    assert continuation.report.endswith("from more digits: this restart was right.")


def test_a_search_that_a_bound_flattened_was_stuck_and_not_too_early():
    ending = told(Settings())[5].ending
    continuation = what_if(Settings(), ending.step)
    assert ending.judgement.startswith("Search 6 stopped short: the small test")
    assert continuation.judgement == ending.judgement
    assert continuation.report.endswith("only a new simplex could help.")


def test_a_search_on_its_way_to_a_known_optimum_was_not_too_early():
    settings = Settings().tuned()
    step = next(row.last for row in told(settings) if row.ending.rule == "abandoned")
    continuation = what_if(settings, step)
    assert "on its way to optimum 1, which was already known" in continuation.judgement
    assert continuation.report.endswith("this restart was right.")


@pytest.mark.parametrize(("offset", "gain", "expected"), [(29.128, 5e-6, False), (1e7, 0.5, True)])
def test_progress_is_measured_against_the_value_and_its_variation(offset, gain, expected):
    run = gbnm.record(lambda x: offset + x @ x, [(-9, 9)] * 2, max_evals=100, seed=1)
    start, end = Point(0, np.ones(2), offset + gain, ()), Point(1, np.zeros(2), offset, ())
    assert Reviewer(run).is_progress(start, end, ()) == expected


@pytest.mark.parametrize("key", ["mckinnon1", "mckinnon2"])
def test_kelleys_test_can_be_switched_off_too(key):
    settings = Settings.of(key, restarts=False, oriented_restart=True, max_evals=200)
    for row in told(settings):
        if row.ending:
            assert "200 evaluations" in what_if(settings, row.last).report


def test_a_search_that_never_ended_is_explained():
    run = gbnm.record(np.sum, [(0, 1)] * 6, constraints=lambda x: 7 - x.sum(), max_evals=30, seed=1)
    (row,) = search_records(run, searches(run))
    assert "100 % of the run" in row.unfinished
    assert "still violated g1" in row.unfinished


def test_the_app_says_why_an_optimum_is_only_possible():
    endings = [row.ending for row in told(Settings.of("cliff", seed=1)) if row.ending]
    assert any("against a jump" in each.judgement for each in endings)


@pytest.mark.parametrize(
    ("settings", "is_quiet"),
    [
        (Settings.of("f1", max_evals=20), True),
        (Settings.of("rosenbrock", penalty_step=1e-6), False),
    ],
)
def test_a_short_budget_is_only_a_note_and_apply_cures(settings, is_quiet):
    ended = outcome(settings.run(), settings)
    assert ended.failure
    assert ended.quiet == is_quiet
    cured = Query(dict(parse_qsl(ended.findings[0].query))).settings()
    assert cured.run().result.success
