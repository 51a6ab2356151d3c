"""What `figure` and `dial` in an address ask for."""

from urllib.parse import parse_qsl

import pytest

from gbnm.player.sliders import option_slider
from gbnm.settings.links import Query
from gbnm.ui.compare.state import CompareState
from gbnm.ui.explorer.state import ExplorerState


def opened(address, page=ExplorerState):
    return page(Query(dict(parse_qsl(address))))


@pytest.mark.parametrize(
    ("page", "address", "dial"),
    [
        (ExplorerState, "figure=true", ""),
        (ExplorerState, "figure=true&dial=Alpha", "alpha"),
        (ExplorerState, "figure=1&problem=rosenbrock&dial=penalties", "penalties"),
        (CompareState, "figure=true&dial=b_alpha", "b_alpha"),
    ],
)
def test_a_figure_has_the_slider_that_is_named(page, address, dial):
    state = opened(address, page)
    assert (state.is_figure, state.dial, state.notices) == (True, dial, [])


@pytest.mark.parametrize(
    ("page", "address"),
    [
        (ExplorerState, "dial=speed"),
        (ExplorerState, "dial=restarts"),
        (ExplorerState, "dial=b_alpha"),
        (ExplorerState, "dial=penalties&problem=test1&penalties=1,2"),
        (CompareState, "dial=b_alpha&rival=random"),
    ],
)
def test_a_name_without_a_slider_gets_a_notice_and_no_slider(page, address):
    state = opened(f"figure=true&{address}", page)
    (notice,) = state.notices
    assert f"{address.split('&')[0]}: it must name an option that has a slider" in notice
    assert not state.dial


@pytest.mark.parametrize("problem", ["f1", "test1"])
def test_every_name_that_is_accepted_makes_a_slider(problem):
    state = opened(f"figure=true&problem={problem}")
    for settings in (state.settings, state.settings.tuned()):
        state.settings = settings
        assert all(option_slider(settings, name).name == name for name in state.dials())
