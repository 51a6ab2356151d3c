"""Measures the player in headless Chromium: its frame rate, and the wait after a slider moves.

With the argument `races` or `camera`, it measures only that.
"""

import argparse
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Browser, Page

from gbnm.studies.rivals.methods import RIVALS
from tests.browser.harness import PROJECTOR, chromium, serving, streamlit_command

PLAYER = "[data-testid=gbnm-player]"
PROBLEMS = {"two variables": "", "griewank12": "problem=griewank12&", "test2": "problem=test2&"}
PLAYED_SECONDS = 6
RACES = (("cma_es", "two variables"), ("bfgs", "two variables"), ("evolution", "griewank12"))
RACED_SECONDS = 4
COUNT_FRAMES = """async (seconds) => {
    let frames = 0;
    const start = performance.now();
    for (; performance.now() - start < 1000 * seconds; frames++) {
        await new Promise(requestAnimationFrame);
    }
    return 1000 * frames / (performance.now() - start);
}"""
WATCHED_SECONDS = 25  # the first search and its restart
# Gives the rate of the frames that follow a move of the camera, and that of all frames.
COUNT_MOVING_FRAMES = """async (seconds) => {
    const view = () => document.querySelector("canvas[data-layer=live]").dataset.view;
    const [moving, all] = [[], []];
    const start = await new Promise(requestAnimationFrame);
    for (let last = start, shown = view(); last - start < 1000 * seconds; ) {
        const hasMoved = shown !== (shown = view());
        const now = await new Promise(requestAnimationFrame);
        for (const times of hasMoved ? [moving, all] : [all]) times.push(now - last);
        last = now;
    }
    return [moving, all].map((times) => 1000 * times.length / times.reduce((a, b) => a + b));
}"""
# Times every animation callback, which is where the player draws.
TIME_THE_SCRIPT = """
    const request = requestAnimationFrame;
    window.scriptMs = 0;
    window.requestAnimationFrame = (callback) => request((now) => {
        const start = performance.now();
        callback(now);
        window.scriptMs += performance.now() - start;
    });
"""
# Times the wait from an event to the first frame painted after `selector` has changed.
TIME_THE_REDRAW = """([selector, event]) => {
    const read = (e = document.querySelector(selector)) => e?.dataset.run ?? e?.textContent;
    const before = read();
    window.wait = new Promise((resolve) => addEventListener(event, async ({ timeStamp }) => {
        while ([before, undefined].includes(read())) await new Promise(requestAnimationFrame);
        requestAnimationFrame(() => resolve(performance.now() - timeStamp));
    }, { once: true, capture: true }));
}"""
BLOCK_PREFETCHING = """() => {
    const fetchNow = fetch;
    window.fetch = (url, options) =>
        `${url}`.includes("ahead=") ? Promise.reject(new Error()) : fetchNow(url, options);
}"""
FRAME_MS = 1000 / 60


def opened(browser: Browser, url: str, selector: str, sent: list[Any]) -> Page:
    """Open a page and wait for `selector`. Its messages to the server are appended to `sent`."""
    page = browser.new_page(viewport=PROJECTOR)
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.add_init_script(TIME_THE_SCRIPT)
    page.goto(url)
    page.wait_for_selector(selector)
    page.wait_for_timeout(2000)
    return page


def set_speed(page: Page, speed: str) -> None:
    """Choose a speed in the More menu, and close the menu."""
    page.get_by_role("button", name="More", exact=True).click()
    page.get_by_label("Speed").select_option(speed)
    page.keyboard.press("Escape")


