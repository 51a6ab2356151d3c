"""The sentences on one page agree with each other, whatever the problem and the sliders."""

import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest

from gbnm.diagnosis import diagnose
from gbnm.engine.optimizer import Optimizer
from gbnm.player.records import scene as records
from gbnm.player.text.comparison import change
from gbnm.player.text.explanation import search_records
from gbnm.player.text.narration import sentences
from gbnm.player.text.outcome import outcome
from gbnm.player.text.sweep_effect import curve
from gbnm.player.what_if import WhatIf, continuation_record
from gbnm.problems import PROBLEMS
from gbnm.runs.run import RunData
from gbnm.runs.searches import searches
from gbnm.settings.parameters import MAIN_PARAMETERS, PARAMETERS
from gbnm.settings.settings import Settings
from gbnm.studies import run_study
from gbnm.studies.export import sweep_csv
from gbnm.studies.measures import MEASURES
from gbnm.studies.significance import comparable_measures
from gbnm.studies.sweep import Sweep, row_of, runs_of
from gbnm.ui.compare.sweep_view import best_seen_sentence

KEYS = [key for key, problem in PROBLEMS.items() if len(problem.bounds) <= 4]
CASES = range(2 * len(KEYS))
NAME = r"(possible optim|infeasible stop|optim)(?:um|a|s)?"


class Page(NamedTuple):
    """What the Explorer says after one slider has been moved."""

    settings: Settings
    run: RunData
    changed: str
    searches: list[records.Search]
    captions: list[str]
    outcome: records.Outcome


