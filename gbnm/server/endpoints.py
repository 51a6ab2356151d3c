"""Turns handlers into endpoints, which answer every failure with a plain message."""

import gzip
import logging
from collections.abc import Awaitable, Callable
from functools import partial

import anyio
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from ..settings.links import Query
from . import handlers
from .workers import Busy

HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
_MOST_REQUESTS = 256  # in progress at one time; any more are told that the server is busy
_MOST_THREADS = 4  # that build the bodies of answers
_UNEXPECTED_ERROR = (
    "This could not be computed, because of an error in GBNM Explorer. Try other settings. "
    "The server's log has the details."
)


def accepts_gzip(request: Request) -> bool:
    return "gzip" in request.headers.get("Accept-Encoding", "")


class Endpoints:
    """Makes endpoints of handlers. They share one limit on requests and one on threads."""

    def __init__(self) -> None:
        self._in_flight = 0
        self._threads = anyio.CapacityLimiter(_MOST_THREADS)

    def of(
        self, handler: handlers.Handler, media_type: str = "application/json"
    ) -> Callable[[Request], Awaitable[Response]]:
        """Return an endpoint that calls `handler` with the address of each request."""

        async def endpoint(request: Request) -> Response:
            handle = partial(handler, Query(request.query_params))
            return await self.answer(request.url.path, handle, accepts_gzip(request), media_type)

        return endpoint

    async def answer(
        self,
        route: str,
        handle: Callable[[], Awaitable[handlers.BuildBody]],
        compress: bool,
        media_type: str = "application/json",
    ) -> Response:
        """Run both stages of a handler, and turn any exception into a plain message."""
        self._in_flight += 1
        try:
            if self._in_flight > _MOST_REQUESTS:
                raise Busy
            respond = partial(_response, await handle(), compress, media_type)
            response = await anyio.to_thread.run_sync(respond, limiter=self._threads)
        except handlers.StillComputing:
            response = PlainTextResponse("Still computing. Ask again.", 202)
        except Busy:
            response = PlainTextResponse("The server is busy.", 429, {"Retry-After": "2"})
        except HTTPException as refusal:
            response = PlainTextResponse(refusal.detail, refusal.status_code)
        except Exception:
            # Only the route is logged: the rest may hold the token of somebody's upload.
            logging.getLogger(__name__).exception("Could not answer %s", route)
            response = PlainTextResponse(_UNEXPECTED_ERROR, handlers.CANNOT_COMPUTE)
        finally:
            self._in_flight -= 1
        response.headers.update(HEADERS)
        return response


def _response(build_body: handlers.BuildBody, compress: bool, media_type: str) -> Response:
    """Build a body and return its response. An HTML page is sent as a file to save."""
    body = build_body().encode()
    headers = {"Content-Disposition": "attachment"} if media_type == "text/html" else {}
    if compress:
        # Streamlit would compress it otherwise, at a slower level and in the event loop, where
        # every other visitor would have to wait.
        body, headers["Content-Encoding"] = gzip.compress(body, 1), "gzip"
    return Response(body, headers=headers, media_type=media_type)
