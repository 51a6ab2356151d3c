"""Films the Explorer for the README: the simplex moves, the search restarts, a slider moves.

Run it from the top of the repository, as `python -m docs.film`.
"""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect

from tests.browser.harness import PROJECTOR, chromium, serving

TARGET = Path(__file__).with_name("explorer.webp")
MAX_BYTES = 2_000_000  # so that the README loads quickly
FRAME_MS = 80
WEBP_QUALITY = 72  # of 100
TIMEOUT_MS = 120_000  # for anything to appear, even on a busy machine
# The player reads the time from its animation frames. These scripts replace that time with a clock
# that advances only when told to, so a slow machine makes the same film as a fast one.
_INSTALL_CLOCK = """
    window.filmTime = 0;
    const request = requestAnimationFrame;
    window.requestAnimationFrame = (callback) => request(() => callback(filmTime));
"""
_ADVANCE_CLOCK = """async (by) => {
    filmTime += by;
    await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
}"""


class Film:
    """The screenshots taken of a page so far, and how long each is to be shown."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def hold(self, milliseconds: int) -> None:
        """Advance the page by one frame, and show that frame for `milliseconds`."""
        self.page.evaluate(_ADVANCE_CLOCK, FRAME_MS)
        self.frames.append(Image.open(io.BytesIO(self.page.screenshot())).convert("RGB"))
        self.durations.append(milliseconds)

    def roll(self, milliseconds: int) -> None:
        """Film `milliseconds` of the page in motion."""
        for _ in range(milliseconds // FRAME_MS):
            self.hold(FRAME_MS)

    def encoded(self) -> bytes:
        """Return the frames as an animated WebP file."""
        first, *rest = self.frames
        file = io.BytesIO()
        first.save(
            file,
            "WEBP",
            save_all=True,
            append_images=rest,
            duration=self.durations,
            quality=WEBP_QUALITY,
            minimize_size=True,
        )
        return file.getvalue()


def play(film: Film) -> None:
    """Film the first moves, the end of the first search, its restart, and the end of the run."""
    keys = film.page.keyboard
    film.hold(900)
    keys.press("Space")
    film.roll(5200)
    for key in ("Shift+ArrowRight", "ArrowLeft", "ArrowLeft", "ArrowLeft", "Space"):
        keys.press(key)
    film.roll(8400)
    keys.press("End")
    film.hold(1200)


def drag_a_slider(film: Film) -> None:
    """Film the run while Nr's slider is dragged to its lowest value, and then to its highest."""
    page = film.page
    player = page.get_by_test_id("gbnm-player")
    box = page.get_by_role("slider", name="Nr").bounding_box()
    assert box

    def move_to(share: float) -> None:
        page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)

    move_to(0.4)
    page.mouse.down()
    for share in (0.01, 0.3, 0.6, 0.8, 0.99):
        before = player.get_attribute("data-run") or ""
        move_to(share)
        expect(player).not_to_have_attribute("data-run", before)
        page.wait_for_timeout(1500)  # for the small views and the sentences to follow
        expect(page.locator("[data-done=true]")).to_be_visible()
        film.hold(1100)


def main() -> None:
    """Start the app, film it, and replace the README's picture unless the film is too large."""
    expect.set_options(timeout=TIMEOUT_MS)
    with serving() as server, chromium() as browser:
        page = browser.new_page(viewport=PROJECTOR)
        page.add_init_script(_INSTALL_CLOCK)
        page.goto(server.url)
        expect(page.locator("canvas[data-view]")).to_be_visible()
        expect(page.get_by_role("button", name="Reset", exact=True)).to_be_visible()
        film = Film(page)
        play(film)
        drag_a_slider(film)
    content = film.encoded()
    if len(content) > MAX_BYTES:
        raise SystemExit(f"The film takes {len(content):,} bytes, over {MAX_BYTES:,}.")
    TARGET.write_bytes(content)
    print(f"{TARGET.name}: {sum(film.durations) / 1000:.0f} s, {len(content):,} bytes")


if __name__ == "__main__":
    main()
