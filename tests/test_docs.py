import re
import subprocess
import sys
from dataclasses import fields

import pytest

import gbnm
from gbnm.course.lessons import read_lesson
from gbnm.paths import APP_ROOT
from gbnm.runs.tables import SCHEMA
from gbnm.settings.settings import PROBLEM_KEYS

PAGES = {path.name: path for path in (APP_ROOT / "README.md", *(APP_ROOT / "docs").glob("*.md"))}


def text(name):
    return PAGES[name].read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", text(name), re.DOTALL)


@pytest.mark.parametrize("name", sorted(name for name in PAGES if blocks(name, "python")))
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(APP_ROOT))
    for code in blocks(name, "python"):
        (tmp_path / "example.py").write_text(code, "utf-8")
        assert subprocess.check_output([sys.executable, "example.py"], cwd=tmp_path)


def test_the_example_scenario_loads(tmp_path):
    (tmp_path / "camel.toml").write_text(blocks("teaching.md", "toml")[0], "utf-8")
    assert read_lesson(tmp_path / "camel.toml").settings.options.n_candidates == 100


def test_links_lead_to_files():
    for name, path in PAGES.items():
        for target in re.findall(r"\]\(([^)#]+)", text(name)):
            assert (path.parent / target).exists(), f"{name}: {target}"


def test_every_option_problem_and_column_is_documented():
    expected = {
        "api.md": [field.name for field in fields(gbnm.Options)],
        "teaching.md": [key for key in PROBLEM_KEYS if key != "mckinnon2"],
        "run-files.md": [column for table in SCHEMA.values() for column in table],
    }
    for name, words in expected.items():
        assert [word for word in words if f"`{word}`" not in text(name)] == []
