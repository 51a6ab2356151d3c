"""Every rival runs on GBNM's terms, on any problem, and fails in a sentence."""

import random
import warnings

import numpy as np
import pytest

from gbnm.problems.typed import Typed
from gbnm.settings.settings import Settings
from gbnm.studies.rivals.constraints import FeasibleFirst
from gbnm.studies.rivals.methods import RIVALS
from gbnm.studies.rivals.race import fairness, run_rival
from gbnm.studies.rivals.trace import trace_of
from gbnm.studies.rivals.track import Track

RESTARTING = [name for name, rival in RIVALS.items() if rival.restart]
every_rival = pytest.mark.parametrize("name", RIVALS)


def typed(formula, constraints="", bounds=(), maximise=False, **changes):
    return Settings.of("typed", typed=Typed(formula, constraints, bounds, maximise), **changes)


AWKWARD = {
    "a budget of 1": Settings.of("f1", max_evals=1),
    "a budget of 2": Settings.of("test1", max_evals=2),
    "a given start": Settings.of("f1", max_evals=61, x0=(0.1, 5.0)),
    "a given simplex": Settings.of("mckinnon2", max_evals=150),
    "the tuned preset": Settings.of("rosenbrock", max_evals=60).tuned(),
    "noise": Settings.of("noisy", max_evals=150),
    "a plateau": Settings.of("plateau", max_evals=200),
    "twelve variables": Settings.of("griewank12", max_evals=101),
    "one variable": typed("sin(3x) + x^2/10", max_evals=150),
    "a fixed variable": typed("x^2 + y^2 + z", bounds=((-1, 1), (2, 2), (0, 1)), max_evals=150),
    "an undefined start": typed("sqrt(x) + y^2", x0=(-1.0, 0.0), max_evals=200),
    "an infinite start": typed("log(abs(x)) + y^2", x0=(0.0, 0.0), max_evals=100),
    "overflow": typed("exp(200 x) + y^2", max_evals=150),
    "an undefined constraint": typed("x + y", "sqrt(x) <= 1", max_evals=150),
    "nothing feasible": typed("x + y", "x^2 <= -1", max_evals=200),
}


@every_rival
@pytest.mark.parametrize("case", AWKWARD)
def test_a_rival_has_the_start_the_bounds_and_the_exact_budget_of_gbnm(name, case):
    settings = AWKWARD[case]
    trace, problem = run_rival(settings, name), settings.problem
    assert trace.failure == ""
    assert trace.x[0].tolist() == trace_of(settings.run()).x[0].tolist()
    assert len(trace.x) == trace.ends[-1] == settings.max_evals
    low, high = np.transpose(problem.bounds)
    assert ((low <= trace.x) & (trace.x <= high)).all()
    f, g = problem.sample(trace.x.T)
    np.testing.assert_allclose(trace.fun, np.where(np.isfinite(f), f, np.nan), atol=1e-12)
    np.testing.assert_allclose(trace.constraints, g.T, atol=1e-12)
    assert (np.diff([0, *trace.ends]) > 0).all()
    assert trace.firsts[0] == 0 and trace.firsts[-1] < len(trace.ends) == len(trace.held)


@every_rival
def test_every_call_of_the_function_is_in_the_trace(name, monkeypatch):
    calls, settings = [], Settings.of("himmelblau", max_evals=203)
    fun = settings.problem.fun
    monkeypatch.setitem(vars(settings.problem), "fun", lambda x: calls.append(x) or fun(x))
    assert np.array_equal(run_rival(settings, name).x, calls)


