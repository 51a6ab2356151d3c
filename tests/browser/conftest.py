"""Fixtures for the browser tests: one server and one browser, and `visit` to open a page."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.harness import PROJECTOR, chromium, serving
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
def usual_context(browser):
    """A browser context that tests share for its script cache. Each tab has its own session."""
    return browser.new_context(viewport=PROJECTOR)


@pytest.fixture
def visit(browser, usual_context, server):
    """Opens an address. Any script error, traceback or request to another host fails the test."""
    visitors, faults = [], []

    def check_request(request):
        address = urlsplit(request.url)
        if address.scheme.startswith("http") and address.hostname != "localhost":
            faults.append(f"left the machine: {request.url}")

    def open_page(address="/", **unusual):
        page = (
            browser.new_page(viewport=PROJECTOR, **unusual) if unusual else usual_context.new_page()
        )
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", check_request)
        visitors.append(Visitor(page))
        page.goto(server + address if address.startswith("/") else address)
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        faults += visitor.page.get_by_test_id("stException").all_inner_texts()
        visitor.page.close()
    assert not faults
