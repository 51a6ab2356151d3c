"""Serves the player and plotly.js, each as one response that is compressed once.

A browser keeps a script, and asks at each visit whether it has changed. So an edit shows after a
reload, and an unchanged script is not sent again.
"""

import gzip
import hashlib
import threading
from functools import cache, lru_cache
from pathlib import Path

import plotly
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Mount, Route

from ..player.scripts.joining import joined

# The player's scripts, relative to the app's root. `ROUTES` in the player counts on this depth.
SCRIPTS = "_gbnm/scripts"
_ENTRIES = ("hosts/streamlit.js", "hosts/phone.js")
_ONE_AT_A_TIME = threading.Lock()  # a class arrives at once, and only its first phone compresses


def script_routes() -> Mount:
    """Return the routes of the scripts, to be mounted under `_gbnm`."""
    routes = [Route("/plotly.js", _serve_plotly), Route("/player/{entry:path}", _serve_player)]
    return Mount("/scripts", routes=routes)


def _serve_player(request: Request) -> Response:
    entry = request.path_params["entry"]
    if entry not in _ENTRIES:
        return PlainTextResponse("There is no such script.", 404)
    with _ONE_AT_A_TIME:
        return _response(request, joined(entry).encode())


def _serve_plotly(request: Request) -> Response:
    with _ONE_AT_A_TIME:
        return _response(request, _plotly())


@cache
def _plotly() -> bytes:
    """Return the plotly.js that comes with the plotly package, so that no internet is needed."""
    return (Path(plotly.__file__).parent / "package_data" / "plotly.min.js").read_bytes()


def _response(request: Request, script: bytes) -> Response:
    """Answer with `script`, or with 304 if the browser already has it."""
    digest, compressed = _digest_and_gzip(script)
    headers = {"ETag": f'W/"{digest}"', "Cache-Control": "no-cache", "Vary": "Accept-Encoding"}
    if digest in request.headers.get("If-None-Match", ""):
        return Response(status_code=304, headers=headers)
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        script, headers["Content-Encoding"] = compressed, "gzip"
    return Response(script, headers=headers, media_type="text/javascript")


@lru_cache(maxsize=8)
def _digest_and_gzip(script: bytes) -> tuple[str, bytes]:
    return hashlib.sha256(script).hexdigest()[:16], gzip.compress(script, 6, mtime=0)
