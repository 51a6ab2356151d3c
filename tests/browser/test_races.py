"""GBNM against a rival, on the Compare page and in a saved page."""

import re

from PIL import Image
from playwright.sync_api import expect

from gbnm.studies.rivals.ready import READY_RACES
from tests.browser.tabs import EMPTY_PAGE
from tests.browser.test_exports import export, open_menu
from tests.browser.test_screens import AXE, SERIOUS_FAULTS


def test_a_rival_is_chosen_in_one_menu_and_back_undoes_it(visit):
    student = visit("/compare?rival=magic&max_evals=100")
    page, rival = student.page, student.player.locator("[data-rival]")
    student.sees("must be one of evolution")
    student.choose("B is", "L-BFGS-B")
    expect(rival).to_have_attribute("data-rival", "bfgs")
    student.at_step(99)
    page.get_by_text("B restarts when it stops").click()
    student.sees("It stopped after")
    expect(page).to_have_url(re.compile("rival=bfgs&rival_restarts=false"))

    ready = READY_RACES["papers"]
    student.press("Ready races")
    student.press(ready.title)
    expect(rival).to_have_attribute("data-rival", ready.rival)
    expect(page.locator(".st-key-formula")).to_contain_text(ready.moral)
    page.go_back()
    expect(rival).to_have_attribute("data-rival", "bfgs")


def test_the_verdict_follows_a_slider_and_goes_into_the_saved_page(visit, tmp_path):
    student = visit("/compare?rival=cma_es&max_evals=120").at_step(119)
    verdict = student.player.locator(".verdict[data-done=true]").get_by_role("status")
    before = verdict.inner_text()
    with student.new_run():
        student.nudge("εs1", "End")
    expect(verdict).not_to_have_text(before)
    expect(student.page.locator(".sweep")).to_have_count(0)
    student.press("Is it fair?")
    student.sees("Both sides start at the same point")
    student.page.evaluate(AXE.read_text(encoding="utf-8"))
    assert not student.page.evaluate(SERIOUS_FAULTS)
    student.page.keyboard.press("Escape")

    menu = open_menu(student)
    menu.get_by_label("Data of").select_option("CMA-ES")
    expect(menu.locator(".files").get_by_role("button")).to_have_text(["Evaluations CSV"])
    student.download("Save web page").save_as(tmp_path / "race.html")
    offline = visit((tmp_path / "race.html").as_uri(), offline=True).at_step(119)
    expect(offline.player.locator("[data-rival=cma_es]")).to_be_visible()
    offline.sees(verdict.inner_text())
    picture = Image.open(export(offline, "Save picture").path()).convert("RGB")
    assert (0xD5, 0x5E, 0x00) in {colour for _, colour in picture.getcolors(2**24)}  # the rival's


def test_a_pair_has_a_verdict_from_the_start_which_follows_its_sliders(visit):
    student = visit("/compare?max_evals=150&n_candidates=1&b_n_candidates=1000")
    verdict = student.player.get_by_test_id("gbnm-verdict")
    expect(verdict).to_contain_text("The best value")
    with student.new_run():
        student.nudge("Nr", "End")
    expect(verdict).to_contain_text("A and B have the same options")
    expect(student.page.locator(".sweep")).to_contain_text("Each point is the mean")


def test_a_video_of_a_race_waits_for_the_verdict(visit, server):
    student = visit(EMPTY_PAGE)
    held = []
    student.page.route("**/_gbnm/verdict?*", lambda route: held.append(route))
    student.page.goto(f"{server}/compare?rival=random&max_evals=20&seed=77")
    open_menu(student.at_step(19))
    student.press("Save video")
    dialog = student.page.get_by_role("dialog", name="Making the video")
    expect(dialog).to_be_visible()
    while not held:
        student.page.wait_for_timeout(100)
    assert dialog.get_by_role("progressbar").get_attribute("value") is None
    with student.page.expect_download():
        held[0].fulfill(json={"sentence": "GBNM wins.", "done": True})
