"""What each page asks its player to show.

A request can be written as an address and read back, so the server answers it without a session.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any, ClassVar, Self
from urllib.parse import urlencode

import numpy as np

from ..formatting import number, setting
from ..problems.published import ROSENBROCK
from ..runs.searches import first_difference, step_of
from ..settings.links import Query, as_text, differences, parse_axes, to_query
from ..settings.parameters import MAIN_PARAMETERS, PARAMETERS, SWITCH, parse_choice
from ..settings.settings import Settings
from ..studies.duality import MULTIPLIER
from ..studies.rivals.matches import Duel, Match, Race
from ..studies.rivals.methods import RIVALS
from ..studies.rivals.race import rival_settings
from .charts import dual_chart, kelley_charts, penalty_chart, progress_charts, race_charts
from .lesson import Lesson, by_link
from .payload import PlayerPayload
from .race import RaceData, RaceScene, RivalKey
from .records.payload import Course, CourseEntry, Flag, Level
from .scene import Scene, SceneKey
from .sliders import option_slider
from .typeset import typeset

# The part of constrained Rosenbrock's box in which the minimum moves as λ grows (left, right,
# bottom, top), and a start inside it.
CORNER = (0.0, 2.8, 0.0, 6.0)
_START_IN_CORNER = (0.5, 3.0)
_LONGEST_TITLE = 80  # characters
_MOST_DIFFERENCES_NAMED = 3  # in the title of one run of a pair


@dataclass(frozen=True)
class PlayerRequest:
    """The runs to compute and how to arrange them, with the lesson that they belong to, if any."""

    NAME: ClassVar[str]  # its `programme`, in an address and in a lesson file
    settings: Settings
    lesson: Lesson | None = field(default=None, kw_only=True)

    @classmethod
    def read(cls, query: Query) -> Self:
        """Return the request in an address, without its lesson. `query` collects any bad values."""
        return cls(query.settings())

    def query(self) -> dict[str, str]:
        """Return the parameters of the address that `read_request` turns back into this request."""
        return {"programme": self.NAME} | to_query(self.settings) | view_query((), self.lesson)

    def option(self, name: str) -> tuple[Settings, str]:
        """Return the settings that hold an address's option `name`, and the option's own name."""
        return self.settings, name

    def with_option(self, name: str, value: Any) -> Self:
        """Return the request with another value of the option called `name` in an address."""
        return replace(self, settings=self.settings.with_value(name, value))

    def swept(self, name: str) -> tuple[Settings, str]:
        """Return the same as `option`, but with the settings of the run that a curve is about."""
        return self.option(name)

    def slider_names(self) -> tuple[str, ...]:
        """Return the names in an address of the options whose sliders are in plain view."""
        return MAIN_PARAMETERS

    @property
    def study(self) -> Match | None:
        """The same comparison on many seeds, if the request has two sides and so a verdict."""
        return None

    def scene_keys(self) -> list[SceneKey]:
        """Return a key for each run of GBNM."""
        raise NotImplementedError

    def tasks(self) -> list[Any]:
        """Return all that has to be computed: the runs of `scene_keys`, and then any rival's."""
        return list(self.scene_keys())

    def arrange(self, scenes: Sequence[Any]) -> PlayerPayload:
        """Return the layout, titles and charts for `scenes`, which are the answers to `tasks`."""
        raise NotImplementedError

    def payload(self, scenes: Sequence[Any]) -> PlayerPayload:
        """Return the payload: the arrangement of `scenes`, with the lesson and the formula."""
        payload, lesson = self.arrange(scenes), _fitted(self.lesson, self.settings)
        if lesson:
            expected = lesson.settings
            if lesson.dial:  # moving its slider is part of the lesson, and not a change to it
                expected = expected.with_value(lesson.dial, self.settings.value(lesson.dial))
            if to_query(expected) != to_query(self.settings):
                lesson = replace(lesson, title=f"{lesson.title} (you have changed its settings)")
            payload = replace(
                payload,
                lesson=lesson,
                penalised=payload.penalised or lesson.penalised,
                slider=option_slider(self.settings, lesson.dial) if lesson.dial else None,
            )
        title = _typed_title(self.settings) if self.settings.problem_key == "typed" else ""
        return replace(
            payload, formula=typeset(self.settings.problem), title=title, study=self.study
        )


