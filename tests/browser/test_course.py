"""Going through the lessons: in a presentation, with a clicker, and in the offline file."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from playwright.sync_api import expect

from gbnm.course.lessons import all_lessons
from gbnm.course.offline import course_html
from gbnm.player.lesson import Choice

SCENARIOS = all_lessons()[0]
LESSONS = list(SCENARIOS.values())


def title_of(visitor):
    return visitor.player.locator(".lesson h2")


def test_a_lecturer_goes_through_every_lesson_without_leaving_full_screen(visit):
    lecturer = visit("/learn")
    expect(lecturer.player.locator("section")).to_have_count(1)
    lecturer.page.keyboard.press("f")
    for lesson in LESSONS:
        expect(title_of(lecturer)).to_have_text(lesson.title)
        last = int(lecturer.player.get_attribute("data-steps")) - 1
        lecturer.at_step(min(lesson.step, last))
        expect(lecturer.player.locator("math")).to_be_visible(visible=lesson.activity != "blind")
        lecturer.page.keyboard.press("n")
    expect(lecturer.player).to_have_class(re.compile("presenting"))
    expect(lecturer.page).to_have_url(re.compile(f"lesson={LESSONS[-1].key}"))
    lecturer.press("previous lesson")
    expect(title_of(lecturer)).to_have_text(LESSONS[-2].title)


def test_a_clicker_steps_and_keys_reach_the_player_wherever_the_focus_is(visit):
    lecturer = visit().at_step(0)
    keys, slider = lecturer.page.keyboard, lecturer.page.get_by_role("slider", name="Nr")
    with lecturer.new_run():
        lecturer.nudge("Nr")
    keys.press("PageDown")
    lecturer.at_step(1)
    expect(slider).to_have_attribute("aria-valuetext", "20")
    shrink = SCENARIOS["shrink"]
    lecturer.page.goto(lecturer.page.url.split("?")[0] + "?scenario=shrink")
    lecturer.at_step(shrink.step)
    keys.press("f")
    expect(lecturer.player).to_have_class(re.compile("presenting"))
    lecturer.press("Next lesson")
    expect(title_of(lecturer)).to_have_text(LESSONS[LESSONS.index(shrink) + 1].title)
    keys.press("q")
    lecturer.sees("gbnm --host 0.0.0.0")


def test_a_presentation_goes_on_from_another_page_into_the_course_and_comes_back(visit):
    lecturer = visit("/stagnation?step=5").at_step(5)
    run = lecturer.player.get_attribute("data-run")
    lecturer.press("Presentation mode")
    expect(lecturer.player.get_by_role("slider", name="εs4")).to_be_visible()
    lecturer.press("Next lesson")
    expect(title_of(lecturer)).to_be_visible()
    lecturer.page.keyboard.press("f")
    expect(lecturer.at_step(5).player).to_have_attribute("data-run", run)


def test_the_course_works_as_one_file_with_its_slider_and_choices(visit, tmp_path):
    plain = SCENARIOS["random-restarts"]
    choices = (Choice("<b>No", "Look again."), Choice("Yes", "Quite so.", True))
    settings = plain.settings.changed(max_evals=250)
    sliding = replace(plain, settings=settings, dial="n_candidates", choices=choices, step=9)
    lessons = [SCENARIOS["expand"], replace(plain, key="doing", activity="blind"), sliding]
    (tmp_path / "course.html").write_text(course_html(lessons, ThreadPoolExecutor(1)), "utf-8")
    student = visit((tmp_path / "course.html").as_uri(), offline=True)
    student.press("Next lesson")
    student.at_step(9).press("<b>No")
    student.sees("Not quite. Look again.")
    student.page.get_by_role("slider", name="Nr").press("End")
    student.has_run(settings.changed(n_candidates=1000))
    student.sees("Compared with Nr = 1, this run")
    student.sees("24 seeds")
    student.sees("Look again.")
