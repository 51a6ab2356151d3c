"""What a browser has to fetch before it shows a run, and what a browser that is too old shows."""

import re

import pytest
from playwright.sync_api import expect

from gbnm.paths import APP_ROOT
from gbnm.player.export import page_html

FOR_THE_APP = "Chrome 123, Edge 123, Firefox 131 or Safari 18.4"
FOR_THE_PLAYER = "Chrome 123, Edge 123, Firefox 125 or Safari 17.5"
OLD_BROWSERS = {
    "no light-dark()": "CSS.supports = () => false",
    "no popovers": "delete HTMLElement.prototype.togglePopover",
    "no CSS object": "delete window.CSS",
}


def test_a_phone_joins_a_class_in_at_most_eight_requests(visit):
    lecturer = visit("/learn?lesson=contract-inside")
    lecturer.press("Start a class")
    link = lecturer.page.get_by_test_id("gbnm-join-link").get_attribute("href")
    phone, asked = visit("about:blank", has_touch=True), []  # with a cache of its own, empty
    phone.page.on("request", lambda request: asked.append(request.url))
    phone.page.on("websocket", lambda socket: asked.append(socket.url))
    phone.page.goto(link)
    phone.at_step(lecturer.step)
    phone.page.wait_for_load_state("networkidle")
    assert len(asked) <= 8, asked
    assert sum(address.partition("?")[0].endswith(".js") for address in asked) == 1


def says_only_that_it_needs(page, oldest):
    sentence = re.compile(rf"^This browser is too old .* {oldest} \(iOS [\d.]+ [\w ]+\)\.$")
    expect(page.locator("body")).to_have_text(sentence, use_inner_text=True)
    assert page.locator("script").count() == 1


@pytest.mark.parametrize("lack", OLD_BROWSERS.values(), ids=OLD_BROWSERS)
def test_an_old_browser_gets_one_sentence_on_every_kind_of_page(lack, visit, server, tmp_path):
    needs = {server: FOR_THE_APP, f"{server}/learn": FOR_THE_APP, f"{server}/join": FOR_THE_PLAYER}
    for host in ("standalone.js", "offline-course.js"):
        file = tmp_path / f"{host}.html"
        file.write_text(page_html("A page", "no data: it must not be read", host), encoding="utf-8")
        needs[file.as_uri()] = FOR_THE_PLAYER
    page = visit("about:blank").page
    page.add_init_script(lack)
    for address, oldest in needs.items():
        page.goto(address)
        says_only_that_it_needs(page, oldest)


def test_a_browser_that_is_too_old_only_for_streamlit_may_still_join_a_class(visit, server):
    page = visit("about:blank").page
    page.add_init_script("delete Iterator.prototype.toArray")
    page.goto(server)
    says_only_that_it_needs(page, FOR_THE_APP)
    page.goto(f"{server}/join")
    expect(page.get_by_role("button", name="Join")).to_be_visible()


def test_the_docs_name_the_same_oldest_browsers():
    teaching = (APP_ROOT / "docs" / "teaching.md").read_text("utf-8")
    assert FOR_THE_APP in teaching
    assert FOR_THE_PLAYER in teaching