def _typed_title(settings: Settings) -> str:
    """Return a name for a typed problem, which has none but its own text."""
    typed = settings.typed
    parts = (typed.formula, *typed.constraints.splitlines())
    text = ", ".join(" ".join(part.split()) for part in parts if part.strip())
    text = text if len(text) <= _LONGEST_TITLE else text[:_LONGEST_TITLE] + "…"
    return text + (" (maximised)" if typed.maximise else "")


def _fitted(lesson: Lesson | None, settings: Settings) -> Lesson | None:
    """Return the lesson, without its slider if an address has given that option several values."""
    if lesson and lesson.dial and isinstance(settings.value(lesson.dial), tuple):
        return replace(lesson, dial="")
    return lesson


@dataclass(frozen=True)
class OneRun(PlayerRequest):
    """A single run, as the Explorer shows it. `axes` are the two variables to open on, if any."""

    NAME = "run"
    axes: tuple[int, ...] = ()

    @classmethod
    def read(cls, query: Query) -> Self:
        settings = query.settings()
        axes = query.read("axes", partial(parse_axes, len(settings.problem.bounds)), ())
        return cls(settings, axes)

    def query(self) -> dict[str, str]:
        return super().query() | view_query(self.axes)

    def scene_keys(self) -> list[SceneKey]:
        return [SceneKey(self.settings, self.axes)]

    def arrange(self, scenes: Sequence[Scene]) -> PlayerPayload:
        return PlayerPayload(scenes)


def view_query(axes: tuple[int, ...], lesson: Lesson | None = None) -> dict[str, str]:
    """Return the parameters that name the lesson and the axes. An address counts axes from 1."""
    query = {"scenario": lesson.link} if lesson else {}
    return query | ({"axes": as_text(tuple(a + 1 for a in axes))} if axes else {})


@dataclass(frozen=True)
class Pair(PlayerRequest):
    """Two runs side by side. B has A's problem, seed and budget, but options of its own."""

    NAME = "pair"
    b: Settings

    @classmethod
    def read(cls, query: Query) -> Self:
        settings = query.settings()
        return cls(settings, query.options(settings.papers(), prefix="b_"))

    def query(self) -> dict[str, str]:
        return super().query() | differences(self.b, self.settings.papers(), prefix="b_")

    def option(self, name: str) -> tuple[Settings, str]:
        return (self.b if name.startswith("b_") else self.settings), name.removeprefix("b_")

    def with_option(self, name: str, value: Any) -> Self:
        if name.startswith("b_"):
            return replace(self, b=self.b.with_value(name.removeprefix("b_"), value))
        return super().with_option(name, value)

    def slider_names(self) -> tuple[str, ...]:
        return (*MAIN_PARAMETERS, *(f"b_{name}" for name in MAIN_PARAMETERS))

    @property
    def study(self) -> Duel:
        return Duel(self.settings, self.b)

    def scene_keys(self) -> list[SceneKey]:
        return [SceneKey(self.settings), SceneKey(self.b)]

    def arrange(self, scenes: Sequence[Scene]) -> PlayerPayload:
        runs = [scene.run for scene in scenes]
        dial = self.lesson.dial if self.lesson else ""
        titles = [
            f"A: {_describe(self.settings, self.b, dial)}",
            f"B: {_describe(self.b, self.settings, dial)}",
        ]
        charts = progress_charts(runs, self.settings.problem)
        index = first_difference(*runs)
        flag = None if index is None else Flag(index + 1, "they part")
        return PlayerPayload(scenes, "row", titles, charts, flag=flag)


