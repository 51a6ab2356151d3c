"""Recording, saving and loading a run file."""

import json
import os
import random
from pathlib import Path

import numpy as np
import pytest

import gbnm
from gbnm.player.scene import Scene
from gbnm.runs.estimate import estimated_problem
from gbnm.storage import files

BOX = [(-2, 2), (-2, 2)]
VERSION_1 = Path(__file__).with_name("version-1.json")


def holey(x):
    return np.nan if x[0] < -1 else np.inf if x[1] > 1.5 else (x[0] - 1) ** 2 + x[1] ** 2


def assert_same(a, b):
    np.testing.assert_equal(a.tables, b.tables)
    assert repr(a.result) == repr(b.result)
    assert (a.labels, a.options, a.seed, a.max_evals) == (b.labels, b.options, b.seed, b.max_evals)


@pytest.fixture(scope="module")
def run():
    options = gbnm.Options(penalties=[2], oriented_restart=True)
    return gbnm.record(
        holey, BOX, constraints=lambda x: x[0] - 0.5, max_evals=400, seed=3, options=options
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_saved_run_comes_back_whole(run, tmp_path, encoding, line_end):
    run.save(tmp_path / "run.json")
    text = (tmp_path / "run.json").read_text("utf-8")
    json.loads(text, parse_constant=pytest.fail)  # strict JSON, though the run has NaN and inf
    (tmp_path / "run.json").write_bytes(text.replace("\n", line_end).encode(encoding))
    assert_same(gbnm.load(str(tmp_path / "run.json")), run)


def test_the_version_1_fixture_opens_whole():
    run = gbnm.load(VERSION_1)
    old, new = json.loads(VERSION_1.read_bytes()), json.loads(files.dumps(run))
    assert not any(new["endings"].pop("doubt"))
    assert gbnm.Options(**new.pop("options")) == gbnm.Options(**old.pop("options"))
    assert new == old | {
        "version": 3,
        "earlier": None,
        "failed_at": None,
        "constraint_names": [],
        "call": None,
        "termination": "budget",
    }
    assert (run.result.nfev, run.seed, run.labels.title) == (200, 3, "holey")
    assert Scene(run, estimated_problem(run)).json


def test_a_recording_is_the_run_of_minimize_and_can_be_repeated():
    run = gbnm.record(holey, BOX, max_evals=300)
    assert repr(run.result) == repr(gbnm.minimize(holey, BOX, max_evals=300, seed=run.seed))


@pytest.mark.parametrize("error", [ZeroDivisionError("no mesh"), KeyboardInterrupt()])
@pytest.mark.parametrize("successes", [1, 2, 3, 4, 57, 58, 59, 120])
def test_a_failing_function_keeps_every_evaluation_so_far(tmp_path, error, successes):
    calls = []

    def fragile(x):
        if len(calls) == successes:
            raise error
        calls.append(x)
        return x @ x

    with pytest.warns(RuntimeWarning, match=f"interrupted after {successes} "):
        run = gbnm.record(fragile, BOX, seed=0)
    assert run.error is error
    assert not run.result.success
    run.save(tmp_path / "run.json")
    loaded = gbnm.load(tmp_path / "run.json")
    assert_same(loaded, run)
    np.testing.assert_array_equal(loaded.tables["evaluations"]["x"], calls)
    assert Scene(loaded, estimated_problem(loaded)).json


def test_a_failure_with_nothing_to_keep_is_raised():
    with pytest.raises(ZeroDivisionError):
        gbnm.record(lambda x: 1 / 0, BOX)


def test_a_failed_save_leaves_the_old_file_and_no_temporary_file(run, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "run.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match=r"No space.*run\.json"):
        run.save(tmp_path / "run.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: b"", "empty"),
        (lambda text: text[:900].encode(), "truncated"),
        (lambda text: text[:-3].encode(), "truncated"),
        (lambda text: text.encode("utf-16")[:901], "truncated"),
        (lambda text: text.encode("utf-32")[:902], "truncated"),
        (lambda text: '{"title": "é'.encode()[:-1], "truncated"),
        (lambda text: b"x,y\n1,2", "not a GBNM run file"),
        (lambda text: b"\x89PNG\r\n\x1a\n", "not a GBNM run file"),
        (lambda text: b'{"cells": []}', "not a GBNM run file"),
        (lambda text: b"[" * 100_000, "not a GBNM run file"),
        (lambda text: text.replace('"version": 3', '"version": 4').encode(), "newer"),
        (lambda text: text.replace('"version": 3,', '"version": 3').encode(), "damaged at line 4"),
        (lambda text: text.replace('"steps"', '"stops"').encode(), "steps is missing"),
        (lambda text: text.replace('"flat_tol"', '"fat_tol"').encode(), "no option.*'fat_tol'"),
        (lambda text: text.encode().ljust(1_000_001), "too large"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(run, tmp_path, spoil, cause):
    (tmp_path / "bad.json").write_bytes(spoil(files.dumps(run)))
    with pytest.raises(ValueError, match=rf"bad\.json.*{cause}"):
        gbnm.load(tmp_path / "bad.json", max_bytes=1_000_000)


def test_a_file_edited_at_random_is_refused_or_plays():
    rng, text, outcomes = random.Random(0), VERSION_1.read_text("utf-8"), set()
    for _ in range(400):
        parent = document = json.loads(text)
        key = rng.choice(list(parent))
        while isinstance(parent[key], list | dict) and parent[key] and rng.random() < 0.85:
            parent = parent[key]
            key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        parent[key] = rng.choice([None, -1, 0, 2, 10**30, "nan", "shrink", [], {}, True])
        try:
            run = files.loads(json.dumps(document).encode(), "edited.json")
        except ValueError as error:
            outcomes.add(str(error)[:23])
        else:
            outcomes.add(bool(Scene(run, estimated_problem(run)).json))
    assert outcomes == {True, "Cannot open edited.json"}


def test_the_estimated_landscape_is_close_where_there_is_data():
    run = gbnm.record(lambda x: x[0] ** 2 + 3 * x[1] ** 2, BOX, seed=0)
    points = np.random.default_rng(0).uniform(-1.8, 1.8, (2, 300))
    estimate, _ = estimated_problem(run).sample(points)
    assert np.isfinite(estimate).mean() > 0.8
    assert np.nanmedian(abs(estimate - (points[0] ** 2 + 3 * points[1] ** 2))) < 0.05


def test_a_notebook_that_drops_the_frame_still_says_what_the_run_is():
    run = gbnm.record(lambda x: x @ x, [(-1, 1)] * 2, max_evals=30, seed=1)
    outside = run._repr_html_().partition("<iframe")[0]
    assert "30 evaluations" in outside
    assert "trust this notebook" in outside
