"""The docs' examples print what they promise, their links work, and no public name is left out."""

import doctest
import re
import subprocess
import sys
from dataclasses import fields
from fnmatch import fnmatch
from importlib.util import find_spec

import numpy as np
import pytest

import gbnm
from docs import walkthrough
from gbnm.course.lessons import PANELS, PROGRAMMES, all_lessons, read_lesson
from gbnm.paths import APP_ROOT
from gbnm.runs.searches import searches
from gbnm.runs.tables import SCHEMA
from gbnm.settings.settings import PROBLEM_KEYS

PAGES = {path.name: path for path in (*APP_ROOT.glob("*.md"), *APP_ROOT.glob("docs/*.md"))}
SOURCE_FOLDERS = (".streamlit", "assets", "benchmarks", "docs", "gbnm", "pages", "tests")
OPTIONS = [field.name for field in fields(gbnm.Options)]


def text(name):
    return PAGES[name].read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", text(name), re.DOTALL)


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """The names by which a link can reach the page's headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def missing_from(pages, words):
    everything = "".join(map(text, pages))
    return [word for word in words if not re.search(rf"`{word}[`=]", everything)]


def promised(code):
    """Return what an example says that it prints: the comments beside and under each `print`."""
    comments = re.findall(r"print\(.*\)((?:\n? *# .*)*)", code)
    assert comments, "An example should print its result."
    assert all(comments), "Each print needs a comment that gives its output."
    return "".join(f"{line}\n" for each in comments for line in re.findall("# (.*)", each))


def examples():
    """Yield each example that is a whole script. Dask's is run only where Dask is installed."""
    needs_dask = pytest.mark.skipif(not find_spec("distributed"), reason="Dask is not installed")
    # The walk-through's examples are pieces of one script, which has its own tests below.
    for name in sorted(PAGES.keys() - {"walkthrough.md"}):
        for number, code in enumerate(blocks(name, "python"), 1):
            marks = [needs_dask] if "from distributed import" in code else []
            yield pytest.param(code, id=f"{name}-{number}", marks=marks)


@pytest.mark.parametrize("code", list(examples()))
def test_each_example_runs_by_itself_and_prints_what_its_comments_say(code, tmp_path, monkeypatch):
    """As in a doctest, three dots in a comment stand for any text."""
    monkeypatch.setenv("PYTHONUTF8", "1")
    monkeypatch.setenv("PYTHONPATH", str(APP_ROOT))
    (tmp_path / "example.py").write_text(code, "utf-8")
    printed = subprocess.check_output(
        [sys.executable, "example.py"], cwd=tmp_path, encoding="utf-8"
    )
    assert doctest.OutputChecker().check_output(promised(code), printed, doctest.ELLIPSIS), printed


def test_the_example_lesson_loads_under_the_key_that_the_page_gives(tmp_path):
    file = tmp_path / "10-crowded.toml"
    file.write_text(blocks("teaching.md", "toml")[0], "utf-8")
    assert read_lesson(file).settings.options.n_candidates == 100
    assert all_lessons(tmp_path)[0]["crowded"].chapter == "More lessons"


@pytest.mark.parametrize("name", sorted(PAGES))
def test_links_lead_to_files_and_headings_that_exist(name):
    page, broken = PAGES[name], []
    for file, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / file if file else page
        if not target.exists() or (heading and heading not in anchors(target)):
            broken.append(f"{file}#{heading}")
    assert broken == []


@pytest.mark.parametrize("name", sorted(PAGES))
def test_the_source_files_and_folders_that_a_page_names_exist(name):
    """A page may give only the end of a path, such as `engine/method.py`."""
    paths = [*APP_ROOT.iterdir()]
    paths += [path for folder in SOURCE_FOLDERS for path in (APP_ROOT / folder).rglob("*")]
    existing = [f"/{path.relative_to(APP_ROOT).as_posix()}" for path in paths]
    named = [
        word
        for word in re.findall(r"`([\w.][\w.*/-]*)`", prose(PAGES[name]))
        if word.endswith(("/", ".py", ".js", ".css", ".md", ".txt"))
        or word.startswith(tuple(f"{folder}/" for folder in SOURCE_FOLDERS))
    ]
    missing = [
        word
        for word in named
        if not any(fnmatch(path, f"*/{word.rstrip('/')}") for path in existing)
    ]
    assert missing == []


def test_the_readme_links_to_every_page():
    unlinked = [name for name in PAGES if f"{name})" not in text("README.md")]
    assert sorted(unlinked) == ["README.md"]


def test_every_option_problem_and_column_is_documented():
    assert missing_from(["api.md"], OPTIONS) == []
    assert missing_from(["teaching.md"], PROBLEM_KEYS) == []
    columns = [column for table in SCHEMA.values() for column in table]
    assert missing_from(["run-files.md"], columns) == []


def test_the_glossary_has_every_option_and_every_word_of_a_run_file_or_a_lesson():
    words = [word for table in SCHEMA.values() for each in table.values() for word in each.words]
    assert missing_from(["glossary.md"], [*filter(None, words), *PANELS, *PROGRAMMES]) == []
    assert missing_from(["glossary.md", "tuned.md"], OPTIONS) == []


class TestTheWalkthrough:
    # At both limits, width * height² is 80,000 mm³ and the height is four times the width.
    LIGHTEST_BEAM = 5000 ** (1 / 3) * np.array([1, 4])

    @pytest.fixture
    def script(self, tmp_path, capsys):
        return walkthrough.run_the_examples(tmp_path)

    def test_it_prints_what_its_comments_say_and_saves_the_files_that_it_views(
        self, script, tmp_path, capsys
    ):
        page = text("walkthrough.md")
        assert capsys.readouterr().out == promised("".join(blocks("walkthrough.md", "python")))
        viewed = re.findall(r"^gbnm view (.*)", page, re.MULTILINE)
        assert [gbnm.load(tmp_path / file).result.nfev for file in viewed] == [1000, 1000]

    def test_the_beam_found_by_hand_is_at_both_limits(self, script):
        assert script["limits"](self.LIGHTEST_BEAM) == pytest.approx([0, 0], abs=1e-12)
        assert self.LIGHTEST_BEAM.round(1).tolist() == [17.1, 68.4]
        assert round(script["mass"](self.LIGHTEST_BEAM), 3) == 3.158

    def test_the_default_run_fails_as_the_page_describes(self, script):
        run = script["first"]
        result = run.result
        assert result.feasible
        assert round(result.fun / script["mass"](self.LIGHTEST_BEAM), 2) == 1.75
        assert (result.penalties < 1).all()
        (optimum,) = result.optima
        assert optimum.x[0] == 10
        assert min(optimum.constraints) > 0.5
        evaluations_by_step = run.tables["steps"]["nfev"]
        in_small_tests = sum(
            evaluations_by_step[search.last] - evaluations_by_step[search.first - 1]
            for search in searches(run)
            if search.kind == "small_test"
        )
        assert in_small_tests > 0.9 * result.nfev

    def test_the_remedy_is_the_tuned_preset_and_finds_the_lightest_beam(self, script):
        assert script["finding"].serious
        assert script["finding"].remedy == {"options": gbnm.Options.tuned()}
        run = script["second"]
        assert run.result.x == pytest.approx(self.LIGHTEST_BEAM, rel=1e-6)
        assert len(run.result.optima) == 1
        assert len(run.earlier.x) == 1000
        (note,) = gbnm.diagnose(run)
        assert not note.serious
        assert note.remedy["max_evals"] < 1000
