"""The routes that the player calls. They are internal; docs/architecture.md lists them."""

from functools import partial

from starlette.routing import BaseRoute, Mount, Route, WebSocketRoute

from . import handlers
from .class_routes import join_page, slide_payload
from .class_sockets import Rooms
from .endpoints import Endpoints
from .scripts import script_routes

PREFIX = "_gbnm"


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
        script_routes(),
    ]
    root = f"/{base_path.strip('/')}".rstrip("/")
    join = partial(join_page, rooms)
    return [
        Mount(f"{root}/{PREFIX}", routes=own),
        Route(f"{root}/join", join),
        Route(f"{root}/join/{{code:path}}", join),
    ]
