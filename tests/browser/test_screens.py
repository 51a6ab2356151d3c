"""Every page on a phone and on a tablet, for a finger, a keyboard and a screen reader."""

from functools import partial
from math import prod

import pytest
from playwright.sync_api import expect

from gbnm.course.lessons import all_lessons
from tests.browser.harness import PROJECTOR, ROOT

PHONE = {"width": 360, "height": 740}
TABLET = {"width": 820, "height": 1180}
OLD_PROJECTOR = {"width": 1024, "height": 768}
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
FINGER = 44
MOST_STRETCH = 1.6
LEAST_PICTURE = 0.27  # of the window
MOST_CONTROLS = 41
CONTROLS = "a, button, input, select, textarea, summary, [role=slider], [role=tab]"
LAST_TO_APPEAR = {
    "Explorer": "[data-step]",
    "Learn": ".lesson",
    "Restart density": ".st-key-board2 [data-drawn]",
    "Penalty": ".st-key-violation .scatterlayer .point",
    "Stagnation": ".of-3",
    "Compare": ".of-2",
    "Laminates": ".st-key-margins .annotation",
    "Papers": ".paper-charts",
}
SCENARIOS = all_lessons()[0]
LESSON_OF = {"Restart density": SCENARIOS["memory"], "Penalty": SCENARIOS["penalty"]}

# Words that leave the page or a frame that hides them, or that stand on other words.
SPOILT_WORDS = """() => {
  const root = document.querySelector(".presenting") ??
    document.querySelector("[data-testid=stMain]");
  const unseen = `h1, .dock label > span, option, style, math, .katex, .name,
    [data-testid=stDataFrame]`;
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const [faults, placed, range, SLACK] = [[], [], new Range(), 2];
  while (walker.nextNode()) {
    const { data, parentElement: parent } = walker.currentNode;
    if (!data.trim() || parent.closest(unseen) || !parent.checkVisibility()) continue;
    range.selectNode(walker.currentNode);
    for (const box of range.getClientRects()) {
      const [top, bottom] = [box.top + box.height / 4, box.bottom - box.height / 4];
      let isScrolledAway = false;
      for (let frame = parent; root.contains(frame); frame = frame.parentElement) {
        const { overflowX, overflowY } = getComputedStyle(frame);
        if (overflowX === "visible") continue;
        const edge = frame.getBoundingClientRect();
        const beside = box.left < edge.left - SLACK || box.right > edge.right + SLACK;
        const beyond = top < edge.top || bottom > edge.bottom;
        const slides = overflowX === "auto" && frame.querySelector(":scope > table");
        if ((beside && !slides) || (beyond && overflowY === "hidden"))
          faults.push(`clipped: ${data}`);
        isScrolledAway = beside || (beyond && frame !== root);
        if (isScrolledAway) break;
      }
      if (isScrolledAway || parent.closest(".xtick, .ytick, .polarlayer")) continue;
      const dock = parent.closest(".page-dock"); // it is opaque, and the page scrolls behind it
      const under = placed.find((other) => other.dock === dock &&
        other.top < bottom && top < other.bottom &&
        other.left < box.right - SLACK && box.left < other.right - SLACK);
      if (under) faults.push(`overprinted: ${data} on ${under.data}`);
      placed.push({ data, dock, top, bottom, left: box.left, right: box.right });
    }
  }
  return faults;
}"""
BOX_SHAPES = """() => [
  ...[...document.querySelectorAll(".figure[data-area]")].filter((plot) => plot.checkVisibility())
    .map((plot) => plot.dataset.area.split(",").slice(2)),
  ...[...document.querySelectorAll(
    ".density .framed, :is(.st-key-board2, .st-key-landscape, .st-key-basins) .nsewdrag",
  )].map((box) => box.getBoundingClientRect()).map(({ width, height }) => [width, height]),
].filter(([width]) => +width).map(([width, height]) => Math.max(width / height, height / width))"""
SMALL_TARGETS = """(least) => [...document.querySelectorAll(
  ":is(.gbnm, .st-key-strip) :is(button, select, input, .timeline)",
)].filter((target) => {
  const { width, height } = target.getBoundingClientRect();
  return width > 1 && Math.round(Math.min(width, height)) < least;
}).map((target) => target.ariaLabel ?? target.textContent)"""
SMALLEST_TYPE = """(root) => Math.min(
  ...[...root.querySelectorAll(":not(math *)")]
    .filter((each) => each.checkVisibility() && [...each.childNodes].some(({ data }) => data))
    .map((each) => parseFloat(getComputedStyle(each).fontSize) * (each.getScreenCTM?.().a ?? 1)),
  ...[...root.querySelectorAll("[data-layer=ground]")]
    .filter((canvas) => canvas.checkVisibility())
    .map((canvas) => /([\\d.]+)px/.exec(canvas.getContext("2d").font)[1]),
)"""
SERIOUS_FAULTS = """async () => (await axe.run({ resultTypes: ["violations"] })).violations
  .filter(({ impact }) => ["serious", "critical"].includes(impact))
  .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))"""


@pytest.fixture
def handheld(visit):
    """Opens an address on a phone's touch screen."""
    return partial(visit, size=PHONE, has_touch=True)


