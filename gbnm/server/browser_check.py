"""Puts the check for old browsers into Streamlit's own page.

A component could not do the check, because an old browser may fail on Streamlit's scripts first.
"""

import gzip

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..player.export import browser_check


class BrowserCheck:
    """Middleware that makes the check the first script of every HTML page that lacks it."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        start: Message | None = None  # of a page, held back until the page is whole
        body = b""

        async def send_with_check(message: Message) -> None:
            nonlocal start, body
            if message["type"] == "http.response.start" and _is_page(message):
                start = message
            elif start is None:
                await send(message)
            else:
                body += message.get("body", b"")
                if not message.get("more_body"):
                    body = _with_check(body, MutableHeaders(scope=start))
                    await send(start)
                    await send({"type": "http.response.body", "body": body})

        await self._app(scope, receive, send_with_check if _opens_a_page(scope) else send)


def _opens_a_page(scope: Scope) -> bool:
    """Return whether a browser asks for a page to show, and not for one that the player saves."""
    return scope.get("method") == "GET" and "text/html" in Headers(scope=scope).get("Accept", "")


def _is_page(start: Message) -> bool:
    content_type = Headers(raw=start["headers"]).get("Content-Type", "")
    return start["status"] == 200 and content_type.startswith("text/html")


def _with_check(body: bytes, headers: MutableHeaders) -> bytes:
    """Return a page's body with the check before its first script, and make `headers` fit it."""
    page = gzip.decompress(body) if headers.get("Content-Encoding") == "gzip" else body
    if browser_check(has_streamlit=False).encode() in page:  # one of the player's own pages
        return body
    page = page.replace(b"<script", browser_check(has_streamlit=True).encode() + b"<script", 1)
    for name in ("Content-Encoding", "ETag", "Last-Modified"):  # these describe Streamlit's file
        del headers[name]
    headers["Content-Length"] = str(len(page))
    return page
