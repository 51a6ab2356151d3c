"""How a run terminated is data, which survives its file and agrees with its findings."""

import shutil

import pytest

import gbnm
from gbnm import Options
from gbnm.player.text.outcome import outcome
from gbnm.problems import PROBLEMS

pytestmark = pytest.mark.filterwarnings("ignore:The run was interrupted")

BOWL = {"fun": lambda x: x @ x, "bounds": [(-1, 2)] * 2, "max_evals": 300, "seed": 1}
KELLEY = Options(restarts=False, oriented_restart=True)


def raising_at(nfev):
    def callback(step):
        if step.nfev >= nfev:
            raise OSError("The callback stopped the run.")

    return callback


def assert_agrees_and_survives_saving(run, termination, success, folder):
    run.save(folder / "saved.json")
    loaded = gbnm.load(folder / "saved.json")
    findings = gbnm.diagnose(run)
    assert (run.termination, loaded.termination) == (termination, termination)
    assert run.result.success == success == (not any(each.fails for each in findings))
    assert gbnm.diagnose(loaded) == findings
    assert bool(outcome(loaded, None).failure) != success


@pytest.mark.parametrize(
    ("changes", "termination", "success"),
    [
        ({}, "budget", True),
        ({"max_evals": 10}, "budget", False),
        ({"options": Options(restarts=False)}, "converged", True),
        (PROBLEMS["mckinnon1"].arguments() | {"options": KELLEY}, "stagnated", False),
        ({"bounds": [(1, 1)]}, "fixed", True),
        ({"callback": lambda step: step.nfev > 250}, "callback", True),
        ({"callback": lambda step: step.nfev > 10}, "callback", False),
        ({"callback": raising_at(10)}, "error", False),
        ({"callback": raising_at(300)}, "error", False),  # at the very last step
    ],
)
def test_each_termination_is_recovered_from_the_file(changes, termination, success, tmp_path):
    run = gbnm.record(**BOWL | changes)
    assert_agrees_and_survives_saving(run, termination, success, tmp_path)


def test_a_run_that_is_under_way_is_unfinished_and_raises_no_alarm(tmp_path):
    def copy_journal(step):
        if step.nfev < 20:
            shutil.copy(tmp_path / "run.json", tmp_path / "early.json")

    gbnm.record(**BOWL, path=tmp_path / "run.json", callback=copy_journal)
    run = gbnm.load(tmp_path / "early.json")
    assert_agrees_and_survives_saving(run, "unfinished", False, tmp_path)
    assert [finding.kind for finding in gbnm.diagnose(run)] == ["interrupted"]
    assert outcome(run, None).quiet
