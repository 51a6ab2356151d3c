"""The course page's state."""

from functools import partial

from ...course.lessons import all_lessons
from ...player.lesson import Lesson, by_link
from ...player.requests import PlayerRequest, request_of
from ...settings.links import Query, differences
from ...settings.parameters import parse_choice
from ..state import PageState


class CourseState(PageState):
    """The lesson on show. Its address names the lesson and whatever its slider has changed."""

    def read(self, query: Query) -> None:
        lessons = by_link(all_lessons()[0].values())
        parse = partial(parse_choice, choices=tuple(lessons))
        key = query.read("lesson", parse, query.read("scenario", parse, next(iter(lessons))))
        self.lesson: Lesson = lessons[key]
        self.settings = query.options(self.lesson.settings)
        self.test: str = query.read("test", str, "")  # a class's final test; the player checks it
        self.step = self.lesson.step if self.step is None else self.step

    def query(self) -> dict[str, str]:
        test = {"test": self.test} if self.test and self.lesson.activity == "test" else {}
        return (
            {"lesson": self.lesson.link} | differences(self.settings, self.lesson.settings) | test
        )

    def open_lesson(self, key: str) -> None:
        """Go to the lesson with this key, at its own settings and step."""
        self.lesson = all_lessons()[0].get(key, self.lesson)
        self.adopt(self.lesson.settings)
        self.open_again(self.lesson.step)

    def request(self) -> PlayerRequest:
        """The player's request for the lesson, or for the first if its file has gone."""
        lessons, _ = all_lessons()
        if self.lesson.link not in by_link(lessons.values()):  # its file has been taken away
            self.open_lesson(next(iter(lessons)))
        return request_of(self.lesson, self.settings)
