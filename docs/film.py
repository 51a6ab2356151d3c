"""Films the Explorer for the README: the simplex moves, the search restarts, the dial turns."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect

from tests.browser.harness import PROJECTOR, chromium, serving

TARGET = Path(__file__).with_name("explorer.webp")
MOST_BYTES = 2_000_000
FRAME_MS = 80
QUALITY = 72
PATIENCE_MS = 120_000
# The player takes its time from animation frames, so a slow machine makes the same film.
_HAND_WOUND_CLOCK = """
    window.filmTime = 0;
    const request = requestAnimationFrame;
    window.requestAnimationFrame = (callback) => request(() => callback(filmTime));
"""
_WIND = """async (by) => {
    filmTime += by;
    await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
}"""


class Film:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def hold(self, milliseconds: int) -> None:
        self.page.evaluate(_WIND, FRAME_MS)
        self.frames.append(Image.open(io.BytesIO(self.page.screenshot())).convert("RGB"))
        self.durations.append(milliseconds)

    def roll(self, milliseconds: int) -> None:
        for _ in range(milliseconds // FRAME_MS):
            self.hold(FRAME_MS)

    def encoded(self) -> bytes:
        first, *rest = self.frames
        file = io.BytesIO()
        first.save(
            file,
            "WEBP",
            save_all=True,
            append_images=rest,
            duration=self.durations,
            quality=QUALITY,
            minimize_size=True,
        )
        return file.getvalue()


def play(film: Film) -> None:
    keys = film.page.keyboard
    film.hold(900)
    keys.press("Space")
    film.roll(3000)
    keys.press("Shift+ArrowRight")
    film.roll(1200)
    film.hold(1000)
    keys.press("Space")
    film.roll(2400)
    keys.press("End")
    film.hold(1200)


def turn_the_dial(film: Film) -> None:
    player = film.page.get_by_test_id("gbnm-player")
    for key in ("Home", *["ArrowRight"] * 3, "End"):
        before = player.get_attribute("data-run") or ""
        player.get_by_role("slider", name="Dial").press(key)
        expect(player).not_to_have_attribute("data-run", before)
        film.page.wait_for_timeout(1500)  # for the sidebar and the sentences to follow
        expect(player.locator("[data-done=true]")).to_be_visible()
        film.hold(1100)


def main() -> None:
    expect.set_options(timeout=PATIENCE_MS)
    with serving() as server, chromium() as browser:
        page = browser.new_page(viewport=PROJECTOR)
        page.add_init_script(_HAND_WOUND_CLOCK)
        page.goto(server.url)
        expect(page.locator("[data-contours=local]")).to_be_visible()
        expect(page.get_by_role("button", name="Reset", exact=True)).to_be_visible()
        film = Film(page)
        play(film)
        turn_the_dial(film)
    content = film.encoded()
    if len(content) > MOST_BYTES:
        raise SystemExit(f"The film takes {len(content):,} bytes, over {MOST_BYTES:,}.")
    TARGET.write_bytes(content)
    print(f"{TARGET.name}: {sum(film.durations) / 1000:.0f} s, {len(content):,} bytes")


if __name__ == "__main__":
    main()
