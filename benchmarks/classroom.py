"""Measures one local server under thirty visitors, who each make a change every two to six seconds.

For each change a visitor fetches the run and then tells Python, as a slider does. Until the next
change, the visitor also prefetches the neighbouring stops and polls the curve over many seeds.

The visitors speak Streamlit's protocol, as real browsers would take most of the CPU. Each has a
seed of its own and never repeats a setting, so no run comes from the cache.
"""

import asyncio
import gzip
import json
import random
import time
from concurrent.futures import ThreadPoolExecutor
from http import HTTPStatus
from itertools import count, product
from typing import Any
from urllib.parse import parse_qsl, urlencode
from urllib.request import ProxyHandler, Request, build_opener

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from gbnm.settings.links import as_text
from gbnm.settings.parameters import PARAMETERS
from tests.browser.harness import serving

VISITORS = 30
MOVES = 30
PAUSE = (2, 6)  # the least and the most seconds between a visitor's changes


_DIRECT = build_opener(ProxyHandler({}))


def fetch(url: str) -> bytes:
    """Return the body at `url`, asking again for as long as the server is still computing."""
    while True:
        with _DIRECT.open(Request(url, headers={"Accept-Encoding": "gzip"})) as answer:
            if answer.status == 200:
                return gzip.decompress(answer.read())


class Visitor:
    """One session, which makes the requests that a browser and its player would make."""

    def __init__(self, url: str, socket: ClientConnection, seed: int) -> None:
        self.url, self.socket, self.seed = url, socket, seed
        self.query = f"seed={seed}"
        self.sliders = ""  # the id of the sliders' component
        self.edit_numbers = count(1)
        self.fragment = ""
        self.shown = ""  # the player's query

    async def ask(self, route: str, **changes: Any) -> bytes:
        """Fetch one of the player's routes for the run shown, with `changes` to its query."""
        query = urlencode(dict(parse_qsl(self.shown)) | changes)
        return await asyncio.to_thread(fetch, f"{self.url}/_gbnm/{route}?{query}")

    async def look_around(self, now: dict[str, Any]) -> None:
        """Make the player's background requests after a slider's move, until cancelled."""
        stops = PARAMETERS["alpha"].values
        at = stops.index(now["alpha"])

        async def prefetch() -> None:
            for stop in sorted(range(len(stops)), key=lambda stop: abs(stop - at))[1:17]:
                await self.ask("show", **now | {"alpha": stops[stop]}, ahead=1)

        async def curve() -> None:
            while not json.loads(await self.ask("sweep", **now, vary="alpha"))["done"]:
                await asyncio.sleep(0.5)

        for outcome in await asyncio.gather(prefetch(), curve(), return_exceptions=True):
            if outcome and getattr(outcome, "code", None) != HTTPStatus.TOO_MANY_REQUESTS:
                raise outcome

    async def rerun(self, choices: dict[str, Any]) -> None:
        """Send the sliders' edits as a browser does, and wait for the page's script to end."""
        request = BackMsg()
        request.rerun_script.query_string = self.query
        request.rerun_script.fragment_id = self.fragment
        if choices:
            edits = [
                (next(self.edit_numbers), name, as_text(choices[name]), False) for name in choices
            ]
            widget = request.rerun_script.widget_states.widgets.add(id=self.sliders)
            widget.json_value = json.dumps({"edits": edits})
        await self.socket.send(request.SerializeToString())
        player_query = ""
        while True:
            message = ForwardMsg.FromString(await self.socket.recv(decode=False))
            element = message.delta.new_element
            if message.HasField("script_finished"):
                self.shown = player_query
                return
            if element.HasField("exception") or element.HasField("alert"):
                raise RuntimeError(f"Visitor {self.seed} saw {element}")
            if message.HasField("page_info_changed"):
                self.query = message.page_info_changed.query_string
            if element.bidi_component.component_name == "gbnm_sliders":
                self.sliders = element.bidi_component.id
                self.fragment = message.delta.fragment_id
            player_query = json.loads(element.bidi_component.json or "{}").get(
                "query", player_query
            )


async def visit(url: str, seed: int, pause: tuple[float, float]) -> list[float]:
    """Make one visitor's changes, check each answer, and return the waits in seconds."""
    rng, waits = random.Random(seed), []
    settings = list(product(PARAMETERS["alpha"].values, (2, 3, 5, 20, 50)))
    async with connect(f"ws{url[4:]}/_stcore/stream", max_size=None, proxy=None) as socket:
        visitor = Visitor(url, socket, seed)
        await asyncio.sleep(rng.uniform(0, pause[1]))
        await visitor.rerun({})
        background: list[asyncio.Task[None]] = []
        for alpha, candidates in rng.sample(settings, MOVES):
            await asyncio.sleep(rng.uniform(*pause))
            if background and not (task := background.pop()).cancel():
                task.result()  # it has already ended, so raise its error if it had one
            start, now = time.perf_counter(), {"alpha": alpha, "n_candidates": candidates}
            shown = await visitor.ask("show", **now)
            waits.append(time.perf_counter() - start)
            await visitor.ask("change", **now, before=visitor.shown)
            await visitor.rerun(now)
            background.append(asyncio.create_task(visitor.look_around(now)))
            own = f'"seed":{seed},"alpha":{alpha},"nCandidates":{candidates},'.encode()
            if own not in shown or f"n_candidates={candidates}" not in visitor.query:
                raise RuntimeError(f"Visitor {seed} was shown settings that are not theirs")
    return waits


async def measure(url: str, server: psutil.Process) -> None:
    """Print the waits of a lone visitor and of a class, and the server's memory under load."""
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(4 * VISITORS))
    await visit(url, 1000, (0.1, 0.1))  # the first visitor waits for the workers to start
    lone = await visit(url, 1001, (0.2, 0.6)) + await visit(url, 1002, (0.2, 0.6))
    crowd = asyncio.gather(*(visit(url, seed, PAUSE) for seed in range(VISITORS)))
    megabytes = []
    while not (await asyncio.wait([crowd], timeout=15))[0]:
        family = (server, *server.children())
        megabytes.append(round(sum(each.memory_info().rss for each in family) / 1e6))
    waits = np.concatenate(crowd.result())
    print(f"{len(waits)} moves, with no errors and nobody shown another's settings")
    for name, times in (("Alone", lone), ("In the class", waits)):
        print(
            f"{name}: median {1000 * np.median(times):.0f} ms, 95th percentile "
            f"{1000 * np.percentile(times, 95):.0f} ms"
        )
    print(
        f"Ratio of the 95th percentiles: {np.percentile(waits, 95) / np.percentile(lone, 95):.2f} "
        "(target: 3)"
    )
    print(f"Memory of the server and its workers every 15 s, MB: {megabytes}")


if __name__ == "__main__":
    with serving() as app:
        asyncio.run(measure(app.url, psutil.Process(app.pid)))
