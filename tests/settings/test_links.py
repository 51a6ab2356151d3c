"""Settings written to an address, and read back from it."""

import random
from dataclasses import fields
from urllib.parse import parse_qsl, urlsplit

import pytest

import gbnm
from gbnm.problems.typed import Typed
from gbnm.settings.links import Query, explorer_link
from gbnm.settings.parameters import PARAMETERS
from gbnm.settings.settings import PROBLEM_KEYS, Settings


def follow(link):
    query = Query(dict(parse_qsl(urlsplit(link).query)))
    return query.settings(), query.faults


def test_every_option_can_be_set_from_an_address():
    assert {*PARAMETERS, "penalties"} == {field.name for field in fields(gbnm.Options)}


@pytest.mark.parametrize("seed", range(60))
def test_any_slider_positions_survive_a_link_and_run(seed):
    rng = random.Random(seed)
    settings = Settings.of(rng.choice(PROBLEM_KEYS[:-1]), seed=seed, max_evals=120)
    settings = rng.choice([settings, settings.tuned()])
    for parameter in rng.sample(list(PARAMETERS.values()), 9):
        settings = settings.with_value(parameter.name, rng.choice(parameter.values))
    settings = settings.changed(x0=tuple(rng.uniform(*side) for side in settings.problem.bounds))
    assert follow(explorer_link(settings)) == (settings, [])
    assert settings.run().result.nfev <= 120


def test_a_typed_problem_travels_as_typed():
    typed = Typed("x² + |y|·2 % 3", "y ≥ x & x < 1\n1 < y < 2", ((-1, 1e-3), (0, 2)), True)
    settings = Settings.of("typed").with_typed(typed)
    assert follow(explorer_link(settings)) == (settings, [])


@pytest.mark.parametrize(
    "pair",
    [
        "problem=nothing",
        "seed=1.5",
        "max_evals=20001",
        "alpha=nan",
        "n_candidates=0",
        "memory=some",
        "restarts=maybe",
        "x0=1",
        "x0=1,9",
        "penalties=1,2",
        "min_start_size=0.9",
    ],
)
def test_a_bad_value_is_named_and_the_default_kept(pair):
    settings, (fault,) = follow(f"/?{pair}")
    assert settings == Settings()
    assert fault.startswith(pair.partition("=")[0])


def test_a_bad_formula_is_named():
    settings, (fault,) = follow("/?formula=sine(x)&seed=3")
    assert "Did you mean sin" in fault
    assert (settings.typed, settings.seed) == (Typed(), 3)
