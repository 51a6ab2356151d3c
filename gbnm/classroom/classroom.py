"""One class: its slide, its rounds, and the state that each of its members is sent."""

import json
import secrets
from typing import Any

from ..storage.csv_text import csv_text
from . import limits
from .games.rounds import SeedRound, TapRound
from .messages import Message, Refusal, field, is_text, is_whole
from .poll import Poll
from .rounds import Round
from .slide import Content, held_step, read_slide

KINDS: dict[str, type[Round]] = {"choice": Poll, "tap": TapRound, "seed": SeedRound}

_RIGHT = {True: "yes", False: "no", None: ""}


class Classroom:
    """The whole state of a class. A phone is known only by a random id of its own making."""

    def __init__(self, code: str, now: float) -> None:
        self.code, self.secret = code, secrets.token_urlsafe(24)
        self.last_move = now
        self.content: Content | None = None
        self.version = 0  # of `content`
        self._slide: Message | None = None
        self._lesson_holds: int | None = None
        self._rounds: dict[str, Round] = {}
        self._poll: Poll | None = None  # of the question that the lecture is at
        self._game: Round | None = None  # it covers the poll, as it does on the projector
        self._move_number = 0  # of the lecturer's latest
        self._phones: set[str] = set()
        self._shared: tuple[str, str] | None = None

    @property
    def round(self) -> Round | None:
        """The round on show."""
        return self._game or self._poll

    def admit(self, phone: str) -> None:
        """Let a phone in, or back in."""
        if phone not in self._phones and len(self._phones) >= limits.PHONES_EVER:
            raise Refusal(
                f"This class is full: {limits.PHONES_EVER:,} phones have joined it.", is_final=True
            )
        self._phones.add(phone)

    def answer(self, phone: str, message: Message, now: float = 0) -> None:
        """Take a phone's answer, in place of any that it gave before."""
        if not (named := self._rounds.get(field(message, "id", is_text))):
            raise Refusal("The lecture has gone on, so that answer was not counted.")
        number = field(message, "number", is_whole, 0)
        if number < named.numbers.get(phone, 0):
            return  # a socket that was given up has delivered it after a newer one
        named.numbers[phone] = number
        if named is self.round and named.phase == "open":
            named.take(phone, message.get("value"), now)
        else:
            named.miss(phone, message.get("value"))

    def drive(self, message: Message, now: float) -> None:
        """Do what the lecturer's message says, unless its number shows that this has been done."""
        if (number := field(message, "number", is_whole, None)) is not None:
            if number <= self._move_number:
                return
            self._move_number = number
        try:
            match message["type"]:
                case "slide":
                    self._show(read_slide(message))
                case "open":
                    self._open(message)
                case "close":
                    self._closed(message)
                case "reveal":
                    self._closed(message).reveal(message)
                case "dismiss":
                    self._game = None
                case "withdraw":
                    self._poll = None
                case _:
                    raise Refusal("A lecturer cannot send a message of that type.")
        finally:
            self._forget_unused_rounds()
            self.refresh()
        self.last_move = now

    def _show(self, slide: Message) -> None:
        if not self._slide or slide["query"] != self._slide["query"]:
            self._lesson_holds = held_step(slide["query"])
        self._slide = slide

    def _open(self, message: Message) -> None:
        round_id = field(message, "id", is_text)
        if round_id not in self._rounds:
            if len(self._rounds) >= limits.ROUNDS:
                raise Refusal(f"A class can have {limits.ROUNDS} rounds. Start a new class.")
            kind = field(message, "kind", lambda name: is_text(name) and name in KINDS)
            follows = field(message, "follows", self._is_round, None)
            new = KINDS[kind](message)
            new.shown |= {"id": round_id, "kind": kind, "follows": follows}
            if isinstance(new, Poll) and isinstance(earlier := self._rounds.get(follows), Poll):
                new.repeat(earlier)
            self._rounds[round_id] = new
        if isinstance(opened := self._rounds[round_id], Poll):
            opened.hide_answer()
            self._poll = opened
        else:
            self._game = opened

    def _forget_unused_rounds(self) -> None:
        """Every question that the lecture passes opens a round, so one that was not used goes."""
        self._rounds = {
            round_id: each
            for round_id, each in self._rounds.items()
            if each.answers or each.phase != "open" or each in (self._poll, self._game)
        }

    def _is_round(self, round_id: Any) -> bool:
        return is_text(round_id) and round_id in self._rounds

    def _closed(self, message: Message) -> Round:
        """Return the round that a message names, after closing it if it is open."""
        named = self._rounds[field(message, "id", self._is_round)]
        if named.phase == "open":
            named.close()
        return named

    def refresh(self) -> None:
        """Bring what everybody is sent up to date. An answer alone never changes that."""
        self._shared = None
        if self._slide and (content := self._content(self._slide)) != self.content:
            self.content, self.version = content, self.version + 1

    def _content(self, slide: Message) -> Content:
        """Return what phones may know of a slide: no more than the projector has shown."""
        is_voting = self._poll is not None and self._poll.phase == "open"
        hides_answer = is_voting or not slide["isRevealed"]
        held_at = self._lesson_holds
        is_held = hides_answer and held_at and slide["step"] <= held_at
        return Content(slide["query"], hides_answer, held_at if is_held else None)

    def lecturer_state(self, phones: int, heard: int = 0, now: float = 0) -> str:
        """Return the lecturer's state as JSON.

        Args:
            phones: how many are connected.
            heard: the number of the last message that this connection has brought.
            now: the server's clock, by which the lecturer says when an answer was shown.
        """
        current = self.round
        own = {"count": len(current.answers), "live": current.live()} if current else None
        return self._state(own, f',"heard":{heard},"phones":{phones},"clock":{now}')

    def phone_state(self, phone: str, heard: int = 0) -> str:
        """Return one phone's state as JSON."""
        current = self.round
        return self._state({"you": current.you(phone)} if current else None, f',"heard":{heard}')

    def _state(self, own: Message | None, more: str) -> str:
        """Return a state whose round has the fields `own`. The rest is written once for all."""
        if self._shared is None:
            slide = self._slide and self._slide | {"version": self.version}
            self._shared = json.dumps(slide), json.dumps(self._shared_round())
        slide_text, round_text = self._shared
        if own:
            round_text = f"{round_text[:-1]},{json.dumps(own)[1:]}"
        return f'{{"type":"state","slide":{slide_text},"round":{round_text}{more}}}'

    def _shared_round(self) -> Message | None:
        if not (current := self.round):
            return None
        shared = current.shown | {"phase": current.phase, "result": None, "before": None}
        if current.phase != "open":
            first = self._rounds.get(current.shown["follows"])
            shared["result"] = current.result()
            shared["before"] = first.result() if first and first.phase != "open" else None
        return shared

    def csv(self) -> str:
        """Return the counts of every round that has answers, or "" if none has.

        They say nothing about any one phone.
        """
        if not (answered := [each for each in self._rounds.values() if each.answers]):
            return ""
        rows = (
            (number, question, choice, count, _RIGHT[is_right])
            for number, each in enumerate(answered, 1)
            for question, choice, count, is_right in each.rows()
        )
        return csv_text(("round", "question", "choice", "count", "right"), rows)
