"""Playing and stepping through a run, and that the picture shows what the engine computed."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import gbnm
from gbnm.engine.restarts.density import densities
from gbnm.settings.settings import Settings
from gbnm.studies.start_patterns import unit_grid

STEPS = list(gbnm.steps(**Settings().arguments()))
INK, BLUE, GOLD = (27, 36, 48), (20, 128, 200), (255, 216, 77)


def first(kind, after=0):
    return next(i for i, step in enumerate(STEPS) if step.kind == kind and i > after)


def assert_simplex_is_drawn(visitor, step, layer="live"):
    """The best vertex is dark, and the others have the colour of a probabilistic restart."""
    pixels = [visitor.on_screen(vertex / 5, layer) for vertex in STEPS[step].simplex]
    np.testing.assert_allclose(visitor.colours_at(pixels), [INK, BLUE, BLUE], atol=30)


def test_the_first_screen_has_a_run_with_all_three_restarts(visit):
    lecturer = visit().at_step(0)
    expect(lecturer.player).to_have_attribute("data-steps", str(len(STEPS)))
    for name in ("probabilistic restart", "small test", "large test"):
        expect(lecturer.player.locator(".legend")).to_contain_text(name)


def test_play_and_pause_need_no_server(visit):
    lecturer = visit().at_step(0)
    expect(lecturer.player.locator("canvas[data-view]")).to_be_visible()
    lecturer.sent.clear()
    lecturer.player.get_by_role("button", name="More", exact=True).click()
    lecturer.page.get_by_label("Speed").select_option("30")
    lecturer.page.keyboard.press("Escape")
    lecturer.press("Play")
    expect(lecturer.player).to_have_attribute("data-step", re.compile(r"[3-9]\d|\d{3}"))
    assert not lecturer.sent
    lecturer.press("Pause")
    paused = lecturer.step
    lecturer.page.wait_for_timeout(400)
    lecturer.at_step(paused)


def test_step_and_jump_by_button_and_by_keyboard(visit):
    student = visit().at_step(0)
    student.press("Next step")
    student.at_step(1).sees("Expand:")
    student.press("Previous step")
    student.at_step(0).press("Next restart")
    restart = first("probabilistic_restart")
    student.at_step(restart)
    for key, step in [
        ("ArrowRight", restart + 1),
        ("Shift+ArrowLeft", restart),
        ("PageUp", restart - 1),
        ("End", len(STEPS) - 1),
        ("Home", 0),
    ]:
        student.page.keyboard.press(key)
        student.at_step(step)
    student.page.keyboard.press("Space")
    expect(student.page.get_by_role("button", name="Pause")).to_be_visible()


def test_scrub_the_timeline_then_reload_at_that_step(visit):
    student = visit().at_step(0)
    box = student.player.get_by_role("slider", name="Timeline").bounding_box()
    student.page.mouse.move(box["x"] + 40, box["y"] + 25)
    student.page.mouse.down()
    student.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 25, steps=5)
    student.page.mouse.up()
    step = student.step
    assert STEPS[step].nfev == pytest.approx(500, abs=6)
    expect(student.page).to_have_url(re.compile(f"step={step}"))
    student.page.reload()
    student.at_step(step)


def test_the_simplex_is_where_the_engine_put_it_through_zoom_pan_and_resize(visit):
    step = first("expand", after=350)  # far enough from the edges to stay in view when zoomed
    student = visit(f"/?step={step}").at_step(step)
    assert_simplex_is_drawn(student, step)
    student.press("Whole box")
    assert_simplex_is_drawn(student.at_step(step), step)
    optimum = STEPS[step].optima[0].x / 5
    np.testing.assert_allclose(student.colours_at([student.on_screen(optimum)]), [GOLD], atol=30)

    x, y = student.on_screen(STEPS[step].simplex[0] / 5)
    student.page.mouse.move(x, y)
    student.page.mouse.wheel(0, -300)
    expect(student.player.get_by_role("button", name="Whole box")).to_be_visible()
    student.page.mouse.down()
    student.page.mouse.move(x + 12, y - 9, steps=3)
    student.page.mouse.up()
    student.page.wait_for_timeout(200)
    assert student.on_screen(STEPS[step].simplex[0] / 5) == pytest.approx((x + 12, y - 9), abs=1.5)
    assert_simplex_is_drawn(student, step)

    student.page.set_viewport_size({"width": 1700, "height": 950})
    student.page.wait_for_timeout(500)
    assert_simplex_is_drawn(student, step)


def test_the_contours_are_deepest_at_the_true_minimum(visit):
    student = visit("/?problem=himmelblau&x0=0,0&max_evals=3").at_step(0)
    reds = student.reds_on("ground", (np.array([(3, 2), (2, 1), (4.9, 4.9)]) + 5) / 10)
    assert reds[0] < reds[1] < reds[2]


def view(visitor):
    """Return what the large picture shows, as shares of the box."""
    live = visitor.player.locator("canvas[data-layer=live]").first
    return np.array(live.get_attribute("data-view").split(","), float)


def test_the_camera_follows_a_tiny_simplex_until_it_is_told_to_show_the_whole_box(visit):
    step = first("probabilistic_restart", after=first("probabilistic_restart")) - 2
    student = visit(f"/?step={step}").at_step(step)
    close = view(student)
    assert close[1] - close[0] < 1e-3
    assert_simplex_is_drawn(student, step)
    student.press("Whole box")
    np.testing.assert_allclose(view(student.at_step(step)), [0, 1, 0, 1], atol=0.03)
    student.page.keyboard.press("z")
    np.testing.assert_array_equal(view(student.at_step(step)), close)


def test_the_density_is_the_engines_and_the_winner_is_marked(visit):
    step = first("probabilistic_restart", after=200)
    student = visit(f"/?step={step}").at_step(step)
    points = np.random.default_rng(0).uniform(0.03, 0.97, (300, 2))
    reds = student.reds_on("density", points)
    phi = densities(np.vstack([points, unit_grid(2, 50)]), STEPS[step].memory / 5, 0.01).phi[:300]
    assert np.corrcoef(reds, phi)[0, 1] < -0.85
    x, _, winner = STEPS[step].candidates
    colour = student.colours_at([student.on_screen(x[winner] / 5)])[0]
    assert min(abs(colour - BLUE).max(), abs(colour - INK).max()) < 30


def test_the_dark_theme_and_presentation_mode(visit):
    lecturer = visit(color_scheme="dark").at_step(0)
    assert lecturer.colours_at([lecturer.on_screen((0.97, 0.03))]).max() < 90
    size = "e => parseFloat(getComputedStyle(e).fontSize)"
    before = lecturer.player.evaluate(size)
    lecturer.press("Presentation mode")
    assert lecturer.player.evaluate(size) > 1.25 * before
    assert lecturer.player.bounding_box()["width"] >= 1366
    lecturer.page.keyboard.press("Escape")
    expect(lecturer.player).not_to_have_class(re.compile("presenting"))
