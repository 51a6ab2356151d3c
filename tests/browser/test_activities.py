"""The three activities of the course, played as a student would."""

from playwright.sync_api import expect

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
    student.press(next(each["name"] for each in answer["guesses"] if each["right"]))
    student.sees(answer["sentence"])
    student.press("Take the move")
    judged(student)
    keys.press("f")
    student.sees("Score: 1 of 1")
    words = student.player.locator(".coach-words")
    before = words.inner_text()
    student.player.get_by_role("slider", name="Vertex 3").hover()
    mouse.down()
    mouse.move(*student.on_screen(triangle.mean(axis=0), "board"), steps=3)
    expect(words).not_to_have_text(before)
    mouse.up()

    open_lesson(student, "place-the-restart")
    mouse.click(*student.on_screen((0.5, 0.5), "board"))
    student.sees("φ prefers")
    student.press("Search from my point")
    student.sees("Round 2 of 5")
