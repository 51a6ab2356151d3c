"""An option that cannot change the run says why, in a few words and in a sentence."""

import pytest

from gbnm.settings.parameters import PARAMETERS
from gbnm.settings.relevance import idle_sentence, why_idle
from gbnm.settings.settings import Settings


@pytest.mark.parametrize(
    ("settings", "name", "brief", "clause"),
    [
        (Settings.of("f1"), "penalty_step", "no constraints", "this problem has no constraints"),
        (Settings.of("test1", auto_penalty=True), "penalty_step", "λ scales itself", "no step"),
        (Settings.of("f1", restarts=False), "alpha", "restarts are off", "restarts are off"),
        (Settings.of("f1", n_candidates=1), "alpha", "Nr is 1", "to choose between"),
        (Settings.of("test1"), "cloud_steps", "not with constraints", "with constraints"),
    ],
)
def test_an_idle_option_says_why(settings, name, brief, clause):
    sentence = idle_sentence(settings, name)
    assert why_idle(settings, name) == brief
    assert sentence.startswith(f"{PARAMETERS[name].short} cannot matter here: ")
    assert sentence.endswith(f"{clause}.")


@pytest.mark.parametrize(("key", "name"), [("f1", "alpha"), ("test1", "penalty_step")])
def test_an_option_that_can_matter_has_no_reason(key, name):
    assert why_idle(Settings.of(key), name) == idle_sentence(Settings.of(key), name) == ""
