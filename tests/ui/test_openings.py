"""What a page shows when it opens."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from gbnm.player.requests import ThreeMethods
from gbnm.player.scene import best_values
from gbnm.player.text.outcome import outcome
from gbnm.problems.catalogue import PROBLEMS
from gbnm.settings.links import Query
from gbnm.settings.settings import Settings
from gbnm.studies import Sweep, run_study, significance
from gbnm.ui.compare.state import CompareState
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


@pytest.mark.parametrize("address", [{}, {"step": "30"}])
def test_compare_opens_on_its_own_pair_if_the_address_names_no_settings(address):
    state = CompareState(Query(address))
    a, b = state.settings, state.b
    assert (a, b) == (CompareState.OPENING, a.changed(n_candidates=1000))
    assert CompareState(Query(state.query())).b == b


def test_b_of_compares_opening_pair_finds_a_minimum_more_on_its_seed_and_on_most_others():
    sweep = Sweep(CompareState.OPENING, {"n_candidates": [10, 1000]}, 24)
    found = significance.values_by_seed(sweep, run_study(sweep, ThreadPoolExecutor(1)), "minima")
    assert found[:, CompareState.OPENING.seed].tolist() == [3, 4]
    assert (found[1] > found[0]).mean() > 0.5
    assert significance.real_differences(found).any()


@pytest.mark.parametrize(
    "address", [{"rival": "cma_es"}, {"b_alpha": "0.1"}, {"seed": "1"}, {"figure": "true"}]
)
def test_a_link_to_compare_that_names_anything_takes_the_rest_from_branin(address):
    assert CompareState(Query(address)).settings == Settings.of("branin", seed=1, max_evals=500)
