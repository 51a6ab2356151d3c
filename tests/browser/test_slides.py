"""Projectors and slides: presentation mode, figures, and what a saved page or a picture keeps."""

import json
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from gbnm.player.bundle import Bundle
from gbnm.player.export import bundle_html
from gbnm.player.requests import OneRun, Pair
from gbnm.settings.settings import Settings
from tests.browser.test_exports import export, open_menu
from tests.browser.test_screens import AXE, SERIOUS_FAULTS

SLIDE = {"width": 800, "height": 450}
F1 = Settings().changed(max_evals=300)
REQUESTS = {
    "f1": OneRun(F1),
    "constrained": OneRun(Settings.of("test1", max_evals=300)),
    "many variables": OneRun(Settings.of("griewank12", max_evals=100)),
    "pair": Pair(F1, F1.changed(n_candidates=1)),
}
# The part of the window that the contours cover, without their axes and margins.
PLOTTED_SHARE = """async () => {
  await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
  const [, , width, height] = document.querySelector("[data-area]").dataset.area.split(",");
  return (width * height) / (innerWidth * innerHeight);
}"""
# The parts that leave the window, hide some of their words, or lie on another part.
CUT_OFF = """() => {
  const parts = [...document.querySelectorAll(
    ".problem, .formula, .figure, .caption, .sentence, .steps, .slider, .failure"
  )].filter((part) => part.checkVisibility());
  const boxes = parts.map((part) => part.getBoundingClientRect());
  const meets = (a, b) => a !== b && a.left < b.right - 1 && b.left < a.right - 1 &&
    a.top < b.bottom - 1 && b.top < a.bottom - 1;
  return parts.filter((part, i) => {
    const { left, top, right, bottom } = boxes[i];
    return left < 0 || top < 0 || right > innerWidth || bottom > innerHeight ||
      (part.matches(".sentence") && part.scrollHeight > part.clientHeight + 1) ||
      boxes.some((other) => meets(boxes[i], other));
  }).map((part) => part.className);
}"""


def saved_page(name, folder):
    """Return the address of a saved page with a slider, and the step of its longest sentence."""
    bundle = Bundle(REQUESTS[name], "n_candidates", most_stops=1)
    scenes = [key.scene_of(key.settings.run()) for key in bundle.tasks()]
    payloads = bundle.payloads(scenes, lambda _: None)
    path = folder / "slide.html"
    path.write_text(bundle_html(bundle, payloads, 0), "utf-8")
    sentences = json.loads(payloads[bundle.own].scenes[0].json)["sentences"]
    return path.as_uri(), sentences.index(max(sentences, key=len))


def view_of(visitor):
    return visitor.player.locator("canvas[data-layer=live]").first.get_attribute("data-view")


@pytest.mark.parametrize("name", ["f1", "constrained"])
def test_a_presentation_gives_the_picture_half_of_the_screen(visit, tmp_path, name):
    address, wordiest = saved_page(name, tmp_path)
    lecturer = visit(f"{address}#step={wordiest}", size={"width": 1920, "height": 1080})
    lecturer.page.evaluate("delete Element.prototype.requestFullscreen")  # it keeps its size so
    lecturer.at_step(wordiest).press("Presentation mode")
    assert lecturer.page.evaluate(PLOTTED_SHARE) >= 0.5
    for width in (1366, 1024):
        lecturer.page.set_viewport_size({"width": width, "height": 768})
        assert not lecturer.page.evaluate(CUT_OFF)


@pytest.mark.parametrize("name", REQUESTS)
def test_nothing_of_a_figure_is_cut_off_in_any_frame(visit, tmp_path, name):
    address, wordiest = saved_page(name, tmp_path)
    reader = visit(f"{address}#figure=true&step={wordiest}", size=SLIDE).at_step(wordiest)
    expect(reader.player.get_by_role("button")).to_have_text(["Play"])
    expect(reader.player.get_by_role("slider")).to_have_count(1)
    for key in ("Shift", "End"):
        reader.page.keyboard.press(key)
        for width, height in [(480, 270), (360, 560), (500, 500), (1920, 1080), (800, 450)]:
            reader.page.set_viewport_size({"width": width, "height": height})
            assert not reader.page.evaluate(CUT_OFF), (key, width)
        if name in ("f1", "constrained"):
            assert reader.page.evaluate(PLOTTED_SHARE) >= 0.5


