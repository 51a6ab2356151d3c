"""Reading lesson files. What the built-in ones say is checked in test_lessons.py."""

import tomllib
from pathlib import Path

import pytest

from gbnm.course.lessons import CHAPTERS, all_lessons
from gbnm.paths import ASSETS, LESSONS_VARIABLE
from gbnm.player.lesson import by_link
from gbnm.player.requests import read_request, request_of
from gbnm.settings.links import Query
from gbnm.settings.settings import Settings

BUILT_IN, NOTICES = all_lessons()
RELEASED = Path(__file__).parent / "released"
CHOICE = 'choices = [{text = "a", feedback = "b", right = true}]'


def test_all_the_files_load_in_the_order_of_their_names():
    assert not NOTICES
    names = sorted(path.stem for path in (ASSETS / "scenarios").iterdir())
    assert list(BUILT_IN) == [name.partition("-")[2] for name in names]
    assert tuple(dict.fromkeys(each.chapter for each in BUILT_IN.values())) == CHAPTERS


def test_a_file_in_the_released_format_opens_whole_and_joins_the_course():
    written = tomllib.loads((RELEASED / "06-my-bound.toml").read_text("utf-8"))
    lessons, notices = all_lessons(RELEASED)
    assert (list(lessons), notices) == ([*BUILT_IN, "my-bound"], [])
    old = lessons["my-bound"]
    for name in ("title", "text", "question", "answer"):
        assert getattr(old, name).split() == written[name].split()
    assert (old.step, old.from_step, old.shows) == (69, 39, ("small_test",))
    assert old.settings == Settings.of("f1", seed=133)
    assert (old.chapter, old.panels) == ("More lessons", ("landscape", "magnifier", "density"))
    assert old.is_plain


def test_a_lecturers_lesson_ends_the_chapter_that_it_names(tmp_path):
    lesson = 'title = "t"\ntext = "t"\nchapter = "The moves"\n[settings]'
    (tmp_path / "00-mine.toml").write_text(lesson, "utf-8")
    keys = list(all_lessons(tmp_path)[0])
    assert keys[keys.index("mine") + 1] == "small"


@pytest.mark.parametrize(
    ("fields", "settings", "words"),
    [
        ("chapter = 2", "", "chapter must be text"),
        ('panel = ["why"]', "", "panel is not one of"),
        ('panels = "why"', "", "panels must be a list"),
        ('panels = ["map"]', "", "panels must be one of landscape"),
        ("panels = []", "", "from 1 to 3 panels"),
        ('panels = ["why", "flow", "tests", "ledger"]', "", "from 1 to 3 panels"),
        ("zoom = [0, 1]", "", "zoom must be [left, right, bottom, top]"),
        ("zoom = [1, 0, 0, 1]", "", "zoom must be"),
        ("zoom = [0, inf, 0, 1]", "", "zoom must be"),
        ('zoom = [0, "1", 0, 1]', "", "zoom must be"),
        ("minima = 1", "", "minima must be true or false"),
        ('penalised = "yes"', "", "penalised must be true or false"),
        ('dial = "seed"', "", "dial must be one of n_candidates"),
        (CHOICE, "", "choices need a question"),
        ('question = "q"\n' + CHOICE.replace("true", "false"), "", "needs right = true"),
        ('question = "q"\nchoices = [{text = "a"}]', "", "needs text and feedback"),
        ('question = "q"\nchoices = ["a"]', "", "needs text and feedback"),
        ('dial = "penalties"', "", "needs a problem with one constraint"),
        ("hold_back = true", "", "hold_back needs a question"),
        ("from_step = 5\nto_step = 5", "", "to_step must come after from_step"),
        ('to_step = "soon"', "", 'to_step must be a step number, "start of search N" or'),
        ('from_step = "end of search 0"', "", "from_step must be a step number"),
        ('to_step = "end of search 1"\nprogramme = "pair"', "", "with a single run"),
        ("dial_answer = 10", "", "dial_answer needs a dial"),
        ('dial = "n_candidates"\ndial_answer = 7', "", "dial_answer must be one of 1, 2, 3, 5, 10"),
        ('dial = "alpha"\ndial_answer = true', "", "dial_answer must be a number"),
        ("formerly = { old = 1 }", "", "in formerly.old, it must be a table"),
        ("formerly.old.settings = 1", "", "in formerly.old, settings must be a table"),
        ("formerly.old.settings.alpha = -1", "", "in formerly.old, alpha=-1"),
        ('programme = "duel"', "", "programme must be one of run"),
        ('programme = "climb"', "", 'needs problem = "rosenbrock"'),
        ('programme = "pair"', "b_alpha = -1", "b_alpha=-1"),
        ('activity = "guess"', "", "activity must be one of blind"),
        ('activity = "blind"', 'problem = "rosenbrock"', "two variables, without constraints"),
    ],
)
def test_a_mistake_is_named_and_costs_only_its_own_file(tmp_path, fields, settings, words):
    lesson = f'title = "t"\ntext = "t"\n{fields}\n[settings]\n{settings}'
    (tmp_path / "mine.toml").write_text(lesson, "utf-8")
    lessons, (notice,) = all_lessons(tmp_path)
    assert lessons == BUILT_IN
    assert notice.startswith("The lesson mine.toml is left out")
    assert words in notice


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_lecturer_adds_a_lesson_without_code(tmp_path, monkeypatch, encoding):
    text = (
        'title = "λ"\r\ntext = "t"\r\nquestion = "q"\r\nanswer = "a"\r\nstep = 3\r\n[settings]\r\n'
    )
    files = {
        "mine": 'formula = "x^2"\r\nrestarts = false',
        "typo": "alfa = 1",
        "range": "alpha = -1",
    }
    for name, settings in files.items():
        (tmp_path / f"{name}.toml").write_bytes((text + settings).encode(encoding))
    monkeypatch.setenv(LESSONS_VARIABLE, str(tmp_path))
    lessons, notices = all_lessons()
    assert (lessons["mine"].title, lessons["mine"].settings.typed.formula) == ("λ", "x^2")
    assert "range.toml is left out: alpha=-1" in notices[0]
    assert "alfa is not a setting" in notices[1]


