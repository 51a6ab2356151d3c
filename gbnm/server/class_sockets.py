"""Connects lecturers and phones to their classes, over WebSockets.

No state is ever queued. A change only wakes the connections that it concerns, and each then sends
the state as it is by that time. So a slow phone skips states, and holds up nobody.
"""

import asyncio
import json
import logging
import re
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.websockets import WebSocket, WebSocketDisconnect

from ..classroom import limits
from ..classroom.classroom import Classroom
from ..classroom.messages import (
    Allowance,
    Ending,
    Message,
    Refusal,
    field,
    is_text,
    is_whole,
    parse,
)
from ..classroom.register import ENDED, EXPIRED, STRANDED, Register
from ..classroom.rounds import Round
from .jobs import JOBS
from .turns import AnswerQueue, Turns

_PHONE_ID = re.compile(r"[\w-]{8,64}", re.ASCII)
_GREETING_SECONDS = 30  # for a new connection to say who it is
_LECTURER_PAUSE = 0.05  # after each state, so that a burst of votes makes only a few
_COUNTS_PAUSE = 1  # between two copies of the counts for the lecturer's browser
_EXPIRY_PAUSE = 60  # between looks for idle classes
_UNEXPECTED_ERROR = "That failed, because of an error in GBNM Explorer. The server's log has more."
_OTHER_ORIGIN = (
    "Only this server's own pages can join a class. "
    "If there is a proxy, it must leave the Host header unchanged."
)
_LED_ELSEWHERE = "The class is now led from another tab."
_GONE = (WebSocketDisconnect, RuntimeError, OSError)  # what using a closed socket may raise


class Member:
    """One connection to a class: a phone's or, if `phone` is None, the lecturer's."""

    def __init__(self, room: "Room", phone: str | None) -> None:
        self.room, self.phone = room, phone
        self.is_due = asyncio.Event()
        self.is_due.set()
        self.heard = 0  # the number of the last message that has come over this connection
        self.refusal: Refusal | None = None  # one that is not a reply to its own message

    def refuse(self, refusal: Refusal) -> None:
        self.refusal = refusal
        self.is_due.set()

    def hear(self, message: Message) -> None:
        """Have the next state say that a message has come, whether or not it is acted on."""
        if number := field(message, "number", is_whole, 0):
            self.heard = number
            self.is_due.set()

    def state(self) -> str:
        classroom = self.room.classroom
        if self.phone is None:
            return classroom.lecturer_state(len(self.room.phones), self.heard, time.monotonic())
        return classroom.phone_state(self.phone, self.heard)


class Room:
    """A class with those who are connected to it."""

    def __init__(self, classroom: Classroom) -> None:
        self.classroom = classroom
        self.lecturer: Member | None = None
        self.led_until = 0.0  # the time at which the last lecturer's connection went
        self.counts_are_due = asyncio.Event()
        self._greeted_at = 0  # by the lecturer's connection, on its browser's clock
        self.phones: dict[str, list[Member]] = {}  # the tabs of each, oldest first
        self.turns = Turns()  # in which the phones are sent their states
        self.payloads = AnswerQueue(at_once=1, capacity=0)  # of its slides; the latest is kept
        self._working: dict[Round, asyncio.Task[None]] = {}
        self._has_more_work: set[Round] = set()

    def members(self) -> Iterator[Member]:
        for tabs in self.phones.values():
            yield from tabs
        if self.lecturer:
            yield self.lecturer

    def lead(self, greeted_at: int = 0) -> Member:
        """Return a new lecturer's connection, which takes over from any older one."""
        if self.lecturer:
            if greeted_at < self._greeted_at:  # a socket that was given up has delivered it late
                raise Refusal(_LED_ELSEWHERE, is_final=True)
            self._turn_away(self.lecturer, Refusal(_LED_ELSEWHERE, is_final=True))
        self.lecturer, self._greeted_at = Member(self, None), greeted_at
        self.counts_are_due.set()
        return self.lecturer

    def is_stranded(self, now: float) -> bool:
        """Return whether the lecturer has left, and either the phones too or long ago."""
        is_long_ago = now - self.led_until >= 60 * limits.STRANDED_MINUTES
        return not self.lecturer and (not self.phones or is_long_ago)

    def join(self, phone: str) -> Member:
        if phone not in self.phones and len(self.phones) >= limits.PHONES:
            raise Refusal(f"This class is full: it has {limits.PHONES:,} phones.", is_final=True)
        self.classroom.admit(phone)
        tabs = self.phones.setdefault(phone, [])
        tabs.append(Member(self, phone))
        if len(tabs) > limits.TABS:
            self._turn_away(tabs[0], Refusal("This class is open in another tab.", is_final=True))
        self.wake_for(phone)
        return tabs[-1]

    def leave(self, member: Member) -> None:
        if member is self.lecturer:
            self.lecturer, self.led_until = None, time.monotonic()
        elif member.phone and member in (tabs := self.phones.get(member.phone, [])):
            tabs.remove(member)
            if not tabs:
                del self.phones[member.phone]
            self.wake_for(member.phone)

    def _turn_away(self, member: Member, refusal: Refusal) -> None:
        self.leave(member)
        member.refuse(refusal)

    def end(self, reason: str) -> None:
        if self.lecturer:
            self._turn_away(self.lecturer, Ending(reason, self.classroom.csv()))
        for member in list(self.members()):
            self._turn_away(member, Refusal(reason, is_final=True))
        for task in self._working.values():
            task.cancel()

    def wake_all(self) -> None:
        for member in self.members():
            member.is_due.set()

    def wake_for(self, phone: str) -> None:
        """Wake the only ones whom a phone's doings concern: its own tabs and the lecturer."""
        for member in (*self.phones.get(phone, ()), self.lecturer):
            if member:
                member.is_due.set()

    def work_on(self, current: Round | None) -> None:
        """Have a round do its slow work, now or as soon as it has finished what it is doing."""
        if current:
            self._has_more_work.add(current)
            if current not in self._working:
                self._working[current] = asyncio.create_task(self._work(current))

    async def _work(self, current: Round) -> None:
        while current in self._has_more_work:
            self._has_more_work.remove(current)
            try:
                await current.work(_computed, self._show_work)
            except Exception as error:
                refusal = _as_refusal(error)
                if self.lecturer:
                    self.lecturer.refuse(refusal)
        del self._working[current]

    def _show_work(self) -> None:
        self.classroom.refresh()
        self.counts_are_due.set()
        self.wake_all()


