import asyncio

from starlette.responses import Response

from gbnm.classroom.classroom import Classroom
from gbnm.server import class_sockets
from gbnm.server.turns import AnswerQueue

HALL = 200


class Asker:
    def __init__(self, has_left=False):
        self.has_left = has_left

    async def is_disconnected(self):
        return self.has_left


def ask_together(keys, at_once=1, status=200, asker=None):
    """Return the answers, and for each one that was made, how many were then in the making."""
    making, made = set(), []

    async def ask(queue, number, key):
        async def make():
            making.add(number)
            made.append(len(making))
            for _ in range(5):
                await asyncio.sleep(0)
            making.remove(number)
            return Response(str(key), status)

        return await queue.answer(asker or Asker(), key, make)

    async def hall():
        queue = AnswerQueue(at_once, 10**6)
        return await asyncio.gather(*(ask(queue, *each) for each in enumerate(keys)))

    return [each.body.decode() for each in asyncio.run(hall())], made


def test_what_many_ask_for_is_made_once():
    keys = ["a", "b"] * 100
    assert ask_together(keys) == (keys, [1, 1])


def test_a_hall_with_different_questions_is_answered_a_few_at_a_time():
    answers, made = ask_together(range(HALL), at_once=2)
    assert answers == [str(each) for each in range(HALL)]
    assert (len(made), max(made)) == (HALL, 2)


def test_a_failure_or_a_private_answer_is_not_kept():
    assert len(ask_together("aaa", status=202)[1]) == len(ask_together([None] * 3)[1]) == 3


def test_nothing_is_made_for_a_phone_that_has_left():
    assert not ask_together("abc", asker=Asker(has_left=True))[1]


def test_the_lecturer_is_sent_a_state_before_the_hall():
    told = []

    class Socket:
        def __init__(self, name):
            self.name = name

        async def send_text(self, text):
            told.append(self.name)

    async def lecture():
        room = class_sockets.Room(Classroom("CODE", 0))
        members = [*(room.join(f"phone-{each}") for each in range(HALL)), room.lead()]
        tasks = [
            asyncio.create_task(class_sockets._send_states(Socket(each.phone), each))
            for each in members
        ]
        for _ in range(2 * HALL):
            await asyncio.sleep(0)
        assert not any(task.done() for task in tasks)

    asyncio.run(lecture())
    assert told[0] is None and len(set(told)) == HALL + 1
