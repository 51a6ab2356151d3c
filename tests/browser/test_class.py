"""A live class, with one lecturer and three phones."""

import csv
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.harness import serving
from tests.browser.test_screens import AXE, SERIOUS_FAULTS


def choices(visitor):
    return visitor.page.get_by_test_id("gbnm-choice")


def serious_faults(visitor):
    visitor.page.evaluate(AXE.read_text(encoding="utf-8"))
    return visitor.page.evaluate(SERIOUS_FAULTS)


def test_three_phones_follow_a_lecture_and_vote_twice(visit):
    lecturer = visit("/learn?lesson=contract-inside")
    clicker = lecturer.page.keyboard
    votes = lecturer.page.get_by_test_id("gbnm-votes")
    lecturer.press("Start a class")
    link = lecturer.page.get_by_test_id("gbnm-join-link").get_attribute("href")
    held = lecturer.step
    ann, bob, cat = phones = [visit(link, has_touch=True).at_step(held) for _ in range(3)]
    for phone in phones:
        phone.page.set_viewport_size({"width": 390, "height": 844})
    lecturer.sees("3 phones joined")
    lecturer.sees(f"The class's code is {link.rpartition('/')[2]}")
    clicker.press("q")

    # One wanders off and one loses the Wi-Fi, and both come back to where the lecture has got to.
    ann.press("Previous step")
    ann.sees("Looking on your own")
    bob.page.context.set_offline(True)
    bob.sees("The connection to the class is lost")
    texts = choices(lecturer).all_inner_texts()
    right = texts.index("It contracts outside")
    wrong = texts.index("It tries to expand")
    expect(choices(bob)).to_have_text(texts)
    choices(bob).nth(wrong).tap()
    clicker.press("ArrowLeft")
    clicker.press("ArrowLeft")
    cat.at_step(held - 2)
    assert ann.step == held - 1
    ann.press("Back to the lecture")
    bob.page.context.set_offline(False)
    for phone in phones:
        phone.at_step(held - 2)

    # A vote can be changed, and outlasts a reload of the phone and of the projector.
    for phone, choice in [(ann, wrong), (ann, right), (cat, wrong)]:
        choices(phone).nth(choice).tap()
        phone.sees("Your vote is in")
    ann.page.reload()
    expect(choices(ann).nth(right)).to_have_attribute("aria-pressed", "true")
    lecturer.page.reload()
    expect(votes).to_have_attribute("data-count", "3")
    clicker.press("PageDown")
    expect(choices(lecturer).nth(wrong)).to_contain_text("67% (2)")
    expect(choices(cat).first).to_be_disabled()
    expect(lecturer.player.locator(".feedback")).to_be_empty()

    lecturer.press("Vote again")
    lecturer.press("Undo")
    expect(choices(lecturer).nth(wrong)).to_contain_text("67% (2)")
    lecturer.press("Vote again")
    for phone, choice in [(ann, right), (bob, right), (cat, wrong)]:
        phone.sees("Vote again: tap your answer.")
        choices(phone).nth(choice).tap()
    expect(votes).to_have_attribute("data-count", "3")
    clicker.press("PageDown")
    expect(choices(lecturer).nth(right)).to_contain_text("before33% (1)now67% (2)")
    clicker.press("PageDown")
    bob.sees("✓ Right.")
    cat.sees("✗ Not quite.")
    cat.at_step(held)
    assert not serious_faults(lecturer)
    assert not serious_faults(cat)

    clicker.press("PageDown")
    cat.sees("Move 5")
    expect(votes).to_have_attribute("data-count", "0")
    lecturer.press("Class: 3 phones")
    lecturer.press("End the class")
    lecturer.press("End it")
    cat.sees("This class has ended.")
    lecturer.sees("Start a class")
    lecturer.page.reload()
    saved = lecturer.download("Save the counts as CSV").path().read_text(encoding="utf-8-sig")
    rows = [row for row in csv.DictReader(saved.splitlines()) if row["choice"] == texts[right]]
    assert [(row["count"], row["right"]) for row in rows] == [("1", "yes"), ("2", "yes")]


def test_a_new_tab_takes_a_class_up_in_the_lesson_that_was_presented(visit):
    lecturer = visit("/")
    clicker = lecturer.page.keyboard
    lecturer.press("Present")
    lecturer.press("Start a class")
    link = lecturer.page.get_by_test_id("gbnm-join-link").get_attribute("href")
    phone = visit(f"{link}/", has_touch=True)
    clicker.press("q")
    clicker.press("n")
    choices(phone).first.tap()
    phone.sees("Your vote is in")
    lecturer.page.evaluate("sessionStorage.clear()")  # which is all that a closed tab loses
    lecturer.page.goto(link.partition("join")[0])
    lecturer.press("Take it up here")
    expect(lecturer.page.get_by_test_id("gbnm-votes")).to_have_attribute("data-count", "1")
    expect(lecturer.page.locator(".gbnm.presenting")).to_be_visible()
    phone.sees("Your vote is in")


def test_a_class_outlasts_a_reload_in_an_activity_and_a_lecture_outlasts_the_server(visit):
    with serving() as first:
        lecturer = visit(f"{first.url}/learn?lesson=be-the-simplex")
        clicker = lecturer.page.keyboard
        lecturer.press("Start a class")
        link = lecturer.page.get_by_test_id("gbnm-join-link").get_attribute("href")
        phone = visit(f"{first.url}/join", has_touch=True)
        phone.page.get_by_label("The code").fill("nope")
        phone.press("Join")
        expect(phone.page.get_by_role("alert")).to_be_visible()
        assert not serious_faults(phone)
        phone.page.goto(link)
        assert phone.page.evaluate("new URL('learn', document.baseURI).pathname") == "/learn"
        clicker.press("q")
        lecturer.press("Show me")
        lecturer.press("Try that point")
        phone.sees("What does the simplex keep?")
        choices(phone).first.tap()
        phone.sees("Your vote is in")
        lecturer.page.reload()
        lecturer.sees("What does the simplex keep?")
        expect(lecturer.page.get_by_test_id("gbnm-votes")).to_have_attribute("data-count", "1")
        lecturer.press("Next lesson")
        lecturer.sees("Your box is 200 mm wide")
        lecturer.page_is_complete()
    with serving(port=urlsplit(first.url).port):
        for each in (lecturer, phone):
            each.sees("was restarted")
        expect(lecturer.page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-connection-state", "CONNECTED"
        )
        clicker.press("PageDown")
        expect(lecturer.player.locator(".class-news")).to_be_empty()
        lecturer.press("Next lesson")
        lecturer.sees("Which εs1 puts a star in all four rings?")


def test_a_phone_tries_a_lessons_slider_and_comes_back(visit):
    lecturer = visit("/learn?lesson=plateau").at_step(1)
    lecturer.press("Start a class")
    link = lecturer.page.get_by_test_id("gbnm-join-link").get_attribute("href")
    phone = visit(link, size={"width": 320, "height": 640}, has_touch=True).at_step(1)
    slider = phone.player.get_by_role("slider", name="εs2")
    slider.tap(position={"x": 2, "y": slider.bounding_box()["height"] / 2})
    phone.at_step(14).sees("Looking on your own")  # where the first search ends with εs2 = 0
    assert lecturer.step == 1
    phone.press("Back to the lecture")
    phone.at_step(1).sees("Following the lecture")
    expect(slider).to_have_attribute("aria-valuetext", "1e−12")
    assert phone.page.evaluate("document.documentElement.scrollWidth") == 320
