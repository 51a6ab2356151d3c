"""The wheel, as a user gets it who installs the library without the app's packages."""

import subprocess
import sys
from importlib.metadata import PathDistribution

import pytest

import gbnm
from gbnm.paths import APP_ROOT
from tests.environments import Environment


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """A new virtual environment, made by the README's recipe for the library alone."""
    library = Environment(tmp_path_factory.mktemp("library"))
    library.install("numpy>=2")
    library.install("--no-deps", APP_ROOT)
    return library


@pytest.fixture(autouse=True)
def away_from_the_repository(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)


def output_of(*command):
    return subprocess.check_output(command, encoding="utf-8")


LIBRARY_USER = """
import gbnm
from gbnm.studies import Sweep, run_study

if __name__ == "__main__":
    gbnm.record(gbnm.parse_formula("x^2 + y^2"), [(-1, 2), (-1, 2)], max_evals=20).save("run.json")
    run = gbnm.load("run.json")
    assert gbnm.diagnose(run)[0].serious
    assert "<iframe" in run._repr_html_()
    sweep = Sweep("branin", {"n_candidates": [1, 10]}, seeds=2, max_evals=50)
    print(len(sweep.summary(run_study(sweep))))
"""


def test_the_library_works_with_numpy_alone(environment, tmp_path):
    (tmp_path / "user.py").write_text(LIBRARY_USER)
    assert output_of(environment.program("python"), "user.py").strip() == "2"
    assert "20 of 20 evaluations" in output_of(environment.program("gbnm"), "diagnose", "run.json")


def test_mypy_sees_the_types_of_the_installed_library(environment, tmp_path):
    (tmp_path / "user.py").write_text(
        "import gbnm\nbest: float = gbnm.minimize(sum, [(0, 1)]).fun\ngbnm.Options(alpha='wide')\n"
    )
    python = environment.program("python")
    mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", python, "user.py"]
    report = subprocess.run(mypy, capture_output=True, text=True).stdout
    (error,) = [line for line in report.splitlines() if "error:" in line]
    assert error.startswith("user.py:3:")
    assert error.endswith("[arg-type]")


def test_an_ordinary_install_brings_the_app_and_has_the_packages_version(environment):
    (metadata,) = environment.folder.rglob("gbnm-*.dist-info")
    installed = PathDistribution(metadata)
    assert installed.version == gbnm.__version__
    always_required = [each for each in installed.requires if "extra" not in each]
    assert any(each.startswith("streamlit") for each in always_required)
