"""What the player asks the server for. These addresses are internal (docs/architecture.md)."""

import gzip
import zlib
from collections.abc import Awaitable, Callable
from functools import cache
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
from ..settings.links import Query
from . import handlers
from .workers import Busy

PREFIX = "_gbnm"
_PLOTLY = Path(plotly.__file__).parent / "package_data" / "plotly.min.js"
_MOST_REQUESTS = 256
_MOST_THREADS = 4


@cache
def files_address() -> str:
    """Relative, and with a digest of the files, so that browsers never keep stale code."""
    sources = b"".join(path.read_bytes() for path in sorted(PLAYER.rglob("*.js")))
    return f"{PREFIX}/{zlib.crc32(sources + plotly.__version__.encode()):08x}"


def routes(base_path: str = "") -> list[BaseRoute]:
    """Streamlit does not put `server.baseUrlPath` in front of an app's own routes."""
    answering = _Answering()
    own = [
        Route("/show", answering.endpoint(handlers.answer_show)),
        Route("/contours", answering.endpoint(handlers.answer_contours)),
        Route("/what-if", answering.endpoint(handlers.answer_what_if)),
        Route("/change", answering.endpoint(handlers.answer_change)),
        Route("/luck", answering.endpoint(handlers.answer_luck)),
        Route("/judge", answering.endpoint(handlers.answer_judge)),
        Route("/qr", answering.endpoint(handlers.answer_qr)),
        Route("/page", answering.endpoint(handlers.answer_page, "text/html")),
        Route("/{digest}/plotly.js", _plotly),
        Mount("/{digest}/player", _Modules(directory=PLAYER)),
    ]
    return [Mount("/" + f"{base_path.strip('/')}/{PREFIX}".lstrip("/"), routes=own)]


class _Answering:
    """Keeps the work in flight within bounds, and turns each refusal into a status."""

    def __init__(self) -> None:
        self._in_flight = 0
        self._threads = anyio.CapacityLimiter(_MOST_THREADS)

    def endpoint(
        self, reader: handlers.Reader, media_type: str = "application/json"
    ) -> Callable[[Request], Awaitable[Response]]:
        async def answer(request: Request) -> Response:
            self._in_flight += 1
            try:
                if self._in_flight > _MOST_REQUESTS:
                    raise Busy
                response = await self._answer(request, reader, media_type)
            except handlers.NotYet:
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

    async def _answer(self, request: Request, reader: handlers.Reader, media_type: str) -> Response:
        content = await reader(Query(request.query_params))

        def respond() -> Response:
            body = content().encode()
            headers = {"Content-Disposition": "attachment"} if media_type == "text/html" else {}
            if "gzip" in request.headers.get("Accept-Encoding", ""):
                # Streamlit would do this too, but harder, and while everyone else waits.
                body, headers["Content-Encoding"] = gzip.compress(body, 1), "gzip"
            return Response(body, headers=headers, media_type=media_type)

        return await anyio.to_thread.run_sync(respond, limiter=self._threads)


_FOR_EVER = {"Cache-Control": "public, max-age=31536000, immutable"}


async def _plotly(request: Request) -> Response:
    return FileResponse(_PLOTLY, headers=_FOR_EVER, media_type="text/javascript")


class _Modules(StaticFiles):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        # Windows' registry may call .js plain text, which browsers refuse to run as a module.
        response.headers.update(_FOR_EVER | {"Content-Type": "text/javascript; charset=utf-8"})
        return response
