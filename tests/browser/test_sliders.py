"""The sliders: the run follows a held one, and a curve says what the change is worth."""

import re

import pytest
from playwright.sync_api import expect

from gbnm.settings.settings import Settings
from tests.browser.tabs import EMPTY_PAGE


def slider_of(visitor, name):
    return visitor.page.get_by_role("slider", name=name)


def along(slider, share):
    box = slider.bounding_box()
    return box["x"] + share * box["width"], box["y"] + box["height"] / 2


def test_the_run_follows_a_held_slider_and_release_is_one_undo_step(visit):
    student = visit("/?max_evals=300&step=7").at_step(7)
    page, slider = student.page, slider_of(student, "Nr")
    expect(page.get_by_test_id("stSidebar").get_by_role("slider")).to_have_count(7)
    page.mouse.move(*along(slider, 0.4))
    page.mouse.down()
    for share, count in ((0.01, 1), (0.99, 1000)):
        page.mouse.move(*along(slider, share), steps=4)
        student.has_run(Settings(max_evals=300).changed(n_candidates=count))
    assert "n_candidates" not in page.url
    page.mouse.up()
    expect(page).to_have_url(re.compile("n_candidates=1000.*step=7"))
    student.sees("The two agree until step 41")
    student.press("Go there")
    student.at_step(41)
    # The curve's workers yield to everything else, the other tests included.
    expect(page.locator("[data-done=true]")).to_contain_text("24 seeds", timeout=180_000)
    page.go_back()
    student.has_run(Settings(max_evals=300))
    expect(slider).to_have_attribute("aria-valuetext", "10")


def test_each_slider_turns_the_picture_to_its_mechanism_until_the_run_goes_on(visit):
    student = visit("/?max_evals=300&step=20").at_step(20)
    picture = student.player.locator("canvas[data-layer=live]").first
    own_view = picture.get_attribute("data-view")
    for name, option in [
        ("Nr", "n_candidates"),
        ("α", "alpha"),
        ("εs1", "small_tol"),
        ("εs2", "flat_tol"),
        ("εs3", "edge_ratio_tol"),
        ("εs4", "shape_tol"),
    ]:
        with student.new_run():
            student.nudge(name, "ArrowLeft" if name == "εs1" else "ArrowRight")
        expect(student.player).to_have_attribute("data-explaining", option)
        expect(student.at_step(20).player.locator(".sentence")).to_contain_text(name)
        expect(picture).not_to_have_attribute("data-view", own_view)
    student.press("Back to the run")
    expect(student.at_step(20).player).not_to_have_attribute("data-explaining", re.compile("."))
    expect(picture).to_have_attribute("data-view", own_view)
    student.nudge("α")
    student.player.get_by_role("link", name="The lesson").click()
    expect(student.page.get_by_role("heading", name="A memory of the ground")).to_be_visible()


def test_sliders_go_along_into_a_presentation_and_fetch_ahead_only_once_noticed(visit, server):
    student, ahead = visit(EMPTY_PAGE), []
    page = student.page
    student.on("request", lambda request: "ahead=1" in request.url and ahead.append(request.url))
    page.goto(f"{server}/?max_evals=200")
    student.at_step(0).page_is_complete()
    assert not ahead
    page.keyboard.press("f")
    slider = student.player.get_by_role("slider", name="εs1")
    expect(slider).to_be_visible()
    with page.expect_request(re.compile("small_tol=0.001&ahead")):
        slider.focus()
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("small_tol=0.01"))
    student.has_run(Settings().changed(max_evals=200, small_tol=0.01))
    page.keyboard.press("PageDown")
    student.at_step(1)
    page.keyboard.press("f")
    expect(page.get_by_test_id("stSidebar").get_by_role("slider")).to_have_count(7)


def test_a_saved_page_keeps_the_slider_that_was_used_last(visit, tmp_path):
    lecturer = visit("/?max_evals=200").at_step(0)
    with lecturer.new_run():
        lecturer.nudge("εs1")
    lecturer.press("Export")
    lecturer.download("Save web page").save_as(tmp_path / "slide.html")
    offline = visit((tmp_path / "slide.html").as_uri(), offline=True)
    offline.has_run(Settings().changed(max_evals=200, small_tol=1e-4))
    offline.nudge("εs1", "End")
    offline.has_run(Settings().changed(max_evals=200, small_tol=0.1))
    offline.sees("Compared with εs1 = ")
    expect(offline.player).to_have_attribute("data-explaining", "small_tol")


