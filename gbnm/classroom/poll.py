"""A poll: a round in which each phone votes for one of a question's choices."""

from collections import Counter, deque
from collections.abc import Iterator
from typing import Any

from . import limits
from .messages import Message, Refusal, field, is_number, is_rich_text, is_whole, plain_text
from .rounds import Round, Row

_CHANGES_KEPT = 20  # of one phone's vote, for going back to the last that came in time


class Poll(Round):
    """A question with choices. The server learns which is right only when it is revealed."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self._choices = field(message, "choices", _are_rich_texts)
        if not 0 < len(self._choices) <= limits.CHOICES:
            raise Refusal(f"A question must have from 1 to {limits.CHOICES} choices.")
        self.shown = {
            "question": field(message, "question", is_rich_text),
            "choices": self._choices,
        }
        self._series = [self]  # all the rounds of this question, which share this list
        self._right: list[int] | None = None
        self._votes: dict[str, deque[tuple[float, int]]] = {}  # by phone, each with its time
        self._late: set[str] = set()  # the phones whose last vote was not counted

    def repeat(self, earlier: "Poll") -> None:
        """Make this a further round of an earlier one's question."""
        if earlier._choices != self._choices:
            raise Refusal("A second vote must have the choices of the first.")
        self._series, self._right = earlier._series, earlier._right
        self._series.append(self)

    def read_answer(self, phone: str, value: Any) -> int:
        if not self._is_choice(value):
            raise Refusal("That is not one of the choices.")
        return int(value)

    def take(self, phone: str, value: Any, now: float) -> None:
        super().take(phone, value, now)
        self._votes.setdefault(phone, deque(maxlen=_CHANGES_KEPT)).append((now, value))
        self._late.discard(phone)

    def miss(self, phone: str, value: Any) -> None:
        self._late.add(phone)
        super().miss(phone, value)
        self._late.remove(phone)  # it only repeated the vote that was counted

    def result(self) -> Message:
        counts = Counter(self.answers.values())
        return {"counts": [counts[index] for index in range(len(self._choices))]}

    def you(self, phone: str) -> Message:
        return super().you(phone) | {"isLate": phone in self._late}

    def reveal(self, message: Message) -> None:
        right = field(message, "right", self._are_choices)
        feedback = field(message, "feedback", _are_rich_texts, [])
        shown_at = field(message, "shownAt", is_number, None)
        self.shown |= {"right": right, "feedback": feedback}
        for each in self._series:
            each._right = right
            if shown_at is not None:
                each._drop_votes_after(shown_at)
        super().reveal(message)

    def _drop_votes_after(self, time: float) -> None:
        """Take back the votes that came while the projector, out of reach, showed the answer."""
        for phone, votes in self._votes.items():
            if not votes or votes[-1][0] <= time:
                continue
            last = self.answers.pop(phone)
            while votes and votes[-1][0] > time:
                votes.pop()
            if votes:
                self.answers[phone] = votes[-1][1]
            if self.answers.get(phone) != last:
                self._late.add(phone)

    def hide_answer(self) -> None:
        """Go back from the answer to the bars, if the answer is shown."""
        if self.phase == "revealed":
            self.phase = "closed"
            del self.shown["right"], self.shown["feedback"]

    def rows(self) -> Iterator[Row]:
        question, right = plain_text(self.shown["question"]).strip(), self._right
        for index, count in enumerate(self.result()["counts"]):
            choice = plain_text(self._choices[index]).strip()
            yield question, choice, count, index in right if right else None

    def _is_choice(self, value: Any) -> bool:
        return is_whole(value) and value < len(self._choices)

    def _are_choices(self, value: Any) -> bool:
        return isinstance(value, list) and all(map(self._is_choice, value))


def _are_rich_texts(value: Any) -> bool:
    return isinstance(value, list) and all(map(is_rich_text, value))
