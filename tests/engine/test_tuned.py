"""What each ingredient of the tuned preset is for."""

import hashlib

import numpy as np
import pytest
from scipy import optimize

import gbnm
from gbnm.engine.kinds import RULES
from gbnm.engine.restarts.decision import decide
from gbnm.problems import PROBLEMS

TUNED = gbnm.Options.tuned()


def steps_of(key, options, max_evals=600):
    return list(
        gbnm.steps(**PROBLEMS[key].arguments(), max_evals=max_evals, seed=0, options=options)
    )


@pytest.mark.parametrize(
    ("key", "digest"), [("f1", "7e6fb187cae5"), ("rosenbrock", "c94d4db14f84")]
)
def test_the_default_methods_seeded_runs_do_not_change(key, digest):
    kinds = " ".join(f"{step.kind}{step.nfev}" for step in steps_of(key, None))
    assert hashlib.sha256(kinds.encode()).hexdigest()[:12] == digest


def test_model_steps_solve_a_narrow_quadratic_valley_that_moves_alone_do_not():
    rotation, _ = np.linalg.qr(np.random.default_rng(0).normal(size=(6, 6)))

    def valley(x):
        return np.logspace(0, 5, 6) @ (rotation @ (x - 1)) ** 2

    def solve(options):
        return gbnm.minimize(valley, [(-5, 5)] * 6, max_evals=150, seed=0, options=options).fun

    assert solve(TUNED) < 1e-8
    assert solve(gbnm.Options.tuned(model_steps=False)) > 1


def test_a_model_step_is_one_evaluation_kept_if_it_beats_the_worst_vertex():
    modelled = [step for step in steps_of("f1", TUNED) if step.kind == "model"]
    assert {step.trials[0].accepted for step in modelled} == {True, False}
    for step in modelled:
        (trial,) = step.trials
        assert step.predicted < step.values_before[0]
        assert trial.accepted == (trial.value < step.values_before[-1])


@pytest.mark.parametrize(("f_scale", "g_scale"), [(1, 1), (1e6, 1), (1e-6, 1), (1, 1e6), (1, 1e-6)])
@pytest.mark.parametrize("key", ["test2", "rosenbrock"])
def test_the_penalty_finds_its_own_scale(key, f_scale, g_scale):
    problem = PROBLEMS[key]
    result = gbnm.minimize(
        lambda x: f_scale * problem.fun(x),
        problem.bounds,
        constraints=lambda x: [g_scale * g(x) for g in problem.constraints],
        max_evals=600,
        seed=0,
        options=TUNED,
    )
    assert all(g(result.x) <= 0 for g in problem.constraints)
    assert problem.fun(result.x) == pytest.approx(problem.best_value, rel=0.01)


def test_restarts_stay_near_only_on_a_rugged_landscape_and_only_every_other_time():
    options = gbnm.Options(nearby_restarts=True)
    assert "nearby_restart" not in {step.kind for step in steps_of("himmelblau", options, 2000)}
    kinds = "".join(
        step.kind[0] for step in steps_of("rastrigin", options, 2000) if "restart" in step.kind
    )
    assert kinds.startswith("pppppn")
    assert "npn" in kinds and "nn" not in kinds


def test_only_the_first_simplex_is_large():
    sizes = [
        step.tests.size
        for step in steps_of("branin", gbnm.Options(first_size=0.5))
        if "start" in step.kind
    ]
    assert sizes[0] > 0.3 > 0.15 > max(sizes[1:])


@pytest.mark.parametrize(("key", "optimum"), [("rosenbrock", [2, 4]), ("plateau", [2, 1.5])])
def test_only_polished_optima_are_confirmed(key, optimum):
    (confirmed,) = (each for each in steps_of(key, TUNED)[-1].optima if each.confirmed)
    assert confirmed.x == pytest.approx(optimum, abs=1e-5)


def himmelblau(x):
    return PROBLEMS["himmelblau"].fun(x)


def run(fun, bounds, seed, max_evals=1000, **more):
    return gbnm.minimize(fun, bounds, max_evals=max_evals, seed=seed, options=TUNED, **more)


@pytest.mark.parametrize("seed", range(3))
def test_searches_that_end_in_a_valley_do_not_fill_the_list(seed):
    def valley(x):
        return (x[0] + x[1] - 1) ** 2 + 1e4 * (x[0] - x[1]) ** 2

    assert len(run(valley, [(-5, 5)] * 2, seed).optima) == 1


@pytest.mark.parametrize("width", [1e3, 1e5])
def test_a_wide_box_does_not_merge_minima(width):
    optima = run(himmelblau, [(-width, width)] * 2, 0, 3000).optima
    assert sum(each.fun < 0.1 for each in optima) == 4


def test_a_box_of_1e10_is_searched_to_the_end():
    assert run(optimize.rosen, [(-1e10, 1e10)] * 2, 0, x0=[-1.2, 1]).fun < 1e-6


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("half_width", [1e4, 1e9])
@pytest.mark.parametrize("x0", [(1, 1, 0), (1, 0, 0), (0, 0, 0)])
def test_zeros_in_a_start_do_not_lose_its_scale_in_a_vast_box(x0, half_width, seed):
    t = np.arange(1, 7)

    def misfit(x):
        with np.errstate(all="ignore"):
            return sum((x[0] * np.exp(-x[1] * t) + x[2] - 3 * np.exp(-0.4 * t) - 1) ** 2)

    result = gbnm.minimize(
        misfit,
        [(-half_width, half_width)] * 3,
        x0=x0,
        seed=seed,
        options=TUNED,
        callback=lambda step: step.values[0] < 1e-10,
    )
    assert result.x == pytest.approx([3, 0.4, 1], rel=1e-3)


