"""The state of the Explorer page."""

from functools import partial

import numpy as np
import streamlit as st

from ...course.lessons import all_lessons
from ...paths import APP_ROOT
from ...player.grids import FIRST_AXES
from ...player.lesson import Lesson, by_link
from ...player.requests import OneRun, view_query
from ...problems.problem import Problem
from ...problems.typed import Typed
from ...runs.run import RunData
from ...server.uploads import Upload
from ...settings.links import Query, parse_axes
from ...settings.parameters import parse_choice
from ...settings.settings import Settings
from ..controls import Controls
from ..state import PageState
from ..waiting import scenes_of
from .viewed import viewed_file, viewed_file_of, viewed_run

RECORDED = "recorded"  # stands in the place of a problem's key while a recorded run is shown
_UPLOADED = "uploaded_run"  # its key in the session; no address can bring it back after Back
_START_DIGITS = 4  # a clicked start is rounded to this many digits of the box, for a short address


def explorer_lessons() -> dict[str, Lesson]:
    """The lessons that the Explorer can show, by key. The others need the Learn page."""
    links = by_link(all_lessons()[0].values())
    return {link: each for link, each in links.items() if each.is_plain}


def _pass_on_to_the_course(query: Query) -> None:
    """Open the Learn page instead, if the address names a lesson that only that page can show."""
    key = query.parameters.get("scenario", "").strip().lower()
    lesson = by_link(all_lessons()[0].values()).get(key)
    if lesson and not lesson.is_plain:
        st.switch_page(APP_ROOT / "pages" / "learn.py", query_params=dict(query.parameters))


