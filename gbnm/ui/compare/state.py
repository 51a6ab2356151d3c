"""The Compare page's state, and its two settings side by side."""

from functools import partial
from typing import Any

import numpy as np

from ...player.curves import progress_charts
from ...player.show import Show
from ...runs.ledger import step_of
from ...runs.numbers import setting
from ...runs.run import Run
from ...server.scenes import scene_of
from ...settings.links import Query, as_text, differences
from ...settings.parameters import PARAMETERS
from ...settings.settings import Settings
from ..controls import Controls
from ..state import Field, PageState

VIEWS = {"pair": "Side by side", "sweep": "Sweep", "basins": "Basins"}


class CompareState(PageState):
    """A is the page's settings. B shares its problem, seed and budget, with options of its own."""

    DEFAULT = Settings.of("branin", seed=1, max_evals=500)
    FIELDS = {
        "view": Field.choice(*VIEWS),
        "edit": Field.choice("a", "b"),
        "vary": Field.choice(*PARAMETERS),
        "against": Field.choice("nothing", *PARAMETERS),
        "seeds": Field.number(50, 2, 100_000),
        "grid": Field.number(40, 10, 120),
    }

    def read(self, query: Query) -> None:
        super().read(query)
        self._b = query.options(self._default_b, prefix="b_")
        self.sweep_values = {
            name: query.read(f"{name}_values", partial(_parse_values, name), parameter.suggested)
            for name, parameter in PARAMETERS.items()
        }

    @property
    def _default_b(self) -> Settings:
        return self.settings.papers().changed(n_candidates=1000)

    @property
    def b(self) -> Settings:
        return self.settings.changed(options=self._b.options)

    @property
    def b_controls(self) -> Controls:
        return Controls(lambda: self.b, self.adopt_b, prefix="b_")

    def query(self) -> dict[str, str]:
        values = {
            f"{name}_values": as_text(values)
            for name, values in self.sweep_values.items()
            if values and values != PARAMETERS[name].suggested
        }
        return super().query() | differences(self.b, self._default_b, prefix="b_") | values

    def adopt(self, settings: Settings) -> None:
        if settings.problem_key != self.settings.problem_key:
            self._b = self.b.on_problem(settings.problem_key)
        elif settings.typed != self.settings.typed:
            self._b = self.b.with_typed(settings.typed)
        super().adopt(settings)

    def adopt_b(self, settings: Settings) -> None:
        self._b = settings
        self.edited()

    def set_sweep_values(self, name: str, values: list[Any]) -> None:
        self.sweep_values[name] = tuple(values)
        self.edited()

    def show(self) -> tuple[Show, str]:
        """The two runs, and a sentence on where they part."""
        scenes = [scene_of(self.settings), scene_of(self.b)]
        runs = [scene.run for scene in scenes]
        titles = [
            f"A: {_describe(self.settings, self.b)}",
            f"B: {_describe(self.b, self.settings)}",
        ]
        charts = progress_charts(runs, self.settings.problem.best_value)
        parting = first_difference(*runs)
        if parting is None:
            sentence = "The two runs evaluate exactly the same points."
            return Show(scenes, "row", titles, charts, step=self.step), sentence
        step = int(step_of(runs[0], np.array(parting)))
        flag = {"evaluations": parting + 1, "name": "they part"}
        sentence = (
            f"The runs are identical until step {step}; they part at evaluation {parting + 1}."
        )
        sentence = sentence if step else "The runs differ from their very first simplex."
        return Show(scenes, "row", titles, charts, flag=flag, step=self.step), sentence


def first_difference(a: Run, b: Run) -> int | None:
    """The first evaluation, counted from 0, that the two runs do not share."""
    first, second = a.tables["evaluations"]["x"], b.tables["evaluations"]["x"]
    shared = min(len(first), len(second))
    differing = np.flatnonzero((first[:shared] != second[:shared]).any(axis=1))
    if len(differing):
        return int(differing[0])
    return None if len(first) == len(second) else shared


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


def _parse_values(name: str, text: str) -> tuple[object, ...]:
    return tuple(dict.fromkeys(PARAMETERS[name].parse(part) for part in text.split(",")))
