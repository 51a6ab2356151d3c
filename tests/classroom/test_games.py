"""The games of "Be the algorithm": what they decide, and what they say about it."""

import asyncio
import json

import numpy as np
import pytest

from gbnm.classroom.classroom import Classroom
from gbnm.classroom.games.contest import Contest, Ranking
from gbnm.classroom.games.tally import SeedRuns, Tally, measure_for
from gbnm.classroom.messages import Refusal
from gbnm.engine.restarts.density import Memory
from gbnm.engine.space.box import Box
from gbnm.settings.settings import Settings

HIMMELBLAU = Settings.of("himmelblau")
CENTRE = np.array([[0.5, 0.5]])


def computed(task):
    return json.loads(task.finish(task.compute(lambda _: None)))


def tally_of(settings, seeds):
    runs = computed(SeedRuns(settings, tuple(seeds)))
    return Tally(settings, dict(zip(seeds, runs, strict=True)))


def test_the_memory_is_that_of_the_runs_next_restart():
    steps = []
    HIMMELBLAU.run(steps.append)
    restart = next(each for each in steps[20:] if each.kind == "probabilistic_restart")
    expected = Box(HIMMELBLAU.problem.bounds).to_unit(restart.memory)
    assert np.allclose(computed(Contest(HIMMELBLAU, 10, ()))["memory"], expected, atol=1e-4)


def test_300_taps_are_ranked_as_the_engine_ranks_its_candidates():
    memory = Memory(Box([(0, 1), (0, 1)]))
    for point in [(0.2, 0.3), (0.9, 0.8), (0.4, 0.7)]:
        memory.add(np.array(point))
    drawn = memory.draw(300, 0.01, np.random.default_rng(0))
    ranking = Ranking(drawn.x, memory.points, 0.01)
    verdicts = [ranking.verdict(i) for i in drawn.log_density.argsort()]
    assert ranking.winner == tuple(drawn.x[drawn.winner])
    assert [each["rank"] for each in verdicts] == list(range(1, 301))
    assert [each["isWinner"] for each in verdicts] == [True] + [False] * 299
    assert all(np.diff([each["phi"] for each in verdicts]) <= 0)


def test_tied_taps_share_a_rank_and_those_on_the_first_ones_point_win():
    ranking = Ranking(np.array([(0.5, 0.6), (0, 0), (1, 1), (0, 0)]), CENTRE, 0.01)
    verdicts = [ranking.verdict(i) for i in range(4)]
    assert [each["rank"] for each in verdicts] == [4, 1, 1, 1]
    assert [each["isWinner"] for each in verdicts] == [False, True, False, True]
    assert "which came first" in verdicts[2]["sentence"]
    assert ranking.choice(is_drawn=False)["headline"] == "3 taps tie for first."


def test_a_lead_that_rounding_hides_is_explained():
    ranking = Ranking(np.array([(0.05, 0.05), (0, 0)]), CENTRE, 0.01)
    assert "only in later decimals" in ranking.verdict(0)["sentence"]
    assert "only in later decimals" in ranking.choice(is_drawn=False)["sentence"]


def test_without_taps_gbnm_draws_its_own_candidates():
    answer = computed(Contest(HIMMELBLAU, 10, (), ()))
    assert len(answer["choice"]["candidates"]) == HIMMELBLAU.options.n_candidates
    assert answer["choice"]["headline"].startswith("Nobody tapped")
    assert answer["verdicts"] == []


def test_a_search_starts_at_the_winner_and_a_second_one_there_finds_nothing_new():
    box = Box(HIMMELBLAU.problem.bounds)
    memory = np.array(computed(Contest(HIMMELBLAU, 10, ()))["memory"])
    minima = box.to_unit(np.array(HIMMELBLAU.problem.minima))
    unknown = max(minima, key=lambda each: np.linalg.norm(memory - each, axis=1).min())
    tap = tuple((unknown + 0.02).round(3).tolist())
    first = computed(Contest(HIMMELBLAU, 10, (), (tap,)))["search"]
    assert list(tap) in first["simplices"][0]
    assert np.allclose(first["end"], unknown, atol=0.01)
    assert first["headline"] == "A new optimum!"
    second = computed(Contest(HIMMELBLAU, 10, (tap,), (tap,)))
    assert len(second["memory"]) == len(memory) + 2
    assert second["search"]["headline"] == "An optimum that was already known."


@pytest.mark.parametrize(
    ("settings", "measure"),
    [
        (HIMMELBLAU, "minima"),
        (HIMMELBLAU.changed(restarts=False), "digits"),
        (Settings.of("rosenbrock"), "digits"),
        (Settings.of("typed"), "optima"),
    ],
)
def test_every_run_is_in_the_bin_that_its_phone_is_shown(settings, measure):
    assert measure_for(settings) == measure
    tally = tally_of(settings.changed(max_evals=200), range(1, 9))
    bins = [tally.outcome(seed)["bin"] for seed in range(1, 9)]
    counts = [each["runs"] for each in tally.histogram["bins"]]
    assert counts == [bins.count(i) for i in range(len(counts))]
    assert sum(counts) == 8


