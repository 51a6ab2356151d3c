"""The Explorer's state, and the widgets that only it has."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from ...course.lessons import Lesson, all_lessons
from ...player.grids import FIRST_AXES
from ...player.payload import PlayerPayload
from ...player.requests import OneRun, view_query
from ...problems.problem import Problem
from ...problems.typed import Typed
from ...server.uploads import Upload
from ...settings.links import Query, parse_axes
from ...settings.parameters import parse_choice
from ...settings.settings import Settings
from ..binding import bound
from ..state import PageState
from ..waiting import scenes_of
from .viewed import source_of, viewed_file, viewed_run

RECORDED = "recorded"


def plain_scenarios() -> dict[str, Lesson]:
    return {key: each for key, each in all_lessons()[0].items() if each.is_plain}


class ExplorerState(PageState):
    def read(self, query: Query) -> None:
        scenarios = plain_scenarios()
        key = query.read("scenario", partial(parse_choice, choices=tuple(scenarios)))
        self.scenario: Lesson | None = scenarios.get(key)
        self.recording = viewed_run()
        asked = query.parameters.get("problem")
        self.is_replay = asked == RECORDED or bool(viewed_file() and not asked and not key)
        # An address that names its problem is complete; one with a scenario alone takes its run.
        lesson = None if asked else self.scenario
        self.settings = (
            Settings() if self.is_replay else query.settings(lesson.settings if lesson else None)
        )
        count = len(self.problem.bounds)
        self.axes: tuple[int, ...] = query.read("axes", partial(parse_axes, count), ())
        if self.scenario and self.step is None:
            self.step = self.scenario.step
        if self.is_replay and self.step is None:
            self.step = self._latest_step()

    def catch_up(self) -> None:
        """Take what the viewed file has gained, and leave the viewer where they are."""
        shown, viewed = self.recording, source_of(self.recording)
        if self.is_replay and viewed and viewed.upload is not shown:
            self.recording = viewed.upload
            self.step = None if shown else self._latest_step()

    def _latest_step(self) -> int | None:
        """A run that is still going opens at its end, where the player then stays."""
        viewed = source_of(self.recording)
        is_going = viewed and viewed.is_unfinished
        return self.recording.run.step_count - 1 if self.recording and is_going else None

    def query(self) -> dict[str, str]:
        query = {"problem": RECORDED} if self.is_replay else super().query()
        return query | view_query(self.axes, self.scenario)

    @property
    def upload(self) -> Upload | None:
        """The recorded run, if it is the one on show."""
        return self.recording if self.is_replay else None

    @property
    def problem(self) -> Problem:
        return self.upload.problem if self.upload else self.settings.problem

    @property
    def plane(self) -> tuple[int, ...]:
        return self.axes or FIRST_AXES

    @property
    def programme(self) -> OneRun:
        scenario = self.scenario
        is_still_there = scenario and scenario.key in plain_scenarios()
        return OneRun(self.settings, self.axes, scenario=scenario if is_still_there else None)

    def player_query(self) -> dict[str, str]:
        if self.upload:
            return {"upload": self.upload.token} | view_query(self.axes)
        return self.programme.query()

    def show(self) -> PlayerPayload:
        if self.upload:
            return PlayerPayload([self.upload.scene(self.axes)], step=self.step)
        return replace(self.programme.show(scenes_of(self.programme)), step=self.step)

    def adopt(self, settings: Settings) -> None:
        if len(settings.problem.bounds) != len(self.problem.bounds):
            self.axes = ()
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

    def replay(self, upload: Upload | None) -> None:
        self.recording, self.is_replay, self.scenario, self.axes = upload, True, None, ()
        self.edited()
        self.open_again(0)

    def open_scenario(self, key: str) -> None:
        scenario = plain_scenarios().get(key)
        self.adopt(
            scenario.settings.changed(typed=self._typed_for(scenario))
            if scenario
            else self.settings
        )
        self.scenario = scenario
        if scenario:
            self.open_again(scenario.step)

    def _typed_for(self, scenario: Lesson) -> Typed:
        """A lesson on a built-in problem must not cost the visitor their own formula."""
        return (scenario if scenario.settings.problem_key == "typed" else self).settings.typed

    def reset(self) -> None:
        self.adopt(self.settings.reset())
        self.scenario = None
        self.open_again(0)

    def start_at(self, shares: list[float]) -> None:
        """Off the shown axes, the start lies on the slice that was clicked."""
        count = len(self.problem.bounds)
        start = self.show().scenes[0].run.result.x.copy() if count > 2 else np.zeros(count)
        for axis, share in zip(self.plane[: len(start)], shares, strict=False):
            low, high = self.problem.bounds[axis]
            decimals = 4 - int(np.floor(np.log10(high - low or 1)))  # a short address
            start[axis] = np.clip(round(low + share * (high - low), decimals), low, high)
        self.change(x0=tuple(start.tolist()))

    def show_axis(self, place: int, axis: int) -> None:
        axes = list(self.plane)
        if axis == axes[1 - place]:
            axes.reverse()
        axes[place] = axis
        self.axes = tuple(axes)
        self.edited()


def scenario_picker(state: ExplorerState) -> None:
    scenarios = plain_scenarios()
    chosen = state.scenario.key if state.scenario and state.scenario.key in scenarios else None
    st.selectbox(
        "Scenario",
        list(scenarios),
        index=None,
        format_func=lambda key: scenarios[key].title,
        placeholder="Choose a lesson…",
        **bound("scenario", chosen, state.open_scenario),
    )


def axes_picker(state: ExplorerState) -> None:
    names = state.problem.names
    if len(names) <= 2:
        return
    picture = "Scatter" if state.upload else "Slice"
    for place, (column, label) in enumerate(zip(st.columns(2), ("Across", "Up"), strict=True)):
        column.selectbox(
            label,
            range(len(names)),
            format_func=names.__getitem__,
            help=None if place else f"The two variables of the {picture} view.",
            **bound(f"axis{place}", state.plane[place], partial(state.show_axis, place)),
        )
