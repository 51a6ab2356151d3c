"""A round: something put to the class, to which each phone has one answer."""

from collections.abc import Awaitable, Callable, Iterator
from typing import Any, Literal

from .messages import Message, Refusal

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
        self.numbers: dict[str, int] = {}  # of each phone's latest message

    def read_answer(self, phone: str, value: Any) -> Any:
        """Return the answer to keep for what a phone has sent, or raise `Refusal`."""
        raise NotImplementedError

    def take(self, phone: str, value: Any, now: float) -> None:
        """Count a phone's answer, in place of any that it gave before."""
        self.answers[phone] = self.read_answer(phone, value)

    def miss(self, phone: str, value: Any) -> None:
        """Refuse an answer that comes too late, unless it repeats one that came in time."""
        if self.answers.get(phone) != self.read_answer(phone, value):
            raise Refusal("This round is closed, so that answer was not counted.")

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