@pytest.mark.parametrize(
    "name", ["._a.toml", ".#a.toml", "~$a.toml", ".a.toml.swp", "a.toml~", "#a.toml#", ".DS_Store"]
)
def test_what_systems_and_editors_leave_behind_is_passed_over(tmp_path, monkeypatch, name):
    (tmp_path / name).write_bytes(b"\0\5\26\7")
    monkeypatch.setenv(LESSONS_VARIABLE, str(tmp_path))
    assert all_lessons() == (BUILT_IN, [])


def lecturers(folder, *names):
    """Write a lesson titled with each file's name. Return the titles by link, and the notices."""
    for name in names:
        (folder / name).write_text(f'title = "{name}"\ntext = "t"\n[settings]', "utf-8")
    lessons, notices = all_lessons(folder)
    assert len(lessons) == len(BUILT_IN) + len(names)
    links = by_link(lessons.values())
    for lesson in links.values():
        query = Query(request_of(lesson).query())
        assert (read_request(query, lessons).lesson, query.faults) == (lesson, [])
    return {link: each.title for link, each in links.items() if each.title in names}, notices


@pytest.mark.parametrize(
    ("name", "links"),
    [
        ("05 spaced.toml", ["spaced"]),
        ("3d-view.toml", ["3d-view", "d-view"]),
        ("07_Week One.TOML", ["week-one", "_week one"]),
        ("Upper.toml", ["upper"]),
        ("1-Q&A #2 (50%).toml", ["q-a-2-50", "q&a #2 (50%)"]),
        ("2-Übung.toml", ["übung"]),
        ("1-2-3.toml", ["2-3"]),
        ("12.toml", ["12"]),
        ("+.toml", ["lesson", "+"]),
    ],
)
def test_any_name_gives_a_plain_key_and_keeps_its_released_one(tmp_path, name, links):
    assert lecturers(tmp_path, name) == (dict.fromkeys(links, name), [])


def test_numbers_are_ordered_as_numbers_and_letters_in_any_case(tmp_path):
    names = ["2-z.toml", "10-a.toml", "b.toml", "C.toml", "week2.toml", "week10.toml"]
    assert list(lecturers(tmp_path, *names)[0].values()) == names


def test_files_that_ask_for_one_key_all_stay_and_the_released_link_keeps_its_lesson(tmp_path):
    titles, notices = lecturers(tmp_path, "1-lesson.toml", "2-lesson.toml", "10-lesson.toml")
    assert titles == {
        "1-lesson": "1-lesson.toml",
        "lesson": "2-lesson.toml",
        "10-lesson": "10-lesson.toml",
    }
    assert len(notices) == 2


def test_a_lecturers_file_with_one_of_our_keys_stands_beside_ours_with_a_notice(tmp_path):
    titles, (notice,) = lecturers(tmp_path, "penalty.toml")
    assert titles == {"penalty": "penalty.toml"}
    assert "71-penalty.toml has the key 71-penalty" in notice
    assert by_link(all_lessons(tmp_path)[0].values())["constraint"].key == "71-penalty"
