"""Serves the player and plotly.js, each as one response that is compressed once.

A browser keeps a script, and asks at each visit whether it has changed. So an edit shows after a
reload, and an unchanged script is not sent again. Looking for an edit takes longer than sending the
script, so a class's phones are given the address of one version.
"""

import gzip
import hashlib
import threading
from functools import cache
from pathlib import Path

import anyio
import plotly
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Mount, Route

from ..player.scripts.joining import joined
from .endpoints import HEADERS, accepts_gzip

# The player's scripts, relative to the app's root. `ROUTES` in the player counts on this depth.
SCRIPTS = "_gbnm/scripts"
_ENTRIES = ("hosts/streamlit.js", "hosts/phone.js")
_ONE_AT_A_TIME = threading.Lock()  # of those who arrive together, only the first compresses


class Compressed:
    """A file that is compressed once, and sent only to a browser that does not have it."""

    def __init__(self, body: bytes, media_type: str = "text/javascript") -> None:
        self.body, self._media_type = body, media_type
        self.version = hashlib.sha256(body).hexdigest()[:16]
        self._compressed = gzip.compress(body, 6, mtime=0)

    def response(self, request: Request) -> Response:
        """Answer with the file, or with 304 if the browser already has it."""
        body, headers = self.body, HEADERS | {"Cache-Control": "no-cache"}
        headers |= {"ETag": f'W/"{self.version}"', "Vary": "Accept-Encoding"}
        if self.version in request.headers.get("If-None-Match", ""):
            return Response(status_code=304, headers=headers)
        if accepts_gzip(request):
            body, headers["Content-Encoding"] = self._compressed, "gzip"
        return Response(body, headers=headers, media_type=self._media_type)


_latest: dict[str, Compressed] = {}  # the player as it was last joined, by its entry


def script_routes() -> Mount:
    """Return the routes of the scripts, to be mounted under `_gbnm`."""
    routes = [Route("/plotly.js", _serve_plotly), Route("/player/{entry:path}", _serve_player)]
    return Mount("/scripts", routes=routes)


def pinned_address(entry: str) -> str:
    """Return the address of the player as it is now, relative to the app's root."""
    return f"{SCRIPTS}/player/{entry}?version={_player(entry).version}"


async def _serve_player(request: Request) -> Response:
    entry = request.path_params["entry"]
    if entry not in _ENTRIES:
        return PlainTextResponse("There is no such script.", 404)
    script = _latest.get(entry)
    if not script or script.version != request.query_params.get("version"):
        script = await anyio.to_thread.run_sync(_player, entry)
    return script.response(request)


def _player(entry: str) -> Compressed:
    """Return the player as its files are now."""
    with _ONE_AT_A_TIME:
        body = joined(entry).encode()
        if entry not in _latest or _latest[entry].body != body:
            _latest[entry] = Compressed(body)
        return _latest[entry]


def _serve_plotly(request: Request) -> Response:
    with _ONE_AT_A_TIME:
        return _plotly().response(request)


@cache
def _plotly() -> Compressed:
    """Return the plotly.js that comes with the plotly package, so that no internet is needed."""
    path = Path(plotly.__file__).parent / "package_data" / "plotly.min.js"
    return Compressed(path.read_bytes())
