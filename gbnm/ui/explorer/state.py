"""The Explorer's state, and the widgets that only it has."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from ...player.scene import Scene
from ...player.show import Show
from ...problems.problem import Problem
from ...problems.typed import Typed
from ...runs.estimate import estimated_problem
from ...runs.run import Run
from ...server.scenes import scene_of
from ...settings.links import Query, to_query
from ...settings.parameters import parse_choice, parse_number
from ...settings.scenarios import Scenario, all_scenarios
from ...settings.settings import Settings
from ..binding import bound
from ..state import PageState
from .recorded import viewed_run

RECORDED = "recorded"


class ExplorerState(PageState):
    def read(self, query: Query) -> None:
        scenarios, _ = all_scenarios()
        key = query.read("scenario", partial(parse_choice, choices=tuple(scenarios)))
        self.scenario: Scenario | None = scenarios.get(key)
        self.recording = viewed_run()
        self._recorded_scene: Scene | None = None
        asked = query.parameters.get("problem")
        self.is_replay = asked == RECORDED or bool(self.recording and not asked and not key)
        # An address that names its problem is complete; one with a scenario alone takes its run.
        lesson = None if asked else self.scenario
        self.settings = (
            Settings() if self.is_replay else query.settings(lesson.settings if lesson else None)
        )
        self.axes: tuple[int, ...] = query.read("axes", self._parse_axes, (0, 1))
        if self.scenario and self.step is None:
            self.step = self.scenario.step

    def _parse_axes(self, text: str) -> tuple[int, ...]:
        count = len(self.problem.bounds)
        axes = tuple(parse_number(part, 1, count, whole=True) - 1 for part in text.split(","))
        if len(axes) != 2 or axes[0] == axes[1]:
            raise ValueError("must be two different variables, such as 1,3")
        return axes

    def query(self) -> dict[str, str]:
        query = {"problem": RECORDED} if self.is_replay else super().query()
        if self.scenario:
            query["scenario"] = self.scenario.key
        if self.axes != (0, 1):
            query["axes"] = ",".join(str(axis + 1) for axis in self.axes)
        return query

    @property
    def problem(self) -> Problem:
        if self.is_replay and self.recording:
            return estimated_problem(self.recording)
        return self.settings.problem

    @property
    def scene(self) -> Scene:
        if not (self.is_replay and self.recording):
            return scene_of(self.settings, self.axes)
        # An upload is this visitor's alone, so it stays out of the shared cache.
        kept = self._recorded_scene
        if not kept or kept.run is not self.recording or kept.axes != self.axes:
            self._recorded_scene = kept = Scene(self.recording, self.problem, self.axes)
        return kept

    def show(self) -> Show:
        scenario = self.scenario
        if scenario and to_query(scenario.settings) != to_query(self.settings):
            scenario = replace(scenario, title=f"{scenario.title} (you have changed its settings)")
        return Show([self.scene], scenario=scenario, step=self.step, visit=self.visit)

    def adopt(self, settings: Settings) -> None:
        if len(settings.problem.bounds) != len(self.problem.bounds):
            self.axes = (0, 1)
        if settings.problem_key != self.settings.problem_key:
            self.scenario = None  # with other options its question still stands
        self.is_replay = False
        super().adopt(settings)

    def choose_problem(self, key: str) -> None:
        if key == RECORDED:
            self.replay(self.recording)
        else:
            # A lesson's settings are often bad on purpose, and should not outlive it.
            self.adopt((self.settings.reset() if self.scenario else self.settings).on_problem(key))

    def replay(self, run: Run | None) -> None:
        self.recording, self.is_replay, self.scenario, self.axes = run, True, None, (0, 1)
        self.edited()
        self.open_again(0)

    def open_scenario(self, scenario: Scenario | None) -> None:
        self.adopt(
            scenario.settings.changed(typed=self._typed_for(scenario))
            if scenario
            else self.settings
        )
        self.scenario = scenario
        if scenario:
            self.open_again(scenario.step)

    def _typed_for(self, scenario: Scenario) -> Typed:
        """A lesson on a built-in problem must not cost the visitor their own formula."""
        return (scenario if scenario.settings.problem_key == "typed" else self).settings.typed

    def reset(self) -> None:
        self.adopt(self.settings.reset())
        self.scenario = None
        self.open_again(0)

    def start_at(self, shares: list[float]) -> None:
        """Off the shown axes, the start lies on the slice that was clicked."""
        start = self.scene.run.result.x.copy()
        for axis, share in zip(self.axes[: len(start)], shares, strict=False):
            low, high = self.problem.bounds[axis]
            decimals = 4 - int(np.floor(np.log10(high - low or 1)))  # a short address
            start[axis] = np.clip(round(low + share * (high - low), decimals), low, high)
        self.change(x0=tuple(start.tolist()))

    def show_axis(self, place: int, axis: int) -> None:
        axes = list(self.axes)
        if axis == axes[1 - place]:
            axes.reverse()
        axes[place] = axis
        self.axes = tuple(axes)
        self.edited()


def scenario_picker(state: ExplorerState) -> None:
    scenarios, _ = all_scenarios()
    chosen = state.scenario.key if state.scenario and state.scenario.key in scenarios else None
    st.selectbox(
        "Scenario",
        list(scenarios),
        index=None,
        format_func=lambda key: scenarios[key].title,
        placeholder="Choose a lesson…",
        **bound("scenario", chosen, lambda key: state.open_scenario(scenarios.get(key))),
    )


def axes_picker(state: ExplorerState) -> None:
    names = state.problem.names
    if len(names) <= 2:
        return
    for place, (column, label) in enumerate(zip(st.columns(2), ("Across", "Up"), strict=True)):
        column.selectbox(
            label,
            range(len(names)),
            format_func=names.__getitem__,
            **bound(f"axis{place}", state.axes[place], partial(state.show_axis, place)),
        )
