"""What each ingredient of the tuned preset is for."""

import hashlib

import numpy as np
import pytest
from gbnm.engine.quadratic.fitting import Quadratic
from gbnm.engine.quadratic.minimising import Walls, trust_region_step
from scipy import optimize

import gbnm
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


@pytest.mark.parametrize("seed", range(20))
def test_the_step_solves_its_quadratic_programme(seed):
    rng = np.random.default_rng(seed)
    root = rng.normal(size=(6, 4))
    hessians = np.array([root.T @ root, *np.zeros((3, 4, 4))])
    models = Quadratic(
        np.append(0, -rng.random(3)), rng.normal(size=(4, 4)) * [[9], [1], [1], [1]], hessians
    )
    walls = Walls(np.vstack([np.eye(4), -np.eye(4)]), np.full(8, 0.7))
    step, _ = trust_region_step(models, hessians[0], np.full(3, 1e4), walls, radius=100)
    exact = optimize.minimize(
        lambda s: models.at(s)[0],
        np.zeros(4),
        bounds=[(-0.7, 0.7)] * 4,
        constraints={"type": "ineq", "fun": lambda s: -models.at(s)[1:]},
        tol=1e-12,
    )
    assert (models.at(step)[1:] <= 0).all()
    np.testing.assert_allclose(step, exact.x, atol=0.03)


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


@pytest.mark.parametrize(
    ("option", "rule"), [("abandon_tol", "abandoned"), ("explore_tol", "outclassed")]
)
def test_each_shortcut_buys_more_searches_and_keeps_the_best_value(option, rule):
    plain, short = (
        steps_of("camel", None, 1500),
        steps_of("camel", gbnm.Options(**{option: 0.01}), 1500),
    )
    endings = [[step.decision.rule for step in run if step.decision] for run in (plain, short)]
    assert rule in endings[1]
    assert len(endings[1]) > len(endings[0])
    assert min(each.fun for each in short[-1].optima) == pytest.approx(-1.0316285, abs=1e-7)


def test_restarts_stay_near_only_on_a_rugged_landscape_and_only_every_other_time():
    options = gbnm.Options(nearby_restarts=True)
    assert "nearby_restart" not in {step.kind for step in steps_of("himmelblau", options, 2000)}
    kinds = "".join(
        step.kind[0] for step in steps_of("rastrigin", options, 2000) if "restart" in step.kind
    )
    assert kinds.startswith("pppppnpn")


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


def test_scouts_start_lower_than_chance_and_their_run_can_be_saved(tmp_path):
    recorded = gbnm.record(
        **PROBLEMS["rastrigin"].arguments(),
        seed=0,
        options=gbnm.Options.tuned(scaled_restarts=False),
    )
    steps, evaluations = recorded.tables["steps"], recorded.tables["evaluations"]
    starts = steps["vertices"][steps["kind"] == "scouted_restart"].min(axis=1)
    scouts = evaluations["fun"][evaluations["role"] == "scout"]
    assert len(starts) > 5
    assert evaluations["fun"][starts].mean() < np.quantile(scouts, 0.3)
    recorded.save(tmp_path / "run.json")
    assert gbnm.load(tmp_path / "run.json").step_count == recorded.step_count


def test_survey_steps_follow_only_a_failed_model_step_and_only_in_many_variables():
    kinds = [
        step.kind
        for step in gbnm.steps(optimize.rosen, [(-5, 5)] * 8, max_evals=300, seed=0, options=TUNED)
    ]
    assert {kinds[at - 1] for at, kind in enumerate(kinds) if kind == "survey"} <= {
        "model",
        "probe",
    }
    assert "survey" in kinds
    without_logarithms = gbnm.Options.tuned(scaled_restarts=False)
    assert "survey" not in {step.kind for step in steps_of("f1", without_logarithms)}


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


@pytest.mark.parametrize("seed", range(4))
def test_the_best_constrained_search_is_tested_when_it_stalls_and_no_crease_is_listed(seed):
    steps = list(
        gbnm.steps(**PROBLEMS["test2"].arguments(), max_evals=2000, seed=seed, options=TUNED)
    )
    endings = [step.decision for step in steps if step.decision]
    assert len(endings) > 3
    assert (endings[0].rule, endings[0].saved, endings[0].next) == (
        "stalled",
        "nothing",
        "small_test",
    )
    (optimum,) = steps[-1].optima
    assert optimum.confirmed and optimum.fun == pytest.approx(680.630057, abs=1e-4)


@pytest.mark.parametrize("key", ["test2", "rosenbrock"])
def test_a_stalled_search_has_truly_stood_still(key):
    recorded = gbnm.record(**PROBLEMS[key].arguments(), seed=0, options=TUNED)
    steps, endings, evaluations = (recorded.tables[t] for t in ("steps", "endings", "evaluations"))
    values = np.where(evaluations["constraints"].max(axis=1) <= 0, evaluations["fun"], np.inf)
    stops = steps["nfev"][endings["step"][endings["rule"] == "stalled"]]
    assert len(stops)
    for stop in stops:
        then = values[: stop - 10 * steps["vertices"].shape[1]].argmin()
        now = values[:stop].argmin()
        moved = abs(evaluations["x"][now] - evaluations["x"][then]) / np.ptp(recorded.bounds)
        assert values[now] == pytest.approx(values[then], rel=2e-9) or moved.max() < 2e-4


def test_a_search_that_creeps_along_a_constraint_does_not_keep_the_budget():
    result = gbnm.minimize(**PROBLEMS["test1"].arguments(), seed=21, options=TUNED)
    assert result.fun == pytest.approx(-0.095825, abs=1e-6)


def test_scouts_leave_room_for_the_higher_optima():
    arguments = PROBLEMS["ex"].arguments() | {"max_evals": 2000, "options": TUNED}
    counts = [len(gbnm.minimize(**arguments, seed=seed).optima) for seed in range(5)]
    assert np.mean(counts) >= 9.5  # the Globalized paper's Table 5
