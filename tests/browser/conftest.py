"""Fixtures for the browser tests: one server and one browser, and `visit` to open a page."""

from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from gbnm.player.export import standalone_html
from gbnm.player.payload import PlayerPayload
from tests.browser.harness import PROJECTOR, chromium, serving
from tests.browser.tabs import Tabs
from tests.browser.visitor import Visitor

expect.set_options(timeout=40_000)


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server():
    with serving() as running:
        yield running.url


@pytest.fixture(scope="session")
def tabs(browser, server):
    return Tabs(browser, server)


@pytest.fixture
def visit(tabs, server):
    """Opens an address. Any script error, traceback or request to another host fails the test.

    An address of the shared server opens in a kept tab, and any other in a new one. So begin at
    about:blank to do what cannot be undone, such as stopping the clock. `media` are the arguments
    of Playwright's `emulate_media`.
    """
    faults = []

    def check_request(request):
        address = urlsplit(request.url)
        if address.scheme.startswith("http") and address.hostname != "localhost":
            faults.append(f"left the machine: {request.url}")

    def leave(visitor):
        faults.extend(visitor.page.get_by_test_id("stException").all_inner_texts())
        visitor.stop_listening()

    def open_page(address="/", *, size=PROJECTOR, has_touch=False, offline=False, **media):
        url = server + address if address.startswith("/") else address
        lend = tabs.kept if url.startswith(f"{server}/") else tabs.new
        page = visits.enter_context(lend(has_touch))
        page.set_viewport_size(size)
        page.context.set_offline(offline)
        page.emulate_media(**{"color_scheme": "light", "reduced_motion": "no-preference"} | media)
        visitor = Visitor(page, has_touch)
        visitor.on("pageerror", lambda error: faults.append(error.stack))
        visitor.on("request", check_request)
        visits.callback(leave, visitor)
        page.goto(url)
        return visitor

    with ExitStack() as visits:
        yield open_page
    assert not faults


@pytest.fixture
def visit_saved(visit, tmp_path):
    """Opens a scene at a step, as a saved page. That costs a fraction of a page of the app."""

    def open_page(scene, step=0):
        file = tmp_path / "run.html"
        file.write_text(standalone_html(PlayerPayload([scene], step=step)), "utf-8")
        return visit(file.as_uri(), offline=True).at_step(step)

    return open_page
