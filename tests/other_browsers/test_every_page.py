"""`make browsers`: every page in Firefox and in WebKit. Screenshots go to build/browsers."""

import base64
import io

import pytest
from PIL import Image, ImageSequence

from tests.browser.harness import ROOT, serving
from tests.other_browsers import drivers

SCREENSHOTS = ROOT / "build" / "browsers"
PLAYER = "[data-testid=gbnm-player]"
LANDSCAPE = f"{PLAYER} canvas[data-layer=live]"
FIGURES = {
    "explorer": [f"{LANDSCAPE}[data-view]"],
    "learn": [f"{PLAYER}[data-step] canvas[data-layer=live]"],
    "density": [".st-key-board1 [data-drawn]", ".st-key-board2 [data-drawn]"],
    "penalty": [".st-key-violation .scatterlayer .point"],
    "stagnation": [LANDSCAPE],
    "compare": [LANDSCAPE],
    "laminates": [".st-key-margins .annotation"],
    "papers": [".paper-charts .ours", "[data-testid=stBaseButton-primary]"],
}
# WebDriver cannot answer a Save dialogue, so the file lands in the page.
KEEP_DOWNLOADS = """
    HTMLAnchorElement.prototype.click = async function () {
        const kept = Object.assign(document.createElement("output"), { id: "kept", hidden: true });
        const reader = new FileReader();
        reader.onload = () => document.body.appendChild(kept).append(reader.result);
        reader.readAsDataURL(await (await fetch(this.href)).blob());
    };
"""
PAGES = sorted(path.stem for path in (ROOT / "pages").glob("[a-z]*.py"))


@pytest.fixture(scope="session")
def server():
    with serving() as running:
        yield running.url


@pytest.fixture(scope="session", params=[drivers.firefox, drivers.webkit])
def running_browser(request, tmp_path_factory):
    log = tmp_path_factory.mktemp("browser") / "console.log"
    with drivers.hidden_screen(), request.param(log) as running:
        yield running


@pytest.fixture
def browser(running_browser, request):
    """The running browser. Afterwards, any script error or error box fails the test."""
    SCREENSHOTS.mkdir(parents=True, exist_ok=True)
    yield running_browser
    (SCREENSHOTS / f"{request.node.name}.png").write_bytes(running_browser.screenshot())
    assert running_browser.errors() + running_browser.texts(drivers.ERROR_BOXES) == []


def play(browser):
    """Step, play and pause, and check that the picture has changed."""
    browser.wait_for(f"{PLAYER}[data-step='0']")
    browser.press("Next step")
    browser.wait_for(f"{PLAYER}[data-step='1'][data-moving=false]")
    before = landscape(browser)
    browser.press("Play")
    browser.wait_for(f"{PLAYER}:not([data-step='1'], [data-step='2'], [data-step='3'])")
    browser.press("Pause")
    browser.wait_for(f"{PLAYER}[data-moving=false]")
    assert landscape(browser) != before


def download(browser, button):
    """Press a button of the Export menu, and return the bytes of the file that it saves."""
    browser.wait_for(f"{PLAYER} canvas[data-view]")
    browser.evaluate(KEEP_DOWNLOADS)
    browser.press("Export")
    browser.press(button)
    browser.wait_for("#kept")
    return base64.b64decode(browser.texts("#kept")[0].partition(",")[2])


def landscape(browser):
    return browser.evaluate("return document.querySelector(arguments[0]).toDataURL()", LANDSCAPE)


@pytest.mark.parametrize(
    "fault", ["throw Error()", "Promise.reject(Error())", "console.error('a')"]
)
def test_script_errors_are_noticed(running_browser, tmp_path, fault):
    page = tmp_path / "faulty.html"
    finish = "setTimeout(() => document.body.append(document.createElement('p')), 200)"
    page.write_text(f"<!doctype html><body><script>{finish}; {fault}</script>")
    running_browser.open_file(page)
    running_browser.wait_for("p")
    assert running_browser.errors()


@pytest.mark.parametrize("name", PAGES)
def test_page(browser, server, name):
    query = "?step=0" if LANDSCAPE in FIGURES[name] else ""  # some pages open later in their runs
    browser.open(f"{server}/{name.replace('explorer', '')}{query}")
    for figure in FIGURES[name]:
        browser.wait_for(figure)
    browser.wait_for("[data-test-script-state=notRunning]")
    if LANDSCAPE in FIGURES[name]:
        play(browser)


def test_surface(browser, server):
    browser.open(f"{server}/?step=45")
    browser.wait_for(f"{PLAYER}[data-step='45']")
    browser.press("3-D")
    browser.wait_for(f"{PLAYER} [data-drawn] .gl-container canvas")


def test_exported_page(browser, server, tmp_path):
    browser.open(server)
    page = tmp_path / "run.html"
    page.write_bytes(download(browser, "Save web page"))
    browser.open_file(page)
    play(browser)


def test_saved_picture(browser, server, request):
    browser.open(f"{server}/?step=45")
    picture = download(browser, "Save picture")
    (SCREENSHOTS / f"{request.node.name}-saved.png").write_bytes(picture)
    assert picture.startswith(b"\x89PNG")


def test_saved_video(browser, server, request):
    browser.open(f"{server}/?max_evals=20&step=3")
    video = download(browser, "Save video")
    (SCREENSHOTS / f"{request.node.name}-saved.gif").write_bytes(video)
    frames = ImageSequence.Iterator(Image.open(io.BytesIO(video)))
    assert len({frame.convert("RGB").tobytes() for frame in frames}) > 20
    browser.wait_for(f"{PLAYER}[data-step='3'][data-moving=false]")
