from urllib.parse import parse_qsl

import pytest

import gbnm
from gbnm.player.requests import PenaltyClimb, read_request
from gbnm.settings.links import Query
from gbnm.settings.parameters import PARAMETERS
from gbnm.settings.settings import Settings
from gbnm.ui.penalty.sentences import final_weight
from gbnm.ui.penalty.state import STEPS, PenaltyState


def opened(address):
    return PenaltyState(Query(dict(parse_qsl(address))))


def test_a_released_address_keeps_the_default_tolerances():
    state = opened("problem=rosenbrock&seed=4&max_evals=1200&penalty_step=100&view=run&step=7")
    assert state.settings == Settings.of("rosenbrock", seed=4, max_evals=1200, penalty_step=100.0)
    assert state.step == 7


@pytest.mark.parametrize("name", ["penalty_step", "small_tol", "flat_tol"])
def test_every_stop_of_a_slider_survives_a_reload_and_reaches_the_player(name):
    state = opened("view=run")
    for value in PARAMETERS[name].values:
        state.change(**{name: value})
        assert PenaltyState(Query(state.query())).settings == state.settings
        climb = PenaltyClimb(state.settings)
        assert read_request(Query(climb.query())) == climb


@pytest.mark.parametrize(
    ("button", "words"),
    [("Too small", "short of 0.5"), ("The paper's", "as in the paper"), ("Too large", "past 0.5")],
)
def test_each_step_button_does_what_its_name_says(button, words):
    settings = opened("view=run").settings.changed(penalty_step=STEPS[button])
    (key,) = PenaltyClimb(settings).scene_keys()
    assert words in final_weight(gbnm.minimize(**key.settings.arguments()).penalties[0])
