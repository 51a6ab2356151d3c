"""What a class fetches over HTTP: the links to it, a phone's page, and what its player asks."""

import html
import json
from functools import lru_cache, partial

import streamlit as st
from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, RedirectResponse, Response

from ..answers.address import refuse_faults
from ..answers.runs import answer_slide
from ..answers.work import NoAnswer, Work
from ..classroom import limits
from ..classroom.messages import Refusal
from ..player.export import html_page
from ..player.packing import to_json
from ..settings.links import Query
from ..studies.pool import default_worker_count
from .class_sockets import Rooms
from .endpoints import HEADERS, Endpoint, Endpoints, accepts_gzip
from .scripts import Compressed, pinned_address
from .sharing import addresses
from .turns import AnswerQueue
from .workers import LANES

_KEPT_BYTES = 5_000_000  # of the answers to phones, for each route
_FORM = """<style>
main {{ max-width: 22rem; margin: 12vh auto 0; line-height: 1.45; }}
label {{ display: block; margin-bottom: 0.4rem; }}
input, button {{ box-sizing: border-box; width: 100%; padding: 0.7rem; border-radius: 8px; }}
input {{ font: 1.6rem ui-monospace, monospace; letter-spacing: 0.2em; text-transform: uppercase; }}
input {{ color: inherit; background: none; border: 1px solid #7b8794; }}
button {{ margin-top: 0.8rem; font: inherit; color: #fff; background: #0e68a6; border: 0; }}
</style>
<main>
<h1>Join a class</h1>
{notice}
<form action="{root}join">
<label for="code">The code on the lecturer's screen</label>
<input id="code" name="code" required autofocus autocomplete="off" autocapitalize="characters"
  spellcheck="false">
<button>Join</button>
</form>
</main>"""


def answer_addresses(query: Query, work: Work) -> str:
    """Answer with `link` as each of this machine's networks reaches it, and with its QR codes."""
    link = query.read("link", str, "")
    refuse_faults(query)
    try:
        return to_json(addresses(link, st.get_option("server.address") or ""))
    except ValueError as error:
        raise NoAnswer(str(error)) from None


async def join_page(rooms: Rooms, request: Request) -> Response:
    """Answer with a phone's page, or else with a form that asks for the code."""
    is_in_path = "code" in request.path_params
    typed = (request.path_params if is_in_path else request.query_params).get("code", "")
    root = "../" * (1 + typed.count("/")) if is_in_path else ""
    try:
        code = rooms.find(typed.strip("/")).classroom.code
    except Refusal as refusal:
        notice = f'<p role="alert">{html.escape(str(refusal))}</p>' if typed else ""
        form = html_page("Join a class", _FORM.format(notice=notice, root=root))
        return HTMLResponse(form, 404 if typed else 200, HEADERS)
    if not is_in_path or "/" in typed:
        return RedirectResponse(f"{root}join/{code}", 303, HEADERS)
    return _phone_page(code).response(request)


@lru_cache(maxsize=limits.CLASSES)
def _phone_page(code: str) -> Compressed:
    """Return the page of a class's phones. It names the player as that is for the first of them."""
    body = (
        f'<script type="application/json" id="class">{json.dumps({"code": code})}</script>\n'
        f'<script type="module" src="../{pinned_address("hosts/phone.js")}"></script>'
    )
    return Compressed(html_page(f"Class {code}", body).encode(), "text/html")


async def slide_payload(rooms: Rooms, endpoints: Endpoints, request: Request) -> Response:
    """Answer with the payload of a class's slide. It is built once, for all the phones."""
    try:
        room = rooms.find(request.query_params.get("code", ""))
    except Refusal as refusal:
        return PlainTextResponse(str(refusal), 404, HEADERS)
    if not (content := room.classroom.content):
        return PlainTextResponse("The lecturer has not shown anything yet.", 404, HEADERS)
    compress = accepts_gzip(request)
    make = partial(endpoints.answer, "class/show", partial(answer_slide, content), compress)
    return await room.payloads.answer(request, (room.classroom.version, compress), make)


def for_phones(endpoint: Endpoint, lane: str, is_fixed: bool = True) -> Endpoint:
    """Return `endpoint` as phones reach it, which is in turn.

    They get half of the cores and half of the workers of its `lane`, which leaves the rest to the
    lecturer. If `is_fixed`, the answer depends on nothing but the address, and is made only once.
    """
    at_once = max(1, min(LANES[lane].workers, default_worker_count()) // 2)
    queue = AnswerQueue(at_once, _KEPT_BYTES)

    async def in_turn(request: Request) -> Response:
        is_kept = is_fixed and "upload" not in request.query_params  # nothing may outlast an upload
        key = (request.scope["query_string"], accepts_gzip(request)) if is_kept else None
        return await queue.answer(request, key, partial(endpoint, request))

    return in_turn
