"""What a viewer sees of real runs: the player's state, without a browser, on Python's payloads."""

import json
import subprocess
import sys
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from gbnm.paths import APP_ROOT
from gbnm.player.grids import on_plane
from gbnm.player.payload import PlayerPayload
from gbnm.player.scene import SceneKey
from gbnm.settings.settings import Settings


@cache
def watched(key):
    """Return the default run of a problem, its windows at rest, and the frames of its Play."""
    settings = Settings.of(key)
    run = settings.run()
    payload = PlayerPayload([SceneKey(settings).scene_of(run)]).json()
    command = [Path(sys.executable).with_name("node"), APP_ROOT / "tests" / "js" / "watch.js"]
    done = subprocess.run(command, input=payload, capture_output=True, text=True, check=True)
    seen = json.loads(done.stdout)
    return run, np.array(seen["resting"]), seen["playing"]


def is_whole(window):
    return window[0] <= 0 and window[1] >= 1 and window[2] <= 0 and window[3] >= 1


def test_play_shows_all_three_restarts_to_their_end_within_45_seconds():
    run, _, frames = watched("f1")
    kinds = run.tables["steps"]["kind"].tolist()
    for kind in ("probabilistic_restart", "small_test", "large_test"):
        seconds = [frame["seconds"] for frame in frames if frame["step"] == kinds.index(kind)]
        assert max(seconds) < 45
        assert max(seconds) - min(seconds) > 2


def test_play_lingers_on_the_first_move_of_each_kind_and_passes_its_repeats():
    run, _, frames = watched("f1")
    shown = np.bincount([frame["step"] for frame in frames], minlength=run.step_count)
    for kind in ("reflect", "expand", "contract_outside", "contract_inside"):
        steps = np.flatnonzero(run.tables["steps"]["kind"] == kind)
        assert shown[steps[0]] > 55 > 10 * np.median(shown[steps])


@pytest.mark.parametrize("key", ["f1", "rosenbrock", "corner"])
def test_the_camera_never_moves_during_a_move(key):
    _, _, frames = watched(key)
    for before, after in pairwise(frames):
        if before["step"] == after["step"] and before["t"] > 0:
            assert before["window"] == after["window"]


@pytest.mark.parametrize("key", ["f1", "rosenbrock", "test1"])
def test_at_rest_the_simplex_spans_a_tenth_of_the_picture_in_nine_steps_of_ten(key):
    run, windows, _ = watched(key)
    points = on_plane(run.tables["evaluations"]["x"], run.bounds, ())
    vertices = points[run.tables["steps"]["vertices"]]
    low, high = windows[:, None, ::2], windows[:, None, 1::2]
    shares = (vertices - low) / (high - low)
    assert shares.min() > 0
    assert shares.max() < 1
    assert np.mean(np.ptp(shares, axis=1).max(axis=1) >= 0.1) >= 0.9


def test_the_whole_box_shows_at_the_start_at_the_end_and_at_each_probabilistic_restart():
    run, windows, _ = watched("f1")
    restarts = np.flatnonzero(run.tables["steps"]["kind"] == "probabilistic_restart")
    assert all(is_whole(windows[step]) for step in [0, *restarts, -1])
