"""Going through the lessons: as a student, with a clicker, and in the offline file."""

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


def after(key):
    return LESSONS[LESSONS.index(SCENARIOS[key]) + 1]


def test_the_course_remembers_a_student_and_does_not_trap_back(visit):
    student = visit("/learn?lesson=expand", has_touch=True)
    page, done = student.page, student.page.get_by_role("progressbar")
    page.set_viewport_size({"width": 390, "height": 500})
    expect(done).to_have_attribute("aria-valuenow", "0")
    expect(student.player.locator(".sentence")).to_be_hidden()
    for choice in page.get_by_test_id("gbnm-choice").all():
        choice.tap()
    expect(done).to_have_attribute("aria-valuenow", "1")
    student.press("Next lesson")
    expect(title_of(student)).to_have_text(after("expand").title)
    expect(done).to_be_in_viewport(ratio=1)
    page.goto(page.url.split("?")[0].replace("learn", "density"))
    page.goto(page.url.split("?")[0].replace("density", "learn"))
    expect(title_of(student)).to_have_text(after("expand").title)
    expect(page.get_by_role("option", name="✓")).to_contain_text(SCENARIOS["expand"].title)
    page.go_back()
    expect(page).to_have_url(re.compile("density"))
    page.go_forward()
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("combobox", name="Lesson").select_option(label="Start afresh…")
    expect(title_of(student)).to_have_text(LESSONS[0].title)
    expect(done).to_have_attribute("aria-valuenow", "0")


def test_one_key_plays_a_lesson_shows_its_answer_and_goes_on(visit):
    lesson = SCENARIOS["luck"]
    lecturer = visit("/learn?lesson=luck")
    keys, feedback = lecturer.page.keyboard, lecturer.player.locator(".feedback")
    expect(title_of(lecturer)).to_have_text(lesson.title)
    opening = lecturer.step
    keys.press("PageDown")
    expect(lecturer.player).to_have_attribute("data-moving", "true")
    keys.press("PageDown")
    lecturer.at_step(opening)
    expect(feedback).to_be_empty()
    keys.press("PageDown")
    expect(feedback).to_contain_text("✓")
    keys.press("PageUp")
    expect(feedback).to_be_empty()
    for _ in range(4):
        keys.press("PageDown")
    expect(title_of(lecturer)).to_have_text(after("luck").title)
    keys.press("PageUp")
    expect(title_of(lecturer)).to_have_text(lesson.title)


def test_the_clicker_shows_the_picture_that_an_answer_speaks_of(visit):
    lecturer = visit("/learn?lesson=degenerate").at_step(8)
    keys, lesson = lecturer.page.keyboard, SCENARIOS["degenerate"]
    slider = lecturer.player.get_by_role("slider", name="εs4")
    keys.press("PageDown")
    expect(lecturer.player).to_have_attribute("data-moving", "true")
    keys.press("PageDown")
    lecturer.at_step(lesson.settings.run().tables["steps"]["kind"].tolist().index("large_test"))
    keys.press("PageDown")
    expect(slider).to_have_attribute("aria-valuetext", "0")
    lecturer.has_run(lesson.settings.changed(shape_tol=0))
    lecturer.sees("It contracts onto")
    keys.press("PageUp")
    lecturer.at_step(8).has_run(lesson.settings)
    expect(lecturer.player.locator(".feedback")).to_be_empty()


def test_in_a_lecture_the_clicker_answers_the_final_test_and_goes_on(visit):
    lecturer = visit("/learn?lesson=test&test=42")
    lecturer.sees("Question 1 of")
    for key in ("PageDown", "PageDown", "f", "PageDown"):
        lecturer.page.keyboard.press(key)
    expect(lecturer.player.locator(".feedback")).to_contain_text("✓")
    lecturer.sees("Question 1 of")
    lecturer.page.keyboard.press("PageDown")
    lecturer.sees("Question 2 of")
    lecturer.page.keyboard.press("PageUp")
    lecturer.page.keyboard.press("PageUp")
    lecturer.sees("Question 1 of")
    expect(lecturer.player.locator(".feedback")).to_contain_text("✓")


def test_a_lecturer_goes_through_every_lesson_without_leaving_full_screen(visit):
    lecturer = visit(f"/learn?lesson={LESSONS[0].key}")
    expect(title_of(lecturer)).to_be_visible()
    lecturer.page.keyboard.press("f")
    for lesson in LESSONS:
        expect(title_of(lecturer)).to_have_text(lesson.title)
        last = int(lecturer.player.get_attribute("data-steps")) - 1
        lecturer.at_step(min(lesson.step, last))
        onward = lecturer.player.get_by_role("button", name="Next lesson")
        expect(onward).to_have_count(0 if lesson is LESSONS[-1] else 1)
        expect(lecturer.player.locator(".dock input:visible")).to_have_count(int(bool(lesson.dial)))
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
    expect(title_of(lecturer)).to_have_text(after("shrink").title)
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
    plain = replace(SCENARIOS["restart"], formerly=(), from_step=0, to_step=None, curve=True)
    choices = (Choice("<b>No", "Look again."), Choice("Yes", "Quite so.", True))
    settings = plain.settings.changed(max_evals=250, n_candidates=1)
    sliding = replace(plain, settings=settings, dial="n_candidates", choices=choices, step=9)
    lessons = [
        replace(SCENARIOS["expand"], formerly=()),
        replace(plain, key="doing", activity="blind"),
        sliding,
    ]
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
    student.press("Yes")
    student.page.goto((tmp_path / "course.html").as_uri())
    expect(title_of(student)).to_have_text(sliding.title)
    expect(student.page.get_by_role("progressbar")).to_have_attribute("aria-valuenow", "1")
