"""The camera's shots keep the simplex in view, large enough to see, and still for a while."""

import numpy as np
import pytest

from gbnm.engine.kinds import STARTS
from gbnm.player.grids import on_plane
from gbnm.player.number_line import Comparisons
from gbnm.player.shots import plan_shots
from gbnm.problems.catalogue import PROBLEMS
from gbnm.runs.searches import searches
from gbnm.settings.settings import Settings

ON_A_PLANE = [key for key, problem in PROBLEMS.items() if len(problem.bounds) == 2]


def filmed(settings):
    """Return a run, its shots, and for each step the vertices as shares of that step's shot."""
    run = settings.run()
    shots = plan_shots(run, (), Comparisons(run, searches(run)).tests)
    points = on_plane(run.tables["evaluations"]["x"], run.bounds, ())
    first, x, y, side = map(np.array, zip(*shots, strict=True))
    shot = np.searchsorted(first, np.arange(run.step_count), side="right") - 1
    centres = np.column_stack([x, y])[shot, None]
    return run, shots, (points[run.tables["steps"]["vertices"]] - centres) / side[shot, None, None]


@pytest.mark.parametrize("key", ON_A_PLANE)
def test_the_simplex_is_in_view_and_spans_a_tenth_unless_it_has_collapsed(key):
    _, _, vertices = filmed(Settings.of(key))
    spans = np.ptp(vertices, axis=1).max(axis=1)
    assert abs(vertices).max() < 0.5
    assert np.mean(spans[spans > 0] >= 0.1) >= 0.9


@pytest.mark.parametrize("key", ["f1", "test1", "griewank12"])
def test_a_tuned_run_keeps_its_simplex_in_view(key):
    _, _, vertices = filmed(Settings.of(key).tuned())
    assert abs(vertices).max() < 0.5


def test_the_camera_holds_still_while_the_simplex_visibly_shrinks():
    run, shots, vertices = filmed(Settings())
    spans = np.ptp(vertices, axis=1).max(axis=1)
    stretches = np.split(spans, [shot.first for shot in shots[1:]])
    assert run.step_count / len(shots) > 3
    assert np.median([each.max() / each.min() for each in stretches if len(each) > 2]) > 1.5


def test_every_search_begins_with_a_shot_of_its_own():
    run, shots, _ = filmed(Settings())
    starts = np.flatnonzero(np.isin(run.tables["steps"]["kind"], STARTS))
    assert set(starts.tolist()) <= {shot.first for shot in shots}


def test_a_run_of_one_step_has_one_shot():
    _, shots, _ = filmed(Settings(max_evals=3))
    assert [shot.first for shot in shots] == [0]
