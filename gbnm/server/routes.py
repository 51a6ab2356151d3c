"""What the player asks the server for. These addresses are internal (docs/architecture.md)."""

import asyncio
import gzip
import json
import zlib
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import anyio
import plotly
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from ..paths import PLAYER
from ..player.programmes import read_programme
from ..player.show import Show
from ..player.standalone import standalone_html
from ..player.what_if import WhatIf
from ..settings.links import Query, parse_axes
from ..settings.parameters import parse_number
from .uploads import find_upload
from .workers import WORKERS, Answer, Busy, Task

PREFIX = "_gbnm"
_PLOTLY = Path(plotly.__file__).parent / "package_data" / "plotly.min.js"
_PATIENCE_SECONDS = 1.0  # then the answer is 202, and the player asks again
_MOST_REQUESTS = 256
_MOST_THREADS = 4
_LARGEST_PATCH = 257
_FURTHEST_EDGE = 1e6  # of a window, in boxes

Content = Callable[[], str]  # the last of the work, which is done in a thread
Reader = Callable[[Query], Awaitable[Content]]


class _NotYet(Exception):
    """A run is still being computed."""


@cache
def files_address() -> str:
    """Relative, and with a digest of the files, so that browsers never keep stale code."""
    sources = b"".join(path.read_bytes() for path in sorted(PLAYER.rglob("*.js")))
    return f"{PREFIX}/{zlib.crc32(sources + plotly.__version__.encode()):08x}"


def routes(base_path: str = "") -> list[BaseRoute]:
    """Streamlit does not put `server.baseUrlPath` in front of an app's own routes."""
    answering = _Answering()
    own = [
        Route("/show", answering.endpoint(_show, "application/json")),
        Route("/contours", answering.endpoint(_contours, "application/json")),
        Route("/what-if", answering.endpoint(_what_if, "application/json")),
        Route("/page", answering.endpoint(_page, "text/html")),
        Route("/{digest}/plotly.js", _plotly),
        Mount("/{digest}/player", _Modules(directory=PLAYER)),
    ]
    return [Mount("/" + f"{base_path.strip('/')}/{PREFIX}".lstrip("/"), routes=own)]


async def _show(query: Query) -> Content:
    show = await _named_show(query)
    return lambda: show().json()


async def _page(query: Query) -> Content:
    step = query.whole("step", 0, 10**6)
    show = await _named_show(query)
    return lambda: standalone_html(replace(show(), step=step))


async def _contours(query: Query) -> Content:
    index, step = query.whole("scene", 0, 10, 0), query.whole("step", 0, 10**6)
    size = query.whole("size", 2, _LARGEST_PATCH, 65)
    window = query.read("window", _parse_window, (0, 1, 0, 1))
    show = await _named_show(query)

    def content() -> str:
        scenes = show().scenes
        if index >= len(scenes) or (step or 0) >= scenes[index].run.step_count:
            raise HTTPException(400, "There is no such scene or step in this run.")
        return json.dumps(scenes[index].patch(window, size, step))

    return content


async def _what_if(query: Query) -> Content:
    step = query.whole("step", 0, 10**6)
    key = read_programme(query).scene_keys()[0]
    _refuse_faults(query)
    (scene,) = await _answers([key])
    if step not in scene.run.tables["endings"]["step"].tolist():
        raise HTTPException(400, "No search ends at that step.")
    (ghost,) = await _answers([WhatIf(key.settings, key.axes, step)])
    return lambda: ghost


def _parse_window(text: str) -> tuple[float, ...]:
    edges = tuple(parse_number(part, -_FURTHEST_EDGE, _FURTHEST_EDGE) for part in text.split(","))
    if len(edges) != 4 or edges[0] >= edges[1] or edges[2] >= edges[3]:
        raise ValueError("must be left,right,bottom,top, as shares of the box")
    return edges


class _Answering:
    """Keeps the work in flight within bounds, and turns each refusal into a status."""

    def __init__(self) -> None:
        self._in_flight = 0
        self._threads = anyio.CapacityLimiter(_MOST_THREADS)

    def endpoint(self, reader: Reader, media_type: str) -> Callable[[Request], Awaitable[Response]]:
        async def answer(request: Request) -> Response:
            self._in_flight += 1
            try:
                if self._in_flight > _MOST_REQUESTS:
                    raise Busy
                response = await self._answer(request, reader, media_type)
            except _NotYet:
                response = PlainTextResponse("Still computing. Ask again.", 202)
            except Busy:
                response = PlainTextResponse("The server is busy.", 429, {"Retry-After": "2"})
            except HTTPException as refusal:
                response = PlainTextResponse(refusal.detail, refusal.status_code)
            finally:
                self._in_flight -= 1
            response.headers.update(
                {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
            )
            return response

        return answer

    async def _answer(self, request: Request, reader: Reader, media_type: str) -> Response:
        content = await reader(Query(request.query_params))

        def respond() -> Response:
            body = content().encode()
            headers = {"Content-Disposition": "attachment"} if media_type == "text/html" else {}
            if "gzip" in request.headers.get("Accept-Encoding", ""):
                # Streamlit would do this too, but harder, and while everyone else waits.
                body, headers["Content-Encoding"] = gzip.compress(body, 1), "gzip"
            return Response(body, headers=headers, media_type=media_type)

        return await anyio.to_thread.run_sync(respond, limiter=self._threads)


async def _named_show(query: Query) -> Callable[[], Show]:
    if "upload" in query.parameters:
        return _uploaded(query)
    programme = read_programme(query)
    _refuse_faults(query)
    return partial(programme.arrange, await _answers(programme.scene_keys()))


def _uploaded(query: Query) -> Callable[[], Show]:
    upload = query.read("upload", find_upload)
    if upload is None:
        raise HTTPException(404, "This recorded run is no longer open. Open its file again.")
    axes = query.read("axes", partial(parse_axes, len(upload.run.bounds)), ())
    _refuse_faults(query)
    return lambda: Show([upload.scene(axes)])


def _refuse_faults(query: Query) -> None:
    faults = query.faults + [f"{name[:40]} is not a setting" for name in query.unread()]
    if faults:
        raise HTTPException(400, f"In the address, {'; '.join(faults)}.")


async def _answers(tasks: Sequence[Task[Answer]]) -> list[Answer]:
    asked = [WORKERS.ask(task) for task in tasks]
    if waiting := [asyncio.wrap_future(each) for each in asked if not each.done()]:
        await asyncio.wait(waiting, timeout=_PATIENCE_SECONDS)
    answers = [answer for each in asked if each.done() and (answer := each.result())]
    if len(answers) < len(asked):
        raise _NotYet
    return answers


_FOR_EVER = {"Cache-Control": "public, max-age=31536000, immutable"}


async def _plotly(request: Request) -> Response:
    return FileResponse(_PLOTLY, headers=_FOR_EVER, media_type="text/javascript")


class _Modules(StaticFiles):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        # Windows' registry may call .js plain text, which browsers refuse to run as a module.
        response.headers.update(_FOR_EVER | {"Content-Type": "text/javascript; charset=utf-8"})
        return response