def frame_rates(browser: Browser, url: str, problem: str) -> None:
    """Print the frame rate, the script time and the messages sent, at three speeds of play."""
    address = f"{url}/?{PROBLEMS[problem]}max_evals=10000&step=2500"
    for speed, tab in (("3", "Why"), ("30", "Why"), ("300", "Searches")):
        sent: list[Any] = []
        page = opened(browser, address, f"{PLAYER}[data-step]", sent)
        page.get_by_role("tab", name=tab).click()
        set_speed(page, speed)
        page.wait_for_timeout(1000)
        idle = page.evaluate(COUNT_FRAMES, 1)
        sent.clear()
        page.get_by_role("button", name="Play").click()
        page.evaluate("scriptMs = 0")
        rate = page.evaluate(COUNT_FRAMES, PLAYED_SECONDS)
        script = page.evaluate("scriptMs") / (rate * PLAYED_SECONDS)
        print(
            f"{problem}, {speed} steps a second, {tab} tab: {rate:.1f} frames a second "
            f"(target: 55; {idle:.1f} at rest), {script:.1f} ms of script a frame, "
            f"{len(sent)} messages to the server"
        )
        page.close()


def frame_rate_while_the_view_moves(browser: Browser, url: str, beside_a_curve: bool) -> None:
    """Print the frame rate of the default run's Play, in the frames in which the camera moved."""
    page = opened(browser, url, f"{PLAYER}[data-step]", [])
    if beside_a_curve:
        page.goto(f"{url}/?max_evals=10000")
        page.get_by_role("slider", name="εs1").press("ArrowRight")
        page.wait_for_timeout(4000)
        page.get_by_role("button", name="Next step").click()
    page.get_by_role("button", name="Play").click()
    moving, whole = page.evaluate(COUNT_MOVING_FRAMES, WATCHED_SECONDS)
    state = "had finished" if page.locator("[data-done=true]").count() else "fills in"
    print(
        f"Play at its own pace{f', a curve {state}' * beside_a_curve}: {moving:.1f} frames a "
        f"second while the view moves, {whole:.1f} in all (target: 55)"
    )
    page.close()


def frame_rate_beside_a_curve(browser: Browser, url: str) -> None:
    """Print the frame rate of play while the server computes a slider's curve over many seeds."""
    page = opened(browser, f"{url}/?max_evals=10000&step=100", f"{PLAYER}[data-step]", [])
    page.get_by_role("slider", name="α").press("ArrowRight")
    page.wait_for_timeout(4000)
    for speed in ("3", "30", "300"):
        set_speed(page, speed)
        page.get_by_role("button", name="Play").click()
        rate = page.evaluate(COUNT_FRAMES, PLAYED_SECONDS)
        page.get_by_role("button", name="Pause").click()
        state = "had finished" if page.locator("[data-done=true]").count() else "fills in"
        print(f"{speed} steps a second, a curve {state}: {rate:.1f} frames a second (target: 55)")
    page.close()


def drag_wait(browser: Browser, url: str, prefetches: bool) -> float:
    """Return the median wait in ms from dragging a slider by one stop to the new picture."""
    page = opened(browser, f"{url}/?seed={1 + prefetches}&step=200", f"{PLAYER}[data-step]", [])
    if not prefetches:
        page.evaluate(BLOCK_PREFETCHING)
    slider = page.get_by_role("slider", name="α")
    slider.focus()
    page.wait_for_timeout(3000)
    box, last = slider.bounding_box(), int(slider.get_attribute("max") or 0)
    assert box

    def move_to(stop: int) -> None:
        thumb = 0.6 * box["height"]
        x = box["x"] + thumb / 2 + stop / last * (box["width"] - thumb)
        page.mouse.move(x, box["y"] + box["height"] / 2)

    first, waits = int(slider.input_value()), []
    move_to(first)
    page.mouse.down()
    for stop in (*range(first + 1, last + 1), *range(first - 1, -1, -1)):
        page.evaluate(TIME_THE_REDRAW, [PLAYER, "pointermove"])
        move_to(stop)
        waits.append(page.evaluate("window.wait"))
        page.wait_for_timeout(400)
    page.close()
    return median(waits)


