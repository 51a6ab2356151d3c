"""Turns answers into endpoints, which answer every failure with a plain message."""

import gzip
import logging
from collections.abc import Awaitable, Callable
from functools import partial

import anyio
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from ..answers.catalogue import Answer
from ..answers.work import CANNOT_COMPUTE, NoAnswer, Work
from ..settings.links import Query
from .jobs import Busy
from .request_work import Missing, RequestWork, StillComputing

HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
_MOST_REQUESTS = 256  # in progress at one time; any more are told that the server is busy
_MOST_THREADS = 4  # that read addresses, and join and compress the parts of answers
_UNEXPECTED_ERROR = (
    "This could not be computed, because of an error in GBNM Explorer. Try other settings. "
    "The server's log has the details."
)

Endpoint = Callable[[Request], Awaitable[Response]]


def accepts_gzip(request: Request) -> bool:
    return "gzip" in request.headers.get("Accept-Encoding", "")


class Endpoints:
    """Makes endpoints of answers. They share one limit on requests and one on threads."""

    def __init__(self) -> None:
        self._in_flight = 0
        self._threads = anyio.CapacityLimiter(_MOST_THREADS)

    def of(self, answer: Answer) -> Endpoint:
        """Return an endpoint that gives `answer` the address of each request."""

        async def endpoint(request: Request) -> Response:
            def write(work: Work) -> str:
                return answer.write(Query(request.query_params), work)

            compress = accepts_gzip(request)
            return await self.answer(request.url.path, write, compress, answer.media_type)

        return endpoint

    async def answer(
        self,
        route: str,
        write: Callable[[Work], str],
        compress: bool,
        media_type: str = "application/json",
    ) -> Response:
        """Call `write` until it has all that it needs. Any exception becomes a plain message."""
        self._in_flight += 1
        try:
            if self._in_flight > _MOST_REQUESTS:
                raise Busy
            work, response = RequestWork(), None
            respond = partial(_response, partial(write, work), compress, media_type)
            while response is None:
                try:
                    response = await anyio.to_thread.run_sync(respond, limiter=self._threads)
                except Missing as missing:
                    await work.wait_for(missing)
        except StillComputing:
            response = PlainTextResponse("Still computing. Ask again.", 202)
        except Busy:
            response = PlainTextResponse("The server is busy.", 429, {"Retry-After": "2"})
        except NoAnswer as refusal:
            response = PlainTextResponse(refusal.message, refusal.status)
        except Exception:
            # Only the route is logged: the rest may hold the token of somebody's upload.
            logging.getLogger(__name__).exception("Could not answer %s", route)
            response = PlainTextResponse(_UNEXPECTED_ERROR, CANNOT_COMPUTE)
        finally:
            self._in_flight -= 1
        response.headers.update(HEADERS)
        return response


def _response(write: Callable[[], str], compress: bool, media_type: str) -> Response:
    """Write an answer and return its response. An HTML page is sent as a file to save."""
    body = write().encode()
    headers = {"Content-Disposition": "attachment"} if media_type == "text/html" else {}
    if compress:
        # Streamlit would compress it otherwise, at a slower level and in the event loop, where
        # every other visitor would have to wait.
        body, headers["Content-Encoding"] = gzip.compress(body, 1), "gzip"
    return Response(body, headers=headers, media_type=media_type)
