"""What each page asks its player to show. It is all in an address, so it needs no session."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any, ClassVar, Self
from urllib.parse import urlencode

import numpy as np

from ..course.lessons import Lesson
from ..formatting import number, setting
from ..problems.published import ROSENBROCK
from ..runs.searches import first_difference, step_of
from ..settings.links import Query, as_text, differences, parse_axes, to_query
from ..settings.parameters import PARAMETERS, parse_choice
from ..settings.settings import Settings
from ..studies.duality import MULTIPLIER
from .charts import dual_chart, kelley_charts, penalty_chart, progress_charts
from .payload import PlayerPayload
from .scene import Scene, SceneKey
from .typeset import typeset

CORNER = (0.0, 2.8, 0.0, 6.0)  # the part of constrained Rosenbrock's box where the minimum moves


@dataclass(frozen=True)
class PlayerRequest:
    NAME: ClassVar[str]
    settings: Settings
    scenario: Lesson | None = field(default=None, kw_only=True)

    @classmethod
    def read(cls, query: Query) -> Self:
        return cls(query.settings())

    def query(self) -> dict[str, str]:
        return {"programme": self.NAME} | to_query(self.settings) | view_query((), self.scenario)

    def scene_keys(self) -> list[SceneKey]:
        raise NotImplementedError

    def arrange(self, scenes: Sequence[Scene]) -> PlayerPayload:
        """`scenes` are those of `scene_keys`."""
        raise NotImplementedError

    def show(self, scenes: Sequence[Scene]) -> PlayerPayload:
        """The arrangement, with its lesson and its formula."""
        show, scenario = self.arrange(scenes), self.scenario
        if scenario:
            expected = scenario.settings
            if scenario.dial:  # turning that is part of the lesson
                expected = expected.with_value(scenario.dial, self.settings.value(scenario.dial))
            if to_query(expected) != to_query(self.settings):
                scenario = replace(
                    scenario, title=f"{scenario.title} (you have changed its settings)"
                )
            show = replace(show, scenario=scenario, penalised=show.penalised or scenario.penalised)
        return replace(show, formula=typeset(self.settings.problem))


@dataclass(frozen=True)
class OneRun(PlayerRequest):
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


def view_query(axes: tuple[int, ...], scenario: Lesson | None = None) -> dict[str, str]:
    query = {"scenario": scenario.key} if scenario else {}
    return query | ({"axes": as_text(tuple(a + 1 for a in axes))} if axes else {})


@dataclass(frozen=True)
class Pair(PlayerRequest):
    """B shares the problem, seed and budget, with options of its own."""

    NAME = "pair"
    b: Settings

    @classmethod
    def read(cls, query: Query) -> Self:
        settings = query.settings()
        return cls(settings, query.options(settings.papers(), prefix="b_"))

    def query(self) -> dict[str, str]:
        return super().query() | differences(self.b, self.settings.papers(), prefix="b_")

    def scene_keys(self) -> list[SceneKey]:
        return [SceneKey(self.settings), SceneKey(self.b)]

    def arrange(self, scenes: Sequence[Scene]) -> PlayerPayload:
        runs = [scene.run for scene in scenes]
        titles = [
            f"A: {_describe(self.settings, self.b)}",
            f"B: {_describe(self.b, self.settings)}",
        ]
        charts = progress_charts(runs, self.settings.problem.best_value)
        parting = first_difference(*runs)
        flag = None if parting is None else {"evaluations": parting + 1, "name": "they part"}
        return PlayerPayload(scenes, "row", titles, charts, flag=flag)


def where_they_part(a: Scene, b: Scene) -> str:
    parting = first_difference(a.run, b.run)
    if parting is None:
        return "The two runs evaluate exactly the same points."
    if step := int(step_of(a.run, np.array(parting))):
        return f"The runs are identical until step {step}; they part at evaluation {parting + 1}."
    return "The runs differ from their very first simplex."


def _describe(settings: Settings, other: Settings) -> str:
    """By what sets it apart from the other side or, if that is a long list, from its own preset."""
    parts, names = [], differences(settings, other)
    if len(names) > 3:
        presets = {"the papers' method": settings.papers(), "the tuned preset": settings.tuned()}
        nearest = min(presets, key=lambda name: len(differences(settings, presets[name])))
        parts, names = [nearest], differences(settings, presets[nearest])
    for name in names:
        known = PARAMETERS.get(name)
        parts.append(f"{known.short} = {setting(settings.value(name))}" if known else "its own λ")
    return ", ".join(parts) or "the same options"


class ThreeMethods(PlayerRequest):
    """One start, with and without a cure for stagnation."""

    NAME = "methods"
    _METHODS = {
        "Plain Nelder-Mead": {"restarts": False, "oriented_restart": False},
        "Kelley's remedy": {"restarts": False, "oriented_restart": True},
        "GBNM": {"restarts": True, "oriented_restart": False},
    }

    def scene_keys(self) -> list[SceneKey]:
        return [SceneKey(self.settings.changed(**options)) for options in self._METHODS.values()]

    def arrange(self, scenes: Sequence[Scene]) -> PlayerPayload:
        titles = []
        for name, scene in zip(self._METHODS, scenes, strict=True):
            verb = "reports failure" if "failure" in scene.run.tables["endings"]["rule"] else "ends"
            titles.append(f"{name}: {verb} at f = {number(scene.run.result.fun, 4)}")
        return PlayerPayload(scenes, "row", titles, kelley_charts([scene.run for scene in scenes]))


class PenaltyClimb(PlayerRequest):
    """λ along a run on constrained Rosenbrock."""

    NAME = "climb"

    @classmethod
    def read(cls, query: Query) -> Self:
        return cls(query.settings(Settings.of("rosenbrock"), ("rosenbrock",)))

    def scene_keys(self) -> list[SceneKey]:
        settings = self.settings.changed(x0=self.settings.x0 or (0.5, 3.0))
        width = ROSENBROCK.bounds[0][1]
        return [SceneKey(settings, window=tuple(edge / width for edge in CORNER))]

    def arrange(self, scenes: Sequence[Scene]) -> PlayerPayload:
        run = scenes[0].run
        rule = {"y": MULTIPLIER, "name": "λ* = 0.5", "left": True}
        charts = [penalty_chart(run) | {"rules": [rule]}, dual_chart(run)]
        return PlayerPayload(scenes, "charted", charts=charts, penalised=True)


_BY_NAME: dict[str, type[PlayerRequest]] = {
    each.NAME: each for each in (OneRun, Pair, ThreeMethods, PenaltyClimb)
}


def read_request(query: Query, lessons: Mapping[str, Lesson] | None = None) -> PlayerRequest:
    name = query.read("programme", partial(parse_choice, choices=tuple(_BY_NAME)), OneRun.NAME)
    lessons = lessons or {}
    key = query.read("scenario", partial(parse_choice, choices=tuple(lessons)))
    return replace(_BY_NAME[name].read(query), scenario=lessons.get(key))


def request_of(scenario: Lesson, settings: Settings | None = None) -> PlayerRequest:
    settings = settings or scenario.settings
    if scenario.programme == Pair.NAME:
        return Pair(settings, scenario.b, scenario=scenario)
    return _BY_NAME[scenario.programme](settings, scenario=scenario)


def course(scenarios: Iterable[Lesson], shown: PlayerRequest) -> dict[str, Any]:
    lessons = list(scenarios)
    alike = (each for each in lessons if each.programme == shown.NAME)
    return {"lessons": list(map(_entry, lessons)), "nearest": next(alike, lessons[0]).key}


@lru_cache(maxsize=256)
def _entry(scenario: Lesson) -> dict[str, Any]:
    return {name: getattr(scenario, name) for name in ("key", "title", "chapter", "step")} | {
        "isPlain": scenario.is_plain,
        "query": urlencode(request_of(scenario).query()),
    }
