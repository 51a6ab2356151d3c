"""What a person can do and see, for the browser tests."""

import io
import re
from contextlib import contextmanager

import numpy as np
from PIL import Image
from playwright.sync_api import expect


class Visitor:
    """One browser tab. `sent` collects the messages that it sends to Streamlit."""

    def __init__(self, page, has_touch=False):
        self.page = page
        self._has_touch = has_touch
        self.player = page.get_by_test_id("gbnm-player")
        self.sent = []
        self._listeners = []
        self.on("websocket", lambda socket: socket.on("framesent", self.sent.append))

    def on(self, event, listener):
        """Listen to the tab until the test ends. `page.on` would hear the next test too."""
        self.page.on(event, listener)
        self._listeners.append((event, listener))

    def stop_listening(self):
        for event, listener in self._listeners:
            self.page.remove_listener(event, listener)

    @property
    def step(self):
        return int(self.player.get_attribute("data-step"))

    def at_step(self, step):
        """Wait until the player stands still at `step`."""
        expect(self.player).to_have_attribute("data-step", str(step))
        expect(self.player).to_have_attribute("data-moving", "false")
        return self

    def has_run(self, settings):
        """Wait until the player shows a run with as many steps as `settings` give."""
        expect(self.player).to_have_attribute("data-steps", str(settings.run().step_count))

    def page_is_complete(self):
        """Wait until the script has ended, and the browser has had time to draw what it sent."""
        app = self.page.get_by_test_id("stApp")
        expect(app).to_have_attribute("data-test-script-state", "notRunning")
        self.page.evaluate("new Promise((done) => requestIdleCallback(done, { timeout: 10000 }))")

    def press(self, name):
        """Press a button, with a finger if the screen has touch."""
        button = self.page.get_by_role("button", name=name).first
        if self._has_touch:
            button.tap()
        else:
            button.click()

    def run_until(self, event):
        """Choose an event in the More menu, and go to it."""
        self.player.get_by_role("button", name="More", exact=True).click()
        self.page.get_by_label("Event to run until").select_option(event)
        self.press("Run until")

    def open_tab(self, name):
        self.player.get_by_role("tab", name=name, exact=True).click()
        return self.player.get_by_role("tabpanel")

    def choose(self, label, option):
        """Pick an option in one of Streamlit's menus."""
        box = self.page.get_by_role("combobox", name=label)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()

    def nudge(self, label, key="ArrowRight"):
        """Move a slider with one key press."""
        self.page.get_by_role("slider", name=label).press(key)

    def type_in(self, label, text):
        field = self.page.get_by_label(label, exact=True)
        field.fill(text)
        field.blur()

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    @contextmanager
    def new_run(self):
        """Wait, after the block, until the player shows a different run."""
        expect(self.player).to_have_attribute("data-run", re.compile("."))
        before = self.player.get_attribute("data-run")
        yield
        expect(self.player).not_to_have_attribute("data-run", before)

    def download(self, name):
        """Press a button, and return the download that it starts."""
        with self.page.expect_download() as download:
            self.press(name)
        return download.value

    def on_screen(self, shares, layer="live"):
        """Return the page pixel of a point of the unit square, on the picture that has `layer`."""
        figure = self.player.locator(f"canvas[data-layer={layer}]").first.locator("..")
        box = figure.locator("canvas").first.bounding_box()
        left, right, bottom, top = map(float, figure.get_attribute("data-window").split(","))
        area = figure.get_attribute("data-area") or f"0,0,{box['width']},{box['height']}"
        x, y, width, height = map(float, area.split(","))
        return (
            box["x"] + x + width * (shares[0] - left) / (right - left),
            box["y"] + y + height * (top - shares[1]) / (top - bottom),
        )

    def colours_at(self, pixels):
        """Return the RGB colour on screen at each page pixel."""
        picture = Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")
        return np.array([picture.getpixel((int(x), int(y))) for x, y in pixels])

    def reds_on(self, layer, points):
        """Return the red of one layer at points of the unit square, whatever lies over it."""
        pixels = np.transpose(self.on_screen(np.transpose(points))).tolist()
        return self.player.locator(f"canvas[data-layer={layer}]").first.evaluate(
            """(canvas, pixels) => {
                const { left, top } = canvas.getBoundingClientRect();
                const paint = canvas.getContext("2d");
                return pixels.map(([x, y]) => paint.getImageData(x - left, y - top, 1, 1).data[0]);
            }""",
            pixels,
        )

    def overflow(self):
        """Return how many pixels the page or its sidebar would have to scroll."""
        return self.page.evaluate(
            """Math.max(...[...document.querySelectorAll(
                '[data-testid=stMain], [data-testid=stSidebarContent]'
            )].flatMap(e => [e.scrollHeight - e.clientHeight, e.scrollWidth - e.clientWidth]))"""
        )
