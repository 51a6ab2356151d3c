"""Takes the pictures of walkthrough.md, by running the page's own Python and viewing its runs.

Run it from the top of the repository, as `python -m docs.walkthrough`.
"""

import io
import re
import runpy
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import Browser, Locator, Page, expect

from tests.browser.harness import PROJECTOR, chromium, serving

PAGE = Path(__file__).with_suffix(".md")
PICTURES = PAGE.with_name("pictures")
PIXEL_RATIO = 1.5  # picture pixels for each CSS pixel, so that text is sharp on fine screens
WEBP_QUALITY = 80  # of 100
TIMEOUT_MS = 120_000  # for anything to appear, even on a busy machine


def run_the_examples(folder: Path) -> dict[str, Any]:
    """Run the page's pieces of Python as one script in `folder`, and return its variables."""
    pieces = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    script = folder / "beam.py"
    script.write_text("\n".join(pieces), "utf-8")
    with chdir(folder):
        return runpy.run_path(str(script))


@contextmanager
def viewing(browser: Browser, run_file: Path) -> Iterator[Page]:
    """Start `gbnm view` on a file, and give its page at the last step of the run."""
    with serving([sys.executable, "-m", "gbnm", "view", run_file, "--no-browser", "--port"]) as app:
        page = browser.new_page(viewport=PROJECTOR, device_scale_factor=PIXEL_RATIO)
        page.goto(app.url)
        player = page.get_by_test_id("gbnm-player")
        expect(player).to_have_attribute("data-step", "0")
        page.keyboard.press("End")
        last_step = int(player.get_attribute("data-steps") or 0) - 1
        expect(player).to_have_attribute("data-step", str(last_step))
        expect(player).to_have_attribute("data-moving", "false")
        expect(page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-script-state", "notRunning"
        )
        yield page
        page.close()


def open_tab(page: Page, name: str) -> Locator:
    """Click one of the player's tabs, and return its panel."""
    player = page.get_by_test_id("gbnm-player")
    player.get_by_role("tab", name=name).click()
    return player.get_by_role("tabpanel")


def save_picture(subject: Page | Locator, name: str) -> None:
    """Write a screenshot of the whole page, or of a part of it, to the folder of pictures."""
    target = PICTURES / f"{name}.webp"
    screenshot = Image.open(io.BytesIO(subject.screenshot(animations="disabled")))
    screenshot.convert("RGB").save(target, quality=WEBP_QUALITY, method=6)
    print(f"{target.name}: {target.stat().st_size:,} bytes")


def main() -> None:
    """Record the page's two runs, and picture each of them in the app."""
    expect.set_options(timeout=TIMEOUT_MS)
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        run_the_examples(folder)
        with viewing(browser, folder / "beam.json") as page:
            save_picture(page, "failed-run")
            save_picture(open_tab(page, "Diagnosis").get_by_role("article").first, "finding")
            save_picture(open_tab(page, "λ"), "penalties")
        with viewing(browser, folder / "beam-tuned.json") as page:
            open_tab(page, "Diagnosis")
            save_picture(page, "cured-run")


if __name__ == "__main__":
    main()
