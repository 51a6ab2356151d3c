"""A real server and a real browser, for the browser tests and the benchmarks.

Run as a module, it makes sure that there is a browser, or says how to get one.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, ViewportSize, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
PROJECTOR: ViewportSize = {"width": 1366, "height": 768}
# Chromium without its own windows and toolbars, as Playwright uses by default. A tab costs it less.
_HEADLESS_SHELL = "chromium-headless-shell"
_BROWSERS = (
    _HEADLESS_SHELL,
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_FLAGS += ["--enable-unsafe-swiftshader"]  # WebGL without a graphics card, for the 3-D view
_ADVICE = (
    "The browser tests need Chromium or Chrome. Install one (apt-get install chromium, or "
    "playwright install chromium), or set CHROMIUM to its path."
)


class Server(NamedTuple):
    """A running app: its address and its process id."""

    url: str
    pid: int


def _installed_browser() -> str | None:
    """Return the path of the browser that CHROMIUM names, or else of the first one found."""
    return next(filter(None, map(shutil.which, [os.environ.get("CHROMIUM", ""), *_BROWSERS])), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    """Run a headless Chromium: the installed one, or else Playwright's own."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=_installed_browser(), args=_FLAGS)


@contextmanager
def serving(
    command: Sequence[str | Path] = (), cwd: Path = ROOT, port: int = 0
) -> Iterator[Server]:
    """Run a server: this checkout, or `command`, which ends with a port's flag.

    With no `port`, it takes a free one.
    """
    with socket.create_server(("localhost", port)) as probe:
        port = probe.getsockname()[1]
    command = command or streamlit_command(ROOT / "app.py")
    process = subprocess.Popen([*command, str(port)], cwd=cwd, stdout=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + 90
        while not _is_listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start: {command}")
            time.sleep(0.1)
        yield Server(f"http://localhost:{port}", process.pid)
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()


def streamlit_command(script: Path) -> list[str | Path]:
    """Return the command that serves `script`, up to the port's number."""
    flags = [
        "--server.headless=true",
        "--server.address=localhost",
        "--browser.gatherUsageStats=false",
    ]
    return [sys.executable, "-m", "streamlit", "run", script, *flags, "--server.port"]


def _is_listening(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("localhost", port)) == 0


def ensure_browser() -> None:
    """Install Chromium if there is none, or else exit with advice on how to get one."""
    if _installed_browser():
        return
    if shutil.which("apt-get") and os.geteuid() == 0:
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        for package in (_HEADLESS_SHELL, "chromium"):
            if subprocess.call(["apt-get", "install", "-y", "-qq", package]) == 0:
                break
    if not _installed_browser() and subprocess.call(
        [sys.executable, "-m", "playwright", "install", "chromium"]
    ):
        sys.exit(_ADVICE)


if __name__ == "__main__":
    ensure_browser()
