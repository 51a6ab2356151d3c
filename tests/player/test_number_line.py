"""What the number line and the picture's labels are told about each step agrees with the engine."""

import math
import re
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

import gbnm
from gbnm.formatting import brief, from_to
from gbnm.player.number_line import STRETCHES, Comparisons
from gbnm.player.text.narration import sentences
from gbnm.runs.searches import searches
from gbnm.settings.settings import Settings

BOX = [(-2, 2)] * 2


def recorded(fun, bounds=BOX):
    return gbnm.record(fun, bounds, seed=0, max_evals=1000)


RUNS = {
    "plain": lambda: Settings.of("f1").run(),
    "maximised": lambda: Settings.of("ex").run(),
    "constrained": lambda: Settings.of("rosenbrock").run(),
    "noisy": lambda: Settings.of("noisy").run(),
    "many variables": lambda: Settings.of("test2", max_evals=1500).run(),
    "tuned": lambda: Settings.of("noisy").tuned().run(),
    "tuned and constrained": lambda: Settings.of("test2", max_evals=1500).tuned().run(),
    "ties": lambda: recorded(lambda x: float(round(20 * x @ x))),
    "undefined": lambda: recorded(lambda x: math.nan if x[0] < x[1] else x[0] ** 2 - x[1]),
    "infinite": lambda: recorded(lambda x: math.inf if x[0] < x[1] else x[0] ** 2 - x[1]),
    "outliers": lambda: recorded(lambda x: 1e300 if x[0] < x[1] else x[0] ** 2 - x[1]),
    "on bounds": lambda: recorded(lambda x: x[0] + (x[1] - 1) ** 2),
    "offset": lambda: recorded(lambda x: 1e6 + math.sin(3 * x[0]) + x[1] ** 2),
    "one variable": lambda: recorded(lambda x: math.cos(5 * x[0]), BOX[:1]),
}


def order(a, b):
    return int(a > b) - int(a < b)


def read(text, sign=1):
    """The value that a text stands for, as the method ranks it."""
    if text == "undefined":
        return math.inf
    return sign * float(text.replace("−", "-").replace("∞", "inf"))


@pytest.mark.parametrize("name", RUNS)
def test_the_number_line_leads_to_the_move_that_the_engine_made(name):
    run = RUNS[name]()
    steps, comparisons = run.tables["steps"], Comparisons(run, searches(run))
    moves = np.flatnonzero(comparisons.stretches)
    assert len(moves) > 10
    for step in moves:
        # A reader works out the move from the picture alone.
        reflected, second = comparisons.places[step].astype(np.float32)
        stretch = STRETCHES[min(int(reflected), 3)]
        move = {
            "expand": "expand" if second < reflected else "reflect",
            "reflect": "reflect",
            "contract_outside": stretch if second <= reflected else "shrink",
            "contract_inside": stretch if second < 3 else "shrink",
        }[stretch]
        assert (stretch, move) == (comparisons.stretches[step], steps["kind"][step])

        tried = run.tables["evaluations"]["value"][steps["nfev"][step - 1] : steps["nfev"][step]]
        true = [*steps["values"][step - 1, [0, -2, -1]], *tried]
        shown = [read(text, run.sign) for text in comparisons.texts[step].texts]
        for i, j in combinations(range(len(shown)), 2):
            assert order(shown[i], shown[j]) == order(true[i], true[j]), (shown, true)


# What a sentence calls the value that follows in brackets, and its place among a step's values.
NAMED = {
    "beats the best": 0,
    "second worst vertex": 1,
    "the worst": 2,
    "reflected point": 3,
    "reflection": 3,
    "going further": 4,
    "better still": 4,
    "shorter step": 4,
    "moves inwards": 4,
    "contraction": 4,
}


@pytest.mark.parametrize("name", RUNS)
def test_labels_number_line_and_sentence_agree_with_each_other_and_the_run(name):
    run = RUNS[name]()
    steps, evaluations = run.tables["steps"], run.tables["evaluations"]
    comparisons = Comparisons(run, searches(run))
    record = comparisons.record()
    for step, sentence in enumerate(sentences(run, searches(run))):
        base, labels, is_move = record.base[step], record.values[step].split(), record.stretch[step]
        held = step - bool(is_move)
        tried = np.arange(steps["nfev"][held], steps["nfev"][step])[: len(labels) - 3]
        points = [*steps["vertices"][held, [0, -2, -1]], *tried]
        true = [*steps["values"][held, [0, -2, -1]].tolist(), *evaluations["value"][tried].tolist()]

        if step and not steps["kind"][step].endswith("_restart"):
            keys = re.findall(r"measured from the best[a-z ]* \((\S+)\)", sentence)
            assert keys == [base] * bool(base)
        if base:
            assert read(base, run.sign) == pytest.approx(true[0], rel=1e-4, abs=0)
            assert all(re.match("[+−∞]|undefined", label) for label in labels)
        expected = [value - true[0] if base else value for value in true]
        assert [read(label, run.sign) for label in labels] == pytest.approx(expected, 0.05, 0)

        pays = any(value > evaluations["fun"][at] for at, value in zip(points, true, strict=True))
        if is_move or step in comparisons.tests:
            assert ("penalised" in sentence) == pays
        if is_move:
            quoted = re.findall(rf"({'|'.join(NAMED)}) \((\S+?)\)", sentence)
            assert len(quoted) >= 2, sentence
            assert all(text == labels[NAMED[words]] for words, text in quoted), (sentence, labels)
            for place, label in zip(comparisons.places[step], labels[3:], strict=False):
                for tick in 1, 2, 3:
                    gap = order(read(label, run.sign), read(labels[tick - 1], run.sign))
                    assert gap in (0, order(place, tick)) or place % 1 == 0


