"""Finding out why a run restarted or failed, and applying a remedy."""

import io
import re

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from gbnm.formatting import number
from gbnm.player.scene import SceneKey
from gbnm.runs.searches import events, searches
from gbnm.settings.settings import Settings

RUN = Settings().run()


def test_two_clicks_say_why_it_restarted_and_whether_that_was_right(visit):
    engineer = visit().at_step(0)
    row, search = next((i, s) for i, s in enumerate(searches(RUN)) if s.kind == "large_test")
    listed = engineer.open_tab("Searches")
    expect(listed).to_contain_text("found known optima again")
    expect(listed.locator(".optimum")).to_have_count(len(RUN.result.optima))
    best = listed.locator(".optimum", has_text="the best")
    expect(best).to_contain_text(number(RUN.result.fun, 7))
    listed.locator("tbody tr:not(.optimum)").nth(row).click()
    why = engineer.at_step(search.first).open_tab("Why")
    expect(why).to_contain_text("Why the large test")
    expect(why).to_contain_text("ended well: the large test that followed found nothing better")
    expect(why.locator(".gauge .alarm")).to_have_count(1)
    why.get_by_text("Flow chart").click()
    lit = why.locator("[data-taken]")
    expect(lit).to_be_in_viewport(ratio=0.9)
    expect(lit).to_have_attribute("data-rule", searches(RUN)[row - 1].ending.rule)
    expect(why).not_to_contain_text(re.compile(r"T\d"))


def test_run_until_each_kind_of_event(visit_saved):
    engineer = visit_saved(SceneKey(Settings()).scene_of(RUN))
    for event in ("new_optimum", "projection", "small_test", "large_test"):
        expected = next(step for step in events(RUN)[event] if step > engineer.step)
        engineer.run_until(event)
        engineer.at_step(expected)
    engineer.run_until("penalty_change")
    engineer.sees("There is no change of λ in this run.")
    engineer.page.get_by_label("Event to run until").select_option("evaluation")
    engineer.page.get_by_label("Evaluation number").fill("900")
    engineer.press("Run until")
    engineer.at_step((RUN.tables["steps"]["nfev"] >= 900).argmax())


def test_the_surface_in_three_dimensions_follows_the_step(visit):
    lecturer = visit("/?step=3").at_step(3)
    lecturer.press("3-D")
    surface = lecturer.player.locator(".surface")
    expect(surface).to_have_attribute("data-drawn", "3")
    lecturer.press("Next step")
    expect(surface).to_have_attribute("data-drawn", "4")
    vertices = RUN.tables["evaluations"]["x"][RUN.tables["steps"]["vertices"][4]]
    assert abs(surface.evaluate("e => e.data[2].x")[:3] - vertices[:, 0]).max() < 1e-9


def test_a_lesson_stops_at_its_step_and_hides_its_answer(visit):
    lecturer = visit("/?scenario=shrink")
    lecturer.at_step(4).sees("Shrink:")
    answer = lecturer.page.get_by_text("The reflection, the contraction and two moved vertices")
    expect(answer).to_be_hidden()
    lecturer.page.get_by_text("Show the choices").click()
    lecturer.page.get_by_role("button", name="4", exact=True).click()
    expect(answer).to_be_visible()
    lecturer.page.keyboard.press("Home")
    lecturer.at_step(0).press("Watch it happen")
    lecturer.at_step(4).nudge("Nr")
    lecturer.sees("you have changed its settings")
    lecturer.choose("Problem", "Himmelblau")
    expect(lecturer.page).to_have_url(re.compile(r"problem=himmelblau&seed=79&max_evals=1000$"))


def test_what_if_it_had_gone_on_draws_the_continuation_and_reports(visit):
    first = searches(RUN)[0]
    engineer = visit(f"/?step={first.last + 3}").at_step(first.last + 3)
    engineer.press("What if it had gone on?")
    engineer.at_step(first.last).sees("200 evaluations")
    pixels = np.array(Image.open(io.BytesIO(engineer.player.locator(".plot").screenshot())))
    assert (pixels[..., :3] == (106, 69, 201)).all(axis=2).any()


def test_the_verdict_of_what_if_replaces_the_one_from_the_run_alone(visit):
    engineer = visit("/?flat_tol=0.01&step=16").at_step(16)
    engineer.sees("Search 1 may have ended too early")
    engineer.press("What if it had gone on?")
    engineer.sees("Search 1 ended too early")
    expect(engineer.player).not_to_contain_text("Search 1 may have")


def test_apply_a_remedy_see_before_and_after_and_take_it_back(visit):
    engineer = visit("/?problem=rosenbrock&max_evals=1000&penalty_step=1e-06").at_step(0)
    expect(engineer.player.get_by_role("alert")).to_contain_text("g1")
    with engineer.new_run():
        engineer.press("Apply")
    engineer.sees("that finding is gone")
    expect(engineer.player.get_by_role("alert")).to_have_count(0)
    engineer.page.go_back()
    expect(engineer.player.get_by_role("alert")).to_be_visible()
