"""A recorded run of more than two variables, in a page that needs no server."""

from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

import gbnm
from gbnm.player.scene import Scene
from gbnm.runs.estimate import estimated_problem

NAMES = ("<b>x</b>", "=cmd", "$a_1$")
LIMITS = ("a", "b", "c", "d", "<i>never met</i>")
PAINTED = """(canvas) => canvas.getContext("2d")
    .getImageData(0, 0, canvas.width, canvas.height).data.filter((v, i) => i % 4 === 3 && v).length
    / (canvas.width * canvas.height)"""


@pytest.fixture
def opened(visit_saved):
    run = gbnm.record(
        lambda x: x @ x,
        [(-2, 2)] * 3,
        constraints=lambda x: [-1, -1, -1, -1, 3 - x[0]],
        max_evals=200,
        seed=1,
    )
    run = replace(run, labels=run.labels._replace(variables=NAMES, constraint_names=LIMITS))
    return run, visit_saved(Scene(run, estimated_problem(run)), 20)


def test_every_variable_and_constraint_follows_the_step_by_name(opened):
    run, engineer = opened
    player = engineer.player
    expect(player.locator(".parallel .name")).to_have_text(NAMES)
    expect(player.locator(".constraints .name.alarm")).to_have_text(LIMITS[-1:])
    expect(player.locator(".status")).to_contain_text(f"({LIMITS[-1]})")
    for step in (20, 21):
        engineer.at_step(step)
        shown = player.locator(".parallel .value:not(.heading)").all_inner_texts()
        best = run.tables["evaluations"]["x"][run.tables["steps"]["vertices"][step, 0]]
        np.testing.assert_allclose([float(v.replace("−", "-")) for v in shown], best, rtol=1e-3)
        engineer.press("Next step")
    assert player.locator(".parallel [data-layer=live]").evaluate(PAINTED) > 0


def test_the_axes_close_in_on_the_simplex_until_zoom_is_turned_off(opened):
    run, engineer = opened
    simplex = run.tables["evaluations"]["x"][run.tables["steps"]["vertices"][20]]
    cells = [engineer.player.locator(f".parallel .{end}") for end in ("low", "high")]
    low, high = (
        np.array([float(text.replace("−", "-")) for text in each.all_inner_texts()])
        for each in cells
    )
    assert (low <= simplex).all()
    assert (simplex <= high).all()
    assert (high - low).min() < 2
    engineer.press("Zoom")
    expect(cells[0]).to_have_text(["−2"] * 3)
    expect(cells[1]).to_have_text(["2"] * 3)


def test_play_comes_straight_after_the_axes_on_a_phone(visit):
    student = visit("/?problem=griewank12&max_evals=300&step=100").at_step(100)
    student.page.set_viewport_size({"width": 390, "height": 844})
    play = student.player.get_by_role("button", name="Play", exact=True)
    expect(play).to_be_in_viewport(ratio=0.99)
    expect(student.player.locator(".parallel .traces")).to_be_hidden()


def test_the_scatter_has_the_evaluations_so_far_and_no_contours(opened):
    _, engineer = opened
    engineer.press("Scatter")
    dots = engineer.player.locator("[data-layer=scatter]")
    early = dots.evaluate(PAINTED)
    engineer.page.keyboard.press("Home")
    engineer.at_step(0).page.evaluate("new Promise(requestAnimationFrame)")
    assert 0 < dots.evaluate(PAINTED) < early
    assert engineer.player.locator("[data-layer=ground]").evaluate(PAINTED) < 0.05  # the axes
