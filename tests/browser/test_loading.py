"""What a browser has to fetch before it shows a run."""


def test_a_phone_joins_a_class_in_at_most_eight_requests(visit):
    lecturer = visit("/learn?lesson=contract-inside")
    lecturer.press("Start a class")
    link = lecturer.page.get_by_test_id("gbnm-join-link").get_attribute("href")
    phone, asked = visit("about:blank", has_touch=True), []  # with a cache of its own, empty
    phone.page.on("request", lambda request: asked.append(request.url))
    phone.page.on("websocket", lambda socket: asked.append(socket.url))
    phone.page.goto(link)
    phone.at_step(lecturer.step)
    phone.page.wait_for_load_state("networkidle")
    assert len(asked) <= 8, asked
    assert sum(address.endswith(".js") for address in asked) == 1