@pytest.mark.parametrize("centre", [(-1, 0.3, 0.5), (-1, 2, 0.5), (-1, 2, 2)])
def test_an_optimum_on_a_face_an_edge_or_a_corner_is_confirmed(centre):
    result = run(lambda x: sum((x - centre) ** 2), [(0, 1)] * 3, 0, 200)
    (optimum,) = result.optima
    assert result.success and optimum.confirmed
    assert optimum.x == pytest.approx(np.clip(centre, 0, 1), abs=1e-5)


@pytest.mark.parametrize("seed", range(3))
def test_a_corner_is_not_evaluated_again_and_again(seed):
    seen = []
    run(lambda x: seen.append(tuple(x)) or -x.sum(), [(0, 1)] * 3, seed, 300)
    assert len(seen) - len(set(seen)) <= 15


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_good_guess_is_not_thrown_away():
    t = np.linspace(50, 125, 16)

    def misfit(b):
        return np.sum((b[0] * np.exp(b[1] / (t + b[2])) - 0.006 * np.exp(6000 / (t + 340))) ** 2)

    result = run(misfit, [(0, 10), (0, 1e6), (0, 1e5)], 0, 2000, x0=[0.005, 7000, 400])
    assert result.x == pytest.approx([0.006, 6000, 340], rel=1e-3)


def test_clouds_descend_terraces_on_which_a_simplex_stops():
    rotation, _ = np.linalg.qr(np.random.default_rng(0).normal(size=(6, 6)))

    def terraces(x):
        return np.logspace(0, 3, 6) @ np.round(rotation @ (x - 4)) ** 2

    def wins(**changes):
        options = gbnm.Options.tuned(**changes)
        runs = (gbnm.minimize(terraces, [(1, 9)] * 6, seed=s, options=options) for s in range(10))
        return sum(each.fun == 0 for each in runs)

    assert wins() > 2 * wins(cloud_steps=False)


@pytest.mark.parametrize("key", ["himmelblau", "branin", "camel", "test1"])
def test_a_smooth_or_constrained_landscape_is_seldom_taken_for_rough(key):
    arguments = PROBLEMS[key].arguments()
    runs = (gbnm.steps(**arguments, max_evals=600, seed=seed, options=TUNED) for seed in range(6))
    assert np.mean([step.kind == "cloud" for run in runs for step in run]) < 0.05  # else 0.1 to 0.6


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("failure", [np.nan, np.inf, np.finfo(float).max])
def test_a_cloud_goes_round_failed_evaluations(failure):
    def holed(x):
        return failure if np.sin(40 * x.sum()) > 0.8 else np.floor(x @ x) - 5

    steps = list(gbnm.steps(holed, [(-3, 7), (1, 1), (-3, 7)], seed=0, options=TUNED))
    assert any(step.kind == "cloud" for step in steps)
    assert min(step.values[0] for step in steps) == -4


@pytest.mark.parametrize("seed", range(3))
def test_logarithms_straighten_a_valley_in_which_factors_trade_off(seed):
    t = np.linspace(7.4, 12.3, 30)

    def misfit(b):
        return np.sum((b[0] * (b[1] + t) ** (-1 / b[2]) - 2500 * (47 + t) ** (-1 / 0.93)) ** 2)

    result = run(misfit, [(0, 1e5), (0, 1e3), (0.1, 100)], seed, 2000, x0=[1900, 35, 1.1])
    assert result.x == pytest.approx([2500, 47, 0.93], rel=1e-3)


def test_a_search_that_creeps_along_a_constraint_does_not_keep_the_budget():
    result = gbnm.minimize(**PROBLEMS["test1"].arguments(), seed=21, options=TUNED)
    assert result.fun == pytest.approx(-0.095825, abs=1e-6)


def test_restarts_leave_room_for_the_higher_optima():
    arguments = PROBLEMS["ex"].arguments() | {"max_evals": 2000, "options": TUNED}
    counts = [len(gbnm.minimize(**arguments, seed=seed).optima) for seed in range(5)]
    assert np.mean(counts) >= 9.5  # the Globalized paper's Table 5


def test_abandoning_buys_more_searches_and_keeps_the_best_value():
    plain = steps_of("camel", None, 1500)
    short = steps_of("camel", gbnm.Options(abandon_tol=0.01), 1500)
    endings = [[step.decision.rule for step in run if step.decision] for run in (plain, short)]
    assert "abandoned" in endings[1]
    assert len(endings[1]) > len(endings[0])
    assert min(each.fun for each in short[-1].optima) == pytest.approx(-1.0316285, abs=1e-7)


def test_only_searches_far_behind_the_best_are_outclassed_and_that_buys_more():
    plain = steps_of("rastrigin", None, 2500)
    short = steps_of("rastrigin", gbnm.Options(explore_tol=0.01), 2500)
    endings = [[step for step in run if step.decision] for run in (plain, short)]
    dropped = [step for step in endings[1] if step.decision.rule == "outclassed"]
    assert dropped
    assert len(endings[1]) > len(endings[0])
    for step in dropped:
        assert step.decision.saved == "nothing"
        assert step.values[0] > min(each.fun for each in step.optima)


def test_an_extension_cannot_change_what_the_flow_chart_decides():
    for key in ("f1", "plateau", "cliff", "rastrigin", "test1"):
        for step in steps_of(key, gbnm.Options.tuned(gradient_steps=False)):
            if step.decision and RULES[step.decision.rule] == "converged":
                chart = decide(step.decision.facts)
                assert step.decision.rule == chart.rule
                assert step.decision.saved in (chart.saved, "confirmed")
