"""The routes that the player calls. They are internal; docs/architecture.md lists them."""

from functools import partial

from starlette.routing import BaseRoute, Mount, Route, WebSocketRoute

from ..answers.catalogue import ANSWERS, Answer
from ..answers.runs import answer_tried
from .class_routes import answer_addresses, for_phones, join_page, slide_payload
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
        *(Route(f"/{name}", endpoints.of(answer)) for name, answer in ANSWERS.items()),
        WebSocketRoute("/class/socket", rooms.serve),
        Route("/class/show", partial(slide_payload, rooms, endpoints)),
        Route("/class/grid", for_phones(endpoints.of(ANSWERS["grid"]), "grid")),
        Route("/class/activity", for_phones(endpoints.of(ANSWERS["activity"]), "short")),
        Route("/class/tried", for_phones(endpoints.of(Answer(answer_tried)), "short")),
        Route(
            "/class/verdict", for_phones(endpoints.of(ANSWERS["verdict"]), "short", is_fixed=False)
        ),
        Route("/class/addresses", endpoints.of(Answer(answer_addresses))),
        script_routes(),
    ]
    root = f"/{base_path.strip('/')}".rstrip("/")
    join = partial(join_page, rooms)
    return [
        Mount(f"{root}/{PREFIX}", routes=own),
        Route(f"{root}/join", join),
        Route(f"{root}/join/{{code:path}}", join),
    ]
