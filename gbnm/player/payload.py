"""Everything that one player is sent: its runs, their layout, and the step to open at."""

import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from .charts import Chart, panel_charts
from .lesson import Lesson, lesson_data
from .race import RaceData, ResultsOf
from .scene import Scene
from .style import MARKS, RACE_COLOURS, SERIES


@dataclass(frozen=True)
class PlayerPayload:
    """One or more scenes, and how to present them. docs/scene.md describes each key."""

    scenes: Sequence[Scene]
    layout: Literal["explorer", "charted", "row", "race"] = "explorer"
    titles: Sequence[str] = ()  # for runs side by side
    charts: Sequence[Chart] = ()
    penalised: bool = False  # draw L(x, λ) in place of f
    lesson: Lesson | None = None
    flag: dict[str, Any] | None = None  # a named count of evaluations on the timeline
    slider: dict[str, Any] | None = None  # of a lesson or an exported page
    formula: list[Any] | None = None
    course: dict[str, Any] | None = None
    step: int | None = None  # None keeps the viewer's step, if the run is of the same family
    race: RaceData | None = None  # the rival, whose scene follows the others

    def with_verdict(self, results_of: ResultsOf) -> "PlayerPayload":
        """Return the payload with the results of its race on many seeds, if it shows a race."""
        if not self.race:
            return self
        return replace(self, race=replace(self.race, results=results_of(self.race.study)))

    def json(self) -> str:
        """Return the payload as the JSON text that the player loads."""
        run = self.scenes[0].run
        landscape = (self.scenes[0].problem.formula, run.bounds.tolist(), self.scenes[0].axes)
        # Runs of one family differ only in their options, so it makes sense to compare their steps.
        family = (run.labels.title, run.seed, run.tables["evaluations"]["x"][0].tolist())
        race = self.race
        marks, colours = (race.marks, RACE_COLOURS) if race else (MARKS, SERIES)
        header = {
            "landscapeId": zlib.crc32(repr(landscape).encode()),
            "runFamilyId": zlib.crc32(repr((family, race and race.study.rival)).encode()),
            "layout": self.layout,
            "captions": [
                {"title": title, "colour": colour}
                for title, colour in zip(self.titles, colours, strict=False)
            ],
            "marks": {kind: mark._asdict() for kind, mark in marks.items()},
            "charts": panel_charts(run) if self.layout == "explorer" else self.charts,
            "penalised": self.penalised,
            "lesson": self.lesson and lesson_data(self.lesson, self.scenes[0]),
            "flag": self.flag,
            "slider": self.slider,
            "formula": self.formula,
            "text": self.scenes[0].problem.description,
            "course": self.course,
            "step": self.step,
            "race": race and race.header(),
        }
        # Each scene's JSON is cached, so it is spliced in rather than written again.
        scenes = ",".join(
            [scene.json for scene in self.scenes] + ([race.rival.json] if race else [])
        )
        return f'{json.dumps(header)[:-1]},"scenes":[{scenes}]}}'
