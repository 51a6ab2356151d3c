"""A student who has learned nothing can do no better than chance on the built-in questions."""

import re

import numpy as np
import pytest

from gbnm.course.lessons import all_lessons
from gbnm.player.bundle import Bundle
from gbnm.player.requests import request_of

ASKING = {key: each for key, each in all_lessons()[0].items() if not each.activity}
HEDGES = {"usually", "often", "may", "might", "can", "only", "always", "never", "average"}


def words(text):
    return set(re.findall(r"[\w.−]*\w", text.lower()))


def echoes(lesson, text):
    """How many of a choice's longer words the lesson has used."""
    shown = words(f"{lesson.title} {lesson.text} {lesson.question}")
    return sum(len(word) > 3 for word in words(text) & shown)


# Each scores a choice from its lesson, its place and its text. A guesser takes the highest score.
GUESSERS = {
    "first": lambda lesson, place, text: -place,
    "last": lambda lesson, place, text: place,
    "longest": lambda lesson, place, text: len(text),
    "shortest": lambda lesson, place, text: -len(text),
    "echo": lambda lesson, place, text: echoes(lesson, text),
    "no echo": lambda lesson, place, text: -echoes(lesson, text),
    "hedge": lambda lesson, place, text: len(words(text) & HEDGES),
}


@pytest.mark.parametrize("guesser", GUESSERS)
def test_a_guesser_is_right_about_as_often_as_chance(guesser):
    expected = 0
    for lesson in ASKING.values():
        scores = np.array(
            [GUESSERS[guesser](lesson, i, c.text) for i, c in enumerate(lesson.choices)]
        )
        expected += np.array([each.right for each in lesson.choices])[scores == scores.max()].mean()
    chances = np.array([1 / len(each.choices) for each in ASKING.values()])
    deviation = np.sqrt((chances * (1 - chances)).sum())
    assert abs(expected - chances.sum()) <= deviation


@pytest.mark.parametrize("key", ASKING)
def test_there_are_three_choices_or_more_and_the_text_does_not_hold_the_answer(key):
    lesson = ASKING[key]
    assert len({each.text for each in lesson.choices}) >= 3
    (answer,) = (each.text for each in lesson.choices if each.right)
    assert not words(answer) <= words(f"{lesson.title} {lesson.text}")


@pytest.mark.parametrize("key", ["tolerance", "penalty"])
def test_the_slider_of_the_one_file_course_stops_at_every_choice(key):
    lesson = ASKING[key]
    offered = {float(each.text.replace("−", "-")) for each in lesson.choices}
    assert offered <= set(Bundle(request_of(lesson), lesson.dial).values)
