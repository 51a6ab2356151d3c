"""A run that went on from earlier points, in a page that needs no server."""

import numpy as np
import pytest
from playwright.sync_api import expect

import gbnm
from gbnm.player.scene import Scene
from gbnm.runs.estimate import estimated_problem

# How many pixels of a canvas are violet, which is bluer than it is red, and redder than green.
VIOLET = """(canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
    .filter((red, i, all) => i % 4 === 0 && red > all[i + 1] + 10 && all[i + 2] > red + 30)
    .length"""


@pytest.mark.parametrize(("variables", "layer"), [(1, "ground"), (2, "ground"), (4, "axes")])
def test_earlier_points_are_dots_from_step_0_and_cost_nothing(visit_saved, variables, layer):
    x = np.random.default_rng(0).uniform(-2, 2, (50, variables))
    earlier = {"x": x, "fun": (x * x).sum(axis=1)}
    run = gbnm.record(lambda x: x @ x, [(-2, 2)] * variables, max_evals=30, seed=0, earlier=earlier)
    player = visit_saved(Scene(run, estimated_problem(run))).player
    expect(player.locator(".key.dot:visible")).to_contain_text("50 earlier points")
    expect(player).to_contain_text("laid at the best of 50 earlier points")
    expect(player.locator(".status")).to_contain_text(f"evaluation {variables} of 30")
    assert player.locator(f"canvas[data-layer={layer}]").first.evaluate(VIOLET) > 50