class Rooms:
    """All the classes of one server, and the endpoint of their socket."""

    def __init__(self) -> None:
        self._register = Register()
        self._rooms: dict[str, Room] = {}
        self._connections = 0
        self._expiry: asyncio.TimerHandle | None = None

    def find(self, code: str) -> Room:
        """Return the room of the class with this code, or raise `Refusal`."""
        return self._rooms[self._register.find(code).code]

    async def serve(self, socket: WebSocket) -> None:
        """Serve one connection, until either end closes it."""
        self._connections += 1
        try:
            with suppress(*_GONE):
                await socket.accept()
                try:
                    await self._converse(socket)
                except _GONE:
                    raise
                except Exception as error:
                    await socket.send_json(_as_refusal(error).message() | {"isFinal": True})
                    await socket.close()
        finally:
            self._connections -= 1

    async def _converse(self, socket: WebSocket) -> None:
        if not _is_own_page(socket.headers):
            raise Refusal(_OTHER_ORIGIN)
        if self._connections > limits.CONNECTIONS:
            raise Refusal(f"The server is full: it has {limits.CONNECTIONS:,} connections.")
        try:
            async with asyncio.timeout(_GREETING_SECONDS):
                greeting = parse(await _next_text(socket), limits.PHONE_CHARACTERS)
        except TimeoutError:
            await socket.close()  # with no refusal, so that a phone on poor Wi-Fi tries again
            return
        member = self._greet(greeting)
        tasks = []
        try:
            if greeting["type"] == "start":
                classroom = member.room.classroom
                await socket.send_json(
                    {"type": "started", "code": classroom.code, "secret": classroom.secret}
                )
            tasks = [
                asyncio.create_task(each)
                for each in (self._listen(socket, member), _send_states(socket, member))
            ]
            if member.phone is None:
                tasks.append(asyncio.create_task(_send_counts(socket, member)))
            await next(asyncio.as_completed(tasks))
        finally:
            member.room.leave(member)
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    def _greet(self, message: Message) -> Member:
        """Return the member that a connection's first message makes of it."""
        match message["type"]:
            case "start":
                self._make_room()
                classroom = self._register.start(time.monotonic())
                room = self._rooms[classroom.code] = Room(classroom)
                if not self._expiry:
                    self._expire()
                return room.lead()
            case "resume":
                code, secret = (field(message, name, is_text) for name in ("code", "secret"))
                return self._rooms[self._register.resume(code, secret).code].lead(
                    field(message, "sentAt", is_whole, 0)
                )
            case "join":
                phone = field(message, "phone", lambda id: is_text(id) and _PHONE_ID.fullmatch(id))
                return self.find(field(message, "code", is_text)).join(phone)
        raise Refusal("The first message must start, resume or join a class.")

    def _make_room(self) -> None:
        """On a full server, end the class that has been stranded for longest, if there is one."""
        stranded = [room for room in self._rooms.values() if room.is_stranded(time.monotonic())]
        if self._register.is_full and stranded:
            self._end(min(stranded, key=lambda room: room.led_until).classroom.code, STRANDED)

    async def _listen(self, socket: WebSocket, member: Member) -> None:
        rate, longest = (
            (limits.PHONE_RATE, limits.PHONE_CHARACTERS)
            if member.phone
            else (limits.LECTURER_RATE, limits.LECTURER_CHARACTERS)
        )
        allowance = Allowance(rate, time.monotonic())
        while True:
            text = await _next_text(socket)
            if member.refusal and member.refusal.is_final:
                continue  # it has been turned away, and is about to be told
            try:
                member.hear(message := parse(text, longest))
                allowance.spend(time.monotonic())
                reply = self._act(member, message)
            except Exception as error:
                reply = _as_refusal(error).message()
            if reply:
                await socket.send_text(json.dumps(reply))
            await asyncio.sleep(0)  # messages that are already waiting must not keep others out

    def _act(self, member: Member, message: Message) -> Message | None:
        """Do what a member's message says, and return the reply if there is one."""
        room, classroom = member.room, member.room.classroom
        match message["type"], member.phone:
            case "ping", _:
                return {"type": "pong"}
            case "answer", str(phone):
                classroom.answer(phone, message, time.monotonic())
                room.wake_for(phone)
            case _, str():
                raise Refusal("A phone can only answer.")
            case "csv", _:
                return {"type": "csv", "text": classroom.csv(), "isReply": True}
            case "end", _:
                self._end(classroom.code, ENDED)
                return None
            case _:
                classroom.drive(message, time.monotonic())
                room.wake_all()
        if message["type"] != "slide":
            room.counts_are_due.set()
            room.work_on(classroom.round)
        return None

    def _end(self, code: str, reason: str) -> None:
        self._register.end(code, reason)
        self._rooms.pop(code).end(reason)

    def _expire(self) -> None:
        """End the idle classes, and look again later if any class is left."""
        for code in self._register.idle(time.monotonic()):
            self._end(code, EXPIRED)
        loop = asyncio.get_running_loop()
        self._expiry = loop.call_later(_EXPIRY_PAUSE, self._expire) if self._rooms else None


