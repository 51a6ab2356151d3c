"""Measures a live class of 200 simulated phones on loopback, against a bare Starlette broadcast.

The phones speak the class's protocol, as real browsers would take all of the CPU. The projector is
a real one, in Chromium.
"""

import asyncio
import json
import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import numpy as np
import psutil
from starlette.applications import Starlette
from starlette.routing import WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.player import COUNT_FRAMES, PLAYED_SECONDS
from tests.browser.harness import PROJECTOR, chromium, serving

PHONES = 200
MOVES = 40
POLLS = 6
CHOICES = ["a", "b", "c", "d"]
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


bare = Starlette(routes=[WebSocketRoute("/_gbnm/class/socket", _broadcast)])
BARE = [sys.executable, "-m", "uvicorn", "benchmarks.live_class:bare", "--log-level=error"]
BARE += ["--ws=websockets-sansio", "--ws-per-message-deflate=false", "--host=localhost", "--port"]


async def opened(url: str, **greeting: Any) -> ClientConnection:
    socket = await connect(f"ws{url[4:]}/_gbnm/class/socket", proxy=None, max_queue=None)
    if greeting:
        await send(socket, **greeting)
    return socket


async def send(socket: ClientConnection, **message: Any) -> None:
    await socket.send(json.dumps(message))


async def join(url: str, code: str, number: int) -> ClientConnection:
    return await opened(url, type="join", code=code, phone=f"phone-{number:04}")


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


async def measure(url: str, bare_url: str, server: psutil.Process) -> None:
    """Print how fast a move spreads, whether the votes add up, and the server's memory."""
    lecturer, speaker = await opened(url, type="start"), await opened(bare_url)
    code = json.loads(await lecturer.recv())["code"]
    phones = [await join(url, code, number) for number in range(PHONES)]
    listeners = [await opened(bare_url) for _ in range(PHONES)]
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
        votes = await asyncio.gather(*(vote(url, code, each, poll) for each in range(PHONES)))
        await send(lecturer, type="close", id=poll)
        counts = (await until(lecturer, "round", id=poll, phase="closed"))["result"]["counts"]
        wrong += sum(abs(count - votes.count(choice)) for choice, count in enumerate(counts))
        megabytes.append(round(server.memory_info().rss / 1e6))
    print(f"Votes lost or counted twice, of {POLLS * PHONES} with a reconnection each: {wrong}")
    print(f"The server's memory after each poll, MB: {megabytes}")


async def follow(url: str, code: str, seconds: float) -> int:
    """Keep the phones in a class for a time, and return how many states they were sent."""
    phones = [await join(url, code, number) for number in range(PHONES)]

    async def listen(phone: ClientConnection) -> int:
        count = 0
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                async for _ in phone:
                    count += 1
        return count

    return sum(await asyncio.gather(*map(listen, phones)))


def frame_rate(url: str) -> None:
    """Print the projector's frame rate while it plays to the phones."""
    with chromium() as browser, ThreadPoolExecutor(1) as hall:
        page = browser.new_page(viewport=PROJECTOR)
        page.goto(f"{url}/learn")
        page.get_by_role("button", name="Start a class").click()
        link = page.get_by_test_id("gbnm-join-link").get_attribute("href") or ""
        page.goto(url)  # the Explorer, which draws the most
        page.get_by_text("Class: 0 phones").wait_for()
        states = hall.submit(asyncio.run, follow(url, link.split("/")[-1], PLAYED_SECONDS + 3))
        page.get_by_text(f"Class: {PHONES} phones").wait_for()
        page.get_by_role("button", name="Play", exact=True).click()
        rate = page.evaluate(COUNT_FRAMES, PLAYED_SECONDS)
        print(f"The projector: {rate:.1f} frames a second (target: 55)")
        print(f"Meanwhile each phone was sent {states.result() / PHONES:.0f} states")


if __name__ == "__main__":
    with serving() as app:
        with serving(BARE) as plain_app:
            asyncio.run(measure(app.url, plain_app.url, psutil.Process(app.pid)))
        frame_rate(app.url)
