"""The dial under the picture: dragging it, prefetching, and what it says about a change."""

import re

from playwright.sync_api import expect

from gbnm.settings.settings import Settings


def dial_of(visitor):
    return visitor.page.get_by_test_id("gbnm-dial").get_by_role("slider")


def along(dial, share):
    box = dial.bounding_box()
    return box["x"] + share * box["width"], box["y"] + box["height"] / 2


def test_the_run_follows_the_held_dial_and_release_is_one_undo_step(visit):
    student = visit("/?max_evals=300&step=7").at_step(7)
    page, dial = student.page, dial_of(student)
    page.mouse.move(*along(dial, 0.4))
    page.mouse.down()
    for share, count in ((0.01, 1), (0.99, 1000)):
        page.mouse.move(*along(dial, share), steps=4)
        student.has_run(Settings(max_evals=300).changed(n_candidates=count))
    assert "n_candidates" not in page.url
    page.mouse.up()
    expect(page).to_have_url(re.compile("n_candidates=1000.*step=7"))
    sidebar = page.get_by_role("slider", name="Nr")
    expect(sidebar).to_have_attribute("aria-valuetext", "1000")
    student.sees("The two agree until step 41")
    student.press("Go there")
    student.at_step(41)
    # The curve's workers yield to everything else, the other tests included.
    expect(page.locator("[data-done=true]")).to_contain_text("24 seeds", timeout=180_000)
    page.go_back()
    student.has_run(Settings(max_evals=300))
    expect(dial).to_have_attribute("aria-valuetext", "10")


def test_nothing_is_fetched_ahead_until_the_dial_is_noticed_and_keys_turn_it(visit, server):
    student, ahead = visit("about:blank"), []
    page = student.page
    page.on("request", lambda request: "ahead=1" in request.url and ahead.append(request.url))
    page.goto(f"{server}/?max_evals=200")
    student.at_step(0).nudge("εs1")
    expect(page.get_by_label("Parameter on the dial")).to_have_value("small_tol")
    assert not ahead
    student.press("Presentation mode")
    with page.expect_request(re.compile("small_tol=0.001&ahead")):
        dial_of(student).focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("small_tol=0.01"))
    student.has_run(Settings().changed(max_evals=200, small_tol=0.01))
    page.keyboard.press("PageDown")
    student.at_step(1)


def test_what_cannot_matter_says_why_and_compare_takes_over_the_explorers_run(visit):
    student = visit("/?problem=camel&seed=4&alpha=0.1", has_touch=True).at_step(0)
    page = student.page
    expect(page.get_by_role("slider", name="penalty step (no constraints)")).to_be_disabled()
    page.touchscreen.tap(*along(dial_of(student), 0.01))
    expect(page).to_have_url(re.compile("n_candidates=1&"))
    page.get_by_role("link", name="Compare").click()
    expect(page).to_have_url(re.compile("compare.*camel&seed=4.*n_candidates=1&alpha=0.1"))
    sweeping = visit("/compare?view=sweep&vary=penalty_step")
    sweeping.sees("cannot matter here")
    expect(sweeping.page.get_by_role("button", name="Run the sweep")).to_have_count(0)
