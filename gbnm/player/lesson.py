"""A lesson, and how the player receives it. `course.lessons` reads lessons from their files."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..runs.run import RunData
from ..runs.searches import searches
from ..settings.links import as_text
from ..settings.settings import Settings
from . import grids
from .records import payload as records
from .scene import Scene

_NUMBER = re.compile(r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?(?:e[-−+]?\d+)?")


class Choice(NamedTuple):
    """One answer that a student can choose to a lesson's question."""

    text: str
    feedback: str
    right: bool = False


@dataclass(frozen=True)
class Landmark:
    """The start or the end of a search, whose step depends on where the lesson's slider stands."""

    edge: str  # "start" or "end"
    search: int  # counted from 1

    def step_in(self, run: RunData) -> int:
        """Return its step, or the run's last if there is no such search.

        The end of a search includes the first simplex of a small or large test that follows it.
        """
        from_there = searches(run)[self.search - 1 :]
        if not from_there:
            return run.step_count - 1
        own, *later = from_there
        if self.edge == "start":
            return own.first
        is_tested = later and later[0].kind in ("small_test", "large_test")
        return later[0].first if is_tested else own.last


@dataclass(frozen=True)
class Lesson:
    """A lesson, as read from its file. docs/teaching.md describes the fields."""

    key: str
    title: str
    text: str
    settings: Settings
    b: Settings  # the other run of a pair
    question: str = ""
    answer: str = ""
    choices: tuple[Choice, ...] = ()
    step: int = 0
    from_step: int | Landmark = 0  # where a replay begins
    to_step: int | Landmark | None = None  # where it ends, if not at `step`
    shows: tuple[str, ...] = ()  # the `searches.events` that a test must find at `step`
    chapter: str = "More lessons"
    panels: tuple[str, ...] = ("landscape", "magnifier", "density")
    zoom: tuple[float, ...] = ()
    minima: bool = False
    penalised: bool = False
    dial: str = ""
    dial_answer: float | None = None  # where the slider goes when the answer is shown
    curve: bool = True  # whether moving the slider opens its curve over many seeds
    activity: str = ""
    programme: str = "run"
    rival: str = ""  # the other side of a race
    rival_restarts: bool = True
    hold_back: bool = False
    formerly: tuple["Lesson", ...] = ()  # this lesson as each of its former keys opens it
    former_key: str = ""  # set in each of those

    @property
    def link(self) -> str:
        """The key by which an address asks for exactly this."""
        return self.former_key or self.key

    @property
    def numbers(self) -> set[float]:
        """Every number in its words, and `dial_answer`: all that it may ask its slider to show."""
        choices = (words for each in self.choices for words in (each.text, each.feedback))
        written = _NUMBER.findall(" ".join([self.text, self.question, self.answer, *choices]))
        numbers = {float(each.replace("−", "-").replace(",", "")) for each in written}
        return numbers if self.dial_answer is None else numbers | {self.dial_answer}

    def with_key(self, key: str) -> "Lesson":
        """Return the lesson under another key."""
        if key == self.key:
            return self
        return replace(self, key=key, formerly=tuple(each.with_key(key) for each in self.formerly))

    @property
    def is_plain(self) -> bool:
        """Whether it is a single run with no activity, which the Explorer can show too."""
        return self.programme == "run" and not self.activity


def by_link(lessons: Iterable[Lesson]) -> dict[str, Lesson]:
    """Return the lessons by key, and after them what each former key opens."""
    links = {each.key: each for each in lessons}
    formerly = {former.link: former for each in links.values() for former in each.formerly}
    return links | {link: each for link, each in formerly.items() if link not in links}


def lesson_record(shown: Lesson, scene: Scene) -> records.Lesson:
    """Return the lesson's part of the payload."""
    # Imported here, because the library uses this module and must work without Markdown.
    from .rich_text import rich_text

    def rich(text: str) -> records.RichText:
        return rich_text(text) if text else text

    def step_of(place: int | Landmark) -> int:
        return place.step_in(scene.run) if isinstance(place, Landmark) else place

    return records.Lesson(
        key=shown.key,
        title=shown.title,
        text=rich(shown.text),
        question=rich(shown.question),
        answer=rich(shown.answer),
        choices=[
            records.Choice(rich(text), rich(feedback), right)
            for text, feedback, right in shown.choices
        ],
        from_step=step_of(shown.from_step),
        step=shown.step,
        to_step=None if shown.to_step is None else step_of(shown.to_step),
        panels=shown.panels,
        activity=shown.activity,
        minima=shown.minima,
        has_curve=shown.curve,
        holds_back=shown.hold_back,
        slider_answer=None if shown.dial_answer is None else as_text(shown.dial_answer),
        zoom=zoom_window(shown, scene),
    )


def zoom_window(shown: Lesson, scene: Scene) -> list[float] | None:
    """Return the lesson's zoom as shares of the box (left, right, bottom, top), or None."""
    if not shown.zoom:
        return None
    plane = grids.plane_bounds(scene.run.bounds, grids.FIRST_AXES[: len(scene.run.bounds)])
    with np.errstate(over="ignore"):
        window = (np.reshape(shown.zoom, (2, 2)) - plane[:, :1]) / np.diff(plane)
    # An address may give a lesson other bounds, so narrow that its zoom overflows.
    return window.ravel().tolist() if np.isfinite(window).all() else None