class ExplorerState(PageState):
    """What the Explorer shows: a run of its settings, perhaps from a lesson, or a recorded run."""

    def read(self, query: Query) -> None:
        _pass_on_to_the_course(query)
        lessons = explorer_lessons()
        key = query.read("scenario", partial(parse_choice, choices=tuple(lessons)))
        self.lesson: Lesson | None = lessons.get(key)
        asked = query.parameters.get("problem")
        opens_viewed_file = bool(viewed_file() and not asked and not key)
        uploaded = None if opens_viewed_file else st.session_state.get(_UPLOADED)
        self.recording: Upload | None = uploaded or viewed_run()
        self.is_replay = asked == RECORDED or opens_viewed_file
        # An address that names its problem holds all its settings. One that names only a lesson
        # starts from that lesson's settings.
        base = None if asked else self.lesson
        self.settings = (
            Settings() if self.is_replay else query.settings(base.settings if base else None)
        )
        if not base and "max_evals" not in query.parameters:
            self.settings = self.settings.with_enough_budget()
        count = len(self.problem.bounds)
        self.axes: tuple[int, ...] = query.read("axes", partial(parse_axes, count), ())
        if self.lesson and self.step is None:
            self.step = self.lesson.step
        if self.is_replay and self.step is None:
            self.step = self._latest_step()

    def take_newest_run(self) -> None:
        """Take what the viewed file has gained since the last look, without changing the step."""
        shown, viewed = self.recording, viewed_file_of(self.recording)
        if self.is_replay and viewed and viewed.upload is not shown:
            self.recording = viewed.upload
            self.step = None if shown else self._latest_step()

    def _latest_step(self) -> int | None:
        """The last step of a recorded run that is still going, or else None.

        Such a run opens at its end, and the player then stays at the end as the run grows.
        """
        viewed = viewed_file_of(self.recording)
        is_going = viewed and viewed.is_unfinished
        return self.recording.run.step_count - 1 if self.recording and is_going else None

    def query(self) -> dict[str, str]:
        query = {"problem": RECORDED} if self.is_replay else super().query()
        return query | view_query(self.axes, self.lesson)

    def dials(self) -> dict[str, Controls]:
        return {} if self.is_replay else super().dials()

    @property
    def upload(self) -> Upload | None:
        """The recorded run, if it is the one on show."""
        return self.recording if self.is_replay else None

    @property
    def problem(self) -> Problem:
        """The problem on show."""
        return self.upload.problem if self.upload else self.settings.problem

    @property
    def plane(self) -> tuple[int, ...]:
        """The indices of the variables that run across and up the picture."""
        return self.axes or FIRST_AXES

    @property
    def request(self) -> OneRun:
        """The request for the run of these settings, with the lesson if its file still exists."""
        lesson = self.lesson
        is_still_there = lesson and lesson.link in explorer_lessons()
        return OneRun(self.settings, self.axes, lesson=lesson if is_still_there else None)

    def player_query(self) -> dict[str, str]:
        """The query with which the player fetches the run on show."""
        if self.upload:
            return {"upload": self.upload.token} | view_query(self.axes)
        return self.request.query()

    def run(self) -> RunData:
        """The run on show. It waits for the run if need be."""
        return self.upload.run if self.upload else scenes_of(self.request)[0].run

    def adopt(self, settings: Settings) -> None:
        """Take new settings, and drop the axes or the lesson if they no longer fit."""
        if len(settings.problem.bounds) != len(self.problem.bounds):
            self.axes = ()
        if settings.problem_key != self.settings.problem_key:
            self.lesson = None  # a lesson survives a change of options, but not of problem
        self.is_replay = False
        super().adopt(settings)

    def choose_problem(self, key: str) -> None:
        """Switch to the problem with this key, or to the recorded run."""
        if key == RECORDED:
            self.replay(self.recording)
        else:
            # A lesson's settings are often bad on purpose, and should not outlive it.
            settings = self.settings.reset() if self.lesson else self.settings
            if settings.max_evals == settings.problem.least_budget:  # it came with that problem
                settings = settings.changed(max_evals=self.DEFAULT.max_evals)
            self.adopt(settings.on_problem(key).with_enough_budget())

    def replay(self, upload: Upload | None) -> None:
        """Show a recorded run from its start; with None, ask for one."""
        self.recording, self.is_replay, self.lesson, self.axes = upload, True, None, ()
        self.edited()
        self.open_again(0)

    def open_upload(self, upload: Upload) -> None:
        """Show a run that the visitor has uploaded, and keep it until they upload another."""
        st.session_state[_UPLOADED] = upload
        self.replay(upload)

    def open_lesson(self, key: str) -> None:
        """Take a lesson's settings and go to its step. An unknown key only closes the lesson."""
        lesson = explorer_lessons().get(key)
        self.adopt(
            lesson.settings.changed(typed=self._typed_for(lesson)) if lesson else self.settings
        )
        self.lesson = lesson
        if lesson:
            self.open_again(lesson.step)

    def _typed_for(self, lesson: Lesson) -> Typed:
        """The lesson's typed problem if it has one, or else the visitor's, so as not to lose it."""
        return (lesson if lesson.settings.problem_key == "typed" else self).settings.typed

    def reset(self) -> None:
        """Put every setting back to its default, and close the lesson."""
        self.adopt(self.settings.reset().with_enough_budget())
        self.lesson = None
        self.open_again(0)

    def start_at(self, shares: list[float]) -> None:
        """Start the run at a clicked point, given as shares of the two axes.

        Variables that are not shown take the best point's values, since the picture is a slice
        through that point.
        """
        count = len(self.problem.bounds)
        start = self.run().result.x.copy() if count > 2 else np.zeros(count)
        for axis, share in zip(self.plane[: len(start)], shares, strict=False):
            low, high = self.problem.bounds[axis]
            decimals = _START_DIGITS - int(np.floor(np.log10(high - low or 1)))
            start[axis] = np.clip(round(low + share * (high - low), decimals), low, high)
        self.change(x0=tuple(start.tolist()))

    def show_axis(self, side: int, axis: int) -> None:
        """Put variable `axis` across (`side` 0) or up (1), swapping the two if need be."""
        axes = list(self.plane)
        if axis == axes[1 - side]:
            axes.reverse()
        axes[side] = axis
        self.axes = tuple(axes)
        self.edited()
