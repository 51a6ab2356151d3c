"""When a search ends, what is saved, and which search follows."""

import itertools

import numpy as np
import pytest

import gbnm
from gbnm.engine.restarts.decision import Facts, decide
from gbnm.problems.catalogue import PROBLEMS

FRESH, SMALL, LARGE = "probabilistic_restart", "small_test", "large_test"


def run(key, seed=0, max_evals=1500, **options):
    arguments = PROBLEMS[key].arguments()
    return list(
        gbnm.steps(**arguments, seed=seed, max_evals=max_evals, options=gbnm.Options(**options))
    )


@pytest.mark.parametrize(
    ("began_as", "true", "expected"),
    [
        (FRESH, "known small", ("T3", "nothing", FRESH)),
        (SMALL, "known flat back on_bound", ("T3", "nothing", FRESH)),
        (FRESH, "flat on_bound", ("T4", "possible", FRESH)),
        (FRESH, "small", ("T5", "possible", FRESH)),
        (FRESH, "small flat", ("T5", "possible", FRESH)),
        (SMALL, "small back on_bound", ("T5", "possible", FRESH)),
        (LARGE, "small", ("T5", "possible", FRESH)),
        (LARGE, "back", ("T5", "possible", FRESH)),
        (FRESH, "small on_bound", ("T6", "nothing", SMALL)),
        (SMALL, "small on_bound", ("T6", "nothing", SMALL)),
        (SMALL, "small", ("T7", "possible", LARGE)),
        (SMALL, "", ("T7", "possible", LARGE)),
        (FRESH, "", ("T8", "nothing", LARGE)),
        (LARGE, "", ("T8", "nothing", LARGE)),
    ],
)
def test_decision_table(began_as, true, expected):
    facts = Facts(began_as, *(name in true.split() for name in Facts._fields[1:]))
    assert decide(facts)[:3] == expected


@pytest.mark.parametrize("key", ["f1", "corner", "cliff", "plateau", "rosenbrock", "test2"])
def test_a_search_ends_exactly_when_a_test_holds_and_the_branch_is_followed(key):
    steps = run(key)
    for step, following in itertools.pairwise(steps):
        if step.centroid is not None:
            tests = step.tests
            assert bool(step.decision) == (tests.small or tests.flat or tests.degenerate)
        if step.decision and following.kind != "interrupted":
            assert following.kind == step.decision.next
            if following.kind != FRESH:
                assert step.simplex[0].tolist() in following.simplex.tolist()


@pytest.mark.parametrize("key", ["f1", "corner", "test2"])
def test_the_tests_are_the_papers_equations(key):
    width = np.ptp(PROBLEMS[key].bounds, axis=1)
    for step in run(key):
        edges = (step.simplex[1:] - step.simplex[0]) / width
        lengths = np.linalg.norm(edges, axis=1)
        assert step.tests.size == pytest.approx(abs(edges).sum(axis=1).max())
        assert step.tests.spread == max(step.values) - min(step.values)
        if lengths.min() > 1e-12:
            assert step.tests.edge_ratio == pytest.approx(lengths.min() / lengths.max())
            shape = abs(np.linalg.det(edges)) / lengths.prod()
            assert step.tests.shape == pytest.approx(shape, rel=1e-4, abs=1e-9)


def test_the_large_test_ordered_by_t7_is_not_swallowed_as_a_known_optimum():
    def near_a_bound(x):
        return (x[0] - 0.99) ** 2 + (x[1] - 0.5) ** 2

    collapsed = [[1, 0.2], [1, 0.3], [1, 0.4]]
    steps = list(gbnm.steps(near_a_bound, [(0, 1)] * 2, initial_simplex=collapsed, seed=0))
    endings = [step for step in steps if step.decision][:3]
    assert [step.decision.rule for step in endings] == ["T6", "T7", "T5"]
    assert [[o.confirmed for o in step.optima] for step in endings] == [[], [True], [True]]
    assert endings[1].optima[0].x == pytest.approx([0.99, 0.5], abs=1e-4)


def test_meeting_a_known_optimum_only_ever_improves_it():
    values = [step.optima[0].fun for step in run("himmelblau", max_evals=4000) if step.optima]
    assert values == sorted(values, reverse=True)
    assert values[-1] < values[0]


@pytest.mark.parametrize("memory", ["starts", "starts_and_optima", "all"])
def test_memory_holds_what_its_name_says(memory):
    steps = run("branin", memory=memory)
    last = max(i for i, step in enumerate(steps) if step.kind == FRESH)
    starts = sum(step.kind in ("start", FRESH) for step in steps[:last])
    expected = {"starts": starts, "starts_and_optima": starts + 3, "all": steps[last - 1].nfev}
    assert len(steps[last].memory) == expected[memory]


def test_the_least_explored_candidate_starts_the_next_search():
    restarts = [step for step in run("branin", n_candidates=7) if step.kind == FRESH]
    assert len(restarts) > 5
    for step in restarts:
        x, log_density, winner = step.candidates
        squared = (((x[:, None] - step.memory) / 15) ** 2).sum(axis=2)
        p = (np.exp(-squared / 0.02) / (2 * np.pi * 0.01)).mean(axis=1)
        np.testing.assert_allclose(log_density, np.log(p), atol=1e-9)
        assert (len(x), winner) == (7, p.argmin())
        assert step.trials[0].x.tolist() == x[winner].tolist()


def test_without_restarts_degeneracy_is_only_reported():
    steps = run("mckinnon2", restarts=False)
    assert any(step.tests.degenerate for step in steps)
    assert [step.decision.rule for step in steps if step.decision] == ["single"]
    assert steps[-1].tests.small


def test_a_regular_simplex_is_not_degenerate_in_fifty_variables():
    steps = gbnm.steps(lambda x: x @ x, [(-1, 1)] * 50, max_evals=300, seed=0)
    assert not any(step.decision for step in steps)
