"""A lecture to a hall of simulated phones: what joining costs, and how long the lecturer waits."""

import asyncio
import json
import multiprocessing
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from itertools import count
from multiprocessing.connection import Connection
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil
from websockets.asyncio.client import ClientConnection

from benchmarks.phones import Client, Phone, opened, send
from gbnm.course.lessons import all_lessons
from gbnm.player.requests import request_of
from gbnm.settings.parameters import PARAMETERS
from tests.browser.harness import Server

ARRIVAL_SECONDS = 20  # over which the hall scans the code
THINKING_SECONDS = 3  # within which every student answers or taps
RUN = "programme=run"
SLICED_RUN = "programme=run&problem=buckling48"  # of more than two variables
CHOICES = ["a", "b", "c", "d"]
_SHORT_RUN = "max_evals=100"  # the lecturer asks for these, as a long one would hide a delay
_ASKING_GAP = 0.05  # seconds between the lecturer's requests
_NEW_RUN_EVERY = 8  # of those requests


def lesson(key: str) -> str:
    """Return the query by which the lecturer's player names a lesson."""
    return urlencode(request_of(all_lessons()[0][key]).query())


class Hall:
    """A class with its lecturer's socket and its phones. Most methods are a phase of a lecture."""

    def __init__(self, url: str, lecturer: ClientConnection, code: str, size: int) -> None:
        self._lecturer, self._projector = lecturer, Client(url)
        self.phones = [Phone(url, code, number) for number in range(size)]
        self._query = ""

    async def show(self, query: str, step: int = 1, **more: Any) -> None:
        """Fetch a run as the projector does, send its slide, and wait until the phones have it."""
        if query != self._query:
            await self._projector.get(f"/_gbnm/show?{query}")
        self._query = query
        await send(self._lecturer, type="slide", query=query, step=step, **more)
        joined = [each for each in self.phones if each.runs]
        await asyncio.gather(*(self._has_run(each) for each in joined))

    async def _has_run(self, phone: Phone) -> None:
        await phone.until(lambda: phone.runs[-1] == self._query)

    async def everyone(self, act: Callable[[Phone], Awaitable[Any]]) -> list[Any]:
        return await asyncio.gather(*map(act, self.phones))

    async def arrive(self, seconds: float = THINKING_SECONDS) -> list[float]:
        """Have the phones join, and return how long each waited for its first run."""

        async def scan(phone: Phone) -> float:
            await phone.think(seconds)
            start = time.perf_counter()
            await phone.join()
            return time.perf_counter() - start

        return await self.everyone(scan)

    async def press_steps(self) -> None:
        for step in range(2, 10):
            await self.show(RUN, step)
            await asyncio.sleep(0.5)

    async def press_steps_that_need_grids(self) -> None:
        for step in (20, 40, 60, 80):
            await self.show(SLICED_RUN, step)
            await asyncio.gather(*(each.refine(step) for each in self.phones))

    async def play(self) -> None:
        for step in range(0, 12, 3):
            await self.show(RUN, step, playing=True, speed=3)
            await asyncio.sleep(1)

    async def drag_a_slider(self) -> None:
        """Drag α three times. Only the projector fetches the stops on the way."""
        for stops in ((0.02, 0.03), (0.05, 0.07), (0.1, 0.2)):
            await self._projector.get(f"/_gbnm/show?{RUN}&alpha={stops[0]}")
            await asyncio.sleep(1)
            await self.show(f"{RUN}&alpha={stops[1]}")

    async def poll(self) -> None:
        """Ask a lesson's question. Its answer comes with a run that holds nothing back."""
        query = lesson("contract-inside")
        await self.show(query)
        await self._open("choice", question="?", choices=CHOICES)
        await self.everyone(
            lambda each: each.answer("choice", each.random.randrange(4), THINKING_SECONDS)
        )
        await self._close_and_reveal("choice", right=[0], feedback=CHOICES)
        await self.show(query, isRevealed=True)
        await self.everyone(lambda each: each.until(lambda: each.runs[-2:] == [query, query]))
        await send(self._lecturer, type="withdraw")

    async def tap_a_restart(self) -> None:
        await self.show(RUN)
        await self._open("tap", query=RUN, step=100)
        await self.everyone(lambda each: each.answer("tap", each.points(1), THINKING_SECONDS))
        await self._close_and_reveal("tap")
        await self.everyone(lambda each: each.until(lambda: each.round["you"]["verdict"]))

    async def run_seeds(self) -> None:
        await self._open("seed", query=RUN)
        await self.everyone(lambda each: each.answer("seed", True, 0))
        await self.everyone(lambda each: each.until(lambda: each.round["you"]["outcome"]))
        await send(self._lecturer, type="dismiss")

    async def search_blind(self) -> None:
        """Have each student make the first, the tenth and the last tap."""
        await self._activity("search-blind", "blind", (1, 10, 20), attempt=0)

    async def place_the_restart(self) -> None:
        """Have each student play the third of the five rounds."""
        await self._activity("place-the-restart", "restart", (3,), step=100)

    async def try_the_slider(self) -> None:
        """Have each student try two stops of Nr in the lesson on luck."""

        async def work(phone: Phone) -> None:
            await phone.think(THINKING_SECONDS)
            for stop in phone.random.sample(list(PARAMETERS["n_candidates"].values), 2):
                await phone.try_pair(n_candidates=stop)

        await self.show(lesson("luck"))
        await self.everyone(work)

    async def _activity(self, key: str, name: str, taps: tuple[int, ...], **more: Any) -> None:
        async def work(phone: Phone) -> None:
            await phone.until(lambda: phone.runs[-1] == lesson_query)
            await phone.act(name, [], **more)
            for made in taps:
                await phone.think(THINKING_SECONDS)
                await phone.act(name, phone.points(made), **more)

        lesson_query = lesson(key)
        await asyncio.gather(self.show(lesson_query), self.everyone(work))

    async def _open(self, kind: str, **setup: Any) -> None:
        await send(self._lecturer, type="open", id=kind, kind=kind, **setup)

    async def _close_and_reveal(self, round_id: str, **answer: Any) -> None:
        for move, more in (("close", {}), ("reveal", answer)):
            await send(self._lecturer, type=move, id=round_id, **more)
            await asyncio.sleep(0.5)


