"""An answer that nothing supports has a serious finding, and findings never contradict."""

import re

import numpy as np
import pytest

import gbnm
from benchmarks.problems import APPLIED, BY_NAME, SMOOTH

SQUARE = [(-5, 5)] * 2
DEVELOPMENT = [each.name for each in (*APPLIED["development"], *SMOOTH["development"])]
# These findings take the answer to be a minimum, and the others say that it may be none.
TRUSTING = {"bound", "new_optima", "few_searches", "known_optima"}


def bowl(x):
    return ((x - 1) ** 2).sum()


def arguments_for(name, seed):
    problem = BY_NAME[name]
    return {
        "fun": problem.fun,
        "bounds": problem.bounds,
        "constraints": problem.constraints,
        "seed": seed,
    }


@pytest.mark.parametrize(
    ("name", "seed"),
    [
        ("rates_over_nine_decades", 0),  # every search sticks at one point beside the bounds
        ("spring", 0),  # searches agree on a corner from which f falls along two constraints
        ("minimax_cubic", 1),  # a stall on a crease
        ("four_atoms", 3),  # two searches slow down at one saddle
    ],
)
def test_a_stall_has_a_serious_finding_whose_remedy_cures_it(name, seed):
    problem, arguments = BY_NAME[name], arguments_for(name, seed)
    run = gbnm.record(**arguments)
    assert run.result.success and not problem.is_solved_by(run.result.x)
    finding = gbnm.diagnose(run)[0]
    assert finding.serious
    assert problem.is_solved_by(gbnm.minimize(**arguments | finding.remedy).x)


def test_a_star_from_a_single_search_raises_no_alarm():
    run = gbnm.record(bowl, [(-5, 5)] * 4, seed=0, max_evals=330)
    assert run.result.optima[0].confirmed
    assert [(each.kind, each.serious) for each in gbnm.diagnose(run)] == [("few_searches", False)]


def test_searches_that_agree_on_a_value_support_a_minimum_that_is_not_isolated():
    run = gbnm.record(lambda x: 1 + abs(x @ x - 4), SQUARE, seed=0)
    assert not run.result.optima[0].confirmed
    assert not [each.text for each in gbnm.diagnose(run) if each.serious]


@pytest.mark.parametrize("is_given", [False, True])
def test_a_constraint_is_advised_for_a_wall_only_if_none_was_given(is_given):
    def beyond(x):
        return x.sum() - 1

    run = gbnm.record(
        lambda x: np.nan if beyond(x) > 0 else bowl(x),
        [(0, 1)] * 3,
        constraints=beyond if is_given else None,
        seed=0,
    )
    for text in (run.result.message, " ".join(each.text for each in gbnm.diagnose(run))):
        assert "undefined" in text
        assert ("as a constraint" in text) != is_given


def test_a_bound_is_quoted_as_it_was_given_when_the_answer_misses_it_by_rounding():
    arguments = {"bounds": [(0, 1)] * 2, "x0": [1e-20, 0.5], "seed": 0}
    run = gbnm.record(lambda x: abs(x[0] - 1e-20) * 1e6 + (x[1] - 0.5) ** 2, **arguments)
    assert run.result.x[0] == 1e-20
    (finding,) = (each for each in gbnm.diagnose(run) if each.kind == "bound")
    assert "x is at its lower bound, 0." in finding.text


@pytest.mark.parametrize("seed", range(len(DEVELOPMENT)))
def test_findings_agree_with_each_other_with_the_message_and_with_the_call(seed):
    arguments = arguments_for(DEVELOPMENT[seed], seed) | {
        "max_evals": (150, 400, 700)[seed % 3],
        "options": gbnm.Options() if seed % 4 else gbnm.Options.tuned(),
    }
    run = gbnm.record(**arguments)
    findings = {each.kind: each for each in gbnm.diagnose(run)}
    text = " ".join([run.result.message, *(each.text for each in findings.values())])
    failures = [each for each in findings.values() if each.fails]
    distrusting = [each for each in findings.values() if each.serious and each.kind not in TRUSTING]

    assert run.result.success == (not failures)
    assert all(each.text in run.result.message for each in failures)
    assert not (distrusting and TRUSTING & set(findings))
    assert len(set(findings) & (TRUSTING - {"bound"})) <= 1
    assert "budget" not in findings or not run.result.optima
    assert not re.search("no search (had time to )?(finish|end)", text, re.IGNORECASE)
    assert not (arguments["constraints"] and "as a constraint" in text)
    assert not (arguments["options"].model_steps and "tuned" in text)
    if "bound" in findings:
        quoted = [value for _, _, value in findings["bound"].evidence["variables"]]
        assert np.isin(quoted, arguments["bounds"]).all()
    for finding in findings.values():
        assert all(not np.array_equal(new, arguments[key]) for key, new in finding.remedy.items())
        assert not finding.serious or finding.remedy
