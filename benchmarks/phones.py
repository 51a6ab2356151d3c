"""Simulated phones, which send and fetch what a phone's page does in Chromium, and draw nothing."""

import asyncio
import gzip
import json
import random
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from http import HTTPStatus
from itertools import count
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from websockets.asyncio.client import ClientConnection, connect

# These are as in the player: classroom/connection.js, drawing/grid.js, classroom/student.js.
HEARTBEAT_SECONDS = 5
GRID_DELAY_SECONDS = 0.25
SPREAD_SECONDS = 0.6
VERDICT_SPREAD_SECONDS = 4
PATIENCE_SECONDS = 120  # after which the benchmark fails


class Client:
    """A browser's connections to one server. It is lean, as it shares the machine with that."""

    def __init__(self, url: str) -> None:
        self._server = urlsplit(url)
        self._idle: list[tuple[asyncio.StreamReader, asyncio.StreamWriter]] = []
        self.received = 0  # bytes

    async def get(self, path: str, accept: str = "*/*") -> bytes:
        """Return the body at `path` as it is sent, asking again while it is being computed."""
        request = (
            f"GET {path} HTTP/1.1\r\nHost: {self._server.netloc}\r\n"
            f"Accept: {accept}\r\nAccept-Encoding: gzip\r\n\r\n"
        )
        while True:
            status, body = await self._exchange(request.encode())
            self.received += len(body)
            if status == HTTPStatus.OK:
                return body
            if status != HTTPStatus.ACCEPTED:
                raise RuntimeError(f"{path} was answered with {status}: {body[:200]!r}")

    async def _exchange(self, request: bytes) -> tuple[int, bytes]:
        while self._idle:
            with suppress(ConnectionError, asyncio.IncompleteReadError):  # the server has closed it
                return await self._exchange_on(*self._idle.pop(), request)
        opened = await asyncio.open_connection(self._server.hostname, self._server.port)
        return await self._exchange_on(*opened, request)

    async def _exchange_on(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, request: bytes
    ) -> tuple[int, bytes]:
        try:
            writer.write(request)
            head = (await reader.readuntil(b"\r\n\r\n")).lower()
            body = await reader.readexactly(int(re.findall(rb"content-length: (\d+)", head)[0]))
        except BaseException:
            writer.close()
            raise
        self._idle.append((reader, writer))
        return int(head.split()[1]), body

    def close(self) -> None:
        while self._idle:
            self._idle.pop()[1].close()


async def opened(url: str, **greeting: Any) -> ClientConnection:
    """Return a new socket to the server's classes, on which `greeting` has been sent."""
    address = f"ws{url[4:]}/_gbnm/class/socket"
    socket = await connect(address, proxy=None, max_queue=None, ping_interval=None)
    if greeting:
        await send(socket, **greeting)
    return socket


async def send(socket: ClientConnection, **message: Any) -> None:
    await socket.send(json.dumps(message))


async def join(url: str, code: str, number: int) -> ClientConnection:
    return await opened(url, type="join", code=code, phone=f"phone-{number:04}")


@cache
def _script_of(page: bytes) -> str:
    return re.findall(r'<script type="module" src="\.\.([^"]+)"', gzip.decompress(page).decode())[0]


class Phone:
    """A student's phone, which fetches each new run of the lecture and keeps the latest state."""

    def __init__(self, url: str, code: str, number: int) -> None:
        self._url, self._code, self._number = url, code, number
        self._changed, self._sent = asyncio.Event(), count(1)
        self.client, self.random = Client(url), random.Random(number)
        self.slide: dict[str, Any] = {}
        self.round: dict[str, Any] = {}
        self.runs: list[str] = []  # the queries of those that it has fetched

    async def join(self) -> None:
        """Load the page and the player, open the socket, and wait for the first run."""
        page = await self.client.get(f"/join/{self._code}", "text/html")
        await self.client.get(_script_of(page))
        self._socket = await join(self._url, self._code, self._number)
        self._tasks = [asyncio.create_task(each) for each in (self._listen(), self._follow())]
        await self.until(lambda: self.runs)

    async def leave(self) -> None:
        for task in self._tasks:
            task.cancel()
        self.client.close()
        await self._socket.close()

    async def _listen(self) -> None:
        while True:
            try:
                async with asyncio.timeout(HEARTBEAT_SECONDS):
                    message = json.loads(await self._socket.recv())
            except TimeoutError:
                await send(self._socket, type="ping")
                continue
            if message["type"] == "state":
                self.slide, self.round = message["slide"] or {}, message["round"] or {}
                self._changed.set()

    async def _follow(self) -> None:
        version = None
        while True:
            while self.slide.get("version") == version:
                await self._next_change()
            if self.runs:
                await self.think(SPREAD_SECONDS)
            version, query = self.slide["version"], self.slide["query"]
            await self.client.get(f"/_gbnm/class/show?code={self._code}&version={version}")
            self.runs.append(query)
            self._changed.set()

    async def _next_change(self) -> None:
        self._changed.clear()
        await self._changed.wait()

    async def until(self, condition: Callable[[], Any]) -> None:
        async with asyncio.timeout(PATIENCE_SECONDS):
            while not condition():
                await self._next_change()

    async def think(self, seconds: float) -> None:
        """Wait for a random part of `seconds`."""
        await asyncio.sleep(self.random.uniform(0, seconds))

    def points(self, taps: int) -> list[float]:
        """Return where a finger lands in so many taps, as x, y, x, y and so on."""
        return [self.random.random() for _ in range(2 * taps)]

    async def answer(self, round_id: str, value: Any, seconds: float) -> None:
        """Answer a round within `seconds` of seeing it, and wait until the server has that."""
        await self.until(lambda: self.round.get("id") == round_id)
        await self.think(seconds)
        await send(self._socket, type="answer", id=round_id, value=value, number=next(self._sent))
        await self.until(lambda: self.round["you"]["value"] is not None)

    async def refine(self, step: int) -> None:
        """Fetch the finer grid that a step needs above two variables, or in a rough close-up."""
        await self.until(lambda: self.slide["step"] == step)
        await asyncio.sleep(GRID_DELAY_SECONDS)
        await self.think(SPREAD_SECONDS)
        await self.ask("grid", scene=0, window="0.25,0.75,0.25,0.75", size=65, step=step)

    async def act(self, activity: str, points: list[float], **more: Any) -> None:
        """Have the server judge the points that have been tapped in an activity."""
        await self.ask("activity", activity=activity, points=",".join(map(str, points)), **more)

    async def try_pair(self, **option: Any) -> None:
        """Fetch the lesson's pair of runs with another value of an option, and then its verdict."""
        await self.ask("tried", **option)
        await self.think(VERDICT_SPREAD_SECONDS)
        await self.ask("verdict", **option)

    async def ask(self, route: str, **more: Any) -> None:
        query = urlencode(dict(parse_qsl(self.slide["query"])) | more)
        await self.client.get(f"/_gbnm/class/{route}?{query}")
