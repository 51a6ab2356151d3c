"""Acting before the page has caught up loses nothing.

A message that leaves before the last reply has arrived carries the old address and widget values.
"""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from gbnm.settings.settings import Settings


class Connection:
    """Stands between a page and its server, and can hold back the server's replies."""

    def __init__(self, page):
        self.page, self.held = page, None
        page.route_web_socket(re.compile("stream"), self._connect)

    def _connect(self, browser):
        self.browser = browser
        browser.connect_to_server().on_message(self._reply)

    def _reply(self, message):
        if self.held is None:
            self.browser.send(message)
        else:
            self.held.append(message)

    @contextmanager
    def stalled(self):
        self.held = []
        yield
        held, self.held = self.held, None
        for message in held:
            self.browser.send(message)

    @contextmanager
    def handled(self):
        """Ends once the server has dealt with what was done inside."""
        before = len(self.held)
        yield
        for _ in range(800):
            if any(
                ForwardMsg.FromString(m).HasField("script_finished") for m in self.held[before:]
            ):
                return
            self.page.wait_for_timeout(50)
        pytest.fail("The server did not answer.")


@pytest.fixture
def hurry(visit, server):
    """Opens an address, and does each action before the browser has heard of the one before."""

    def act(address, *actions):
        visitor = visit("about:blank")
        connection = Connection(visitor.page)
        visitor.page.goto(server + address)
        expect(visitor.player.locator("canvas[data-view]").first).to_be_visible()
        with connection.stalled():
            for action in actions:
                with connection.handled():
                    action(visitor)
        return visitor

    return act


def open_more_options(visitor):
    visitor.page.get_by_text("More options").click()


def test_two_sliders_in_a_row_both_count(hurry):
    student = hurry("/", lambda v: v.nudge("Nr"), lambda v: v.nudge("εs1"))
    expect(student.page).to_have_url(re.compile("n_candidates=20&small_tol=0.0001"))
    student.has_run(Settings().changed(n_candidates=20, small_tol=1e-4))


def test_a_click_that_changes_no_setting_keeps_the_one_before(hurry):
    student = hurry("/", lambda v: v.type_in("Seed", "5"), open_more_options)
    student.sees("Moves")
    student.has_run(Settings().changed(seed=5))
    expect(student.page).to_have_url(re.compile("seed=5"))


def test_a_preset_is_not_undone_by_the_sliders_that_it_moves(hurry):
    def choose_papers(visitor):
        visitor.page.get_by_role("radio", name="Papers").click()

    student = hurry("/?alpha=1", lambda v: v.nudge("Nr"), choose_papers, open_more_options)
    student.sees("Moves")
    student.has_run(Settings())
    expect(student.page.get_by_role("slider", name="Nr")).to_have_attribute("aria-valuetext", "10")


def test_widgets_that_have_gone_change_nothing(hurry):
    engineer = hurry("/", lambda v: v.choose("Problem", "Open a recorded run"), open_more_options)
    engineer.sees("Record a run of your own function")
    engineer.choose("Problem", "Himmelblau")
    engineer.has_run(Settings().on_problem("himmelblau"))


def test_two_sliders_of_b_in_a_row_both_count(hurry):
    student = hurry(
        "/compare?edit=b&b_n_candidates=10", lambda v: v.nudge("Nr"), lambda v: v.nudge("εs1")
    )
    student.sees(re.compile("B: Nr = 20, εs1 = "))


def test_a_setting_changed_before_the_players_script_has_arrived(visit, server):
    student, held = visit("about:blank"), []
    student.page.route("**/streamlit.js", lambda request: held.append(request))
    with student.page.expect_request("**/streamlit.js"):
        student.page.goto(server)
    student.type_in("Seed", "5")
    expect(student.page).to_have_url(re.compile("seed=5"))
    held[0].continue_()
    student.has_run(Settings().changed(seed=5))
    student.press("Next step")
    student.at_step(1)