def first_difference_sentence(a: Scene, b: Scene) -> str:
    """Return a sentence that says where two runs first evaluate different points."""
    index = first_difference(a.run, b.run)
    if index is None:
        return "The two runs evaluate exactly the same points."
    if step := int(step_of(a.run, np.array(index))):
        return f"The runs are identical until step {step}; they part at evaluation {index + 1}."
    return "The runs differ from their very first simplex."


def _describe(settings: Settings, other: Settings, dial: str) -> str:
    """Return a title for one run of a pair: the options in which it differs from the `other`.

    If those are many, it names the nearest preset and the differences from that instead. If
    there are none, it names the option `dial`, which is a lesson's subject.
    """
    parts, names = [], differences(settings, other)
    if len(names) > _MOST_DIFFERENCES_NAMED:
        presets = {"the papers' method": settings.papers(), "the tuned preset": settings.tuned()}
        nearest = min(presets, key=lambda name: len(differences(settings, presets[name])))
        parts, names = [nearest], differences(settings, presets[nearest])
    for name in names or ([dial] if dial in PARAMETERS and not parts else []):
        known = PARAMETERS.get(name)
        parts.append(f"{known.short} = {setting(settings.value(name))}" if known else "its own λ")
    return ", ".join(parts) or "the same options"


class ThreeMethods(PlayerRequest):
    """Plain Nelder-Mead, Kelley's remedy for stagnation, and GBNM, all from the same start."""

    NAME = "methods"
    _METHODS = {
        "Plain Nelder-Mead": {"restarts": False, "oriented_restart": False},
        "Kelley's remedy": {"restarts": False, "oriented_restart": True},
        "GBNM": {"restarts": True, "oriented_restart": False},
    }

    def swept(self, name: str) -> tuple[Settings, str]:
        return self.scene_keys()[-1].settings, name  # only GBNM's run has every option

    def scene_keys(self) -> list[SceneKey]:
        return [SceneKey(self.settings.changed(**options)) for options in self._METHODS.values()]

    def arrange(self, scenes: Sequence[Scene]) -> PlayerPayload:
        titles = []
        for name, scene in zip(self._METHODS, scenes, strict=True):
            verb = "reports failure" if "failure" in scene.run.tables["endings"]["rule"] else "ends"
            titles.append(f"{name}: {verb} at f = {number(scene.run.result.fun, 4)}")
        return PlayerPayload(scenes, "row", titles, kelley_charts([scene.run for scene in scenes]))


class PenaltyClimb(PlayerRequest):
    """A run on constrained Rosenbrock, with charts of how λ climbs to its multiplier."""

    NAME = "climb"

    @classmethod
    def read(cls, query: Query) -> Self:
        return cls(query.settings(Settings.of("rosenbrock"), ("rosenbrock",)))

    def swept(self, name: str) -> tuple[Settings, str]:
        return self.scene_keys()[0].settings, name  # with its start in the corner

    def scene_keys(self) -> list[SceneKey]:
        settings = self.settings.changed(x0=self.settings.x0 or _START_IN_CORNER)
        width = ROSENBROCK.bounds[0][1]
        return [SceneKey(settings, window=tuple(edge / width for edge in CORNER))]

    def arrange(self, scenes: Sequence[Scene]) -> PlayerPayload:
        run = scenes[0].run
        level = Level(MULTIPLIER, "λ* = 0.5", label_on_left=True)
        charts = [replace(penalty_chart(run), levels=[level]), dual_chart(run)]
        return PlayerPayload(scenes, "charted", charts=charts, penalised=True)


