"""What an answer needs from its surroundings, and how it says that it has no answer."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, TypeVar

from ..settings.settings import MAX_QUICK_EVALS
from ..studies.runner import Results, Study
from .recording import Recording

BAD_QUERY, NOT_FOUND = 400, 404
# The status for a valid address whose computation failed. Runs are deterministic, so it would fail
# again. The player asks again after a status of 500 or more, but not after this one.
CANNOT_COMPUTE = 422

Computed = TypeVar("Computed", covariant=True)


class NoAnswer(Exception):
    """The query cannot be answered. `message` is a sentence for the visitor."""

    def __init__(self, message: str, status: int = BAD_QUERY) -> None:
        super().__init__(message, status)  # so that it can be pickled
        self.message, self.status = message, status


class Task(Protocol[Computed]):
    """Something that takes time to compute. It can be pickled, and equal tasks share a result."""

    def __hash__(self) -> int: ...

    def compute(self, on_step: Callable[[Any], None]) -> Any:
        """Do the work. Call `on_step` often: it raises if nobody wants the result any more."""

    def finish(self, computed: Any) -> Computed:
        """Turn what `compute` returned into the result, adding what could not be pickled."""


@dataclass(frozen=True)
class Call:
    """A task that calls a function once. Its `key` determines the result, and stands for it.

    `lane` says which other work it may have to queue with.
    """

    key: Hashable
    function: Callable[[], Any] = field(compare=False)
    lane: Literal["grid", "short", "long"] = field(default="short", compare=False)

    def compute(self, on_step: Callable[[Any], None]) -> Any:
        return self.function()

    def finish(self, computed: Any) -> Any:
        return computed


def lane_for(evaluations: int) -> Literal["short", "long"]:
    """Return the lane for work on a run of this many evaluations."""
    return "long" if evaluations > MAX_QUICK_EVALS else "short"


class Work(Protocol):
    """Computes what one answer needs.

    A method may end the answer with an exception of its own, and have it called again later. So an
    answer must change nothing, and must ask for the same tasks each time.
    """

    def computed(self, tasks: Sequence[Task[Computed]], ahead: bool = False) -> list[Computed]:
        """Return the result of each task. `ahead` means that nobody is waiting for them yet."""

    def watch(self, study: Study, first: Sequence[Hashable] = ()) -> Results:
        """Return the results of `study` so far, and have it go on, with the cells `first`."""

    def known_results(self, study: Study) -> Results:
        """Return the results of `study` so far, and start nothing."""

    def recording(self, token: str) -> Recording | None:
        """Return the recorded run that a visitor has opened under `token`, if it is still open."""
