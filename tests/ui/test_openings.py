"""What a page shows when it opens."""

import numpy as np
import pytest

from gbnm.player.requests import ThreeMethods
from gbnm.player.scene import best_values
from gbnm.player.text.outcome import outcome
from gbnm.problems.catalogue import PROBLEMS
from gbnm.settings.links import Query
from gbnm.ui.explorer.state import ExplorerState
from gbnm.ui.stagnation.state import OPENING_STEP, StagnationState


@pytest.mark.parametrize("key", PROBLEMS)
def test_a_built_in_problem_opens_without_a_warning_by_address_and_by_menu(key):
    settings = ExplorerState(Query({"problem": key})).settings
    chosen = ExplorerState(Query({}))
    chosen.choose_problem(key)
    assert chosen.settings == settings
    assert outcome(settings.run(), settings).failure == ""


@pytest.mark.parametrize("key", StagnationState.PROBLEM_KEYS)
def test_stagnation_opens_where_plain_nelder_mead_has_stalled_and_gbnm_has_got_away(key):
    state = StagnationState(Query({"problem": key}))
    runs = [each.settings.run() for each in ThreeMethods(state.settings).scene_keys()]
    costs = [run.tables["steps"]["nfev"] for run in runs]
    spent = np.unique(np.concatenate(costs))[state.step]  # the player's clock
    plain, _, gbnm = (
        best_values(run)[cost <= spent][-1] for run, cost in zip(runs, costs, strict=True)
    )
    assert plain == runs[0].result.fun
    assert gbnm < plain - 0.2


def test_stagnation_keeps_the_step_of_a_link_and_opens_afresh_only_on_another_problem():
    state = StagnationState(Query({"step": "0"}))
    assert state.step == 0
    state.change(n_candidates=20)
    assert state.step is None
    state.choose_problem("noisy")
    assert state.step == OPENING_STEP
