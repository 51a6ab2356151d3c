"""The system's Firefox and WebKit behind one small interface. Nothing is downloaded.

Playwright drives only its own builds of these two, so each is driven by its own protocol.
"""

import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from marionette_driver.marionette import Marionette
from selenium import webdriver

from tests.browser.harness import PROJECTOR

ERROR_BOXES = "[data-testid=stException], [data-testid=stAlertContentError]"
_PATIENCE_SECONDS = 40
# Firefox logs its own errors too. Those come from resource: addresses, or have a label in front.
_FIREFOX_ERROR = re.compile(
    r'JavaScript error: (?!resource:|chrome:|moz-src:)|console\.error: ("|.*//localhost)'
)
_HARMLESS = "ResizeObserver loop"  # says only that a resize was put off until the next frame
_COLLECT_ERRORS = """
    window.collectedErrors = [];
    addEventListener("error", (event) => collectedErrors.push(event.message));
    addEventListener("unhandledrejection", (event) => collectedErrors.push(`${event.reason}`));
    console.error = (...parts) => collectedErrors.push(parts.join(" "));
"""
_FIREFOX_PREFERENCES = {
    "devtools.console.stdout.content": True,
    "devtools.console.stdout.chrome": False,  # the log is for the page alone
    "webgl.force-enabled": True,  # without a graphics card, for the 3-D view
    "network.dns.disabled": True,  # with no proxy either, it reaches localhost alone
    "network.proxy.type": 0,
}


class Browser:
    """What the tests do. A subclass gives `open`, `evaluate`, `errors` and `screenshot`."""

    def __init__(self, driver):
        self.driver = driver

    def open_file(self, path):
        self.open(path.as_uri())

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.evaluate(script, selector)

    def wait_for(self, selector):
        """Wait until an element matches `selector`, and fail if the page shows an error first."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not self.texts(selector):
            assert not self.texts(ERROR_BOXES), "The page shows an error"
            assert time.monotonic() < deadline, f"Nothing matches {selector}"
            time.sleep(0.1)

    def press(self, name):
        words = "concat(normalize-space(), ' ')"
        named = f"starts-with(@aria-label, '{name}') or starts-with({words}, '{name} ')"
        self.driver.find_element("xpath", f"//button[{named}]").click()


class Firefox(Browser):
    """Firefox, driven by Marionette. Script errors are read from its log."""

    def __init__(self, driver, log):
        super().__init__(driver)
        self._log = log
        self._earlier_lines = 0

    def errors(self):
        lines = self._logged()[self._earlier_lines :]
        return [line for line in lines if _FIREFOX_ERROR.match(line)]

    def _logged(self):
        return self._log.read_text(encoding="utf-8", errors="replace").splitlines()

    def open(self, address):
        self.driver.navigate("about:blank")  # leaving a page aborts its requests, noisily
        self._earlier_lines = len(self._logged())
        self.driver.navigate(address)

    def evaluate(self, script, *arguments):
        return self.driver.execute_script(script, arguments, sandbox=None)

    def screenshot(self):
        return self.driver.screenshot(format="binary", full=False)


class WebKit(Browser):
    """WebKitGTK, driven by Selenium. It keeps no log, so a script in the page collects errors."""

    def errors(self):
        return [each for each in self.evaluate("return collectedErrors") if _HARMLESS not in each]

    def open_file(self, path):
        page = path.read_text(encoding="utf-8")
        watched = path.with_stem("watched")
        collector = f"<script>{_COLLECT_ERRORS}</script>"
        watched.write_text(page.replace("<script", f"{collector}<script", 1), encoding="utf-8")
        self.driver.get(watched.as_uri())

    def open(self, address):
        self.driver.get(address)
        self.evaluate(_COLLECT_ERRORS)  # the app's own scripts come later, over the WebSocket

    def evaluate(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def screenshot(self):
        return self.driver.get_screenshot_as_png()


def _installed(*programs, package):
    """Return the path of the first of `programs` that exists, or fail and name the package."""
    if path := next(filter(None, map(shutil.which, programs)), None):
        return path
    advice = f"{programs[0]} is missing. On Debian: apt-get install {package}"
    return pytest.fail(advice, pytrace=False)


def _fit_projector(browser):
    """Resize the window so that the page inside it has the projector's size."""
    frame = browser.evaluate("return [outerWidth - innerWidth, outerHeight - innerHeight]")
    width, height = PROJECTOR["width"] + frame[0], PROJECTOR["height"] + frame[1]
    browser.driver.set_window_rect(width=width, height=height)
    return browser


@contextmanager
def hidden_screen():
    """Run a virtual X display, because WebKit has no headless mode."""
    command = [
        _installed("Xvfb", package="xvfb"),
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1600x1000x24",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            with pytest.MonkeyPatch.context() as patch:
                patch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
                patch.delenv("WAYLAND_DISPLAY", raising=False)
                yield
        finally:
            server.terminate()


@contextmanager
def firefox(log: Path):
    """Run the system's Firefox, with its console written to `log`."""
    program = _installed("firefox-esr", "firefox", package="firefox-esr")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    driver = Marionette(bin=program, port=port, gecko_log=str(log), prefs=_FIREFOX_PREFERENCES)
    try:
        print(f"Firefox {driver.start_session()['browserVersion']}")
        yield _fit_projector(Firefox(driver, log))
    finally:
        driver.cleanup()


@contextmanager
def webkit(log: Path):
    """Run the system's WebKitGTK, with its driver's output written to `log`."""
    program = _installed("WebKitWebDriver", package="webkit2gtk-driver")
    options = webdriver.WebKitGTKOptions()
    options.binary_location = _installed(
        "MiniBrowser",
        *map(str, Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")),
        package="webkit2gtk-driver",
    )
    options.add_argument("--automation")
    with log.open("w") as output:
        # Given the driver's path, Selenium does not look for one to download.
        service = webdriver.WebKitGTKService(program, log_output=output)
        with webdriver.WebKitGTK(options=options, service=service) as driver:
            print(f"WebKitGTK {driver.capabilities['browserVersion']}")
            driver.set_page_load_timeout(_PATIENCE_SECONDS)
            yield _fit_projector(WebKit(driver))