@every_rival
def test_a_run_repeats_exactly_and_leaves_no_mark(name, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    settings = typed("log(x) y + exp(300 y)", max_evals=200)
    states = random.getstate(), np.random.get_state()[1].tolist(), np.random.get_state()[2]
    with warnings.catch_warnings(record=True, action="always") as caught:
        first, again, other = (run_rival(settings.changed(seed=s), name) for s in (1, 1, 2))
    assert np.array_equal(first.x, again.x) and not np.array_equal(first.x, other.x)
    assert states == (
        random.getstate(),
        np.random.get_state()[1].tolist(),
        np.random.get_state()[2],
    )
    assert (caught, list(tmp_path.iterdir()), tuple(capfd.readouterr())) == ([], [], ("", ""))


@every_rival
def test_no_option_of_gbnm_changes_a_rival(name):
    settings = Settings.of("test1", max_evals=100)
    moved = settings.changed(max_start_size=0.5, penalties=1.0, penalty_step=1.0, small_tol=0.1)
    assert np.array_equal(run_rival(settings, name).x, run_rival(moved, name).x)


@pytest.mark.parametrize("name", RESTARTING)
def test_without_restarts_a_rival_makes_its_first_search_and_stops(name):
    settings = Settings.of("himmelblau", max_evals=600)
    once, again = run_rival(settings, name, restarts=False), run_rival(settings, name)
    assert once.firsts.tolist() == [0] and once.best(0)[-1] < 1e-5
    assert np.array_equal(once.x, again.x[: again.ends[again.firsts[1] - 1]])
    assert "restarts are off" in " ".join(fairness(settings, name, False))


SOLVABLE = {
    "large units": (typed("1e9 (x + y)", "(x^2 + y^2) / 1000 <= 0.002"), -2e9),
    "small units": (typed("1e-9 (x + y)", "1e6 (x^2 + y^2) <= 2e6"), -2e-9),
    "maximised": (typed("x y", "x + 2y <= 4", ((0, 5), (0, 5)), maximise=True), -2),
    "no tolerance": (typed("x + y", "x^2 + y^2 <= 2").tuned(), -2),
    "a lopsided box": (typed("1 + (x/1e6 - 1)^2 + (1e3 y - 1)^2", "", ((0, 5e6), (0, 5e-3))), 1),
    "a box far from 0": (typed("1 + (x - 1000000000.5)^2", "", ((1e9, 1e9 + 2),)), 1),
    "beside a hole": (typed("x - log(x) + y^2"), 1),
    "Test 1": (Settings.of("test1"), -0.095825),
    "Rosenbrock": (Settings.of("rosenbrock"), 1),
    "a laminate": (Settings.of("constrained_ex", max_evals=700), -14.5311 / 45),
}


@pytest.mark.parametrize("name", RESTARTING)
@pytest.mark.parametrize("case", SOLVABLE)
def test_no_rival_is_a_straw_man(name, case):
    settings, optimum = SOLVABLE[case]
    tolerance = settings.options.feasibility_tol
    values = [run_rival(settings.changed(seed=s), name).best(tolerance)[-1] for s in range(3)]
    assert np.median(values) == pytest.approx(optimum, rel=2e-3, abs=0)


def test_evolution_needs_no_weight_where_the_papers_give_none():
    settings, optimum = SOLVABLE["large units"]
    assert run_rival(settings, "evolution").best(1e-6)[-1] == pytest.approx(optimum, rel=0.1)
    assert "feasible point to any infeasible" in " ".join(fairness(settings, "evolution"))
    assert "their λ" in " ".join(fairness(Settings.of("test1"), "evolution"))


def test_the_simplex_that_is_held_is_the_one_that_scipy_reflects():
    trace = run_rival(Settings.of("noisy", max_evals=400, noise=1.0), "nelder_mead")
    low, high = np.transpose(Settings.of("noisy").problem.bounds)
    moves = [i for i in range(1, len(trace.ends)) if i not in trace.firsts]
    assert np.diff(trace.ends)[np.subtract(moves, 1)].max() == 4  # a shrink is among them
    for i in moves:
        best, good, worst = trace.x[list(trace.held[i - 1])]
        reflection = np.clip(best + good - worst, low, high)
        assert trace.x[trace.ends[i - 1]] == pytest.approx(reflection, abs=1e-12)


def test_the_population_is_the_best_so_far():
    trace = run_rival(Settings.of("f1", max_evals=200), "evolution")
    assert list(trace.held[-2]) == np.argsort(trace.fun[:180], kind="stable")[:20].tolist()


@pytest.mark.parametrize(("key", "population"), [("test1", 50), ("test2", 20), ("buckling48", 50)])
def test_evolution_has_the_population_that_the_paper_gives_it(key, population):
    settings = Settings.of(key, max_evals=101)
    assert len(run_rival(settings, "evolution").held[-1]) == population
    assert f"keeps {population} points" in " ".join(fairness(settings, "evolution"))


@every_rival
@pytest.mark.parametrize("factor", ["2^-60", "2^60"])
def test_the_units_of_f_change_no_point_of_a_rival(name, factor):
    plain, scaled = (typed(f"{k} * (x^2 + 3y^2)", max_evals=600) for k in (1, factor))
    assert np.array_equal(run_rival(plain, name).x, run_rival(scaled, name).x)


def test_cma_es_keeps_to_the_box_as_its_library_does():
    from cmaes import CMA

    settings = typed("x + y", bounds=((0, 1), (0, 1)), x0=(0.05, 0.05), max_evals=61)
    seed = int(Track(settings, FeasibleFirst(settings.options)).rng.integers(2**32))
    library = CMA(np.full(2, 0.05), 0.2, bounds=np.array([[0.0, 1.0]] * 2), seed=seed)
    for cloud in run_rival(settings, "cma_es").x[1:].reshape(10, 6, 2):
        assert np.array_equal(cloud, [library.ask() for _ in cloud])
        library.tell([(x, x.sum()) for x in cloud])


def raises(track, start):
    track.evaluate(start)
    raise np.linalg.LinAlgError("the matrix is singular")


def spins(track, start):
    while True:
        track.end_iteration()


@pytest.mark.parametrize(
    ("search", "cause"),
    [
        (raises, "after 1 evaluation: the matrix is singular."),
        (spins, "without evaluating anything."),
        (lambda track, start: None, "without evaluating anything."),
        (lambda track, start: track.evaluate(start * np.nan), "are not numbers."),
    ],
)
def test_a_rival_that_breaks_down_is_reported_in_a_sentence(search, cause, monkeypatch):
    monkeypatch.setitem(RIVALS, "faulty", RIVALS["cma_es"]._replace(search=search))
    trace = run_rival(Settings(), "faulty")
    assert trace.failure.startswith("CMA-ES broke down") and trace.failure.endswith(cause)
    assert (len(trace.x), trace.ends.tolist(), trace.firsts.tolist()) == (1, [1], [0])


@every_rival
def test_a_problem_that_is_nowhere_defined_is_reported(name):
    trace = run_rival(typed("sqrt(-1 - x^2) + y", max_evals=300), name)
    assert "no point at which the problem is defined" in trace.failure
    assert np.isnan(trace.best(0)).all()


@every_rival
def test_a_box_of_one_point_takes_one_evaluation(name):
    trace = run_rival(typed("x + y", bounds=((1, 1), (2, 2))), name)
    assert (trace.fun.tolist(), trace.failure) == ([3], "")


@every_rival
def test_on_step_can_cancel_a_run(name):
    def cancel(evaluations):
        if evaluations > 30:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        run_rival(Settings(), name, on_step=cancel)


def test_an_unknown_rival_is_refused_with_the_choices():
    with pytest.raises(ValueError, match=r"one of evolution, .*cma_es, not 'simplex'"):
        run_rival(Settings(), "simplex")
