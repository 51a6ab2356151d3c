import json
import re

import pytest

from gbnm.player.explanation import explain
from gbnm.player.narration import sentences
from gbnm.player.outcome import outcome
from gbnm.player.scene import Scene
from gbnm.player.show import Show
from gbnm.runs.ledger import searches
from gbnm.runs.numbers import apart
from gbnm.server.cache import BoundedCache
from gbnm.settings.settings import PROBLEM_KEYS, Settings


def numbers_in(sentence):
    return [float(text.replace("−", "-")) for text in re.findall(r"\(([−\d.e]+)\)", sentence)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("preset", [Settings.papers, Settings.tuned])
@pytest.mark.parametrize("key", PROBLEM_KEYS)
def test_every_step_of_every_problem_has_one_sentence(key, preset):
    settings = preset(Settings.of(key, max_evals=400)).changed(oriented_restart=key == "cliff")
    run = settings.run()
    (scene,) = json.loads(Show([Scene(run, settings.problem)]).json())["scenes"]
    assert len(scene["sentences"]) == run.step_count
    for sentence in scene["sentences"]:
        assert re.fullmatch(r"[A-Z][a-z ]+: [^{}]*\d[^{}]*\.", sentence)
        assert ". " not in sentence


@pytest.mark.parametrize("key", ["f1", "rosenbrock", "ex"])
def test_a_sentences_numbers_bear_out_its_claim(key):
    run = Settings.of(key).run()
    told = sentences(run, searches(run))
    claims = 0
    for kind, sentence in zip(run.tables["steps"]["kind"], told, strict=True):
        values = [run.sign * value for value in numbers_in(sentence)]
        if kind == "expand":
            reflected, best, expanded = values
            assert expanded < reflected < best, sentence
            claims += 1
        elif kind == "contract_inside":
            reflected, worst, contracted = values
            assert contracted < worst <= reflected, sentence
    assert claims > 10


def test_close_numbers_get_the_digits_that_part_them():
    assert apart(2.31, 2.87) == ["2.31", "2.87"]
    assert apart(1.00000012, 1.00000034) == ["1.0000001", "1.0000003"]


@pytest.mark.parametrize("key", ["f1", "plateau", "mckinnon2", "corner", "cliff"])
def test_the_advice_really_prevents_the_restart(key):
    settings = Settings.of(key, seed=2)
    search = searches(run := settings.run())[0]
    advice = re.findall(r"εs(\d) (?:under|=) ([−\d.e]+)", explain(run, search).prevention)
    names = {"1": "small_tol", "2": "flat_tol", "3": "edge_ratio_tol", "4": "shape_tol"}
    changes = {names[symbol]: 0.99 * float(value.replace("−", "-")) for symbol, value in advice}
    assert searches(settings.changed(**changes).run())[0].last > search.last


def test_the_cache_drops_what_was_used_least_recently():
    cache = BoundedCache(capacity=6, size_of=len)
    cache.put("a", "aaa")
    cache.put("b", "bbb")
    cache.get("a")
    cache.put("c", "cc")
    assert ([cache.get(key) for key in "abc"], cache.size) == (["aaa", None, "cc"], 5)


def test_a_short_budget_is_a_quiet_note_and_a_low_penalty_is_not():
    short = outcome(Settings.of("f1", max_evals=20).run())
    assert short["quiet"]
    assert "Try a budget of 200" in short["failure"]
    low = outcome(Settings.of("rosenbrock", penalty_step=1e-6).run())
    assert not low["quiet"]
    assert "Try the Tuned preset" in low["failure"]


def test_the_app_says_why_an_optimum_is_only_possible():
    run = Settings.of("cliff", seed=1).run()
    verdicts = [explain(run, search).verdict for search in searches(run) if search.ending]
    assert any("not confirmed: the search ended against a jump" in each for each in verdicts)
