"""Each page of the app opens, and its main controls work."""

import csv
import re

import pytest
from playwright.sync_api import expect

from gbnm.ui.stagnation.state import OPENING_STEP
from gbnm.ui.study_panel import RELOAD_SECONDS
from tests.browser.harness import serving

LAST_TO_APPEAR = {
    "": "[data-step]",
    "learn": "[data-step]",
    "density": ".st-key-board2 [data-drawn]",
    "penalty": ".st-key-violation .scatterlayer .point",
    "stagnation": "[data-step]",
    "compare": "[data-step]",
    "laminates": ".st-key-margins .annotation",
    "papers": ".paper-charts .ours",
}


@pytest.mark.parametrize("name", LAST_TO_APPEAR)
def test_each_page_opens_as_the_first_request_and_fits_the_projector(visit, name):
    with serving() as fresh:
        lecturer = visit(f"{fresh.url}/{name}")
        expect(lecturer.page.locator(LAST_TO_APPEAR[name]).first).to_be_attached()
        bar = lecturer.page.locator(".st-key-navigation")
        expect(bar.get_by_role("link")).to_have_text(["Explorer", "Learn", "Compare"])
        expect(lecturer.page).to_have_title(re.compile("· GBNM Explorer"))
        assert lecturer.overflow() <= 0


def test_a_phone_shows_the_navigation_beside_the_headers_buttons_and_keeps_play_in_view(visit):
    student = visit().at_step(0)
    page = student.page
    page.set_viewport_size({"width": 360, "height": 640})
    page.get_by_test_id("stExpandSidebarButton").click(trial=True)
    page.get_by_test_id("stMainMenuButton").click(trial=True)
    student.press("Labs")
    labs = page.get_by_test_id("stPopoverBody").get_by_role("link")
    expect(labs).to_have_count(len(LAST_TO_APPEAR) - 3)
    labs.filter(has_text="Stagnation").click()
    expect(labs).to_have_count(0)
    student.at_step(OPENING_STEP)
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_in_viewport(ratio=0.99)


def test_add_and_remove_memory_points_and_draw_candidates(visit):
    student = visit("/density")
    board = student.page.locator(".st-key-board2 .gbnm-clickable")
    points = board.locator(".scatterlayer .point")
    expect(points).to_have_count(3)
    box = board.locator(".nsewdrag").bounding_box()
    for count in (4, 3):
        student.page.mouse.click(box["x"] + 0.8 * box["width"], box["y"] + 0.9 * box["height"])
        expect(points).to_have_count(count)
        if count == 4:
            place = board.evaluate("e => e._fullData[1].x[3] + ',' + e._fullData[1].y[3]")
            assert list(map(float, place.split(","))) == pytest.approx([0.8, 0.1], abs=0.01)
    student.press("Draw Nr candidates")
    expect(points).to_have_count(3 + 10 + 1)
    student.press("Remember the winner")
    expect(points).to_have_count(4)


def test_slide_lambda_to_the_constraint_then_follow_runs(visit):
    student = visit("/penalty?lambda=0.45")
    student.sees("the violation 4 − x² is")
    student.nudge("λ")
    student.sees("minimum is at x = 2, on the constraint")
    student.page.get_by_text("Saddle points").click()
    student.sees("Ordinary: yes. Linear penalty: yes.")
    student.sees("Ordinary: no. Linear penalty: no.")
    student.page.get_by_text("λ along a run").click()
    student.sees("λ ends at 0.499999")
    with student.new_run():
        student.press("Too small")
    student.sees("short of 0.5")
    assert student.overflow() <= 0


def test_three_methods_side_by_side_on_mckinnons_functions(visit):
    student = visit("/stagnation").at_step(OPENING_STEP)
    student.sees("Plain Nelder-Mead: ends at f = 0")
    student.sees("Kelley's remedy: ends at f = −0.25")
    student.page.keyboard.press("Home")
    student.at_step(0).press("Next restart")
    student.sees("Oriented restart:")
    student.choose("Problem", "McKinnon τ = 1")
    student.sees("Kelley's remedy: reports failure")
    student.at_step(OPENING_STEP)
    with student.new_run():
        student.choose("Problem", "Noisy bowl")
    with student.new_run():
        student.nudge("Noise amplitude")
    assert student.overflow() <= 0


