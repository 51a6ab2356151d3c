import socket

import pytest

import gbnm
from gbnm.cli import main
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
        (["reproduce", "table-9"], "globalized-1"),
    ],
)
def test_mistakes_get_one_line(capsys, arguments, words):
    assert main(arguments) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line


def test_reproduce_prints_a_table_and_writes_csv(capsys, tmp_path):
    assert main(["reproduce", "constrained-2", "--csv", str(tmp_path / "out.csv")]) == 0
    assert "| -0.095825  | -0.095825 ± 0.000000" in capsys.readouterr().out
    assert len((tmp_path / "out.csv").read_bytes().splitlines()) == 11