def eventually_none(page, script, argument=None):
    """Streamlit and Plotly take a moment to follow a change of size or theme."""
    for _ in range(20):
        if not (faults := page.evaluate(script, argument)):
            return
        page.wait_for_timeout(250)
    pytest.fail(f"{page.url} at {page.viewport_size}: {faults}")


def check_layout(visitor):
    page = visitor.page
    page.evaluate("new Promise((done) => requestIdleCallback(done, { timeout: 10000 }))")
    eventually_none(page, SPOILT_WORDS)
    eventually_none(page, f"({BOX_SHAPES})().filter((stretch) => stretch > {MOST_STRETCH})")
    for part in visitor.player.locator(":is(.plot, .sentence):visible, .steps .primary").all():
        expect(part).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("title", LAST_TO_APPEAR)
def test_a_page_suits_a_phone_and_a_tablet_and_passes_axe_in_both_themes(handheld, title):
    student = handheld("/" + title.split()[-1].lower().replace("explorer", ""))
    page = student.page
    expect(page.locator(LAST_TO_APPEAR[title]).first).to_be_attached()
    expect(page.get_by_role("heading", level=1)).to_have_text(title)
    if title in LESSON_OF:
        link = page.get_by_role("link", name="See the lesson")
        expect(link).to_have_attribute("href", f"learn?lesson={LESSON_OF[title].key}")
    page.evaluate(AXE.read_text(encoding="utf-8"))
    for size, theme in ((PHONE, "light"), (TABLET, "dark")):
        page.set_viewport_size(size)
        page.emulate_media(color_scheme=theme)
        expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", theme)
        check_layout(student)
        eventually_none(page, SMALL_TARGETS, FINGER)
        eventually_none(page, SERIOUS_FAULTS)


@pytest.mark.parametrize("lesson", ["be-the-simplex", "stagnation"])
def test_an_activity_and_runs_side_by_side_fit_a_phone(handheld, lesson):
    student = handheld(f"/learn?lesson={lesson}")
    expect(student.player.locator(".subject canvas").first).to_be_in_viewport(ratio=0.99)
    eventually_none(student.page, SPOILT_WORDS)
    eventually_none(student.page, SMALL_TARGETS, FINGER)


def test_a_pinch_zooms_the_landscape_and_a_swipe_scrolls_the_page(handheld):
    student = handheld("/").at_step(0)
    page, plot = student.page, student.player.locator(".plot")
    screen = page.context.new_cdp_session(page)
    run, (x, y) = student.player.get_attribute("data-run"), student.on_screen((0.5, 0.5))

    def gesture(moments):
        for i, fingers in enumerate([*moments, []]):
            kind = "touchEnd" if not fingers else "touchMove" if i else "touchStart"
            points = [{"x": x + across, "y": y + down} for across, down in fingers]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        page.evaluate("new Promise(requestAnimationFrame)")
        return [float(edge) for edge in plot.get_attribute("data-window").split(",")]

    zoomed = gesture([[(-gap, 0), (gap, 0)] for gap in (30, 45, 60)])
    assert zoomed == pytest.approx([0.2375, 0.7625] * 2, abs=0.01)
    assert gesture([[(0, -up)] for up in range(0, 120, 20)]) == zoomed
    page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 50")
    expect(student.player).to_have_attribute("data-run", run)


def test_the_home_page_says_what_it_is_and_the_player_is_a_few_tabs_away(visit):
    newcomer = visit().at_step(0)
    page = newcomer.page
    newcomer.sees("Nelder-Mead seeks a function's lowest point with a simplex: a triangle")
    expect(page.get_by_role("link", name="Take the course")).to_have_attribute("href", "learn")
    key = page.locator(".large .colour-key:visible")
    expect(key).to_have_text("low (better)high, in this view")
    picture = page.locator("canvas[data-layer=live]").first.bounding_box()
    assert picture["width"] * picture["height"] >= LEAST_PICTURE * prod(PROJECTOR.values())
    expect(page.get_by_role("button", name="Reset", exact=True)).to_be_visible()
    assert page.locator(f":is({CONTROLS}):visible").count() <= MOST_CONTROLS
    for stroke in ("Tab", "Enter", "Tab", "Tab", "Tab"):
        page.keyboard.press(stroke)
    expect(newcomer.player.locator(":focus")).to_have_count(1)
    newcomer.choose("Problem", "Laminate: stiffness Ex")
    newcomer.press("Slice")
    expect(key).to_contain_text("high (better)low")


@pytest.mark.parametrize("address", ["/", "/learn?lesson=reflect", "/stagnation"])
def test_a_presentation_fits_an_old_projector_in_type_of_20_px(visit, address):
    lecturer = visit(address)
    lecturer.page.set_viewport_size(OLD_PROJECTOR)
    lecturer.press("Presentation mode")
    parts = [".choices"] if "learn" in address else [".formula", ".dock"]
    for part in (".next-lesson", *parts):
        expect(lecturer.player.locator(part)).to_be_in_viewport(ratio=0.99)
    check_layout(lecturer)
    assert lecturer.player.evaluate(SMALLEST_TYPE) >= 20
