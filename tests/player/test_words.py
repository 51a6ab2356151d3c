"""The sentences that the player says about steps and searches."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from gbnm.engine.kinds import KINDS, MOVES, RULES, SHORTCUTS, STARTS
from gbnm.formatting import apart
from gbnm.player.payload import PlayerPayload
from gbnm.player.scene import Scene
from gbnm.player.style import MARKS
from gbnm.player.text.explanation import explain, search_records
from gbnm.player.text.narration import SENTENCES, sentences
from gbnm.player.text.rule_words import RULE_WORDS
from gbnm.runs.searches import searches
from gbnm.server.cache import BoundedCache
from gbnm.settings.settings import PROBLEM_KEYS, Settings


def numbers_in(sentence):
    """The numbers that stand alone in brackets, without the one from which they are measured."""
    sentence = re.sub(r"measured from [a-z ]+\(.*?\)", "", sentence)
    texts = re.findall(r"\(([−+\d.e]+)\)", sentence)
    return [float(text.replace("−", "-")) for text in texts]


def test_every_kind_of_step_has_a_sentence():
    assert set(SENTENCES) == set(KINDS), "SENTENCES in player/text/narration.py must match KINDS"


def test_every_kind_of_start_has_a_colour_and_a_shape_of_its_own():
    assert set(MARKS) == set(STARTS), "player/style.py needs a mark for each start in KINDS"
    assert len({mark.colour for mark in MARKS.values()}) == len(STARTS), "two share a colour"
    assert len({mark.shape for mark in MARKS.values()}) == len(STARTS), "two share a shape"


def test_every_rule_has_its_words():
    assert set(RULE_WORDS) == set(RULES), "RULE_WORDS in player/text/rule_words.py must match RULES"
    lacking = [rule for rule in SHORTCUTS if not RULE_WORDS[rule].trigger]
    lacking += [rule for rule in SHORTCUTS if not RULE_WORDS[rule].remark]
    lacking += [rule for rule in SHORTCUTS if not RULE_WORDS[rule].cause]
    assert not lacking, "a shortcut needs a trigger, a remark and a cause in rule_words.py"


def relabelled(run, table, column, row, word):
    """The run with one word changed, as a file may hold words that the engine does not produce."""
    words = run.tables[table][column].tolist()
    words[row] = word
    return replace(run, tables=run.tables | {table: run.tables[table] | {column: np.array(words)}})


@pytest.mark.parametrize("kind", KINDS)
def test_any_kind_in_a_file_is_narrated_under_its_name(kind):
    run = Settings.of("f1", max_evals=30).run()
    step = 3 if kind in MOVES else 0
    run = relabelled(run, "steps", "kind", step, kind)
    heading, _, _ = sentences(run, searches(run))[step].partition(":")
    assert KINDS[kind].name.endswith(heading.lower())


@pytest.mark.parametrize("rule", RULES)
def test_any_rule_in_a_file_is_explained(rule):
    run = relabelled(Settings.of("f1", max_evals=200).run(), "endings", "rule", 0, rule)
    for sentence in explain(run, searches(run)[0], None):
        assert re.fullmatch(r"[^{}]{20,}\.", sentence)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("preset", [Settings.papers, Settings.tuned])
@pytest.mark.parametrize("key", PROBLEM_KEYS)
def test_every_step_of_every_problem_has_one_sentence(key, preset):
    settings = preset(Settings.of(key, max_evals=400)).changed(oriented_restart=key == "cliff")
    run = settings.run()
    (scene,) = json.loads(PlayerPayload([Scene(run, settings.problem)]).json())["scenes"]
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
        if "the search ends" in sentence:
            value, tolerance = re.findall(r"[,=] ([−\d.e]+),", sentence)
            assert float(value.replace("−", "-")) < float(tolerance.replace("−", "-")), sentence
        elif kind == "expand":
            reflected, best, expanded = values
            assert expanded < reflected < best, sentence
            claims += 1
        elif kind == "contract_inside":
            reflected, worst, contracted = values
            assert contracted < worst <= reflected, sentence
    assert claims > 10


def test_close_numbers_get_enough_digits_to_tell_them_apart():
    assert apart(2.31, 2.87) == ["2.31", "2.87"]
    assert apart(1.00000012, 1.00000034) == ["1.0000001", "1.0000003"]


def test_the_cache_drops_what_was_used_least_recently():
    cache = BoundedCache(capacity=6, size_of=len)
    cache.put("a", "aaa")
    cache.put("b", "bbb")
    cache.get("a")
    cache.put("c", "cc")
    assert ([cache.get(key) for key in "abc"], cache.size) == (["aaa", None, "cc"], 5)


@pytest.mark.parametrize("preset", [Settings.papers, Settings.tuned])
@pytest.mark.parametrize("key", ["f1", "rosenbrock", "ex", "noisy", "rastrigin"])
def test_an_explanation_agrees_with_the_star_and_names_no_rule_of_the_tuned_preset(key, preset):
    run = preset(Settings.of(key, max_evals=1500)).run()
    optima = run.tables["optima"]
    has_star = dict(zip(optima["step"].tolist(), optima["confirmed"].tolist(), strict=True))
    endings = [row.ending for row in search_records(run, searches(run)) if row.ending]
    assert endings
    for ending in endings:
        conclusion = ending.conclusion
        assert ("filled star" in conclusion) == (ending.saved == "confirmed")
        assert ("hollow" in conclusion) == (has_star.get(ending.step) is False)
        assert not (has_star.get(ending.step) and "possible" in conclusion)
        assert not re.search("|".join(SHORTCUTS), f"{conclusion} {ending.cause}")


@pytest.mark.parametrize("key", ["himmelblau", "rosenbrock", "ex"])
def test_a_gradient_steps_numbers_bear_out_its_claim(key):
    run = Settings.of(key, max_evals=400).tuned().run()
    told = np.array(sentences(run, searches(run)))[run.tables["steps"]["kind"] == "gradient"]
    assert len(told)
    for sentence in told:
        found, best = (run.sign * value for value in numbers_in(sentence))
        assert found <= best if " beats " in sentence else found >= best, sentence
