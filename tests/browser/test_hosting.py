"""The app behind what a university puts in front of it, and on a connection that drops."""

import re
import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

from playwright.sync_api import expect

from gbnm.settings.settings import Settings
from tests.browser.harness import ROOT, serving, streamlit_command
from tests.browser.tabs import EMPTY_PAGE


def assert_finer_contours_arrive(page, frame=None):
    """Zoom in on the first picture, and wait for the server's grid of that part."""
    (frame or page).locator(".plot").first.hover()
    with page.expect_response(lambda answer: "/grid?" in answer.url and answer.status == 200):
        page.mouse.wheel(0, -1500)


@contextmanager
def proxy(server, prefix):
    """Serves `server` under `prefix`, which it strips. `Host` and WebSockets pass unchanged."""

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            port = int(server.rpartition(":")[2])
            with socket.create_connection(("localhost", port)) as behind, suppress(OSError):
                while True:
                    source = select.select([self.request, behind], [], [])[0][0]
                    if not (data := source.recv(1 << 16)):
                        return
                    if source is behind:
                        self.request.sendall(data)
                    elif not data.startswith(b"GET "):
                        behind.sendall(data)
                    elif data.startswith(f"GET {prefix}/".encode()):
                        behind.sendall(data.replace(prefix.encode(), b"", 1))
                    else:
                        self.request.sendall(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n")

    with socketserver.ThreadingTCPServer(("localhost", 0), Relay, False) as relay:
        relay.daemon_threads, relay.request_queue_size = True, 64
        relay.server_bind()
        relay.server_activate()
        threading.Thread(target=relay.serve_forever, daemon=True).start()
        yield f"http://localhost:{relay.server_address[1]}{prefix}"
        relay.shutdown()


def test_under_a_base_path(visit):
    *command, port_flag = streamlit_command(ROOT / "app.py")
    with serving([*command, "--server.baseUrlPath=maths/gbnm", port_flag]) as app:
        student = visit(f"{app.url}/maths/gbnm/stagnation?step=3").at_step(3)
        assert_finer_contours_arrive(student.page)
        student.page.get_by_role("link", name="Explorer").click()
        student.has_run(Settings())
        student.press("Labs")
        lab = student.page.get_by_role("link", name="Penalty")
        assert lab.evaluate("link => link.href") == f"{app.url}/maths/gbnm/penalty"
        lab.click()
        expect(student.page).to_have_url(f"{app.url}/maths/gbnm/penalty")


def test_in_a_frame_behind_a_proxys_sub_path(visit, server):
    with proxy(server, "/course") as address:
        page = visit(EMPTY_PAGE).page
        page.set_content(f'<iframe src="{address}/?embed=true&step=5" width=1300 height=740>')
        frame = page.frame_locator("iframe")
        expect(frame.get_by_test_id("gbnm-player")).to_have_attribute("data-step", "5")
        assert_finer_contours_arrive(page, frame)


def test_contours_and_runs_that_could_not_be_fetched_are_asked_for_again(visit, server):
    student = visit(EMPTY_PAGE)
    for route in ("show", "grid"):
        student.page.route(f"**/_gbnm/{route}?*", lambda request: request.abort(), times=1)
    student.page.goto(server)
    student.has_run(Settings())
    assert_finer_contours_arrive(student.page)


def test_a_server_error_gives_a_plain_message_and_other_settings_still_work(visit, server):
    student = visit(EMPTY_PAGE)
    student.page.route("**/_gbnm/show?*", lambda request: request.fulfill(status=500), times=1)
    student.page.goto(server)
    expect(student.player.locator(".notice")).to_have_text(
        "Something went wrong on the server (error 500). Try other settings."
    )
    student.nudge("Nr")
    student.has_run(Settings().changed(n_candidates=20))


def test_saving_a_page_without_a_connection_says_so(visit):
    lecturer = visit().at_step(0)
    lecturer.page.route("**/_gbnm/page?*", lambda request: request.abort())
    lecturer.press("Export")
    lecturer.press("Save web page")
    lecturer.sees(re.compile("server cannot be reached"))


def test_an_edit_does_not_wait_for_a_long_run(visit):
    long = "problem=plateau&max_evals=20000&memory=all&n_candidates=1000&small_tol=0.1"
    for address in (f"/?{long}", f"/compare?{long}"):
        student = visit(address)
        student.sees("Computing a long run")
        student.type_in("Budget", "40")
        student.sees("of 40")
