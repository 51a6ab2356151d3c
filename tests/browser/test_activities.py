"""The activities of the course and its final test, played as a student would."""

from playwright.sync_api import expect

from gbnm.course import exam
from gbnm.course.activities import blind, simplex
from gbnm.course.lessons import all_lessons

LESSONS = all_lessons()[0]


def judged(student):
    expect(student.player.locator(".activity")).to_have_attribute("data-judged", "true")
    student.page.evaluate("new Promise(requestAnimationFrame)")


def open_lesson(student, key):
    student.player.get_by_label("Lesson", exact=True).first.select_option(
        str(list(LESSONS).index(key))
    )
    expect(student.player.locator(".lesson h2")).to_have_text(LESSONS[key].title)
    judged(student)


def test_a_student_plays_the_three_activities(visit):
    student = visit("/learn?lesson=search-blind")
    mouse, keys = student.page.mouse, student.page.keyboard
    judged(student)
    mouse.click(*student.on_screen((0.2, 0.3), "board"))
    student.sees("Evaluations left: 19")
    student.player.get_by_role("slider", name="Cursor").focus()
    for _ in range(blind.BUDGET):  # one more than is left
        keys.press("ArrowUp")
        keys.press("Enter")
    student.sees("The true minimum is")
    student.press("Try again")
    student.sees("Evaluations left: 20")

    open_lesson(student, "be-the-simplex")
    settings = LESSONS["be-the-simplex"].settings
    triangle = simplex.random_triangle(settings, 0)
    answer = simplex.respond(settings, triangle)
    for index, stage in enumerate(answer.stages):
        if index:
            student.press("Try that point")
        student.press(stage.choices[stage.right])
        student.sees(stage.reason)
    student.press("Take the move")
    judged(student)
    keys.press("f")
    student.sees(f"Score: {index + 1} of {index + 1}")
    words = student.player.locator(".coach-words")
    before = words.inner_text()
    student.player.get_by_role("slider", name="Vertex 3").hover()
    mouse.down()
    mouse.move(*student.on_screen(triangle.mean(axis=0), "board"), steps=3)
    expect(words).not_to_have_text(before)
    mouse.up()

    open_lesson(student, "place-the-restart")
    mouse.click(*student.on_screen((0.5, 0.5), "board"))
    student.sees("at your point")
    student.press("Search from my point")
    student.sees("Round 2 of 5")


def test_a_student_takes_a_linked_test_and_keeps_the_result(visit):
    student = visit("/learn?lesson=test&test=7")
    questions = exam.generate(7).questions
    for index, each in enumerate(questions):
        student.sees(each.text)
        choice = each.right if index else each.right - 1  # the first answer is wrong
        student.player.get_by_test_id("gbnm-choice").nth(choice).click()
        student.press("See my result" if each is questions[-1] else "Next question")
    student.page.reload()
    score = f"Your score: {len(questions) - 1} of {len(questions)}"
    student.sees(score)
    with student.page.expect_download() as saved:
        student.press("Save")
    assert score in saved.value.path().read_text("utf-8")
    title = LESSONS[questions[0].lesson].title
    student.player.get_by_role("link", name=title, exact=True).click()
    expect(student.player.locator(".lesson h2")).to_have_text(title)


def test_a_second_tap_answers_no_question_but_takes_a_second_step(visit):
    student = visit("/learn?lesson=test&test=7", size={"width": 320, "height": 640}, has_touch=True)

    def tap_twice(name):
        button = student.player.get_by_role("button", name=name)
        button.tap(trial=True)
        box = button.bounding_box()
        for _ in range(2):
            student.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    student.sees("Question 1 of")
    session = student.page.context.new_cdp_session(student.page)
    student.player.get_by_test_id("gbnm-choice").first.tap()
    student.player.get_by_role("button", name="Next question").tap(trial=True)
    # The shield is timed by an animation, so this makes a slow machine's second tap a quick one.
    session.send("Animation.setPlaybackRate", {"playbackRate": 0})
    tap_twice("Next question")
    student.sees("Question 2 of")
    expect(student.player.locator(".tap-shield").last).to_be_attached()
    expect(student.player.locator(".feedback")).to_be_empty()
    session.send("Animation.setPlaybackRate", {"playbackRate": 1})
    session.detach()

    student.player.get_by_label("Lesson", exact=True).first.select_option(
        str(list(LESSONS).index("reflect"))
    )
    student.at_step(4)
    assert student.player.evaluate("(root) => root.scrollWidth <= root.clientWidth")
    tap_twice("Next step")
    student.at_step(6)
