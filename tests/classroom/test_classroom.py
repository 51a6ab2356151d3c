import json

import pytest

from gbnm.classroom import limits, register
from gbnm.classroom.classroom import Classroom
from gbnm.classroom.messages import Allowance, Refusal, is_rich_text, parse
from gbnm.course.lessons import all_lessons
from gbnm.player.rich_text import rich_text

POLL = {"kind": "choice", "question": ["Is ", ["b", {}, "f"], " low?"], "choices": ["=1+1", "no"]}


def drive(room, type, **fields):
    room.drive({"type": type, **fields}, 0)


def seen(room, phone="ann"):
    return json.loads(room.phone_state(phone))["round"]


@pytest.fixture
def room():
    room = Classroom("CODE", 0)
    drive(room, "open", id="a", **POLL)
    return room


def test_a_phone_has_one_vote_which_it_can_change_until_the_close(room):
    for phone, value in [("ann", 0), ("bob", 1), ("ann", 1), ("ann", 1)]:
        room.answer(phone, {"id": "a", "value": value})
    assert json.loads(room.lecturer_state(2))["round"]["count"] == 2
    drive(room, "close", id="a")
    room.answer("ann", {"id": "a", "value": 1})  # only repeated
    for phone in ("ann", "late"):
        with pytest.raises(Refusal, match="not counted"):
            room.answer(phone, {"id": "a", "value": 0})
    assert seen(room)["result"] == {"counts": [0, 2]}


def test_a_phone_learns_nothing_before_its_time(room):
    before = room.phone_state("ann")
    room.answer("bob", {"id": "a", "value": 1})
    room.refresh()
    assert room.phone_state("ann") == before
    drive(room, "close", id="a")
    assert "right" not in seen(room)
    drive(room, "open", id="b", follows="a", right=[0], **POLL)
    assert (seen(room)["before"], seen(room)["result"], seen(room).get("right")) == (None,) * 3
    drive(room, "reveal", id="b", right=[0], feedback=["Yes.", "No."])
    assert (seen(room)["before"], seen(room)["right"]) == ({"counts": [0, 1]}, [0])


def test_a_round_is_taken_up_again_with_its_answers(room):
    room.answer("ann", {"id": "a", "value": 0})
    drive(room, "withdraw")
    assert seen(room) is None
    drive(room, "open", id="a", **POLL)
    assert seen(room)["you"] == {"value": 0, "isLate": False}


def test_a_round_that_nobody_answered_is_forgotten(room):
    assert room.csv() == ""
    drive(room, "withdraw")
    with pytest.raises(Refusal, match='"id"'):
        drive(room, "close", id="a")


def test_a_lesson_is_withheld_until_the_projector_has_shown_it():
    room, step = Classroom("CODE", 0), all_lessons()[0]["shrink"].step

    def shown(**fields):
        drive(room, "slide", query="scenario=shrink", **fields)
        return room.content.hides_answer, room.content.held_at, room.version

    assert shown(step=0) == shown(step=step) == (True, step, 1)
    assert shown(step=step + 1) == (True, None, 2)
    assert shown(step=step, isRevealed=True) == (False, None, 3)
    drive(room, "open", id="a", **POLL)
    assert shown(step=step, isRevealed=True) == (True, step, 4)


def test_the_csv_has_counts_and_its_text_stays_text(room):
    room.answer("ann", {"id": "a", "value": 1})
    drive(room, "reveal", id="a", right=[1])
    drive(room, "open", id="unanswered", **POLL)
    drive(room, "reveal", id="unanswered", right=[1])
    drive(room, "open", id="b", **POLL)
    room.answer("ann", {"id": "b", "value": 0})
    assert room.csv().splitlines() == [
        "round,question,choice,count,right",
        "1,Is f low?,'=1+1,0,no",
        "1,Is f low?,no,1,yes",
        "2,Is f low?,'=1+1,1,",
        "2,Is f low?,no,0,",
    ]


def test_the_answer_to_a_second_vote_marks_the_first_too(room):
    room.answer("ann", {"id": "a", "value": 1})
    drive(room, "close", id="a")
    drive(room, "open", id="b", follows="a", **POLL)
    room.answer("ann", {"id": "b", "value": 1})
    drive(room, "reveal", id="b", right=[1])
    assert [row.split(",")[-1] for row in room.csv().splitlines()[1:]] == ["no", "yes"] * 2


@pytest.mark.parametrize("bad", [-1, 0.5, [[1]], {"a": 1}])
def test_a_bad_value_in_any_field_is_refused(room, bad):
    messages = [
        {"type": "open", "id": "b", "follows": "a", **POLL},
        {"type": "slide", "query": "", "step": 1, "playing": True, "stopAt": 2, "follows": True},
        {"type": "reveal", "id": "a", "right": [0], "feedback": ["", ""]},
    ]
    with pytest.raises(Refusal, match="not one of the choices"):
        room.answer("ann", {"id": "a", "value": bad})
    for message in messages:
        for name in message:
            with pytest.raises(Refusal):
                room.drive(message | {name: bad}, 0)


@pytest.mark.parametrize(
    "text", [None, "", "[]", "{}", '{"type":"a","b":NaN}', '{"type":"a","b":1e999}', "[" * 5000]
)
def test_a_malformed_message_is_refused(text):
    with pytest.raises(Refusal, match="JSON object"):
        parse(text, 10_000)


def test_rich_text_passes_only_if_it_cannot_run():
    for lesson in all_lessons()[0].values():
        for text in (lesson.text, lesson.question, *(t for c in lesson.choices for t in c[:2])):
            assert is_rich_text(json.loads(json.dumps(rich_text(text)))), text
    for node in (["script", {}], ["b", {"onclick": "x"}], ["a", {"href": "javascript:x"}]):
        assert not is_rich_text([["p", {}, node]])


def test_rounds_phones_and_rate_have_limits(room):
    for number in range(1, limits.ROUNDS):
        drive(room, "close", id=seen(room)["id"])
        drive(room, "open", id=str(number), **POLL)
    with pytest.raises(Refusal, match=f"{limits.ROUNDS} rounds"):
        drive(room, "open", id="more", **POLL)
    for number in [*range(limits.PHONES_EVER), 0]:
        room.admit(str(number))
    with pytest.raises(Refusal, match="full"):
        room.admit("more")
    allowance = Allowance(4, 0)
    for _ in range(4 * limits.BURST_SECONDS):
        allowance.spend(0)
    with pytest.raises(Refusal, match="4 messages a second"):
        allowance.spend(0)
    allowance.spend(0.25)


def test_the_register_finds_limits_and_expires_classes():
    classes = register.Register()
    first, *others = (classes.start(0) for _ in range(limits.CLASSES))
    with pytest.raises(Refusal, match="limit"):
        classes.start(0)
    assert classes.find(f" {first.code.lower()}") is classes.resume(first.code, first.secret)
    for secret in (others[0].secret, "é"):
        with pytest.raises(Refusal, match="Only the browser"):
            classes.resume(first.code, secret)
    with pytest.raises(Refusal, match="restarted"):
        register.Register().resume(first.code, first.secret)
    first.drive({"type": "dismiss"}, 1)
    assert classes.idle(3600 * limits.IDLE_HOURS) == [each.code for each in others]
