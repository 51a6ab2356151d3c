"""The routes that the player calls. They are internal; docs/architecture.md lists them."""

import gzip
import logging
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
_MOST_REQUESTS = 256  # in progress at one time; any more are told that the server is busy
_MOST_THREADS = 4  # that build the bodies of answers
_CACHE_FOR_EVER = {"Cache-Control": "public, max-age=31536000, immutable"}
_UNEXPECTED_ERROR = (
    "This could not be computed, because of an error in GBNM Explorer. Try other settings. "
    "The server's log has the details."
)


@cache
def files_address() -> str:
    """Return the relative address under which the player's scripts are served.

    It holds a digest of the scripts, so a browser can cache them for ever and never run stale code.
    """
    sources = b"".join(path.read_bytes() for path in sorted(PLAYER.rglob("*.js")))
    return f"{PREFIX}/{zlib.crc32(sources + plotly.__version__.encode()):08x}"


def routes(base_path: str = "") -> list[BaseRoute]:
    """Return the app's own routes, mounted under `base_path`.

    Streamlit does not put its `server.baseUrlPath` in front of them by itself.
    """
    endpoints = _Endpoints()
    own = [
        Route("/show", endpoints.of(handlers.answer_payload)),
        Route("/contours", endpoints.of(handlers.answer_contours)),
        Route("/what-if", endpoints.of(handlers.answer_what_if)),
        Route("/change", endpoints.of(handlers.answer_change)),
        Route("/luck", endpoints.of(handlers.answer_significance)),
        Route("/verdict", endpoints.of(handlers.answer_verdict)),
        Route("/judge", endpoints.of(handlers.answer_activity)),
        Route("/qr", endpoints.of(handlers.answer_qr)),
        Route("/file", endpoints.of(handlers.answer_file)),
        Route("/python", endpoints.of(handlers.answer_python, "text/plain")),
        Route("/page", endpoints.of(handlers.answer_page, "text/html")),
        Route("/{digest}/plotly.js", _plotly),
        Mount("/{digest}/player", _PlayerModules(directory=PLAYER)),
    ]
    return [Mount("/" + f"{base_path.strip('/')}/{PREFIX}".lstrip("/"), routes=own)]


class _Endpoints:
    """Makes endpoints of handlers. They share one limit on requests and one on threads."""

    def __init__(self) -> None:
        self._in_flight = 0
        self._threads = anyio.CapacityLimiter(_MOST_THREADS)

    def of(
        self, handler: handlers.Handler, media_type: str = "application/json"
    ) -> Callable[[Request], Awaitable[Response]]:
        """Return an endpoint that calls `handler`, and turns any exception into a plain message."""

        async def answer(request: Request) -> Response:
            self._in_flight += 1
            try:
                if self._in_flight > _MOST_REQUESTS:
                    raise Busy
                response = await self._answer(request, handler, media_type)
            except handlers.StillComputing:
                response = PlainTextResponse("Still computing. Ask again.", 202)
            except Busy:
                response = PlainTextResponse("The server is busy.", 429, {"Retry-After": "2"})
            except HTTPException as refusal:
                response = PlainTextResponse(refusal.detail, refusal.status_code)
            except Exception:
                # Only the route is logged: the rest may hold the token of somebody's upload.
                logging.getLogger(__name__).exception("Could not answer %s", request.url.path)
                response = PlainTextResponse(_UNEXPECTED_ERROR, handlers.CANNOT_COMPUTE)
            finally:
                self._in_flight -= 1
            response.headers.update(
                {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
            )
            return response

        return answer

    async def _answer(
        self, request: Request, handler: handlers.Handler, media_type: str
    ) -> Response:
        """Run both stages of a handler. An HTML page is sent as a file to save."""
        build_body = await handler(Query(request.query_params))

        def respond() -> Response:
            body = build_body().encode()
            headers = {"Content-Disposition": "attachment"} if media_type == "text/html" else {}
            if "gzip" in request.headers.get("Accept-Encoding", ""):
                # Streamlit would compress it otherwise, at a slower level and in the event loop,
                # where every other visitor would have to wait.
                body, headers["Content-Encoding"] = gzip.compress(body, 1), "gzip"
            return Response(body, headers=headers, media_type=media_type)

        return await anyio.to_thread.run_sync(respond, limiter=self._threads)


async def _plotly(request: Request) -> Response:
    """Serve the plotly.js that comes with the plotly package, so that no internet is needed."""
    return FileResponse(_PLOTLY, headers=_CACHE_FOR_EVER, media_type="text/javascript")


class _PlayerModules(StaticFiles):
    """Serves the player's JavaScript modules."""

    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        # Windows' registry may call .js plain text, which browsers refuse to run as a module.
        response.headers.update(
            _CACHE_FOR_EVER | {"Content-Type": "text/javascript; charset=utf-8"}
        )
        return response