def test_a_saved_figure_has_its_keys_and_says_which_slider_it_has(visit, tmp_path):
    address, _ = saved_page("f1", tmp_path)
    reader = visit(f"{address}#figure=true&dial=alpha&step=20", size=SLIDE, color_scheme="dark")
    reader.at_step(20).sees("dial=alpha: this page was saved with the slider n_candidates")
    reader.page.evaluate(AXE.read_text(encoding="utf-8"))
    assert not reader.page.evaluate(SERIOUS_FAULTS)
    reader.page.keyboard.press("ArrowRight")
    reader.at_step(21).page.keyboard.press("z")
    expect(reader.player.locator("[data-layer=live]")).to_have_attribute(
        "data-view", "-0.025,1.025,-0.025,1.025"
    )


def test_a_figure_survives_its_slider_a_reload_and_back(visit):
    reader = visit("/?max_evals=200&figure=true&dial=alpha&step=20", size=SLIDE).at_step(20)
    page = reader.page
    slider = page.get_by_role("slider")

    def is_figure_at(value):
        expect(slider).to_have_attribute("aria-valuetext", value)
        expect(page.get_by_role("button")).to_have_text(["Play"])
        expect(page).to_have_url(re.compile("figure=true&dial=alpha"))

    is_figure_at("0.01")
    with reader.new_run():
        reader.nudge("α")
    expect(page).to_have_url(re.compile("alpha=0.02"))
    page.reload()
    is_figure_at("0.02")
    page.go_back()
    is_figure_at("0.01")


def test_the_exported_html_shows_this_step_and_slider_in_another_page(visit, tmp_path):
    lecturer = visit("/?formula=x^2%2Babs(y)&max_evals=200&step=12").at_step(12)
    with lecturer.new_run():
        lecturer.nudge("εs1")
    expect(lecturer.page).to_have_url(re.compile("small_tol"))
    run = lecturer.player.get_attribute("data-steps")
    menu = open_menu(lecturer)
    lecturer.press("Copy HTML")
    html = menu.locator("pre").inner_text()
    assert "&amp;figure=true&amp;dial=small_tol" in html

    (tmp_path / "talk.html").write_text(f"<meta charset=utf-8><h1>A talk</h1>{html}", "utf-8")
    frame = visit((tmp_path / "talk.html").as_uri()).page.frame_locator("iframe")
    player = frame.get_by_test_id("gbnm-player")
    expect(player).to_have_attribute("data-step", "12")
    expect(player).to_have_attribute("data-steps", run)
    expect(player.get_by_role("heading")).to_have_text("x^2+abs(y)")
    expect(frame.get_by_role("slider", name="εs1")).to_be_in_viewport(ratio=1)
    assert player.evaluate(PLOTTED_SHARE) >= 0.5
    frame.get_by_role("button", name="Play").click()
    expect(player).not_to_have_attribute("data-step", "12")


def test_a_saved_page_names_its_problem_and_keeps_the_view(visit, tmp_path):
    lecturer = visit("/?problem=test1&max_evals=100&step=9").at_step(9)
    lecturer.press("With penalty")
    lecturer.open_tab("Searches")
    unzoomed = view_of(lecturer)
    lecturer.player.locator(".plot").first.hover()
    lecturer.page.mouse.wheel(0, -300)
    live = lecturer.player.locator("[data-layer=live]").first
    expect(live).not_to_have_attribute("data-view", unzoomed)
    export(lecturer, "Save web page").save_as(tmp_path / "slide.html")

    reader = visit((tmp_path / "slide.html").as_uri(), offline=True).at_step(9)
    reader.sees(Settings.of("test1").problem.title)
    assert view_of(reader) == view_of(lecturer)
    expect(reader.player.get_by_role("button", pressed=True)).to_have_text(["With penalty"])
    expect(reader.player.get_by_role("tab", selected=True)).to_have_text("Searches")


def test_the_layers_follow_a_heading_that_takes_another_line(visit, tmp_path):
    address, _ = saved_page("constrained", tmp_path)
    plot = visit(address).at_step(0).player.locator(".large .plot")
    before = plot.get_attribute("data-area")
    plot.evaluate("(plot) => plot.closest('.large').firstChild.style.minHeight = '6em'")
    expect(plot).not_to_have_attribute("data-area", before)


def test_a_picture_has_no_layer_that_is_hidden_on_screen(visit, tmp_path):
    address, _ = saved_page("f1", tmp_path)
    reader = visit(f"{address}#step=1").at_step(1)

    def picture():
        return np.array(Image.open(export(reader, "Save picture").path()).convert("RGB"), int)

    before = picture()
    reader.press("Next restart")  # which paints φ, and leaves it in a hidden layer afterwards
    expect(reader.player).to_have_attribute("data-moving", "false")
    assert np.abs(picture() - before).mean() > 5
    reader.page.keyboard.press("Home")
    reader.at_step(0).press("Next step")
    reader.at_step(1)
    assert np.abs(picture() - before).mean() < 0.1