def test_two_settings_part_where_their_options_first_matter(visit):
    student = visit("/compare?b_n_candidates=10")
    student.sees("exactly the same points")
    student.page.get_by_role("radio", name="B", exact=True).click()
    expect(student.page).to_have_url(re.compile("edit=b"))
    # The address changes before B's sliders have replaced A's.
    expect(student.page.locator(".st-key-sliders_b_n_candidates")).to_be_visible()
    expect(student.page.locator(".st-key-sliders_n_candidates")).to_have_count(0)
    student.nudge("Nr")
    student.sees("B: Nr = 20")
    student.sees("identical until step 46")


@pytest.mark.parametrize("against", ["nothing", "alpha"])
def test_sweep_and_pick_the_runs_behind_a_point(visit, against):
    student = visit(f"/compare?view=sweep&seeds=4&n_candidates_values=1,50&against={against}")
    student.press("Run the sweep")
    student.sees("Finished")
    student.page_is_complete()
    # Forced, since Plotly takes clicks on a layer above its points.
    student.page.locator(".st-key-optima .scatterlayer .point").last.click(force=True, delay=100)
    expect(student.page.get_by_role("combobox", name="Runs behind")).to_have_value(
        re.compile("Nr = 50")
    )
    expect(student.page.get_by_role("button", name="Download")).to_have_text(["Download CSV"])
    link = student.page.locator("[role=gridcell]", has_text="n_candidates=50").first
    visit("/" + link.text_content().removeprefix("./")).at_step(0)
    assert student.overflow() <= 0


def test_a_long_study_shows_partial_results_leaves_others_alone_and_cancels(visit):
    student = visit("/compare?view=sweep&seeds=20000")
    student.press("Run the sweep")
    student.sees("Optima confirmed, mean")
    neighbour = visit().at_step(0)
    with neighbour.new_run():
        neighbour.nudge("Nr")
    student.press("Cancel")
    student.sees("These results are partial")


def test_a_reload_finds_a_study_again_and_a_closed_tab_ends_it(visit):
    address = "/compare?view=sweep&problem=branin&max_evals=2000&seeds=4000"
    student = visit(address)
    student.press("Run the sweep")
    student.sees("% done")
    student.page.reload()
    student.sees("Optima confirmed, mean")  # with no run done, nothing would be partial
    student.press("Cancel")
    student.sees("These results are partial")
    student.press("Run the sweep")
    student.sees("% done")
    student.page.goto("about:blank")
    student.page.wait_for_timeout(1000 * (RELOAD_SECONDS + 2))  # a look any sooner would join it
    visit(address).sees("Some runs are done already")


def test_a_study_that_is_too_large_is_refused_with_its_cost(visit):
    student = visit("/compare?view=sweep&seeds=100000&max_evals=20000")
    student.sees("too large: 600,000 runs")
    expect(student.page.get_by_role("button", name="Run the sweep")).to_have_count(0)


def test_the_map_of_basins_leads_to_the_explorer(visit):
    student = visit("/compare?view=basins&problem=himmelblau&grid=10")
    student.press("Draw the map")
    student.sees("Finished")
    with student.download("Download CSV").path().open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == 100
    link = student.page.get_by_role("link", name="Watch the search").get_attribute("href")
    visit("/" + link.removeprefix("./")).at_step(0).sees("laid at (3.5, −2.5)")


def test_design_a_laminate(visit):
    engineer = visit("/laminates")
    engineer.sees("Gxy ≥ 12 GPa: active")
    engineer.choose("Problem", "Laminate: 32-ply")
    expect(engineer.page.locator(".st-key-plies .annotation")).to_have_text(["±45.0°"] * 8)


def test_rerun_a_table_and_download_it(visit):
    sceptic = visit("/papers?table=rosenbrock")
    sceptic.sees("not computed now: 100 runs")
    sceptic.press("Run the experiment")
    sceptic.sees("Finished")
    sceptic.sees("quick size: up to 10 runs")
    sceptic.sees("= agrees")
    with sceptic.download("Download CSV").path().open(encoding="utf-8-sig") as file:
        first = next(csv.DictReader(file))
    assert (first["published"], first["ours_runs"]) == ("0.500000", "10")
    assert float(first["ours_value"]) == pytest.approx(0.5, abs=0.002)
    sceptic.page.get_by_role("radio", name="Table", exact=True).click()
    expect(sceptic.page.locator("table.paper tbody tr")).to_have_count(6)
    # One visitor's quick rerun does not displace the stored results for the next.
    visit("/papers?table=rosenbrock").sees("not computed now: 100 runs")
