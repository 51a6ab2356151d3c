import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from starlette.datastructures import Headers
from websockets.sync.client import connect

from gbnm.answers import runs
from gbnm.classroom import limits
from gbnm.classroom.classroom import Classroom
from gbnm.server import class_sockets

POLL = {"id": "a", "kind": "choice", "question": "Which?", "choices": ["this", "that"]}


class Client:
    def __init__(self, socket):
        self.socket = socket

    def send(self, type, **fields):
        self.socket.send(json.dumps({"type": type, **fields}))
        return self

    def next(self, type="state", test=lambda message: True):
        while True:
            message = json.loads(self.socket.recv(20))
            if message["type"] == type and test(message):
                return message

    def final_reason(self):
        return self.next("refused", lambda message: message["isFinal"])["reason"]


@pytest.fixture
def client(base):
    address = f"ws{base[4:]}_gbnm/class/socket"
    with ExitStack() as stack:
        yield lambda **more: Client(stack.enter_context(connect(address, proxy=None, **more)))


def start(client):
    lecturer = client().send("start")
    started = lecturer.next("started")
    return lecturer, started["code"], started["secret"]


def join(client, code, phone="a-phone-id"):
    return client().send("join", code=code, phone=phone)


def test_a_vote_survives_tabs_and_reloads_and_stays_in_its_class(client):
    (lecturer, code, secret), (_, other_code, _) = start(client), start(client)
    lecturer.send("open", **POLL).next(test=lambda state: state["round"])
    phone, stranger = join(client, code), join(client, other_code)
    phone.send("answer", id="a", value=0).next(test=lambda s: s["round"]["you"]["value"] == 0)
    tab = join(client, code)
    assert tab.next()["round"]["you"]["value"] == 0
    tab.send("answer", id="a", value=1)
    phone.next(test=lambda state: state["round"]["you"]["value"] == 1)
    assert stranger.next()["round"] is None
    assert "only answer" in phone.send("close", id="a").next("refused")["reason"]
    assert "Only the browser" in client().send("resume", code=code, secret="x").final_reason()

    reloaded = client().send("resume", code=code, secret=secret)
    state = reloaded.next()
    assert (state["phones"], state["round"]["count"]) == (1, 1)
    assert "another tab" in lecturer.final_reason()
    reloaded.send("close", id="a")
    assert phone.next()["round"]["result"] == {"counts": [0, 1]}
    assert "1,Which?,that,1," in reloaded.send("csv").next("csv")["text"]
    reloaded.send("end")
    assert phone.final_reason() == join(client, code).final_reason() == "This class has ended."


def test_bad_messages_are_refused_and_the_connection_goes_on(client, caplog):
    phone = join(client, start(client)[1])
    for message, cause in [("{", "JSON"), (b"{}", "JSON"), (" " * 2000, "1,000 characters")]:
        phone.socket.send(message)
        assert cause in phone.next("refused")["reason"]
    assert phone.send("ping").next("pong")
    for _ in range(10 * limits.PHONE_RATE):
        phone.send("ping")
    assert "too fast" in phone.next("refused")["reason"]
    assert "first message" in client().send("answer").final_reason()
    assert "own pages" in client(origin="http://other.example").final_reason()
    assert not caplog.records


def test_a_full_class_refuses_a_new_phone_but_not_a_returning_one(client, monkeypatch):
    monkeypatch.setattr(limits, "PHONES", 1)
    code = start(client)[1]
    tabs = []
    for _ in range(limits.TABS + 1):
        tabs.append(join(client, code))
        tabs[-1].next()
    assert "another tab" in tabs[0].final_reason()
    assert "full" in join(client, code, "another-phone").final_reason()


@pytest.mark.parametrize(
    ("origin", "host", "is_own"),
    [
        ("http://192.0.2.7:8501", "192.0.2.7:8501", True),
        ("https://maths.example", "maths.example", True),
        ("https://maths.example", "maths.example:443", True),
        ("https://maths.example:8443", "maths.example", True),
        ("http://localhost:3000", "localhost:8501", False),
        ("https://other.example", "maths.example", False),
        ("null", "maths.example", False),
        ("http://[", "maths.example", False),
    ],
)
def test_only_the_servers_own_pages_may_connect(origin, host, is_own):
    assert class_sockets._is_own_page(Headers({"origin": origin, "host": host})) == is_own


def test_the_pages_for_joining(client, get):
    code = start(client)[1]
    for address in (f"join/{code}", f"join/{code}/", f"join?code={code.lower()}"):
        status, page = get(address)
        assert status == 200 and f'id="class">{{"code": "{code}"}}' in page
    assert get("join")[0] == 200
    assert 'action="../../join"' in get("join/NONE/")[1]
    status, page = get("join/%3Cb%3E")
    assert status == 404 and "no class with this code" in page and 'action="../join"' in page


def test_a_slide_is_built_once_and_withholds_its_answer(client, get, monkeypatch):
    built, build = [], runs.for_phones
    monkeypatch.setattr(runs, "for_phones", lambda *given: built.append(1) or build(*given))
    lecturer, code, _ = start(client)
    for version, is_revealed in enumerate((False, True), 1):
        lecturer.send("slide", query="scenario=expand", step=1, isRevealed=is_revealed)
        lecturer.next(test=lambda state: state["slide"])
        with ThreadPoolExecutor(8) as phones:
            ((status, text),) = set(phones.map(get, [f"_gbnm/class/show?code={code}"] * 8))
        assert (status, len(built)) == (200, version)
        assert ('"right":true' in text) == is_revealed
        assert (len(json.loads(text)["scenes"][0]["sentences"]) > 2) == is_revealed


@pytest.mark.parametrize(
    "address",
    ["grid?size=7", "activity?activity=blind&points=0.1,0.2", "grid?size=1", "verdict?seed=1"],
)
def test_a_phone_is_told_what_any_player_would_be(get, address):
    assert get(f"_gbnm/class/{address}") == get(f"_gbnm/class/{address}") == get(f"_gbnm/{address}")


def test_a_stalled_phone_holds_up_nobody_and_then_gets_only_the_latest_state():
    class Socket:
        def __init__(self):
            self.steps, self.is_writable = [], asyncio.Event()

        async def send_text(self, text):
            await self.is_writable.wait()
            self.steps.append(json.loads(text)["slide"]["step"])

    async def lecture():
        room, quick, stalled = class_sockets.Room(Classroom("CODE", 0)), Socket(), Socket()
        quick.is_writable.set()
        tasks = [
            asyncio.create_task(class_sockets._send_states(socket, room.join(phone)))
            for phone, socket in (("quick", quick), ("stalled", stalled))
        ]
        for step in range(50):
            room.classroom.drive({"type": "slide", "query": "", "step": step}, 0)
            room.wake_all()
            for _ in range(3):  # a phone waits for its turn
                await asyncio.sleep(0)
        stalled.is_writable.set()
        for _ in range(3):
            await asyncio.sleep(0)
        assert not any(task.done() for task in tasks)
        return quick.steps, stalled.steps

    assert asyncio.run(lecture()) == (list(range(50)), [0, 49])


def test_an_idle_class_expires():
    async def idle():
        rooms = class_sockets.Rooms()
        lecturer = rooms._greet({"type": "start"})
        lecturer.room.classroom.last_move -= 3600 * limits.IDLE_HOURS
        rooms._expire()
        return lecturer.refusal

    refusal = asyncio.run(idle())
    assert refusal.is_final and "nothing happened" in str(refusal)
