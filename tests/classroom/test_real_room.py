"""A lecturer and three phones on bad Wi-Fi, with the real code of the server and the browsers."""

import asyncio
import csv
import random
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

from gbnm.classroom import limits
from gbnm.server import class_sockets
from tests.classroom.network import Network

PHONES = ["phone-ann", "phone-bob", "phone-cat"]
ANN = PHONES[0]
GAME = {"type": "open", "kind": "seed", "query": "problem=himmelblau"}


@pytest.fixture(scope="module")
def node():
    command = [Path(sys.executable).with_name("node"), Path(__file__).with_name("browsers.js")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, **pipes) as process:
        yield process


@pytest.fixture
def play(node, monkeypatch, caplog):
    """Return a function that plays a story in a class that is at its first question."""
    net = Network(node)
    monkeypatch.setattr(class_sockets, "time", net)
    monkeypatch.setattr(class_sockets, "_LECTURER_PAUSE", 0)
    monkeypatch.setattr(class_sockets, "_COUNTS_PAUSE", 0)
    monkeypatch.setattr(class_sockets.Room, "work_on", lambda *_: None)

    async def run(story):
        net.do("world", "begin")
        net.do("lecturer", "ask", 0)
        await net.flush()
        for phone in PHONES:
            net.do("world", "join", phone, net.screens["lecturer"]["kept"]["code"])
        await net.flush()
        await story(net)
        assert not caplog.records

    return lambda story: asyncio.run(run(story))


async def act(net, *action):
    net.wait(100)
    net.do(*action)
    await net.flush()


def rounds_in(text):
    """Return the question, the counts and the column `right` of each round in a CSV."""
    rounds = defaultdict(list)
    for row in csv.DictReader(text.splitlines()):
        rounds[row["round"], row["question"]].append(row)
    return [
        (question, [int(row["count"]) for row in rows], [row["right"] for row in rows])
        for (_, question), rows in rounds.items()
    ]


def kept_rounds(net):
    return rounds_in(net.screens["lecturer"]["kept"]["counts"])


class Lecture:
    """Acts at random, and notes what the people in the room have done and seen."""

    def __init__(self, net, seed):
        self.net, self.random = net, random.Random(seed)
        self.game = None
        self.answered = set()  # the questions whose answer the projector has shown
        self.last_taps = {}  # by phone: the round and the choice, unless it has reloaded since
        self.fair_taps = defaultdict(set)  # by phone and round: those before the answer was shown
        self.spoiled = set()  # the rounds whose answer the projector has shown
        self.counted = {}  # by round: its question and counts, when it was last seen to be closed

    def lecturer_acts(self):
        pick, number = self.random.choice, len(self.net.lines) + round(1000 * self.net.now)
        moves = [("click",)] * 3 + [("askAgain",)] * 6 + [("undo",), ("reload",), ("newTab",)]
        moves += [("showAnswer", False)] * 3 + [("ask", pick([0, 1, 2, None]))] * 2
        if self.game:
            moves += [("make", {"type": "dismiss"})] * 8
        else:
            moves += [("make", GAME | {"id": f"game-{number}"})]
        move = pick(moves)
        self.net.do("lecturer", *move)
        if move[0] == "make":
            self.game = move[1].get("id")
        screen = self.net.screens["lecturer"]
        if screen["isAnswerShown"]:
            self.answered.add(screen["question"])
            self.spoiled |= {screen["poll"]["id"]} if screen["poll"] else set()

    def phone_taps(self):
        phone, value = self.random.choice(PHONES), self.random.randrange(3)
        shown = self.net.screens[phone]["round"]
        if shown and (shown["kind"], shown["phase"]) == ("choice", "open"):
            self.net.do(phone, "tap", value)
            self.last_taps[phone] = shown["id"], value
            if shown["id"] not in self.spoiled:
                self.fair_taps[phone, shown["id"]].add(value)

    def phone_reloads(self):
        phone = self.random.choice(PHONES)
        self.net.do(phone, "reload")
        self.last_taps.pop(phone, None)

    def network_fails(self):
        net, victim = self.net, self.random.choice([*PHONES, "lecturer", "lecturer"])
        match self.random.choice(["silent", "stalled", "cut", "long wait"]):
            case "silent":
                net.silent ^= {victim}
            case "stalled":  # it delivers what it holds only after a newer socket has
                net.latest(victim).is_stalled = True
            case "cut":
                net.cut(victim)
            case _:
                net.wait(10_000)

    async def go_on(self):
        actions = [self.lecturer_acts, self.phone_taps, self.phone_reloads, self.network_fails]
        for action in self.random.choices(actions, [7, 10, 1, 4], k=self.random.randint(2, 14)):
            self.net.wait(self.random.choice([20, 400]))
            action()
            for _ in range(self.random.choice([0, 1, 3])):
                await self.net.carry()
        await self.net.mend()

    def check(self):
        projector, *phones = self.net.screens.values()
        assert (projector["link"], projector["refusal"]) == ("online", None)
        assert not any(screen["leftBecause"] for screen in (projector, *phones))
        assert projector["state"]["phones"] == len(phones)
        self.check_csv()
        shown, poll = projector["state"]["round"], projector["poll"]
        assert {each["round"] and each["round"]["id"] for each in phones} == {shown and shown["id"]}
        if self.game or projector["question"] is None:
            assert (shown and shown["id"]) == self.game
            return
        assert poll["question"] == [["p", {}, projector["question"]]]
        for name, phone in zip(PHONES, phones, strict=True):
            assert ("right" in phone["round"]) == projector["isAnswerShown"]
            for part in ("phase", "result", "before"):
                assert phone["round"][part] == poll[part]
            self.check_vote(name, phone)
        votes = [each["round"]["you"]["value"] for each in phones]
        counts = [votes.count(choice) for choice in range(3)]
        assert poll["count"] == sum(counts)
        if poll["count"]:
            assert (projector["question"], counts) in [each[:2] for each in kept_rounds(self.net)]
        if poll["phase"] != "open":
            assert poll["result"] == {"counts": counts}
            assert self.counted.setdefault(poll["id"], (projector["question"], counts))[1] == counts

    def check_vote(self, name, phone):
        round_id, vote = phone["round"]["id"], phone["round"]["you"]["value"]
        assert vote is None or vote in self.fair_taps[name, round_id]
        tapped_in, tap = self.last_taps.get(name, (None, None))
        if tapped_in == round_id:
            assert ("too late" in phone["status"]) == (tap != vote)

    def check_csv(self):
        rounds = kept_rounds(self.net)
        for question, counts, right in rounds:
            marks = ["yes" if str(choice) == question else "no" for choice in range(3)]
            assert any(counts) and right == (marks if question in self.answered else [""] * 3)
        for closed in self.counted.values():
            assert not any(closed[1]) or closed in [each[:2] for each in rounds]


