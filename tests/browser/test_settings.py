"""Changing the Explorer's settings, and keeping them in the page's address."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from gbnm.settings.settings import Settings


def test_a_link_opens_its_run_at_its_step(visit):
    student = visit("/?problem=branin&seed=1&max_evals=500&n_candidates=10&step=40").at_step(40)
    student.has_run(Settings.of("branin", seed=1, max_evals=500))
    student.page.goto(student.page.url.replace("branin", "camel"))
    student.at_step(40).has_run(Settings.of("camel", seed=1, max_evals=500))


def test_move_sliders_then_share_the_address_then_reset(visit):
    student = visit("/?step=7").at_step(7)
    with student.new_run():
        student.nudge("Nr")
    with student.new_run():
        student.nudge("εs1")
    expected = Settings().changed(n_candidates=20, small_tol=1e-4)
    student.has_run(expected)
    student.at_step(7)
    expect(student.page).to_have_url(re.compile("small_tol"))
    visit(student.page.url).has_run(expected)
    student.press("Reset")
    student.has_run(Settings())
    assert "n_candidates" not in student.page.url


def test_back_and_forward_undo_and_redo_an_edit(visit):
    student = visit().at_step(0)
    student.nudge("Nr")
    edited = Settings().changed(n_candidates=20)
    expect(student.page).to_have_url(re.compile("n_candidates=20"))
    student.page.go_back()
    student.has_run(Settings())
    expect(student.page.get_by_role("slider", name="Nr")).to_have_attribute("aria-valuetext", "10")
    student.page.go_forward()
    student.has_run(edited)
    student.nudge("εs1")
    student.has_run(edited.changed(small_tol=1e-4))
    expect(student.page).to_have_url(re.compile("small_tol"))
    student.page.go_back()
    student.has_run(edited)


def test_one_back_leaves_a_page_that_wrote_its_settings_on_arrival(visit):
    student = visit("/?seed=4&max_evals=100").at_step(0)
    page = student.page
    page.get_by_role("link", name="Compare").click()
    expect(page).to_have_url(re.compile("compare.*seed=4"))
    student.sees("identical until step")
    student.nudge("εs1")
    expect(page).to_have_url(re.compile("small_tol"))
    page.go_back()
    expect(page).to_have_url(re.compile("compare(?!.*small_tol).*seed=4"))
    page.go_back()
    expect(page).to_have_title(re.compile("^Explorer"))
    student.has_run(Settings(seed=4, max_evals=100))


def test_a_click_on_the_landscape_sets_the_start(visit):
    student = visit("/?step=9").at_step(9)
    with student.new_run():
        student.page.mouse.click(*student.on_screen((0.2, 0.7)))
    expect(student.page).to_have_url(re.compile("x0="))
    x0 = parse_qs(urlsplit(student.page.url).query)["x0"][0].split(",")
    assert list(map(float, x0)) == pytest.approx([1, 3.5], abs=0.02)
    student.at_step(0).sees("Start:")


def test_a_bad_value_in_the_address_gives_a_notice_as_plain_text(visit):
    student = visit("/?alpha=[a](http://b.example) :red[c]&seed=-1")
    student.has_run(Settings())
    notices = student.page.get_by_test_id("stAlert")
    expect(notices).to_have_count(2)
    assert "alpha=[a](http://b.example) :red[c]" in notices.last.inner_text().replace("\u2060", "")
    expect(notices.locator("a")).to_have_count(0)


def test_the_starting_penalty_is_among_the_further_options(visit):
    student = visit("/?problem=rosenbrock&max_evals=1000").at_step(0)
    student.page.get_by_text("More options").click()
    with student.new_run():
        student.type_in("λ · starting penalty", "2")
    student.has_run(Settings.of("rosenbrock", penalties=2))
    expect(student.open_tab("λ")).to_contain_text("Penalty λ")


def test_settings_survive_a_visit_to_another_page_and_are_not_shared(visit):
    student = visit("/?problem=camel&seed=4").at_step(0)
    student.press("Labs")
    student.page.get_by_role("link", name="Restart density").click()
    student.sees("Draw Nr candidates")
    student.page.get_by_role("link", name="Explorer").click()
    student.has_run(Settings.of("camel", seed=4))
    expect(student.page).to_have_url(re.compile("problem=camel"))
    visit().has_run(Settings())


def test_a_run_of_seven_variables_plays_on_a_chosen_slice(visit):
    engineer = visit("/?problem=test2&step=30").at_step(30)
    engineer.sees("best vertex")
    with engineer.new_run():
        engineer.choose("Up", "x5")
    engineer.sees("A slice through the best point")
    expect(engineer.page).to_have_url(re.compile("axes=1(,|%2C)5"))
    for tab in ("Searches", "λ", "Why"):
        expect(engineer.at_step(30).open_tab(tab)).not_to_be_empty()


def test_type_a_problem_and_make_a_mistake(visit):
    student = visit().at_step(0)
    with student.new_run():
        student.choose("Problem", "Type your own")
    with student.new_run():
        student.type_in("Formula", "sqrt(x) + 1/2y²")
    with student.new_run():
        student.type_in("Constraints, one to a line", "1 < x < 2")
    expect(student.page.locator(".st-key-formula annotation")).to_contain_text(
        r"\frac{1}{2}\,{y}^{2}"
    )
    good = student.player.get_attribute("data-run")

    student.type_in("Formula", "sine(x)")
    student.sees("Did you mean sin?")
    expect(student.page.get_by_label("Formula", exact=True)).to_have_value("sine(x)")
    expect(student.player).to_have_attribute("data-run", good)

    compared = visit("/compare?" + urlsplit(student.page.url).query).at_step(0)
    expect(compared.page.get_by_label("Formula", exact=True)).to_have_value("sqrt(x) + 1/2y²")


@pytest.mark.parametrize(
    "query", ["formula=x^2", "formula=sqrt(-1-x^2-y^2)", "formula=3&bounds=1,1", "max_evals=2"]
)
def test_odd_runs_play_to_their_end(visit, query):
    student = visit(f"/?{query}").at_step(0)
    student.player.click(position={"x": 5, "y": 5})
    student.page.keyboard.press("End")
    student.at_step(int(student.player.get_attribute("data-steps")) - 1)
    for tab in ("Searches", "Diagnosis", "Why"):
        expect(student.open_tab(tab)).not_to_be_empty()


def test_the_tuned_preset_tells_of_its_own_steps(visit):
    student = visit("/?problem=rastrigin").at_step(0)
    with student.new_run():
        student.page.get_by_role("radio", name="Tuned").click()
    student.at_step(0).sees("to see the overall slope")
    for kind, words in (
        ("model", "Model step:"),
        ("stencil", "Stencil:"),
        ("gradient", "Gradient step:"),
        ("curvature", "Curvature check:"),
    ):
        student.run_until(kind)
        student.sees(words)
