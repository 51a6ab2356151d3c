"""The course page's state."""

from functools import partial

from ...course.lessons import Lesson, all_lessons
from ...player.requests import PlayerRequest, request_of
from ...settings.links import Query, differences
from ...settings.parameters import parse_choice
from ..state import PageState


class CourseState(PageState):
    """An address names a lesson, and whatever its dial has changed."""

    def read(self, query: Query) -> None:
        scenarios, _ = all_lessons()
        parse = partial(parse_choice, choices=tuple(scenarios))
        key = query.read("lesson", parse, query.read("scenario", parse, next(iter(scenarios))))
        self.lesson: Lesson = scenarios[key]
        self.settings = query.options(self.lesson.settings)
        self.step = self.lesson.step if self.step is None else self.step

    def query(self) -> dict[str, str]:
        return {"lesson": self.lesson.key} | differences(self.settings, self.lesson.settings)

    def open_lesson(self, key: str) -> None:
        self.lesson = all_lessons()[0].get(key, self.lesson)
        self.adopt(self.lesson.settings)
        self.open_again(self.lesson.step)

    def programme(self) -> PlayerRequest:
        scenarios, _ = all_lessons()
        if self.lesson.key not in scenarios:  # its file has been taken away
            self.open_lesson(next(iter(scenarios)))
        return request_of(self.lesson, self.settings)
