"""A lecturer and two phones play both games of "Be the algorithm"."""

from playwright.sync_api import expect


def test_a_class_taps_a_restart_and_runs_its_seeds(visit):
    lecturer = visit("/learn?lesson=restart", reduced_motion="reduce")
    page = lecturer.page
    lecturer.press("Start a class")
    code = page.get_by_test_id("gbnm-join-link").get_attribute("href").rpartition("/")[2]
    page.keyboard.press("PageDown")  # puts the code away
    near, far = phones = [visit(f"/join/{code}", has_touch=True) for _ in range(2)]

    def start(game):
        page.locator(".class-control button").first.click()
        lecturer.press(game)

    start("Everyone taps a restart")
    # The middle is beside a remembered point. No point is near the lower left.
    near.page.locator(".board").tap()
    board = far.page.locator(".board")
    box = board.bounding_box()
    offset = 0.4 * min(box["width"], box["height"])
    board.tap(position={"x": box["width"] / 2 - offset, "y": box["height"] / 2 + offset})
    expect(page.get_by_test_id("gbnm-taps")).to_have_attribute("data-count", "2")
    page.keyboard.press("PageDown")
    far.sees("Your tap wins!")
    near.sees("Your tap ranks 2 of 2.")
    lecturer.press("Search from there")
    lecturer.sees("A new optimum!")
    lecturer.press("Another round")
    near.sees("Round 2")
    near.page.locator(".cursor").press("Enter")
    expect(page.get_by_test_id("gbnm-taps")).to_have_attribute("data-count", "1")

    start("Back to the lecture")
    expect(page.locator(".game")).to_have_count(0)
    start("Everyone runs a seed")
    expect(page.get_by_test_id("gbnm-histogram")).to_have_attribute("data-count", "2")
    titles = [each.page.locator(".game h2") for each in phones]
    seeds = [each.inner_text() for each in titles]
    assert sorted(seeds) == ["Your seed is 1", "Your seed is 2"]
    page.get_by_role("link", name="Explorer").first.click()
    page.wait_for_url(lambda url: "/learn" not in url)
    page.go_back()
    expect(page.get_by_test_id("gbnm-histogram")).to_have_attribute("data-count", "2")
    near.page.reload()
    expect(titles[0]).to_have_text(seeds[0])
    near.sees("Of 1 other run")
