"""The number line in the app shows what decided the step on screen."""

from playwright.sync_api import expect

import gbnm
from gbnm.settings.settings import Settings


def test_the_number_line_follows_the_moves_and_then_shows_what_ended_the_search(visit):
    steps = list(gbnm.steps(**Settings().arguments()))
    end = next(i for i, step in enumerate(steps) if step.decision)
    assert steps[end].tests.small
    assert steps[end - 1].kind.startswith("contract")
    student = visit(f"/?step={end - 1}").at_step(end - 1)
    line = student.player.locator(".number-line")
    expect(line).to_be_in_viewport(ratio=1)
    expect(line).to_have_attribute("data-lit", steps[end - 1].kind.replace("_", " "))
    student.press("Next step")
    expect(line).to_have_attribute("data-lit", "small")
    student.sees("is under εs1 = 1e−5")
