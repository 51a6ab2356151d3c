"""What the player and the diagnosis make of a run that went on from earlier points."""

import base64
import json
import math
import shutil
from dataclasses import replace

import numpy as np
import pytest

import gbnm
from gbnm.engine.evaluation.earlier import Earlier
from gbnm.player.downloads import earlier_csv
from gbnm.player.scene import Scene, best_values
from gbnm.problems import PROBLEMS
from gbnm.runs.estimate import estimated_problem

SQUARE = [(-1, 1)] * 2


def bowl(x):
    return 1 + x @ x


def table(fun, count, variables=2):
    x = np.random.default_rng(0).uniform(-1, 1, (count, variables))
    return {"x": x, "fun": np.array([fun(each) for each in x])}


def scene_of(run):
    return json.loads(Scene(run, estimated_problem(run)).json)


def unpacked(column):
    return np.frombuffer(base64.b64decode(column["data"]), column["packed"])


def findings_of(run):
    return {finding.kind: finding for finding in gbnm.diagnose(run)}


@pytest.mark.parametrize("variables", [1, 2, 5])
def test_the_first_step_has_every_earlier_point_and_starts_from_the_best(variables):
    earlier = table(bowl, 30, variables)
    run = gbnm.record(bowl, [(-1, 1)] * variables, max_evals=40, seed=0, earlier=earlier)
    scene = scene_of(run)
    assert scene["earlier"]["label"] == "30 earlier points, evaluated before this run"
    first_coordinates = 2 * unpacked(scene["earlier"]["at"])[::2] - 1
    assert first_coordinates == pytest.approx(earlier["x"][earlier["fun"].argsort(), 0])
    assert "the best of 30 earlier points" in scene["sentences"][0]
    assert f"f is {earlier['fun'].min():.3g}" in scene["sentences"][0]
    assert best_values(run)[0] <= earlier["fun"].min()
    assert unpacked(scene["steps"]["spent"])[-1] == 40
    assert sum(search["cost"] for search in scene["searches"]) == 40


@pytest.mark.parametrize("variables", [2, 10])
def test_very_many_earlier_points_are_thinned_and_the_best_are_kept(variables):
    earlier = table(bowl, 100_000, variables)
    run = gbnm.record(bowl, [(-1, 1)] * variables, max_evals=20, seed=0, earlier=earlier)
    sent = scene_of(run)["earlier"]
    assert len(json.dumps(sent)) < 60_000
    assert "of 100,000 earlier points" in sent["label"]
    best = earlier["x"][earlier["fun"].argsort()[:50], :2]
    assert 2 * unpacked(sent["at"])[:100] - 1 == pytest.approx(best.ravel())


def test_the_landscape_is_estimated_from_the_earlier_points_too():
    run = gbnm.record(bowl, SQUARE, max_evals=5, seed=0, earlier=table(bowl, 400))
    points = np.reshape(np.meshgrid(*[np.linspace(-1, 1, 20)] * 2), (2, -1))
    f, _ = estimated_problem(run).sample(points)
    is_drawn = np.isfinite(f)
    assert is_drawn.mean() > 0.9
    assert f[is_drawn] == pytest.approx(1 + (points**2).sum(axis=0)[is_drawn], abs=0.01)


def test_the_earlier_points_are_exported_with_the_users_names():
    earlier = {"x": [[0.5, 0.25], [1, 0]], "fun": [2, 3], "constraints": [-1, 4]}
    run = gbnm.record(bowl, SQUARE, constraints=sum, names=["a", "b"], max_evals=5, earlier=earlier)
    assert earlier_csv(run).splitlines() == [
        "a,b,f,g1,feasible",
        "0.5,0.25,2.0,-1.0,True",
        "1.0,0.0,3.0,4.0,False",
    ]