@cache
def page(case):
    """Each problem in turn, with a seed, a preset and two sliders drawn at random."""
    random = np.random.default_rng(case)
    was = Settings.of(KEYS[case % len(KEYS)], seed=int(random.integers(1000)), max_evals=400)
    if random.random() < 0.25:
        was = was.tuned().changed(max_evals=120)
    now = was
    # The first two decide when a search ends, and so what there is to disagree about.
    for names in (MAIN_PARAMETERS, ("small_tol", "flat_tol")):
        name = names[random.integers(len(names))]
        values = PARAMETERS[name].values
        values = values if names is MAIN_PARAMETERS else values[len(values) // 2 :]
        was, now = now, now.with_value(name, values[random.integers(len(values))])
    run = now.run()
    changed = change(was, was.run(), now, run).sentence
    listed = searches(run)
    return Page(
        now, run, changed, search_records(run, listed), sentences(run, listed), outcome(run, now)
    )


def name_of(feasible, confirmed):
    return "infeasible stop" if not feasible else "optim" if confirmed else "possible optim"


@pytest.mark.parametrize("case", CASES)
def test_the_change_and_the_diagnosis_count_the_same_optima(case):
    shown = page(case)
    names = [name_of(each.feasible, each.confirmed) for each in shown.run.result.optima]
    assert dict(shown.outcome.summary)["Feasible optima"] == (
        f"{names.count('optim')} confirmed, {names.count('possible optim')} possible"
    )
    if found := re.search(r"finds (.*?)( instead of|, and )", shown.changed):
        counts = {name: int(count) for count, name in re.findall(rf"(\d+) {NAME}", found[1])}
        assert counts == {name: names.count(name) for name in names}
    for finding in shown.outcome.findings:
        if re.search(r"(New|on) optima", finding.headline):
            assert "optim" in names


@pytest.mark.parametrize("case", CASES)
def test_searches_that_stop_short_are_called_that_everywhere(case):
    shown = page(case)
    findings = {each.kind: each for each in shown.outcome.findings}
    if re.search("stops? short", shown.changed):
        assert findings.keys() & {"loose", "wide"}
    if loose := findings.get("loose"):
        assert re.search("stops? short|The same points", shown.changed)
        (search,) = (each for each in shown.searches if each.last == loose.step)
        assert "ended well" not in search.ending.judgement


@pytest.mark.parametrize("case", CASES)
def test_why_and_the_caption_name_a_stop_as_the_list_of_searches_does(case):
    shown = page(case)
    table = shown.run.tables["optima"]
    rows = zip(table["step"], table["number"], table["feasible"], table["confirmed"], strict=True)
    for step, number, feasible, confirmed in rows:
        ending = next(each.ending for each in shown.searches if each.last == step)
        name = name_of(feasible, confirmed)
        assert set(re.findall(rf"{NAME} (\d+)", ending.conclusion)) <= {(name, str(number + 1))}
        for words in (shown.captions[step], ending.cause, ending.trigger):
            assert set(re.findall(rf"a known {NAME}", words)) <= {name}
        if "converged" in ending.judgement or "filled star" in ending.conclusion:
            assert name == "optim"


@pytest.mark.parametrize("case", CASES)
def test_why_and_what_if_give_one_verdict(case):
    shown = page(case)
    endings = [each.ending for each in shown.searches if each.ending]
    for ending in endings[:2]:
        continuation = WhatIf(shown.settings, ending.step).compute(lambda _: None)
        what_if = continuation_record(shown.run, ending.step, continuation)
        assert ("too early" in what_if.judgement) == ("too early" in what_if.report)
        if what_if.report.startswith("Nothing"):
            assert "too early" not in what_if.report
        # What the run alone seemed to prove must stand once the search has been continued.
        if "ended well" in ending.judgement:
            assert "too early" not in what_if.judgement


@pytest.mark.parametrize("case", CASES)
def test_a_page_keeps_to_its_goal_and_ends_as_its_run_did(case):
    shown = page(case)
    told = [shown.changed, *shown.captions]
    told += [f"{each.headline} {each.evidence}" for each in shown.outcome.findings]
    for ending in (each.ending for each in shown.searches if each.ending):
        told += [ending.judgement, ending.trigger, ending.conclusion]
    opposite = "minim" if shown.settings.problem.maximise else "maxim"
    assert not [each for each in told if opposite in each]
    if shown.run.tables["steps"]["kind"][-1] == "interrupted":
        assert f"budget of {shown.settings.max_evals} evaluations is used up" in shown.captions[-1]


def test_go_to_step_leads_to_the_nearest_point_to_feasible():
    run = Settings.of("test2", max_evals=40, seed=1).run()
    (finding,) = (each for each in diagnose(run) if each.kind == "infeasible")
    steps = run.tables["steps"]
    made = run.tables["evaluations"]["x"][
        [0, *steps["nfev"]][finding.step] : steps["nfev"][finding.step]
    ]
    assert finding.step < run.step_count - 1
    assert (made == run.result.x).all(axis=1).any()


@pytest.mark.parametrize("case", CASES[:: len(KEYS) // 4])
def test_a_curve_counts_a_run_as_its_page_does(case):
    shown = page(case)
    settings, budgets = shown.settings, [shown.settings.max_evals]
    row = row_of(Optimizer(**settings.arguments()), settings, budgets)
    runs = runs_of(np.array([row]), settings.problem, 0.0)
    (confirmed,) = MEASURES["optima"].of_each_run(runs)
    assert dict(shown.outcome.summary)["Feasible optima"].startswith(f"{confirmed:.0f} confirmed")
    assert MEASURES["saved"].of_each_run(runs) == [sum(each.new for each in shown.searches)]


@pytest.mark.parametrize("key", ["noisy", "f1", "ex", "constrained_ex"])
def test_a_curve_speaks_of_a_global_optimum_only_if_one_is_known(key):
    sweep = Sweep(key, {"n_candidates": [1, 10]}, seeds=8, max_evals=40)
    with ThreadPoolExecutor(1) as executor:
        results = run_study(sweep, executor)
    problem, menu = sweep.settings.problem, comparable_measures(sweep)
    curves = [curve(sweep, results, each, (1, 10)) for each in menu]
    words = " ".join([*curves[0].measures.values(), *(each.sentence for each in curves)])
    words += sweep_csv(sweep, results).splitlines()[0].replace("_", " ")
    assert ("global optimum" in words) == bool(problem.minima) != ("the best seen" in words)
    assert ("minim" if problem.maximise else "maxim") not in words
    assert bool(best_seen_sentence(sweep.runs(results)[(1,)])) != bool(problem.minima)