async def _send_states(socket: WebSocket, member: Member) -> None:
    """Send a member its state whenever that has changed. A final refusal is raised."""
    sent = ""
    while True:
        await member.is_due.wait()
        if member.phone:
            await member.room.turns.take()
        member.is_due.clear()
        if refusal := member.refusal:
            if refusal.is_final:
                raise refusal
            member.refusal = None
            await socket.send_json(refusal.message())
        if (state := member.state()) != sent:
            await socket.send_text(sent := state)
            if member.phone is None:
                await asyncio.sleep(_LECTURER_PAUSE)


async def _send_counts(socket: WebSocket, lecturer: Member) -> None:
    """Send the lecturer the counts whenever they have changed, for the browser to keep."""
    room, sent = lecturer.room, None
    while True:
        await room.counts_are_due.wait()
        if lecturer is not room.lecturer:
            await asyncio.Future()  # it has been turned away, and is about to be told
        room.counts_are_due.clear()
        if (text := room.classroom.csv()) != sent:
            await socket.send_json({"type": "csv", "text": (sent := text), "isReply": False})
        await asyncio.sleep(_COUNTS_PAUSE)


async def _next_text(socket: WebSocket) -> str | None:
    """Return the next message's text, or None if it is binary."""
    event = await socket.receive()
    if event["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    return event.get("text")


def _is_own_page(headers: Headers) -> bool:
    """Return whether a connection comes from one of this server's pages, or from no page at all."""
    if "origin" not in headers:
        return True
    with suppress(ValueError):
        origin, host = urlsplit(headers["origin"]), urlsplit(f"//{headers.get('host', '')}")
        # Some proxies pass on the name of the host without its port.
        port = origin.port or (443 if origin.scheme == "https" else 80)
        return origin.hostname == (host.hostname or "") and host.port in (None, port)
    return False


def _as_refusal(error: Exception) -> Refusal:
    """Return what a browser is told of an error. One that was not meant is logged."""
    if isinstance(error, Refusal):
        return error
    logging.getLogger(__name__).error("A live class met an error", exc_info=error)
    return Refusal(_UNEXPECTED_ERROR)


async def _computed(task: Any) -> Any:
    """Return the workers' answer to `task`, however long that takes."""
    with JOBS.lease([task]) as lease:
        return (await asyncio.wrap_future(lease.results))[0]
