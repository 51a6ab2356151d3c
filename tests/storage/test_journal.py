"""Recording to a path, and opening or resuming the journal of an unfinished run."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import gbnm
from gbnm.paths import APP_ROOT
from gbnm.player.scene import Scene
from gbnm.runs import history
from gbnm.runs.estimate import estimated_problem
from gbnm.storage import atomic, files
from gbnm.storage.checkpoint import journal

HERE = Path(__file__).parent
PRESETS = pytest.mark.parametrize("options", [gbnm.Options(), gbnm.Options.tuned()])


class Killed(BaseException):
    """Nothing catches it, so the file stays as a kill leaves it."""


class Simulator:
    """An objective that notes its calls, and raises `error` after `fails_after` of them."""

    def __init__(self, fails_after=None, error=Killed):
        self.points, self.constraint_calls = [], 0
        self.fails_after, self.error = fails_after, error

    def __call__(self, x):
        if len(self.points) == self.fails_after:
            raise self.error
        self.points.append(x.tolist())
        return np.nan if x[0] < -1 else np.inf if x[1] > 1.5 else (x[0] - 1) ** 2 + x[1] ** 2

    def limits(self, x):
        self.constraint_calls += 1
        return [x[0] - 0.5, -np.inf if x[1] < 1 else np.nan]

    def record(self, path, **changes):
        arguments = {
            "bounds": [(-2, 2), (-2, 2)],
            "constraints": [self.limits, lambda x: x[1] - 1.9],
            "max_evals": 150,
            "seed": 3,
        }
        return gbnm.record(self, path=path, **arguments | changes)


def killed(path, after, **changes):
    """Leave at `path` the journal of a run killed after `after` evaluations, and list them."""
    simulator = Simulator(after)
    with pytest.raises(Killed):
        simulator.record(path, **changes)
    return simulator.points


def unbroken(**changes):
    """The bytes of the run file that the same run gives if nothing interrupts it."""
    return files.dumps(Simulator().record(None, **changes)).encode()


def points(run):
    return run.tables["evaluations"]["x"].tolist()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.json"


@PRESETS
@pytest.mark.parametrize("after", [1, 2, 3, 4, 57, 58, 149])
def test_a_killed_run_opens_and_resumes_to_the_unbroken_one(path, options, after):
    evaluated = killed(path, after, options=options)
    run = gbnm.load(path)
    assert points(run) == evaluated
    assert f"not finished. It has made {after} of 150" in run.result.message
    assert Scene(run, estimated_problem(run)).json
    simulator = Simulator()
    simulator.record(path, resume=True, seed=None, options=options)
    assert len(simulator.points) == simulator.constraint_calls == 150 - after
    assert path.read_bytes() == unbroken(options=options)
    assert list(path.parent.iterdir()) == [path]


def test_a_second_process_is_refused_until_the_first_is_killed(path):
    script = (
        "import gbnm, itertools, sys\n"
        "calls = itertools.count()\n"
        "def fun(x):\n"
        "    if next(calls) == 20: print(flush=True); input()\n"
        "    return x @ x\n"
        "gbnm.record(fun, [(-1, 1)] * 2, max_evals=50, path=sys.argv[1])"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, path], cwd=APP_ROOT, **pipes) as process:
        process.stdout.readline()
        with pytest.raises(FileExistsError, match="Another recording is writing"):
            gbnm.record(pytest.fail, [(-1, 1)] * 2, max_evals=50, path=path, resume=True)
        process.kill()
    assert gbnm.load(path).result.nfev == 20
    path.with_name(".run.json.tmp").write_text("as if killed while finishing")

    def fun(x):
        return x @ x

    run = gbnm.record(fun, [(-1, 1)] * 2, max_evals=50, path=path, resume=True)
    assert run.result.nfev == 50
    assert list(path.parent.iterdir()) == [path]


def test_a_second_recording_in_the_same_process_is_refused(path):
    with pytest.raises(FileExistsError, match="Another recording"):
        gbnm.record(lambda x: Simulator().record(path, resume=True), [(0, 1)], path=path)


def test_a_file_cut_off_at_any_byte_gives_every_whole_evaluation(path):
    evaluated = killed(path, 5, names=["λ", "θ"])
    whole = path.read_bytes()
    ends = [at for at, byte in enumerate(whole) if byte == ord("\n")]
    for size in range(len(whole)):
        count = sum(end <= size for end in ends[1:])
        for torn in (whole[:size], whole[:size] + bytes(8)):
            if count:
                assert points(files.loads(torn, "torn")) == evaluated[:count]
            else:
                with pytest.raises(ValueError, match="Cannot open torn"):
                    files.loads(torn, "torn")
    for size in (0, 5, 100, ends[0], ends[0] + 1, ends[2] - 1, ends[2], ends[2] + 9):
        path.write_bytes(whole[:size])
        Simulator().record(path, resume=True, max_evals=150, names=["λ", "θ"])
        assert path.read_bytes() == unbroken(names=["λ", "θ"])


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_a_failed_run_resumes(path, error):
    with pytest.warns(RuntimeWarning, match="interrupted after 40"):
        Simulator(40, error).record(path)
    assert json.loads(path.read_bytes())["format"] == "gbnm-run"
    Simulator(110).record(path, resume=True)
    assert path.read_bytes() == unbroken()


def test_the_callback_gets_every_step_but_cannot_drop_saved_evaluations(path):
    stopped = Simulator().record(path, callback=lambda step: step.nfev > 40)
    heard = []
    again = Simulator(0).record(path, resume=True, callback=lambda step: not heard.append(step))
    assert len(heard) == again.step_count == stopped.step_count
    before = path.read_bytes()
    with pytest.raises(ZeroDivisionError):
        Simulator(0).record(path, resume=True, callback=lambda step: 1 / 0)
    assert path.read_bytes() == before
    Simulator().record(path, resume=True)
    assert path.read_bytes() == unbroken()


@PRESETS
@pytest.mark.parametrize("budget", [2, 60, 61, 62])
@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_larger_budget_extends_a_saved_run_even_through_a_kill(path, options, budget, version):
    same = {"options": options, "x0": [0, 1]}
    document = json.loads(unbroken(max_evals=budget, **same))
    if version == 1:
        del document["call"], document["constraint_names"], document["endings"]["doubt"]
    path.write_text(json.dumps(document | {"version": version}))
    with pytest.raises(ValueError, match="x0"):
        Simulator(0).record(path, resume=True, options=options)
    with pytest.raises(ValueError, match="constraints, not 0"):
        Simulator(0).record(path, resume=True, constraints=None, **same)
    killed(path, 7, resume=True, **same)
    assert gbnm.load(path).result.nfev == budget + 7
    Simulator(150 - budget - 7).record(path, resume=True, **same)
    assert path.read_bytes() == unbroken(**same)


@pytest.mark.parametrize("is_finished", [False, True])
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"bounds": [(-2, 2), (-2, 3)]}, "bounds = "),
        ({"bounds": [(-2, 2)]}, "bounds = "),
        ({"seed": 4}, "seed = 3, not 4"),
        ({"options": gbnm.Options(alpha=0.5)}, "options.alpha = 0.01, not 0.5"),
        ({"x0": [0, 0]}, "x0 = None"),
        ({"initial_simplex": [[0, 0], [0, 1], [1, 0]]}, "initial_simplex = None"),
        ({"constraints": pytest.fail}, "2 functions as constraints, not 1"),
        ({"constraint_names": ["a", "b"]}, "3 constraints, but constraint_names has 2"),
        ({"max_evals": 149}, "max_evals may grow"),
        ({"seed": np.random.default_rng(3)}, "seed must be None or an integer"),
        ({"resume": False}, "exists already. Pass resume=True"),
    ],
)
def test_another_run_is_refused_by_name_and_the_file_left_alone(path, is_finished, change, cause):
    Simulator().record(path) if is_finished else killed(path, 30)
    before = path.read_bytes()
    with pytest.raises((ValueError, FileExistsError), match=cause):
        Simulator(0).record(path, **{"resume": True} | change)
    assert [each.read_bytes() for each in path.parent.iterdir()] == [before]


def test_a_bad_path_is_refused_before_any_call(path):
    path.write_text("x,y")
    for given, cause in [
        (None, "resume=True needs path"),
        (path.parent / "missing" / "run.json", "there is no folder"),
        (path.parent, "is a folder"),
        (path, "not a GBNM run file"),
        (3, "path must be the name of a file"),
    ]:
        with pytest.raises((ValueError, OSError), match=cause):
            Simulator(0).record(given, resume=True)
    assert [each.read_text() for each in path.parent.iterdir()] == ["x,y"]


def test_a_failure_of_the_first_evaluation_leaves_nothing(path):
    with pytest.raises(ZeroDivisionError):
        Simulator(0, ZeroDivisionError).record(path)
    assert not list(path.parent.iterdir())


@pytest.mark.parametrize(
    "mistake", [{"constraint_names": ["a", "b"]}, {"options": gbnm.Options(penalties=[1, 2])}]
)
def test_the_evaluation_that_shows_a_miscount_is_kept(path, mistake):
    with pytest.raises(ValueError, match=r"constraint_names|penalties"):
        Simulator().record(path, **mistake)
    assert gbnm.load(path).result.nfev == 1
    if "constraint_names" in mistake:
        Simulator(149).record(path, resume=True, constraint_names=["a", "b", "c"])
        assert Simulator(0).record(path, resume=True).constraint_names == ("a", "b", "c")


@pytest.mark.parametrize(
    "drift",
    [
        ('"seed":3', '"seed":4'),
        ('"first_size":0.0', '"first_size":0.3'),
        ('"contraction":0.5', '"contraction":0.4'),
        ('"restarts":true,"small_tol":1e-05', '"restarts":false,"small_tol":0.1'),
    ],
)
def test_if_the_method_takes_other_steps_the_file_opens_whole_and_resumes(path, drift):
    evaluated = killed(path, 120)
    values = [each.fun for each in files.read(path).evaluations]
    drifted = path.read_text().replace(*drift)
    path.write_text(drifted)
    run = gbnm.load(path)
    assert points(run) == evaluated
    np.testing.assert_equal(run.tables["evaluations"]["fun"], values)
    assert "takes other steps" in run.result.message
    assert points(files.loads(files.dumps(run).encode(), "copy")) == evaluated
    assert Scene(run, estimated_problem(run)).json
    with pytest.warns(UserWarning, match=r"cannot retrace.* 120 evaluations.* 30 that are left"):
        resumed = Simulator(30).record(path, resume=True, seed=None, options=run.options)
    assert resumed.earlier.x.tolist() == evaluated


def test_a_full_disk_stops_the_run_and_loses_nothing(path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    def fill_up(step):
        monkeypatch.setattr(journal, "line", full)
        monkeypatch.setattr(os, "fsync", full)

    simulator = Simulator()
    with pytest.warns(RuntimeWarning, match="No space left"):
        run = simulator.record(path, callback=fill_up)
    assert points(run) == simulator.points
    assert (run.result.nfev, gbnm.load(path).result.nfev) == (4, 3)


def test_finishing_waits_for_a_reader_as_windows_demands(path, monkeypatch):
    def in_use(temporary, target):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(atomic.time, "sleep", lambda _: monkeypatch.undo())
    Simulator().record(path, callback=lambda _: monkeypatch.setattr(Path, "replace", in_use))
    assert path.read_bytes() == unbroken()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version":2', '"version":3', "newer format version 3"),
        ('"max_evals":150', '"max_evals":3', "more evaluations than its budget"),
        ('"seed":3', '"seed":null', "seed should be"),
        ('{"x":[', '{"x":[[', "damaged at line 2"),
        ('{"x":[', '{"x":[0,', "line 2 is not an evaluation"),
    ],
)
def test_a_damaged_journal_is_refused_with_the_cause(path, old, new, cause):
    killed(path, 5)
    with pytest.raises(ValueError, match=cause):
        files.loads(path.read_text().replace(old, new, 1).encode(), "bad")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_journal_fixture_opens_whole(encoding):
    text = (HERE / "journal-version-1.jsonl").read_text()
    rows = [json.loads(line, parse_constant=pytest.fail) for line in text.splitlines()[1:]]
    run = files.loads(text.replace("\n", "\r\n").encode(encoding), "journal")
    for column in ("x", "fun", "constraints"):
        expected = np.array([row[column] for row in rows], dtype=float)
        np.testing.assert_equal(run.tables["evaluations"][column], expected)
    assert run.constraint_names == ("stress", "sag", "height")


def test_a_journal_saved_again_by_a_tool_is_read_whole_or_refused():
    lines = (HERE / "journal-version-1.jsonl").read_text().splitlines()
    text = "\n".join(json.dumps(json.loads(line), sort_keys=True) for line in lines)
    assert files.loads(text.encode(), "sorted").result.nfev == 60
    with pytest.raises(ValueError, match="damaged at line 61"):
        files.loads(text.encode() + b",", "edited")


def test_batches_leave_no_trace_in_the_file(monkeypatch):
    expected = unbroken(max_evals=400)
    monkeypatch.setattr(history, "_BATCH", 7)
    monkeypatch.setattr(files, "_ROWS_AT_ONCE", 5)
    assert unbroken(max_evals=400) == expected


def test_the_version_2_fixture_opens_whole():
    fixture = HERE / "version-2.json"
    old, new = json.loads(fixture.read_bytes()), json.loads(files.dumps(gbnm.load(fixture)))
    assert gbnm.Options(**new.pop("options")) == gbnm.Options(**old.pop("options"))
    added = {"termination": new["termination"], "earlier": None, "failed_at": None}
    assert new == old | {"version": 3} | added
