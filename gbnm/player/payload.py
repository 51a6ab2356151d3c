"""Everything that one player is sent: its runs, their layout, and the step to open at."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..engine.options import has_ingredients
from ..studies.rivals.matches import Match
from ..studies.runner import Results
from .charts import panel_charts
from .lesson import Lesson, lesson_record
from .packing import Written, to_json
from .race import RaceData, ResultsOf, verdict_record
from .records.columns import Markup
from .records.payload import Caption, Chart, Course, Flag, Payload, Slider
from .scene import Scene
from .style import MARKS, RACE_COLOURS, SERIES


@dataclass(frozen=True)
class PlayerPayload:
    """One or more scenes, and how to present them."""

    scenes: Sequence[Scene]
    layout: Literal["explorer", "charted", "row", "race"] = "explorer"
    titles: Sequence[str] = ()  # for runs side by side
    charts: Sequence[Chart] = ()
    penalised: bool = False  # draw L(x, λ) in place of f
    lesson: Lesson | None = None
    flag: Flag | None = None  # a named count of evaluations on the timeline
    slider: Slider | None = None  # of a lesson or an exported page
    formula: Markup | None = None
    title: str = ""  # in place of the problem's own
    course: Course | None = None
    step: int | None = None  # None keeps the viewer's step, if the run is of the same family
    race: RaceData | None = None  # the rival, whose scene follows the others
    study: Match | None = None  # a race or a pair on many seeds
    results: Results | None = None  # of that study, as far as they are known

    def with_verdict(self, results_of: ResultsOf) -> "PlayerPayload":
        """Return the payload with the results of its study, if it has one."""
        return replace(self, results=results_of(self.study)) if self.study else self

    def json(self) -> str:
        """Return the payload as the JSON text that the player loads."""
        run = self.scenes[0].run
        landscape = (self.scenes[0].problem.formula, run.bounds.tolist(), self.scenes[0].axes)
        # Runs of one family differ only in their options, so it makes sense to compare their steps.
        family = (run.labels.title, run.seed, run.tables["evaluations"]["x"][0].tolist())
        race, study = self.race, self.study
        marks, colours = (race.marks, RACE_COLOURS) if race else (MARKS, SERIES)
        scenes = [scene.json for scene in self.scenes] + ([race.rival.json] if race else [])
        payload = Payload(
            landscape_id=zlib.crc32(repr(landscape).encode()),
            run_family_id=zlib.crc32(repr((family, race and race.study.rival)).encode()),
            is_tuned=any(has_ingredients(scene.run.options) for scene in self.scenes),
            layout=self.layout,
            captions=[
                Caption(title, colour) for title, colour in zip(self.titles, colours, strict=False)
            ],
            marks=marks,
            charts=panel_charts(run) if self.layout == "explorer" else self.charts,
            penalised=self.penalised,
            lesson=lesson_record(self.lesson, self.scenes[0]) if self.lesson else None,
            flag=self.flag,
            slider=self.slider,
            formula=self.formula,
            title=self.title or self.scenes[0].problem.title,
            course=self.course,
            step=self.step,
            race=race.record() if race else None,
            verdict=verdict_record(study, self.results or Results(study.cells()))
            if study
            else None,
            scenes=Written(f"[{','.join(scenes)}]"),
        )
        return to_json(payload)
