"""Measures a live class of 200 simulated phones on loopback, against a bare Starlette app.

Real browsers would take all of the CPU, so only the projector of the last part is one. An argument
gives another number of phones.
"""

import asyncio
import json
import random
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from typing import IO, Any

import numpy as np
import psutil
from playwright.sync_api import Page
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route, WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect
from websockets.asyncio.client import ClientConnection

from benchmarks.hall import CHOICES, joining_cost, lecturers_waits, warm_up
from benchmarks.phones import Phone, join, opened, send
from benchmarks.player import COUNT_FRAMES, PLAYED_SECONDS
from tests.browser.harness import PROJECTOR, chromium, serving

PHONES = 200
MOVES = 40
POLLS = 6
DRAGGED_STOPS = 6
SLIDE = {"query": "programme=run", "playing": False, "speed": 3, "stopAt": None}

_listeners: list[WebSocket] = []


async def _broadcast(socket: WebSocket) -> None:
    """Pass each message on to all who have connected."""
    await socket.accept()
    _listeners.append(socket)
    with suppress(WebSocketDisconnect):
        while True:
            text = await socket.receive_text()
            for each in _listeners:
                await each.send_text(text)


@cache
def _file_of(size: int) -> IO[bytes]:
    file = tempfile.NamedTemporaryFile(buffering=0)  # noqa: SIM115  it lasts as long as the server
    file.write(random.randbytes(size))
    return file


async def _download(request: Request) -> FileResponse:
    """Answer with one file of the size that the address names."""
    return FileResponse(_file_of(request.path_params["size"]).name)


bare = Starlette(
    routes=[WebSocketRoute("/_gbnm/class/socket", _broadcast), Route("/file/{size:int}", _download)]
)
BARE = [sys.executable, "-m", "uvicorn", "benchmarks.live_class:bare", "--log-level=error"]
BARE += ["--ws=websockets-sansio", "--ws-per-message-deflate=false", "--host=localhost", "--port"]


async def until(socket: ClientConnection, part: str, **wanted: Any) -> dict[str, Any]:
    """Return the slide or the round of the first state in which it has the `wanted` fields."""
    async with asyncio.timeout(30):
        while True:
            found = json.loads(await socket.recv()).get(part) or {}
            if wanted.items() <= found.items():
                return found


async def reach(lecturer: ClientConnection, phones: list[ClientConnection], **move: Any) -> float:
    """Send a move, and return the seconds until 95 % of the phones have it."""
    step = move.get("slide", move)["step"]

    async def arrival(phone: ClientConnection) -> float:
        await until(phone, "slide", step=step)
        return time.perf_counter()

    arrivals = asyncio.gather(*map(arrival, phones))
    await asyncio.sleep(0.05)
    start = time.perf_counter()
    await send(lecturer, **move)
    return float(np.percentile(await arrivals, 95)) - start


async def vote(url: str, code: str, number: int, poll: str) -> int:
    """Vote, lose the connection at once, perhaps change the vote, and return the last choice."""
    rng = random.Random(f"{poll} {number}")
    for is_last in (False, True):
        phone, value = await join(url, code, number), rng.randrange(len(CHOICES))
        await until(phone, "round", id=poll)
        await send(phone, type="answer", id=poll, value=value)
        if is_last:
            await send(phone, type="ping")  # the vote has been taken once this is answered
            while json.loads(await phone.recv())["type"] != "pong":
                pass
        phone.transport.abort()
    return value


async def measure(url: str, bare_url: str, server: psutil.Process, size: int) -> None:
    """Print how fast a move spreads, whether the votes add up, and the server's memory."""
    lecturer, speaker = await opened(url, type="start"), await opened(bare_url)
    code = json.loads(await lecturer.recv())["code"]
    phones = [await join(url, code, number) for number in range(size)]
    listeners = [await opened(bare_url) for _ in range(size)]
    waits = [
        (
            await reach(lecturer, phones, type="slide", step=step, **SLIDE),
            await reach(speaker, listeners, type="state", slide=SLIDE | {"step": step}, round=None),
        )
        for step in range(MOVES)
    ]
    own, plain = 1000 * np.median(waits, axis=0)
    print(f"A move reaches 95 % in {own:.1f} ms, a bare broadcast in {plain:.1f} ms")
    print(f"Ratio: {own / plain:.2f} (target: 2)")
    wrong, megabytes = 0, []
    for poll in map(str, range(POLLS)):
        await send(lecturer, type="open", id=poll, kind="choice", question="?", choices=CHOICES)
        votes = await asyncio.gather(*(vote(url, code, each, poll) for each in range(size)))
        await send(lecturer, type="close", id=poll)
        counts = (await until(lecturer, "round", id=poll, phase="closed"))["result"]["counts"]
        wrong += sum(abs(count - votes.count(choice)) for choice, count in enumerate(counts))
        megabytes.append(round(server.memory_info().rss / 1e6))
    print(f"Votes lost or counted twice, of {POLLS * size} with a reconnection each: {wrong}")
    print(f"The server's memory after each poll, MB: {megabytes}")


async def follow(url: str, code: str, size: int, is_over: threading.Event) -> list[Phone]:
    """Keep phones in a class until it is over, and return them."""
    phones = [Phone(url, code, number) for number in range(size)]
    await asyncio.gather(*(each.join() for each in phones))
    await asyncio.to_thread(is_over.wait)
    await asyncio.gather(*(each.leave() for each in phones))
    return phones


def drag_slowly(page: Page) -> None:
    """Hold the slider of α, move it by one stop at a time, and let it go."""
    slider = page.get_by_role("slider", name="α")
    box = slider.bounding_box()
    assert box
    page.mouse.move(box["x"] + box["width"] / 2, middle := box["y"] + box["height"] / 2)
    page.mouse.down()
    for share in np.linspace(0.55, 0.95, DRAGGED_STOPS):
        page.mouse.move(box["x"] + share * box["width"], middle)
        page.wait_for_timeout(600)
    page.mouse.up()
    page.wait_for_timeout(2500)


def projector(url: str, size: int) -> None:
    """Print a real projector's frame rate, and how many runs its held slider sends to a phone."""
    is_over = threading.Event()
    with chromium() as browser, ThreadPoolExecutor(1) as hall:
        page = browser.new_page(viewport=PROJECTOR)
        page.goto(f"{url}/learn")
        page.get_by_role("button", name="Start a class").click()
        link = page.get_by_test_id("gbnm-join-link").get_attribute("href") or ""
        page.goto(url)  # the Explorer, which draws the most
        page.get_by_text("Class: 0 phones").wait_for()
        phones = hall.submit(asyncio.run, follow(url, link.split("/")[-1], size, is_over))
        try:
            page.get_by_text(f"Class: {size} phones").wait_for()
            page.get_by_role("button", name="Play", exact=True).click()
            rate = page.evaluate(COUNT_FRAMES, PLAYED_SECONDS)
            page.get_by_role("button", name="Pause", exact=True).click()
            drag_slowly(page)
        finally:
            is_over.set()
        runs = max(sum("alpha=" in query for query in each.runs) for each in phones.result())
    print(f"The projector: {rate:.1f} frames a second (target: 55)")
    print(f"Runs that a phone fetched for a slider held over {DRAGGED_STOPS} stops: {runs}")


def main(size: int = PHONES) -> None:
    with serving() as app:
        asyncio.run(warm_up(app.url))
        with serving(BARE) as plain:
            asyncio.run(joining_cost(app, plain, size))
            asyncio.run(measure(app.url, plain.url, psutil.Process(app.pid), size))
        asyncio.run(lecturers_waits(app, size))
        projector(app.url, size)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
