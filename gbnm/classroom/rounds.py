"""A round: something put to the class, to which each phone has one answer."""

from collections import Counter
from collections.abc import Awaitable, Callable, Iterator
from typing import Any, Literal

from . import limits
from .messages import Message, Refusal, field, is_rich_text, is_whole, plain_text

# Has a worker process compute a task (`answers.work.Task`), and returns its answer.
Compute = Callable[[Any], Awaitable[Any]]
# A row of the CSV: the question, a choice, its count, and whether it is right, if that is known.
Row = tuple[str, str, int, bool | None]


class Round:
    """The base of every kind of round. `classroom.KINDS` lists the kinds.

    A kind's constructor reads the message that opens it, and raises `Refusal` if that is not valid.
    Every method is called in the server's event loop, and so must be quick.
    """

    def __init__(self, message: Message) -> None:
        self.phase: Literal["open", "closed", "revealed"] = "open"
        self.shown: Message = {}  # what everybody is told of it, such as the question
        self.answers: dict[str, Any] = {}  # by phone

    def read_answer(self, phone: str, value: Any) -> Any:
        """Return the answer to keep for what a phone has sent, or raise `Refusal`."""
        raise NotImplementedError

    def live(self) -> Any:
        """Return what the lecturer is sent besides the count of answers."""
        return None

    def result(self) -> Any:
        """Return what everybody is sent once the round is closed."""
        raise NotImplementedError

    def you(self, phone: str) -> Message:
        """Return what one phone is told of its own part."""
        return {"value": self.answers.get(phone)}

    def rows(self) -> Iterator[Row]:
        """Yield the round's rows of the CSV."""
        raise NotImplementedError

    def close(self) -> None:
        """Take no more answers. It is called once."""
        self.phase = "closed"

    def reveal(self, message: Message) -> None:
        """Show the answer. The round has been closed by then."""
        self.phase = "revealed"

    async def work(self, compute: Compute, changed: Callable[[], None]) -> None:
        """Do whatever slow work is outstanding, and call `changed` when there is more to show.

        It is called after the round is opened, answered, closed or revealed, but never twice at
        once. A `Refusal` that it raises is shown to the lecturer.
        """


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

    def read_answer(self, phone: str, value: Any) -> int:
        if not self._is_choice(value):
            raise Refusal("That is not one of the choices.")
        return int(value)

    def result(self) -> Message:
        counts = Counter(self.answers.values())
        return {"counts": [counts[index] for index in range(len(self._choices))]}

    def reveal(self, message: Message) -> None:
        self.shown |= {
            "right": field(message, "right", self._are_choices),
            "feedback": field(message, "feedback", _are_rich_texts, []),
        }
        super().reveal(message)

    def rows(self) -> Iterator[Row]:
        question, right = plain_text(self.shown["question"]).strip(), self.shown.get("right")
        for index, count in enumerate(self.result()["counts"]):
            choice = plain_text(self._choices[index]).strip()
            yield question, choice, count, index in right if right else None

    def _is_choice(self, value: Any) -> bool:
        return is_whole(value) and value < len(self._choices)

    def _are_choices(self, value: Any) -> bool:
        return isinstance(value, list) and all(map(self._is_choice, value))


def _are_rich_texts(value: Any) -> bool:
    return isinstance(value, list) and all(map(is_rich_text, value))
