"""Lecturers link to steps, so default runs of the built-in problems must never change.

That promise rests on NumPy's random stream, which NumPy does not guarantee: a new release may
change what a `Generator` draws from a given seed. These tests would notice. If they fail after
`make renew`, do not record the runs again. Keep the earlier NumPy, with an upper limit in
requirements.txt, until the engine draws the same numbers under the new one.
"""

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
