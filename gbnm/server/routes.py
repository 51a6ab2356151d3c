"""The routes that the player calls. They are internal; docs/architecture.md lists them."""

import zlib
from functools import cache, partial
from pathlib import Path

import plotly
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import BaseRoute, Mount, Route, WebSocketRoute
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from ..paths import PLAYER
from . import handlers
from .class_routes import join_page, slide_payload
from .class_sockets import Rooms
from .endpoints import Endpoints

PREFIX = "_gbnm"
_PLOTLY = Path(plotly.__file__).parent / "package_data" / "plotly.min.js"
_CACHE_FOR_EVER = {"Cache-Control": "public, max-age=31536000, immutable"}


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
    endpoints, rooms = Endpoints(), Rooms()
    own = [
        Route("/show", endpoints.of(handlers.answer_payload)),
        Route("/grid", endpoints.of(handlers.answer_grid)),
        Route("/what-if", endpoints.of(handlers.answer_what_if)),
        Route("/change", endpoints.of(handlers.answer_change)),
        Route("/sweep", endpoints.of(handlers.answer_sweep)),
        Route("/verdict", endpoints.of(handlers.answer_verdict)),
        Route("/activity", endpoints.of(handlers.answer_activity)),
        # What assets/player/classroom/student.js calls `grid` and `activity`.
        Route("/contours", endpoints.of(handlers.answer_grid)),
        Route("/judge", endpoints.of(handlers.answer_activity)),
        Route("/file", endpoints.of(handlers.answer_file)),
        Route("/python", endpoints.of(handlers.answer_python, "text/plain")),
        Route("/page", endpoints.of(handlers.answer_page, "text/html")),
        WebSocketRoute("/class/socket", rooms.serve),
        Route("/class/show", partial(slide_payload, rooms, endpoints)),
        Route("/class/addresses", endpoints.of(handlers.answer_addresses)),
        Route("/{digest}/plotly.js", _plotly),
        Mount("/{digest}/player", _PlayerModules(directory=PLAYER)),
    ]
    root = f"/{base_path.strip('/')}".rstrip("/")
    join = partial(join_page, rooms, files_address())
    return [
        Mount(f"{root}/{PREFIX}", routes=own),
        Route(f"{root}/join", join),
        Route(f"{root}/join/{{code:path}}", join),
    ]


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
