"""Lecturers link to steps, so default runs of the built-in problems must never change."""

import json
from pathlib import Path

import numpy as np
import pytest

import gbnm
from gbnm.settings.settings import Settings

# From commit 1a64993: for each seed, the steps that end a search, and the sum of all points.
RELEASED = json.loads(Path(__file__).with_name("released-runs.json").read_text("utf-8"))


@pytest.mark.parametrize("key", RELEASED)
def test_a_default_run_evaluates_the_points_that_it_always_has(key):
    for seed, (restarts, total) in enumerate(RELEASED[key]):
        steps = list(gbnm.steps(**Settings.of(key, seed=seed).arguments()))
        assert [at for at, step in enumerate(steps) if step.decision] == restarts
        points = np.array([trial.x for step in steps for trial in step.trials])
        assert points.sum() == pytest.approx(total, rel=1e-9)


def test_every_built_in_problem_is_pinned():
    assert set(RELEASED) == set(gbnm.problems.PROBLEMS)