PHASES: dict[str, Callable[[Hall], Awaitable[Any]]] = {
    "joining": Hall.arrive,
    "step presses": Hall.press_steps,
    "step presses that need grids": Hall.press_steps_that_need_grids,
    "Play": Hall.play,
    "a held slider": Hall.drag_a_slider,
    "a poll": Hall.poll,
    "Everyone taps a restart": Hall.tap_a_restart,
    "Everyone runs a seed": Hall.run_seeds,
    "Search blind": Hall.search_blind,
    "Place the restart": Hall.place_the_restart,
    "students move a slider": Hall.try_the_slider,
}


@asynccontextmanager
async def started(url: str, size: int) -> AsyncIterator[Hall]:
    """Start a class that shows a run, with phones that have yet to join."""
    lecturer = await opened(url, type="start")
    hall = Hall(url, lecturer, json.loads(await lecturer.recv())["code"], size)
    await hall.show(RUN)
    yield hall
    await hall.everyone(Phone.leave)
    await lecturer.close()


def processor_seconds(server: Server) -> float:
    """Return the processor time that a server and its workers have used."""
    process = psutil.Process(server.pid)
    return sum(sum(each.cpu_times()[:2]) for each in (process, *process.children(recursive=True)))


async def warm_up(url: str) -> None:
    """Have the server do what the lecturer's own page has it do before any class."""
    client = Client(url)
    await client.get("/_gbnm/scripts/player/hosts/streamlit.js")
    await client.get("/_gbnm/grid")
    await client.get(f"/_gbnm/show?{_SHORT_RUN}")
    await asyncio.gather(*(client.get(f"/_gbnm/show?seed={seed}") for seed in range(1, 9)))


async def joining_cost(app: Server, bare: Server, size: int) -> None:
    """Print what joining costs the server, against a bare one that serves as many bytes."""
    async with started(app.url, 1) as hall:
        await hall.arrive(0)
        file = f"/file/{hall.phones[0].client.received}"
    await Client(bare.url).get(file)

    async def download(phone: Phone) -> None:
        await phone.think(ARRIVAL_SECONDS)
        client = Client(bare.url)
        await client.get(file)
        client.close()

    async with started(app.url, size) as hall:
        before = np.array([processor_seconds(app), processor_seconds(bare)])
        downloads = asyncio.create_task(hall.everyone(download))
        waits = await hall.arrive(ARRIVAL_SECONDS)
        await downloads
        own, plain = [processor_seconds(app), processor_seconds(bare)] - before
        kilobytes = hall.phones[0].client.received / 1000
    print(f"Joining, at {kilobytes:.0f} kB a phone: the slowest took {1000 * max(waits):.0f} ms")
    print(f"Processor time: {own:.2f} s, bare {plain:.2f} s. Ratio: {own / plain:.2f} (target: 3)")


def _time_the_lecturer(url: str, pipe: Connection) -> None:
    """Between each two signals, ask for runs, and then send back the waits' 95th percentiles.

    This has a process of its own, so that it does not wait for the simulated phones. It asks at
    fixed times, answered or not, so that a long stall counts as many long waits.
    """
    seeds = count(1000)

    async def timed(client: Client, query: str) -> float:
        start = time.perf_counter()
        await client.get(f"/_gbnm/show?{query}")
        return 1000 * (time.perf_counter() - start)

    async def ask() -> list[float]:
        client, known, new = Client(url), [], []
        while not pipe.poll():
            known.append(asyncio.create_task(timed(client, _SHORT_RUN)))
            if len(known) % _NEW_RUN_EVERY == 1:
                new.append(asyncio.create_task(timed(client, f"{_SHORT_RUN}&seed={next(seeds)}")))
            await asyncio.sleep(_ASKING_GAP)
        waits = [await asyncio.gather(*each) for each in (known, new)]
        client.close()
        return [float(np.percentile(each, 95)) for each in waits]

    pipe.send("ready")
    while pipe.recv():
        waits = asyncio.run(ask())
        pipe.recv()
        pipe.send(waits)


async def lecturers_waits(app: Server, size: int) -> None:
    """Print the lecturer's wait for a known run and for a new one, in each phase of a lecture."""
    context = multiprocessing.get_context("spawn")
    pipe, other_end = context.Pipe()
    context.Process(target=_time_the_lecturer, args=(app.url, other_end), daemon=True).start()
    pipe.recv()

    async def waits_during(phase: Awaitable[Any]) -> Any:
        pipe.send("start")
        await phase
        pipe.send("stop")
        return np.array(await asyncio.to_thread(pipe.recv))

    async with started(app.url, size) as hall:
        idle = await waits_during(asyncio.sleep(6))
        print(f"The idle wait: {idle[0]:.0f} ms for a known run, {idle[1]:.0f} ms for a new one")
        print("The same waits divided by those (target: 5), and how long the phase took:")
        for name, phase in PHASES.items():
            start = time.perf_counter()
            known, new = await waits_during(phase(hall)) / idle
            print(f"  {name:30}{known:5.1f}{new:6.1f}{time.perf_counter() - start:7.1f} s")
    pipe.send(None)