def test_an_earlier_point_that_nothing_confirms_is_not_put_down_to_a_search():
    first = gbnm.record(bowl, SQUARE, max_evals=300, seed=0)
    table = first.tables["evaluations"]
    earlier = {"x": [*table["x"], [0.5, 0.5]], "fun": [*table["fun"], -7]}

    def with_a_well(x):  # it is defined only at its bottom, so nothing can confirm or contradict it
        distance = abs(x - 0.5).max()
        return bowl(x) if distance > 0.02 else np.nan if distance else -7

    run = gbnm.record(with_a_well, SQUARE, max_evals=300, seed=0, earlier=earlier)
    assert run.result.fun == -7
    assert any(finding.serious for finding in gbnm.diagnose(run))
    assert "The search that found it" not in " ".join(each.text for each in gbnm.diagnose(run))


def test_an_answer_that_no_search_improved_on_is_said_to_be_an_earlier_point():
    def two_basins(x):
        return min(bowl(x - 0.5), 3 * abs(x + 0.5).sum() - 1)

    first = gbnm.record(two_basins, [(0, 1)] * 2, max_evals=300, seed=0)
    first = replace(first, earlier=Earlier(np.full((1, 2), -0.5), -np.ones(1), np.empty((1, 0))))
    run = gbnm.record(two_basins, SQUARE, max_evals=6, seed=0, earlier=first)
    assert "It is the best of the earlier points" in findings_of(run)["unconfirmed"].text


def test_an_earlier_runs_star_supports_the_answer_however_little_is_added():
    first = gbnm.record(bowl, SQUARE, max_evals=300, seed=0)
    run = gbnm.record(bowl, SQUARE, max_evals=5, seed=0, earlier=first)
    assert run.result.success
    assert gbnm.diagnose(run) == []


def test_searches_that_only_meet_an_earlier_runs_optima_are_said_to_find_nothing_new():
    first = gbnm.record(bowl, SQUARE, max_evals=300, seed=0)
    run = gbnm.record(bowl, SQUARE, max_evals=600, seed=0, earlier=first)
    finding = findings_of(run)["known_optima"]
    assert "no new optimum was found" in finding.text
    assert finding.evidence["spent"] <= finding.evidence["nfev"] == 600


def test_undefined_earlier_points_count_towards_the_undefined_region():
    def island(x):
        return bowl(x) if abs(x).max() < 0.5 else math.nan

    earlier = table(island, 1000)
    options = gbnm.Options(restarts=False)
    run = gbnm.record(island, SQUARE, seed=0, options=options, earlier=earlier)
    assert np.isfinite(run.tables["evaluations"]["fun"]).all()
    undefined = np.isnan(earlier["fun"]).sum()
    assert f"{undefined} evaluations and earlier points" in findings_of(run)["undefined"].text


def test_a_journal_that_holds_only_earlier_points_can_be_shown(tmp_path):
    def copying(x):
        if not (tmp_path / "copy.json").exists():
            shutil.copy(tmp_path / "run.json", tmp_path / "copy.json")
        return bowl(x)

    gbnm.record(copying, SQUARE, max_evals=5, earlier=table(bowl, 9), path=tmp_path / "run.json")
    scene = scene_of(gbnm.load(tmp_path / "copy.json"))
    assert [finding["kind"] for finding in scene["outcome"]["findings"]] == ["interrupted"]


@pytest.mark.parametrize("options", [gbnm.Options(), gbnm.Options.tuned()], ids=["papers", "tuned"])
@pytest.mark.parametrize("key", ["branin", "rosenbrock", "plateau", "cliff", "corner", "test2"])
def test_the_diagnosis_agrees_with_the_result_along_a_chain_of_runs(key, options):
    run = None
    for budget in (200, 1, 150):
        arguments = PROBLEMS[key].arguments() | {"max_evals": budget, "options": options}
        run = gbnm.record(**arguments | {"seed": 0}, earlier=run)
        findings = gbnm.diagnose(run)
        assert run.result.success == (not any(finding.fails for finding in findings))
        assert all(0 <= finding.step < run.step_count for finding in findings)
        assert len(scene_of(run)["sentences"]) == run.step_count
