"""The games as rounds of a class: what they accept, what each member is told, and their work."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import parse_qsl

from ...engine.space.box import Box
from ...formatting import plural, point
from ...player.requests import PlayerRequest, read_request
from ...settings.links import Query
from ...settings.settings import MAX_QUICK_EVALS
from ..messages import Message, Refusal, field, is_text, is_whole
from ..rounds import Compute, Round, Row
from .contest import Contest, Point
from .tally import SeedRuns, Tally

TAP_ROUNDS = 20  # in a row; each repeats the searches of those before it
_SEEDS_AT_ONCE = 5  # in one task, which is then over in a fraction of a second


class _Game(Round):
    """A round on the run that the opening's `query` names."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.shown = {"query": field(message, "query", is_text)}
        self._failure: str | None = None

    def _request(self) -> PlayerRequest:
        parameters = dict(parse_qsl(self.shown["query"]))
        parameters.pop("scenario", None)  # the query holds all of a lesson's settings
        if "upload" in parameters:
            raise Refusal("A game cannot be played on an uploaded run.")
        query = Query(parameters)
        request = read_request(query)
        if query.faults:
            raise Refusal(f"In the address, {'; '.join(query.faults)}.")
        return request

    def result(self) -> None:
        """Return nothing, since the projector and each phone are told different things."""

    async def work(self, compute: Compute, changed: Callable[[], None]) -> None:
        while not self._failure and (task := self._next_task()):
            try:
                answer = await compute(task)
            except Exception as error:  # it would fail again, so everybody is told
                self._failure = f"The run failed: {error}"
            else:
                self._take(task, json.loads(answer))
            changed()

    def _next_task(self) -> Any:
        """Return what has to be computed next, or None."""
        raise NotImplementedError

    def _take(self, task: Any, answer: Any) -> None:
        """Keep the answer to a task."""
        raise NotImplementedError


class TapRound(_Game):
    """Everyone taps where to restart. Closing it has φ choose, and revealing shows the search."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        settings = self._request().scene_keys()[0].settings
        self._box = Box(settings.problem.bounds)
        if not self._box.dimension == len(self._box.low) == 2:
            raise Refusal("This game needs a problem with two variables, neither of them fixed.")
        step, starts = field(message, "step", is_whole), field(message, "starts", _are_points, [])
        if len(starts) >= TAP_ROUNDS:
            raise Refusal(f"This game can have {TAP_ROUNDS} rounds in a row.")
        self.shown |= {"step": step, "starts": starts}
        self._contest = Contest(settings, step, tuple(map(tuple, starts)))
        self._computed: Message = {}
        self._verdicts: dict[str, Message] = {}  # by phone

    def read_answer(self, phone: str, value: Any) -> Point:
        if not _is_point(value):
            raise Refusal("A tap must be inside the box.")
        tap = (float(value[0]), float(value[1]))
        if self.phase == "open" and self.answers.get(phone) != tap:
            self.answers.pop(phone, None)  # a tie goes to the earlier tap, and this is a new one
        return tap

    def live(self) -> Message:
        return {
            "memory": self._computed.get("memory", []),
            "taps": list(self.answers.values()),
            "choice": self._computed.get("choice"),
            "search": self._computed.get("search") if self.phase == "revealed" else None,
            "canGoOn": len(self._contest.starts) + 1 < TAP_ROUNDS,
            "failure": self._failure,
        }

    def you(self, phone: str) -> Message:
        choice = self._computed.get("choice")
        onlooker = choice and {"headline": "The taps are in.", "winner": choice["winner"]}
        return super().you(phone) | {
            "memory": self._computed.get("memory", []),
            "verdict": self._verdicts.get(phone, onlooker),
            "failure": self._failure,
        }

    def rows(self) -> Iterator[Row]:
        verdicts = {self.answers[phone]: each for phone, each in self._verdicts.items()}
        counts = Counter(self.answers.values())
        for tap in sorted(counts, key=lambda each: verdicts[each]["rank"] if verdicts else 0):
            choice, is_winner = point(self._box.low + self._box.width * tap), None
            if verdict := verdicts.get(tap):
                choice += f": φ = {verdict['phi']:.4f}, rank {verdict['rank']}"
                is_winner = verdict["isWinner"]
            yield "Where should GBNM restart?", choice, counts[tap], is_winner

    def _next_task(self) -> Contest | None:
        if self.phase == "open":
            return None if self._computed else self._contest
        taps = tuple(self.answers.values())
        return None if "choice" in self._computed else self._contest._replace(taps=taps)

    def _take(self, task: Contest, answer: Message) -> None:
        self._computed = answer
        if task.taps:
            self._verdicts = dict(zip(self.answers, answer["verdicts"], strict=True))


class SeedRound(_Game):
    """Everyone gets a seed, in the order of asking. It stays open, for latecomers."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        settings, _ = self._request().swept("seed")
        self._settings = settings.changed(max_evals=min(settings.max_evals, MAX_QUICK_EVALS))
        budget = plural(self._settings.max_evals, "evaluation")
        self._setting = f"{settings.problem.title}, with up to {budget} a run"
        self.shown["landscapeId"] = field(message, "landscapeId", is_whole, None)
        self._seeds: dict[str, int] = {}  # by phone
        self._runs: dict[int, Message] = {}  # by seed
        self._tally = Tally(self._settings, self._runs)

    def read_answer(self, phone: str, value: Any) -> bool:
        """Take any answer as asking for a seed. A phone has no say in its seed or its result."""
        if self.phase == "open":
            self._seeds.setdefault(phone, len(self._seeds) + 1)
        return True

    def live(self) -> Message:
        return self._tally.summary() | {
            "setting": self._setting,
            "histogram": self._tally.histogram,
            "failure": self._failure,
        }

    def you(self, phone: str) -> Message:
        seed = self._seeds.get(phone)
        return super().you(phone) | {
            "seed": seed,
            "outcome": seed and self._tally.outcome(seed),
            "histogram": self._tally.histogram,
            "failure": self._failure,
        }

    def rows(self) -> Iterator[Row]:
        histogram = self._tally.histogram
        for each in histogram["bins"]:
            yield f"{self._setting}: {histogram['measure']}", each["label"], each["runs"], None

    def _next_task(self) -> SeedRuns | None:
        most = 1 if self._settings.options.model_steps else _SEEDS_AT_ONCE  # those are far slower
        seeds = range(len(self._runs) + 1, len(self._seeds) + 1)[:most]
        return SeedRuns(self._settings, tuple(seeds)) if seeds else None

    def _take(self, task: SeedRuns, answer: list[Message]) -> None:
        self._runs |= zip(task.seeds, answer, strict=True)
        self._tally = Tally(self._settings, self._runs)


def _is_point(value: Any) -> bool:
    """Return whether it is a point of the unit square."""
    is_pair = isinstance(value, list) and len(value) == 2
    return is_pair and all(type(share) in (int, float) and 0 <= share <= 1 for share in value)


def _are_points(value: Any) -> bool:
    return isinstance(value, list) and all(map(_is_point, value))