def bare_wait(browser: Browser, url: str) -> float:
    """Return the median wait in ms from moving the bare page's slider to its new chart."""
    page, waits = opened(browser, url, ".gtitle", []), []
    slider = page.get_by_role("slider", name="Nr")
    slider.focus()
    for _ in range(30):
        page.evaluate(TIME_THE_REDRAW, [".gtitle", "keydown"])
        slider.press("ArrowRight")
        waits.append(page.evaluate("window.wait"))
        page.wait_for_timeout(600)
    page.close()
    return median(waits)


def slider_waits(browser: Browser, url: str, bare_url: str) -> None:
    """Print the waits after a slider moves, against a bare Streamlit chart's."""
    bare = bare_wait(browser, bare_url)
    ahead, fresh = drag_wait(browser, url, True), drag_wait(browser, url, False)
    print(f"A stop fetched ahead: {ahead / FRAME_MS:.1f} frames (target: 2.5)")
    print(
        f"Any other stop: {fresh:.0f} ms, bare chart: {bare:.0f} ms, ratio {fresh / bare:.2f} "
        "(target: 0.6)"
    )


def race_frame_rates(browser: Browser, url: str) -> None:
    """Print the frame rate while a race plays at the default speed."""
    for rival, problem in RACES:
        address = f"{url}/compare?{PROBLEMS[problem]}rival={rival}&max_evals=1000&step=400"
        page = opened(browser, address, f"{PLAYER} .verdict[data-done=true]", [])
        idle = page.evaluate(COUNT_FRAMES, 1)
        page.get_by_role("button", name="Play").click()
        page.evaluate("scriptMs = 0")
        rate = page.evaluate(COUNT_FRAMES, RACED_SECONDS)
        script = page.evaluate("scriptMs") / (rate * RACED_SECONDS)
        print(
            f"A race with {rival}, {problem}: {rate:.1f} frames a second "
            f"(target: 55; {idle:.1f} at rest), {script:.1f} ms of script a frame"
        )
        page.close()


def new_seed_wait(browser: Browser, address: str, seeds: range) -> float:
    """Return the median wait in ms from entering a seed on the Compare page to its two runs."""
    page, waits = opened(browser, address, f"{PLAYER}[data-step]", []), []
    for seed in seeds:
        field = page.get_by_role("spinbutton", name="Seed")
        field.fill(str(seed))
        page.evaluate(TIME_THE_REDRAW, [PLAYER, "keydown"])
        field.press("Enter")
        waits.append(page.evaluate("window.wait"))
        page.wait_for_timeout(300)
    page.close()
    return median(waits)


def race_waits(browser: Browser, url: str) -> None:
    """Print the wait for a race of 1,000 evaluations, over that for a pair of GBNM runs.

    Every run has a seed of its own, so that none comes from the server's cache.
    """
    address = f"{url}/compare?max_evals=1000"
    pair = new_seed_wait(browser, address, range(100, 105))
    for i, rival in enumerate(RIVALS, start=2):
        race = new_seed_wait(browser, f"{address}&rival={rival}", range(100 * i, 100 * i + 5))
        print(
            f"A race with {rival}: {race:.0f} ms, a pair: {pair:.0f} ms, "
            f"ratio {race / pair:.2f} (target: 2)"
        )


def main() -> None:
    """Start the app, the bare page and a browser, and print the measurements."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", choices=["races", "camera"])
    only = parser.parse_args().only
    if only != "races":
        with serving() as app, chromium() as browser:
            for beside_a_curve in (False, True):
                frame_rate_while_the_view_moves(browser, app.url, beside_a_curve)
    if only != "camera":
        with serving() as app, chromium() as browser:
            race_waits(browser, app.url)
            race_frame_rates(browser, app.url)
    if only:
        return
    bare_page = streamlit_command(Path(__file__).with_name("bare_page.py"))
    with (
        serving() as app,
        serving(bare_page, cwd=Path(__file__).parent) as bare,
        chromium() as browser,
    ):
        for problem in PROBLEMS:
            frame_rates(browser, app.url, problem)
        slider_waits(browser, app.url, bare.url)
        frame_rate_beside_a_curve(browser, app.url)


if __name__ == "__main__":
    main()
