"""One class: its slide, its rounds, and the state that each of its members is sent."""

import json
import secrets
from typing import Any

from ..storage.csv_text import csv_text
from . import limits
from .games.rounds import SeedRound, TapRound
from .messages import Message, Refusal, field, is_text
from .rounds import Poll, Round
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
        self._round_id: str | None = None  # of the one on show
        self._phones: set[str] = set()
        self._shared: tuple[str, str] | None = None

    @property
    def round(self) -> Round | None:
        """The round on show."""
        return None if self._round_id is None else self._rounds[self._round_id]

    def admit(self, phone: str) -> None:
        """Let a phone in, or back in."""
        if phone not in self._phones and len(self._phones) >= limits.PHONES_EVER:
            raise Refusal(
                f"This class is full: {limits.PHONES_EVER:,} phones have joined it.", is_final=True
            )
        self._phones.add(phone)

    def answer(self, phone: str, message: Message) -> None:
        """Take a phone's answer, in place of any that it gave before."""
        round_id, current = field(message, "id", is_text), self.round
        if current and round_id == self._round_id and current.phase == "open":
            current.answers[phone] = current.read_answer(phone, message.get("value"))
            return
        # After a reconnection, a phone may repeat an answer that did arrive in time.
        past = self._rounds.get(round_id)
        if not past or past.answers.get(phone) != past.read_answer(phone, message.get("value")):
            raise Refusal("This round is closed, so that answer was not counted.")

    def drive(self, message: Message, now: float) -> None:
        """Do what the lecturer's message says."""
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
                    self._put_on_show(None)
                case _:
                    raise Refusal("A lecturer cannot send a message of that type.")
        finally:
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
            opened = self._rounds[round_id] = KINDS[kind](message)
            opened.shown |= {"id": round_id, "kind": kind, "follows": follows}
        self._put_on_show(round_id)

    def _put_on_show(self, round_id: str | None) -> None:
        """Show a round. Every question that the lecture passes opens one, so an unused one goes."""
        left, left_id, self._round_id = self.round, self._round_id, round_id
        if left and left_id not in (None, round_id) and left.phase == "open" and not left.answers:
            del self._rounds[str(left_id)]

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
        is_voting = isinstance(self.round, Poll) and self.round.phase == "open"
        hides_answer = is_voting or not slide["isRevealed"]
        held_at = self._lesson_holds
        is_held = hides_answer and held_at and slide["step"] <= held_at
        return Content(slide["query"], hides_answer, held_at if is_held else None)

    def lecturer_state(self, phones: int) -> str:
        """Return the lecturer's state as JSON. `phones` is how many are connected."""
        current = self.round
        own = {"count": len(current.answers), "live": current.live()} if current else None
        return self._state(own, f',"phones":{phones}')

    def phone_state(self, phone: str) -> str:
        """Return one phone's state as JSON."""
        current = self.round
        return self._state({"you": current.you(phone)} if current else None)

    def _state(self, own: Message | None, more: str = "") -> str:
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
        """Return the counts of every round, which say nothing about any one phone."""
        rows = (
            (number, question, choice, count, _RIGHT[is_right])
            for number, each in enumerate(self._rounds.values(), 1)
            for question, choice, count, is_right in each.rows()
        )
        return csv_text(("round", "question", "choice", "count", "right"), rows)
