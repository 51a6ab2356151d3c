import errno
import re
import socket
import subprocess
import sys
from concurrent.futures import BrokenExecutor
from contextlib import nullcontext

import pytest

import gbnm
from gbnm import cli
from gbnm.cli import main
from gbnm.paths import APP_ROOT
from gbnm.server import launch


@pytest.mark.parametrize(
    ("flag", "shown"), [("--version", gbnm.__version__), ("--help", "reproduce")]
)
def test_help_and_version(capsys, flag, shown):
    with pytest.raises(SystemExit, match="0"):
        main([flag])
    assert shown in capsys.readouterr().out


def test_a_busy_port_is_refused_if_asked_for_and_passed_over_if_not(capsys, monkeypatch):
    with socket.create_server(("localhost", 0)) as busy:
        port = busy.getsockname()[1]
        assert main(["--port", str(port)]) == 1
        monkeypatch.setattr(launch, "_FIRST_PORT", port)
        assert launch._free_port("localhost", None) > port
    assert f"port {port} is already in use" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["view", "no-such-run.json"], "no-such-run.json"),
        (["view", __file__], "not a GBNM run file"),
        (["diagnose", "no-such-run.json"], "no-such-run.json"),
        (["diagnose", __file__], "not a GBNM run file"),
        (["reproduce", "table-9"], "globalized-1"),
        (["course", "run.json"], "must end in .html"),
        (["course", "a.html", "--scenarios", "absent"], "no folder absent"),
        (["reproduce", "--csv", "."], "is a folder"),
    ],
)
def test_mistakes_get_one_line(capsys, arguments, words):
    assert main(arguments) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line


@pytest.mark.parametrize(
    ("budget", "words"), [(20, "Serious, at step"), (20, "max_evals=580"), (200, "Nothing wrong")]
)
def test_diagnose_prints_the_findings(capsys, tmp_path, budget, words):
    run = gbnm.record(lambda x: x @ x, [(-1, 2)] * 2, max_evals=budget, seed=1)
    run.save(tmp_path / "run.json")
    assert main(["diagnose", str(tmp_path / "run.json")]) == 0
    assert words in capsys.readouterr().out


def test_reproduce_prints_a_table_and_writes_csv(capsys, tmp_path):
    assert main(["reproduce", "constrained-2", "--csv", str(tmp_path / "out.csv")]) == 0
    assert "| -0.095825  | -0.095825 ± 0.000000" in capsys.readouterr().out
    assert len((tmp_path / "out.csv").read_bytes().splitlines()) == 11


@pytest.mark.parametrize(
    ("stop", "code", "words"),
    [(KeyboardInterrupt, 130, "Stopped at 0%. Nothing was written"), (BrokenExecutor, 1, "died")],
)
def test_a_study_that_stops_at_once_leaves_the_csv_alone(
    capsys, monkeypatch, tmp_path, stop, code, words
):
    def stopped(*_, **__):
        raise stop

    monkeypatch.setattr(cli, "run_study", stopped)
    kept = tmp_path / "keep.csv"
    kept.write_text("yesterday's results")
    assert main(["reproduce", "--csv", str(kept)]) == code
    assert kept.read_text() == "yesterday's results"
    printed = capsys.readouterr()
    assert words in printed.err
    assert not printed.out


@pytest.mark.parametrize("number", [errno.EACCES, 10013], ids=["EACCES", "WSAEACCES"])
def test_a_reserved_port_is_explained_if_asked_for_and_passed_over_if_not(
    capsys, monkeypatch, number
):
    def create_server(address, family):
        if address[1] in range(8450, 8750):
            raise OSError(number, "Permission denied")
        return nullcontext()

    monkeypatch.setattr(socket, "create_server", create_server)
    assert launch._free_port("localhost", None) == 8750
    assert main(["--port", "8600"]) == 1
    assert "port 8600 is reserved" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("address", "port", "flags", "served"),
    [
        ("127.0.0.1", "8700", [], ("127.0.0.1", 8700)),
        ("127.0.0.1", "8700", ["--host", "localhost", "--port", "8600"], ("localhost", 8600)),
        ("", "", [], ("localhost", 8501)),
    ],
)
def test_streamlits_variables_serve_where_no_flag_is_given(
    monkeypatch, address, port, flags, served
):
    given = {}
    monkeypatch.setenv("STREAMLIT_SERVER_ADDRESS", address)
    monkeypatch.setenv("STREAMLIT_SERVER_PORT", port)
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: nullcontext())
    monkeypatch.setattr("streamlit.web.cli.main_run.callback", lambda **each: given.update(each))
    assert main(flags) == 0
    assert (given["server_address"], given["server_port"]) == served


@pytest.mark.parametrize("port", ["http", "0", "70000"])
def test_a_bad_port_in_the_environment_is_refused_by_its_name(capsys, monkeypatch, port):
    monkeypatch.setenv("STREAMLIT_SERVER_PORT", port)
    assert main([]) == 1
    assert f"STREAMLIT_SERVER_PORT must be from 1 to 65535, not {port}" in capsys.readouterr().err


def test_ctrl_c_is_an_ordinary_end_for_the_server(capsys, monkeypatch):
    def serve(**_):
        raise KeyboardInterrupt

    monkeypatch.setattr("streamlit.web.cli.main_run.callback", serve)
    assert main(["--no-browser"]) == 0
    assert not capsys.readouterr().err


WITH_NUMPY_ALONE = """
import sys

class Uninstalled:
    def find_spec(self, name, path, target=None):
        if name.partition(".")[0] not in {*sys.stdlib_module_names, "numpy", "gbnm"}:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)

sys.meta_path.insert(0, Uninstalled())
from gbnm.cli import main
sys.exit(main())
"""


def run_with_numpy_alone(*arguments):
    command = [sys.executable, "-c", WITH_NUMPY_ALONE, *arguments]
    return subprocess.run(command, cwd=APP_ROOT, capture_output=True, encoding="utf-8")


def test_version_and_diagnose_need_numpy_alone(tmp_path):
    gbnm.record(lambda x: x @ x, [(-1, 2)] * 2, max_evals=20, seed=1).save(tmp_path / "run.json")
    assert run_with_numpy_alone("--version").stdout == f"gbnm {gbnm.__version__}\n"
    assert "max_evals=580" in run_with_numpy_alone("diagnose", tmp_path / "run.json").stdout


@pytest.mark.parametrize("arguments", [[], ["view", "run.json"], ["course", "course.html"]])
def test_a_command_that_needs_the_app_says_so_in_one_line(arguments):
    finished = run_with_numpy_alone(*arguments)
    (line,) = finished.stderr.splitlines()
    assert finished.returncode == 1
    assert "needs the app, but streamlit is not installed" in line


def test_the_command_looks_for_every_package_that_the_app_requires():
    required = re.findall(r"(?m)^\w[\w-]*", (APP_ROOT / "requirements.txt").read_text("utf-8"))
    modules = {name.replace("-", "_").removesuffix("_py") for name in required}
    assert modules == {"numpy", *cli._APP_PACKAGES}