@dataclass(frozen=True)
class AgainstRival(PlayerRequest):
    """A race: GBNM beside another method, with the same problem, start and budget."""

    NAME = "race"
    rival: str  # a key of `RIVALS`
    restarts: bool = True  # whether the rival starts again when it stops

    @classmethod
    def read(cls, query: Query) -> Self:
        rival, restarts = read_rival(query)
        return cls(query.settings(), rival or next(iter(RIVALS)), restarts)

    def query(self) -> dict[str, str]:
        restarts = {} if self.restarts else {"rival_restarts": "false"}
        return super().query() | {"rival": self.rival} | restarts

    @property
    def study(self) -> Race:
        return Race(self.settings, self.rival, self.restarts)

    def scene_keys(self) -> list[SceneKey]:
        return [SceneKey(self.settings, kind=RaceScene)]

    def tasks(self) -> list[Any]:
        # The rival's key leaves out GBNM's options, so a slider does not run the rival again.
        rival = RivalKey(rival_settings(self.settings), self.rival, self.restarts)
        return [*self.scene_keys(), rival]

    def arrange(self, scenes: Sequence[Any]) -> PlayerPayload:
        own, rival = scenes
        titles = ["GBNM", RIVALS[self.rival].title]
        charts = race_charts(titles, self.settings.problem)
        race = RaceData(self.settings, self.study, rival)
        return PlayerPayload([own], "race", titles, charts, race=race)


def read_rival(query: Query) -> tuple[str, bool]:
    """Return the rival that an address names, or an empty string, and whether it restarts."""
    return (
        query.read("rival", partial(parse_choice, choices=tuple(RIVALS)), ""),
        query.read("rival_restarts", partial(parse_choice, choices=SWITCH), True),
    )


_BY_NAME: dict[str, type[PlayerRequest]] = {
    each.NAME: each for each in (OneRun, Pair, ThreeMethods, PenaltyClimb, AgainstRival)
}


def read_request(query: Query, lessons: Mapping[str, Lesson] | None = None) -> PlayerRequest:
    """Return the request in an address, which may name one of `lessons` by its key."""
    name = query.read("programme", partial(parse_choice, choices=tuple(_BY_NAME)), OneRun.NAME)
    links = by_link((lessons or {}).values())
    key = query.read("scenario", partial(parse_choice, choices=tuple(links)))
    request = _BY_NAME[name].read(query)
    return replace(request, lesson=_fitted(links.get(key), request.settings))


def request_of(lesson: Lesson, settings: Settings | None = None) -> PlayerRequest:
    """Return the request that shows a lesson, with other `settings` if they are given."""
    settings = settings or lesson.settings
    if lesson.programme == Pair.NAME:
        return Pair(settings, lesson.b, lesson=lesson)
    if lesson.programme == AgainstRival.NAME:
        return AgainstRival(settings, lesson.rival, lesson.rival_restarts, lesson=lesson)
    return _BY_NAME[lesson.programme](settings, lesson=lesson)


def course_outline(lessons: Iterable[Lesson], shown: PlayerRequest) -> Course:
    """Return the outline of the course: an entry for each lesson, and the key of the nearest.

    The nearest is the first lesson with the same kind of request as `shown`, or else lesson one.
    """
    lessons = list(lessons)
    alike = (each for each in lessons if each.programme == shown.NAME)
    formerly = [each for each in by_link(lessons).values() if each.former_key]
    entries = [
        _outline_entry(each, tuple(old.link for old in formerly if old.key == each.key))
        for each in lessons
    ]
    return Course(entries, nearest=next(alike, lessons[0]).key)


@lru_cache(maxsize=256)
def _outline_entry(lesson: Lesson, formerly: tuple[str, ...]) -> CourseEntry:
    """Return what the player needs to list a lesson and to open it."""
    return CourseEntry(
        key=lesson.key,
        title=lesson.title,
        chapter=lesson.chapter,
        step=lesson.step,
        query=urlencode(request_of(lesson).query()),
        formerly=formerly,
        is_plain=lesson.is_plain,
    )