@pytest.mark.parametrize("key", ["f1", "ex", "noisy", "rosenbrock"])
def test_a_sentence_that_judges_a_trial_has_the_figures_to_show_for_it(key):
    run = Settings.of(key, max_evals=600).tuned().run()
    claim = r"\((\S+)\) (beats|is no better than) the [a-z ]+ \((\S+?)\)"
    told = [each for each in sentences(run, searches(run)) if " neither " not in each]
    claims = [found for sentence in told for found in re.findall(claim, sentence)]
    assert len(claims) > 10
    for trial, verb, rival in claims:
        gap = order(read(trial, run.sign), read(rival, run.sign))
        assert gap <= 0 if verb == "beats" else gap >= 0


def test_an_undefined_value_is_not_called_infinite():
    for name, word, other in ("undefined", "undefined", "∞"), ("infinite", "∞", "undefined"):
        run = RUNS[name]()
        texts = {text for each in Comparisons(run, searches(run)).texts for text in each.texts}
        assert word in texts
        assert other not in texts


@pytest.mark.parametrize(
    ("name", "option"),
    [
        ("size", {"small_tol": 1e-3}),
        ("spread", {"flat_tol": 1e-3}),
        ("edge_ratio", {"edge_ratio_tol": 0.1}),
        ("shape", {"shape_tol": 0.01}),
    ],
)
def test_each_ending_shows_the_test_that_held(name, option):
    run = Settings.of("rosenbrock", **option).run()
    ended = [search for search in searches(run) if search.ending]
    comparisons = Comparisons(run, searches(run))
    assert list(comparisons.tests) == [search.last for search in ended]
    assert Counter(test.name for test in comparisons.tests.values())[name]
    for search in ended:
        test = comparisons.tests[search.last]
        assert test.verdict == search.ending.cause
        assert read(test.value) < read(test.tolerance)
        measured = run.tables["steps"][test.name][search.last]
        assert read(test.value) == pytest.approx(measured, rel=0.05, abs=0)
        assert not comparisons.stretches[search.last]


def test_a_search_that_no_test_ended_shows_none():
    run = Settings.of("f1").tuned().run()
    early = {s.last for s in searches(run) if s.ending and not s.ending.rule.startswith("T")}
    assert early
    assert not early & set(Comparisons(run, searches(run)).tests)


@pytest.mark.parametrize(
    ("values", "base", "texts"),
    [
        ((1.16e-6, 2.19e-7, 8.53e-9), "", "1.2e−6 2.2e−7 8.5e−9"),
        ((2.2e-4, 3e-5, 0.00099999), "", "2.2e−4 3e−5 0.001"),
        ((3.0648, 3.044, 3.0399), "", "3.06 3.044 3.04"),
        ((99.7, 314.15, 217608, 1e300), "", "99.7 314 2.2e5 1e300"),
        ((-1.4565261, -1.4565304, math.nan), "−1.4565", "+0 −4.3e−6 undefined"),
        ((1.234561e-7, 1.234574e-7), "1.2346e−7", "+0 +1.3e−12"),
        ((123456.1, 123456.4, -math.inf), "123456", "+0 +0.3 −∞"),
        ((2.8662152, 2.8662152, 2.8662153, 3.1), "2.8662", "+0 +0 +1e−7 +0.23"),
        ((math.inf, 1.000001, 1.000003), "", "∞ 1.000001 1.000003"),
        ((-1e20, 1.000001, 1.000003), "", "−1e20 1.000001 1.000003"),
        ((2.0, 2.0, math.inf), "", "2 2 ∞"),
        ((0.0, -1.7e308, 1.7e308), "", "0 −1.7e308 1.7e308"),
    ],
)
def test_numbers_have_only_the_digits_that_tell_them_apart(values, base, texts):
    assert brief(*values) == (base, texts.split())


def test_a_change_between_close_values_is_told_as_a_difference():
    assert from_to(2.87, 2.31) == "from 2.87 to 2.31"
    assert from_to(2.8662153, 2.866215) == "from 2.8662 by −3e−7"


def test_brief_numbers_keep_their_order_at_any_scale():
    rng = np.random.default_rng(0)
    for _ in range(5000):
        centre = rng.choice([1, -1, rng.normal()]) * 10.0 ** rng.integers(-20, 20)
        values = (centre * (1 + rng.normal(size=4) * 10.0 ** rng.integers(-17, 1))).tolist()
        shown = [read(text) for text in brief(*values).texts]
        for i, j in combinations(range(4), 2):
            assert order(shown[i], shown[j]) == order(values[i], values[j]), values
