"""Every link to a released lesson still opens its subject."""

import re
import tomllib
from pathlib import Path

import pytest

from gbnm.course.lessons import all_lessons
from gbnm.paths import APP_ROOT, LESSONS_VARIABLE
from gbnm.player.requests import course_outline, read_request, request_of
from gbnm.settings.links import Query, as_text, to_query
from gbnm.ui.explorer import state as explorer
from gbnm.ui.learn.state import CourseState

COURSE = all_lessons()[0]
RELEASED = tomllib.loads((Path(__file__).parent / "released_links.toml").read_text("utf-8"))
TAKEN_OVER = {
    "design": ["goal"],
    "reflect": ["simplex"],
    "expand": ["predict"],
    "tolerance": ["tight-tolerance", "loose-tolerance"],
    "degenerate": ["stagnation"],
    "memory": ["narrow-memory", "wide-memory"],
    "restart": ["random-restarts", "grid-restarts"],
    "luck": ["tuned"],
    "penalty": ["constraint"],
    "climb": ["small-penalty-step", "large-penalty-step"],
}
HOMES = {old: key for key, olds in TAKEN_OVER.items() for old in olds}


def check(request, key):
    """The request is for the key's subject, and is the released run, so its steps are the same."""
    assert request.lesson.key == HOMES.get(key, key)
    assert read_request(Query(request.query()), COURSE) == request
    if key != "memory" and not request.lesson.activity:  # the bells needed one variable
        written = {
            name: as_text(tuple(v) if isinstance(v, list) else v)
            for name, v in RELEASED[key].items()
        }
        assert to_query(request.settings) == to_query(Query(written).settings())


@pytest.mark.parametrize("key", RELEASED)
def test_the_learn_page_opens_it_under_either_name(key):
    for name in ("lesson", "scenario"):
        state = CourseState(Query({name: key, "step": "3"}))
        assert (state.notices, state.step, state.query()) == ([], 3, {"lesson": key})
        check(state.request(), key)


@pytest.mark.parametrize("key", RELEASED)
def test_the_explorer_opens_it_or_passes_it_on(key, monkeypatch):
    passed = []
    monkeypatch.setattr(
        explorer.st, "switch_page", lambda _, query_params: passed.append(query_params)
    )
    state = explorer.ExplorerState(Query({"scenario": key}))
    if state.lesson:
        assert (state.notices, state.step, passed) == ([], state.lesson.step, [])
        check(state.request, key)
    else:
        assert passed == [{"scenario": key}]
        assert not CourseState(Query(passed[0])).lesson.is_plain


def test_the_outline_lists_former_keys_under_the_lessons_that_took_them_over():
    entries = course_outline(COURSE.values(), request_of(COURSE["design"])).lessons
    assert {each.key: list(each.formerly) for each in entries if each.formerly} == TAKEN_OVER
    assert len(RELEASED) == 33


def test_the_labs_and_the_docs_link_to_todays_lessons():
    files = [*APP_ROOT.glob("pages/*.py"), *APP_ROOT.glob("docs/*.md"), APP_ROOT / "README.md"]
    text = "".join(file.read_text("utf-8") for file in files)
    keys = re.findall(r'(?:[?#]lesson=|\?scenario=|lesson="|LESSON = ")([a-z-]+)', text)
    assert {"penalty", "memory"} <= set(keys) <= {*COURSE, "crowded"}  # the docs' own example


def test_the_number_of_a_shared_test_stays_in_the_address(tmp_path, monkeypatch):
    (tmp_path / "quiz.toml").write_text('title = "t"\ntext = "t"\nactivity = "test"\n[settings]')
    monkeypatch.setenv(LESSONS_VARIABLE, str(tmp_path))
    address = {"lesson": "quiz", "test": "7"}
    assert CourseState(Query(address)).query() == address