def test_a_seeds_result_is_that_of_the_run_with_that_seed():
    settings = Settings(max_evals=300)
    tally = tally_of(settings, [1, 2, 3])
    for seed in (1, 2, 3):
        assert tally.best[seed] == settings.changed(seed=seed).run().result.fun


def test_the_sentences_count_the_runs():
    def tally(*minima):
        rows = ({"row": [each, each, each, each, 0, 5, 0.0], "optima": []} for each in minima)
        return Tally(HIMMELBLAU, dict(enumerate(rows, 1)))

    assert tally().summary()["headline"] == "No run yet."
    assert tally(1).summary()["headline"] == "One run found 1 minimum."
    assert tally(4, 4).summary()["headline"] == "All 2 runs found 4 minima."
    mixed = tally(3, 2, 4, 4, 3)
    assert mixed.summary()["headline"] == "5 runs found from 2 to 4 minima."
    assert "Of 4 other runs, 2 found more, 1 as many and 1 fewer." in mixed.outcome(1)["sentence"]
    assert mixed.outcome(6) is None


class Lecture:
    """A class with one game open, whose work is done in this process."""

    def __init__(self, kind, query="problem=himmelblau&max_evals=100", **opening):
        self.classroom, self.tasks = Classroom("CODE", 0), []
        self.drive("open", kind=kind, query=query, **opening)

    def drive(self, action, **fields):
        self.classroom.drive({"type": action, "id": "game", **fields}, 0)

    def answer(self, phone, value):
        self.classroom.answer(phone, {"id": "game", "value": value})

    def work(self):
        async def compute(task):
            self.tasks.append(task)
            return task.compute(lambda _: None)

        asyncio.run(self.classroom.round.work(compute, self.classroom.refresh))

    def you(self, phone):
        return json.loads(self.classroom.phone_state(phone))["round"]["you"]

    def live(self):
        return json.loads(self.classroom.lecturer_state(0))["round"]["live"]


def test_each_phone_learns_how_its_latest_tap_fared():
    lecture = Lecture("tap", step=10)
    lecture.work()
    remembered = lecture.you("a")["memory"][0]
    for phone, tap in [("a", [0, 0]), ("b", [1, 0]), ("a", remembered)]:
        lecture.answer(phone, tap)
    assert lecture.live()["taps"] == [[1, 0], remembered]
    assert lecture.you("b")["verdict"] is None
    lecture.drive("close")
    lecture.work()
    assert lecture.you("b")["verdict"]["headline"] == "Your tap wins!"
    assert lecture.you("a")["verdict"]["headline"] == "Your tap ranks 2 of 2."
    assert lecture.you("late")["verdict"]["winner"] == [1, 0]
    assert lecture.live()["search"] is None
    lecture.drive("reveal")
    assert [1, 0] in lecture.live()["search"]["simplices"][0]
    assert [row[2:] for row in lecture.classroom.round.rows()] == [(1, True), (1, False)]


@pytest.mark.parametrize("tap", [[1.01, 0.5], [0.5, -1], [0.5], ["0", "0"], [True, 0], None])
def test_a_tap_outside_the_box_is_refused(tap):
    with pytest.raises(Refusal, match="inside the box"):
        Lecture("tap", step=0).answer("a", tap)


@pytest.mark.parametrize(
    ("opening", "cause"),
    [
        ({"query": "problem=griewank12"}, "two variables"),
        ({"query": "upload=abc"}, "uploaded run"),
        ({"query": "seed=many"}, "seed=many"),
        ({"starts": [[0, 0]] * 20}, "20 rounds"),
    ],
)
def test_a_game_that_cannot_be_played_is_refused_with_its_cause(opening, cause):
    with pytest.raises(Refusal, match=cause):
        Lecture("tap", step=0, **opening)


def test_a_run_that_fails_is_reported_to_everybody():
    lecture = Lecture("tap", step=10**9)
    lecture.work()
    assert "no such restart" in lecture.live()["failure"]
    assert lecture.you("a")["failure"] == lecture.live()["failure"]


def test_200_phones_keep_their_own_seeds_and_are_run_once_in_small_tasks():
    lecture, phones = Lecture("seed"), [f"phone{i}" for i in range(200)]
    for comers in (phones[:150], phones[::-1]):
        for phone in comers:
            lecture.answer(phone, {"seed": 7, "minima": 99})
        lecture.work()
    seeds = [lecture.you(phone)["seed"] for phone in phones]
    assert seeds[:150] == list(range(1, 151))
    assert sorted(seeds) == [seed for task in lecture.tasks for seed in task.seeds]
    assert len(set(seeds)) == 200
    assert max(len(task.seeds) for task in lecture.tasks) == 5
    assert sum(row[2] for row in lecture.classroom.round.rows()) == 200


def test_a_seeds_budget_is_bounded_and_the_projector_says_so():
    assert "2,000 evaluations" in Lecture("seed", "max_evals=20000").live()["setting"]