@pytest.mark.parametrize("seed", range(25))
def test_the_projector_the_phones_and_the_csv_always_agree(play, seed):
    async def story(net):
        lecture = Lecture(net, seed)
        for _ in range(12):
            await lecture.go_on()
            lecture.check()

    play(story)


def test_no_vote_counts_once_a_projector_out_of_reach_has_shown_the_answer(play):
    async def story(net):
        ann, bob, cat = PHONES
        await act(net, ann, "tap", 1)
        net.silent.add("lecturer")
        await act(net, bob, "tap", 2)
        net.wait(20_000)
        await act(net, "lecturer", "click")
        assert net.screens["lecturer"]["isAnswerShown"]
        net.silent |= set(PHONES)
        await act(net, "lecturer", "reload")
        net.silent -= set(PHONES)
        net.wait(5000)
        await net.flush()
        for phone in (ann, cat):
            await act(net, phone, "tap", 0)
            assert "Your vote is in" in net.screens[phone]["status"]
        await net.mend()
        assert kept_rounds(net) == [("0", [0, 1, 1], ["yes", "no", "no"])]
        assert [net.screens[phone]["status"] for phone in PHONES] == [
            "Your change came too late. Your earlier vote was counted.",
            "",
            "Your vote came too late, and was not counted.",
        ]

    play(story)


def test_voting_again_can_be_undone_and_going_back_hides_the_answer_everywhere(play):
    async def story(net):
        await act(net, ANN, "tap", 1)
        for move, phase in [
            (["click"], "closed"),
            (["askAgain"], "open"),
            (["undo"], "closed"),
            (["click"], "revealed"),
            (["showAnswer", False], "closed"),
        ]:
            await act(net, "lecturer", *move)
            assert net.screens[ANN]["round"]["phase"] == phase
        assert net.screens[ANN]["round"]["result"] == {"counts": [0, 1, 0]}
        assert kept_rounds(net) == [("0", [0, 1, 0], ["yes", "no", "no"])]

    play(story)


def test_a_class_that_is_ended_offline_ends_later_and_its_counts_last_until_saved(play):
    async def story(net):
        net.silent.add("lecturer")
        net.cut("lecturer")
        await act(net, "lecturer", "make", {"type": "end"})
        await act(net, ANN, "tap", 1)
        await act(net, "lecturer", "showAnswer", True)
        await act(net, ANN, "tap", 0)
        await act(net, "lecturer", "newTab")
        assert not net.screens["lecturer"]["leftBecause"]
        await net.mend()
        assert {each["leftBecause"] for each in net.screens.values()} == {"This class has ended."}
        net.wait(7 * 24 * 3600 * 1000)
        assert kept_rounds(net) == [("0", [0, 1, 0], ["yes", "no", "no"])]
        await act(net, "lecturer", "save")
        assert net.screens["lecturer"]["kept"] is None

    play(story)


def test_a_stranded_class_makes_room_and_its_lecturer_still_gets_the_counts(play, monkeypatch):
    monkeypatch.setattr(limits, "CLASSES", 1)

    async def story(net):
        net.latest("lecturer").up.append(None)
        await net.flush()
        net.silent.add("lecturer")
        await act(net, ANN, "tap", 2)
        with pytest.raises(class_sockets.Refusal, match="its limit"):
            net.rooms._greet({"type": "start"})
        net.now += 60 * limits.STRANDED_MINUTES + 1
        net.rooms._greet({"type": "start"})
        await act(net, "lecturer", "newTab")
        await net.mend()
        assert "needed the room" in net.screens["lecturer"]["leftBecause"]
        assert kept_rounds(net) == [("0", [0, 0, 1], [""] * 3)]

    play(story)


def test_what_a_socket_delivers_after_it_was_given_up_changes_nothing(play):
    async def story(net):
        net.latest(ANN).is_stalled = True
        await act(net, ANN, "tap", 1)
        net.do("lecturer", "reload")
        await net.carry()  # its socket opens, and the greeting is on its way
        net.latest("lecturer").is_stalled = True
        for _ in range(8):
            net.wait(2000)
            await net.flush()
        await act(net, ANN, "tap", 2)
        await net.mend()
        assert not net.screens["lecturer"]["leftBecause"]
        assert kept_rounds(net) == [("0", [0, 0, 1], [""] * 3)]

    play(story)
