"""Files of every version open whole, with the steps and the options that they were saved with."""

import json
from pathlib import Path

import numpy as np
import pytest

import gbnm
from gbnm.diagnosis import diagnose
from gbnm.player.scene import Scene
from gbnm.runs.estimate import estimated_problem
from gbnm.runs.tables import SCHEMA
from gbnm.storage import files

pytestmark = pytest.mark.filterwarnings("error")

HERE = Path(__file__).parent
TUNED_RUN, TUNED_JOURNAL = HERE / "tuned-version-2.json", HERE / "tuned-journal-version-1.jsonl"


@pytest.mark.parametrize("path", sorted(HERE.glob("*.json*")), ids=lambda path: path.name)
def test_a_sample_keeps_its_options_and_is_narrated_diagnosed_and_saved_again(path):
    text = path.read_text("utf-8")
    header = json.loads(text.splitlines()[0] if path.suffix == ".jsonl" else text)
    run = gbnm.load(path)
    again = files.loads(files.dumps(run).encode(), "again")
    assert files.dumps(again) == files.dumps(run)
    for name, value in header["options"].items():
        assert np.array_equal(getattr(again.options, name), value), name
    scene = json.loads(Scene(again, estimated_problem(again)).json)
    assert len(scene["sentences"]) == run.step_count
    assert diagnose(again) == diagnose(run)


def test_a_tuned_run_keeps_the_steps_and_rules_that_the_method_does_not_produce():
    run = gbnm.load(TUNED_RUN)
    old, new = json.loads(TUNED_RUN.read_bytes()), json.loads(files.dumps(run))
    assert all(new[name] == old[name] for name in (*SCHEMA, "result"))
    assert run.termination == "budget"
    told = Scene(run, estimated_problem(run)).json
    for words in ("Survey step:", "Bound check:", "Scouted restart:", "the bounds hold the point"):
        assert words in told


@pytest.mark.parametrize("name", [TUNED_JOURNAL.name, "journal-version-2.jsonl"])
def test_a_tuned_journal_keeps_every_evaluation(name):
    rows = [json.loads(line) for line in (HERE / name).read_text().splitlines()[1:]]
    evaluations = gbnm.load(HERE / name).tables["evaluations"]
    for column in ("x", "fun"):
        assert evaluations[column].tolist() == [row[column] for row in rows]


@pytest.mark.parametrize("sample", [TUNED_RUN, TUNED_JOURNAL], ids=["run", "journal"])
def test_a_run_of_the_first_tuned_preset_resumes_with_what_is_left_of_its_budget(sample, tmp_path):
    path, old = tmp_path / sample.name, gbnm.load(sample)
    path.write_bytes(sample.read_bytes())
    tried = old.tables["evaluations"]["x"].tolist()
    calls = []

    def ripples(x):
        calls.append(x.tolist())
        return old.result.fun + sum((x - old.result.x) ** 2)

    def resume(max_evals):
        options = gbnm.Options.tuned(small_tol=1e-4, nearby_restarts=False, cloud_steps=False)
        same = {"x0": old.call.x0, "options": options, "path": path, "resume": True}
        return gbnm.record(ripples, old.bounds, max_evals=max_evals, **same)

    with pytest.warns(UserWarning, match="cannot retrace the steps"):
        resume(132)
    assert len(calls) == 132 - len(tried)
    if not calls:
        assert path.read_bytes() == sample.read_bytes()
        with pytest.warns(UserWarning, match=r"132 evaluations.* 8 that are left"):
            resume(140)
    for budget in (140, 140, 200, 200):
        run = resume(budget)
        assert len(calls) == run.result.nfev == budget - len(tried)
        assert gbnm.load(path).earlier.x.tolist() == tried
    assert not any(x in tried for x in calls)
    assert run.result.fun == old.result.fun


def test_the_version_3_sample_opens_whole():
    sample = HERE / "version-3.json"
    old, new = json.loads(sample.read_bytes()), json.loads(files.dumps(gbnm.load(sample)))
    assert {"stencil", "gradient", "curvature"} <= set(old["steps"]["kind"])
    assert all(new[key] == old[key] for key in old.keys() - {"options"})


def test_the_termination_is_read_from_its_own_key_and_checked():
    run = gbnm.record(sum, [(0, 1)], seed=0, callback=lambda step: step.nfev > 5)
    document = json.loads(files.dumps(run))
    document["result"] |= {"success": False, "message": "In other words."}
    assert files.loads(json.dumps(document).encode(), "run").termination == "callback"
    for word in ("bored", "fixed", None):
        with pytest.raises(ValueError, match="damaged: termination"):
            files.loads(json.dumps(document | {"termination": word}).encode(), "run")
