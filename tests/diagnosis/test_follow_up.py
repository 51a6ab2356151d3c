"""The Python that is offered for a recorded run goes on from it, and works when it is run."""

import math
from pathlib import Path

import numpy as np
import pytest

import gbnm
from gbnm.cli import main
from gbnm.diagnosis.follow_up import follow_up_arguments
from gbnm.player.text.outcome import outcome
from gbnm.server.file_watcher import ViewedFile


def valley(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


VALLEY = {"fun": valley, "bounds": [(-5, 5)] * 2, "seed": 0}
# Each run's arguments, and the minimum that its first remedy should lead to.
SICK = {
    "budget": (VALLEY | {"max_evals": 20, "x0": [-3, 4]}, 0),
    "loose": (VALLEY | {"options": gbnm.Options(flat_tol=1)}, 0),
    "penalty": (VALLEY | {"fun": lambda x: 1e4 * x @ x, "constraints": lambda x: 1 - x[0]}, 1e4),
    "bound": (VALLEY | {"bounds": [(0.1, 0.8), (-5, 5)], "options": gbnm.Options.tuned()}, 0),
}


def remedy_that_goes_on(cards):
    return next(card.remedy for card in cards if "earlier=" in card.remedy)


def assert_cures(code, arguments, minimum, first, **variables):
    """Paste `code` into the call, and check that it finds the minimum with new points only."""
    calls = []

    def fun(x):
        calls.append(tuple(x))
        return arguments["fun"](x)

    changes = eval(f"dict({code})", {"gbnm": gbnm, **variables})
    second = gbnm.record(**arguments | changes | {"fun": fun})
    assert second.result.fun == pytest.approx(minimum, rel=1e-4, abs=1e-5)
    assert len(second.earlier.x) == first.result.nfev
    assert not set(calls) & set(map(tuple, first.tables["evaluations"]["x"]))
    return changes


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("case", SICK)
def test_the_command_prints_arguments_that_cure_the_run(case, tmp_path, capsys, monkeypatch):
    arguments, minimum = SICK[case]
    name = "it's a {very} " + "long " * 20 + "name"
    monkeypatch.chdir(tmp_path)
    arguments = arguments | {"path": f"{name}.json", "resume": True}
    first = gbnm.record(**arguments)
    Path(f"{name}-2.json").write_text("taken")
    assert main(["diagnose", f"{name}.json"]) == 0
    code = next(line for line in capsys.readouterr().out.splitlines() if "earlier=" in line)
    monkeypatch.chdir(tmp_path.parent)
    changes = assert_cures(code, arguments, minimum, first)
    assert Path(changes["path"]) == tmp_path / f"{name}-3.json"
    assert gbnm.load(changes["earlier"]).result.fun == first.result.fun


@pytest.mark.parametrize("case", SICK)
def test_a_notebook_gives_arguments_that_cure_the_run(case):
    arguments, minimum = SICK[case]
    run = gbnm.record(**arguments)
    code = remedy_that_goes_on(outcome(run, None).findings)
    assert_cures(code, arguments, minimum, run, run=run)


def test_the_viewer_names_the_file_but_not_its_folder(tmp_path, monkeypatch):
    arguments, minimum = SICK["budget"]
    first = gbnm.record(**arguments, path=tmp_path / "run.json")
    viewed = ViewedFile(tmp_path / "run.json")
    viewed.refresh()
    code = remedy_that_goes_on(viewed.upload.scene((0, 1)).record().outcome.findings)
    assert code == "max_evals=580, earlier='run.json', path='run-2.json'"
    monkeypatch.chdir(tmp_path)
    assert_cures(code, arguments, minimum, first)


@pytest.mark.parametrize(("fresh", "new"), [(400, 300), (120, 100)])
def test_evaluations_count_towards_the_remedys_budget_but_it_never_shrinks(fresh, new):
    run = gbnm.record(**VALLEY, max_evals=100)
    assert follow_up_arguments(run, {"max_evals": fresh}) == {"max_evals": new}


def test_advice_to_spend_less_does_not_go_on():
    run = gbnm.record(**VALLEY | {"fun": lambda x: x @ x})
    (card,) = outcome(run, None).findings
    assert (card.kind, card.lead) == ("known_optima", "Next time, try")
    assert card.remedy == "max_evals=250"


@pytest.mark.parametrize("way_on", ["resume=True", "earlier="])
def test_a_crash_names_its_point_and_its_advice_carries_the_run_past_it(way_on, tmp_path):
    calls = []

    def simulator(x):
        calls.append(x.tolist())
        if x.sum() > 3.2:
            raise RuntimeError("no convergence")
        return (x[0] - 1) ** 2 + (x[1] - 2) ** 2

    def guarded(x):
        try:
            return simulator(x)
        except RuntimeError:
            return math.nan

    guarded.__name__ = simulator.__name__  # as if the user had edited it
    arguments = {"bounds": [(-5, 5)] * 2, "x0": [-1, -1], "seed": 0}
    path = tmp_path / "run.json"
    with pytest.warns(RuntimeWarning, match="no convergence"):
        crashed = gbnm.record(simulator, **arguments, path=path)
    for run in (crashed, gbnm.load(path)):
        text = gbnm.diagnose(run)[0].text
        assert all(words in text for words in (f"x = {calls[-1]}", "return NaN", way_on))
    changes = {"path": path, "resume": True} if way_on == "resume=True" else {"earlier": crashed}
    result = gbnm.record(guarded, **arguments, **changes).result
    assert result.success
    np.testing.assert_allclose(result.x, [1, 2], atol=1e-3)
    assert all(calls.count(x) == 1 for x in calls[: crashed.result.nfev])


@pytest.mark.parametrize("where", ["fun", "callback"])
def test_ctrl_c_or_a_failing_callback_blames_no_point(where):
    calls = []

    def fails_at_the_fifth_call(_):
        calls.append(None)
        if len(calls) == 5:
            raise KeyboardInterrupt if where == "fun" else OSError
        return 1 / len(calls)

    with pytest.warns(RuntimeWarning):
        run = gbnm.record(**VALLEY | {where: fails_at_the_fifth_call})
    assert "NaN" not in gbnm.diagnose(run)[0].text
