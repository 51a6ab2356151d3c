import re
from collections import Counter, defaultdict

import numpy as np
import pytest

from gbnm.course import exam
from gbnm.course.lessons import all_lessons
from gbnm.player.packing import to_json

NUMBER = r"−?\d+(?:\.\d+)?"


@pytest.fixture(scope="module")
def questions():
    return [each for number in range(30) for each in exam.generate(number).questions]


def answer(question):
    return question.choices[question.right]


def numbers(text):
    return [float(each.replace("−", "-")) for each in re.findall(NUMBER, text)]


def about(questions, topic):
    found = [each for each in questions if each.topic == topic]
    assert found
    return found


def test_a_number_gives_one_test_and_another_number_another():
    first, again, other = (to_json(exam.generate(n)) for n in (1, 1, 2))
    assert first == again != other


def test_each_question_links_to_a_lesson_of_its_chapter(questions):
    lessons = all_lessons()[0]
    for each in questions:
        assert lessons[each.lesson].chapter == each.chapter
        assert len(set(each.choices)) == len(each.choices) >= 3


def test_no_guesser_does_much_better_than_chance(questions):
    chances = np.array([1 / len(each.choices) for each in questions])
    guessers = {
        **{f"choice {i}": lambda each, i=i: each.choices[i] for i in (0, 1, 2, -1)},
        "longest": lambda each: max(each.choices, key=len),
        "shortest": lambda each: min(each.choices, key=len),
    }
    # This one has learnt, from the other half of the tests, how often each choice is right.
    offered, right = defaultdict(Counter), defaultdict(Counter)
    half = {id(each): 2 * i < len(questions) for i, each in enumerate(questions)}
    for each in questions:
        offered[each.topic, half[id(each)]].update(each.choices)
        right[each.topic, half[id(each)]][answer(each)] += 1

    def usually_right(each):
        other = each.topic, not half[id(each)]
        return max(each.choices, key=lambda text: right[other][text] / (offered[other][text] + 1))

    guessers["usually right"] = usually_right
    spread = np.sqrt((chances * (1 - chances)).sum())
    for name, guess in guessers.items():
        score = sum(guess(each) == answer(each) for each in questions)
        assert score < chances.sum() + 3 * spread, name


def test_the_rule_of_the_lessons_answers_what_a_move_tries(questions):
    words = ("expanding", "reflection", "outside", "inside")
    for each in about(questions, "What a move tries"):
        *vertices, reflected = numbers(each.text)
        assert words[sum(reflected >= value for value in vertices)] in answer(each)


def test_the_rule_of_the_lessons_answers_what_a_move_keeps(questions):
    for each in about(questions, "What a move keeps"):
        best, _, worst, reflected, other = numbers(each.text)
        kept, fallback = ("expanded", "reflected") if reflected < best else ("contracted", "shrink")
        assert (kept if other < min(reflected, worst) else fallback) in answer(each)


def test_the_rules_of_the_lessons_answer_which_restart_follows(questions):
    follows = {
        "small, and its best vertex is inside the box.": "A probabilistic restart",
        "small, and its best vertex is on a bound.": "A small test",
        "degenerate, and its best vertex is inside the box.": "A large test",
    }
    asked = about(questions, "Which restart follows")
    for each in asked:
        assert answer(each) == follows[each.text.partition("Its simplex is ")[2]]
    assert max(Counter(map(answer, asked)).values()) < len(asked) / 2


def test_the_right_tolerance_is_the_loosest_under_the_aim(questions):
    for each in about(questions, "Choosing a tolerance"):
        aim, offered = numbers(each.text)[0], [numbers(text)[-1] for text in each.choices]
        assert offered[each.right] == max(value for value in offered if value < aim)


def test_the_winning_candidate_is_the_furthest_from_the_memory_in_the_picture(questions):
    for each in about(questions, "The candidate that φ picks"):
        marks = each.picture.marks
        memory = np.array([mark.at for mark in marks if not mark.label])
        furthest = max(marks, key=lambda mark: np.linalg.norm(memory - mark.at, axis=1).min())
        assert answer(each) == f"At {furthest.label}"


def test_each_aim_for_nr_has_the_answer_that_the_lessons_teach(questions):
    for each in about(questions, "Choosing Nr"):
        assert ("first search" in each.text) == (answer(each) == "It makes no difference")
        assert ("land near" in each.text) == (answer(each) == "Nr = 1")
        assert ("separate minima" in each.text) == (max(numbers(answer(each)), default=0) > 1)


def test_the_best_vertex_has_the_lowest_penalised_value_by_the_numbers_shown(questions):
    for each in about(questions, "How λ ranks points"):
        _, weight, *values = numbers(each.text)
        f, g = np.reshape(values, (3, 2)).T
        assert answer(each)[-1] == "ABC"[(f + weight * np.maximum(0, g)).argmin()]
