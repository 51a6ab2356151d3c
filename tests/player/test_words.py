import json
import re

import pytest

from gbnm.formatting import apart
from gbnm.player.payload import PlayerPayload
from gbnm.player.scene import Scene
from gbnm.player.text.narration import sentences
from gbnm.runs.searches import searches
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


def test_the_cache_drops_what_was_used_least_recently():
    cache = BoundedCache(capacity=6, size_of=len)
    cache.put("a", "aaa")
    cache.put("b", "bbb")
    cache.get("a")
    cache.put("c", "cc")
    assert ([cache.get(key) for key in "abc"], cache.size) == (["aaa", None, "cc"], 5)