def test_on_a_phone_the_sliders_share_the_screen_with_the_picture(visit):
    student = visit("/?max_evals=200", has_touch=True).at_step(0)
    student.page.set_viewport_size({"width": 390, "height": 844})
    slider = student.player.get_by_role("slider", name="Nr")
    for part in (slider, student.player.locator(".plot")):
        expect(part).to_be_in_viewport(ratio=0.99)
    expect(slider_of(student, "Nr")).to_have_count(1)


def test_a_lab_without_a_player_follows_a_held_slider_that_shares_a_phones_screen(visit):
    student = visit("/penalty?lambda=0.25", has_touch=True)
    page, slider = student.page, slider_of(student, "λ")
    student.sees("At λ = 0.25 ")
    page.set_viewport_size({"width": 390, "height": 844})
    for part in (
        page.get_by_test_id("stMain").get_by_role("slider"),
        page.locator(".cartesianlayer").first,
    ):
        expect(part).to_be_in_viewport(ratio=0.9)
    page.mouse.move(*along(slider, 0.2))
    page.mouse.down()
    for share, weight in ((0.99, 100), (0.01, 0)):
        page.mouse.move(*along(slider, share), steps=4)
        student.sees(f"At λ = {weight} ")
    assert page.url.endswith("lambda=0.25")
    before = page.evaluate("history.length")
    page.mouse.up()
    expect(page).to_have_url(re.compile(r"lambda=0(\.0)?$"))
    assert page.evaluate("history.length") == before + 1
    page.go_back()
    student.sees("At λ = 0.25 ")


def test_the_curve_comes_wholly_into_view_in_a_long_sidebar(visit):
    student = visit("/compare?max_evals=100")
    with student.new_run():
        student.nudge("εs1")
    expect(student.page.locator(".sweep")).to_be_in_viewport(ratio=1)


def test_what_cannot_matter_says_why_and_compare_takes_over_the_explorers_run(visit):
    student = visit("/?problem=camel&seed=4&alpha=0.1", has_touch=True).at_step(0)
    page = student.page
    expect(slider_of(student, "penalty step")).to_be_disabled()
    student.sees("no constraints")
    page.touchscreen.tap(*along(slider_of(student, "Nr"), 0.01))
    expect(page).to_have_url(re.compile("n_candidates=1&"))
    page.get_by_role("link", name="Compare").click()
    expect(page).to_have_url(re.compile("compare.*camel&seed=4.*n_candidates=1&alpha=0.1"))
    sweeping = visit("/compare?view=sweep&vary=penalty_step")
    sweeping.sees("cannot matter here")
    expect(sweeping.page.get_by_role("button", name="Run the sweep")).to_have_count(0)


@pytest.mark.parametrize("way", ["mouse", "finger on a phone", "keyboard in a presentation"])
def test_one_click_leads_from_the_idle_penalty_step_to_where_it_matters_and_back(visit, way):
    student = visit("/", has_touch="finger" in way).at_step(0)
    page, slider = student.page, slider_of(student, "penalty step")
    link = page.get_by_role("button", name="Try it on Rosenbrock")
    student.page_is_complete()
    if "finger" in way:
        page.set_viewport_size({"width": 390, "height": 844})
    elif "keyboard" in way:
        page.keyboard.press("f")
    if way != "mouse":
        expect(student.player.get_by_role("button", name="Try it on")).to_be_visible()
    expect(link).to_be_in_viewport(ratio=0.99)
    {"m": link.click, "f": link.tap, "k": lambda: link.press("Enter")}[way[0]]()
    student.has_run(Settings.of("rosenbrock"))
    expect(slider).to_be_enabled()
    expect(link).to_have_count(0)
    if "keyboard" in way:
        expect(slider).to_be_focused()
        expect(student.player).to_have_class(re.compile("presenting"))
    page.go_back()
    student.has_run(Settings())
    expect(link).to_be_visible()


def test_the_track_marks_what_does_well_while_the_other_settings_stay(visit):
    student = visit("/?problem=camel&max_evals=100").at_step(0)
    page, slider = student.page, slider_of(student, "εs1")
    marked = page.locator(".slider.marked")
    student.nudge("εs1")
    expect(page.locator("[data-done=true]")).to_contain_text("does well", timeout=180_000)
    expect(slider).to_have_accessible_description(re.compile("Here εs1 .* does well"))
    student.press("Close the curve")
    with student.new_run():
        student.type_in("Seed", "3")
    expect(marked).to_have_count(1)
    student.nudge("α")
    expect(page).to_have_url(re.compile("alpha"))
    expect(slider).not_to_have_accessible_description(re.compile("does well"))
    page.go_back()
    expect(slider).to_have_accessible_description(re.compile("does well"))
