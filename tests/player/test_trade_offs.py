"""The rule that each slider's sentence states holds over many seeds.

The rules were written from f1, the camel and Rosenbrock's problem, so none of those is used here.
"""

from functools import cache

import numpy as np
import pytest

from gbnm.engine.optimizer import Optimizer, snapshots
from gbnm.problems.typed import Typed
from gbnm.runs.searches import searches
from gbnm.runs.thresholds import in_unit_box
from gbnm.settings.settings import Settings

SEEDS = range(20)


def typed(formula, constraints=""):
    return Settings.of("typed", typed=Typed(formula, constraints))


HIMMELBLAU, BRANIN = Settings.of("himmelblau"), Settings.of("branin")
WAVES = typed("sin(x) cos(y) + (x^2 + y^2) / 20")
BOWL = typed("(x - 1)^2 + 3 (y + 2)^2 + x y / 2")
BOWL_MINIMUM = np.linalg.solve([[2, 0.5], [0.5, 6]], [2, -12])
VALLEY = typed("(x + y - 1)^2 + 300 (x - 2y)^2")


@cache
def runs(settings, **changes):
    return [settings.changed(seed=seed, **changes).run() for seed in SEEDS]


def values(found):
    return np.array([run.result.fun for run in found])


def costs(found):
    return np.array([searches(run)[0].cost for run in found])


# Nr and α


@cache
def starts(settings, **changes):
    """The first nine starts of each seed, in the unit box. Searches are kept short."""
    found = []
    for seed in SEEDS:
        optimizer = Optimizer(**settings.changed(seed=seed, small_tol=0.03, **changes).arguments())
        drawn = (step.candidates for step in snapshots(optimizer, None) if step.candidates)
        found.append([each.x[each.winner] for _, each in zip(range(9), drawn, strict=False)])
    low, high = np.transpose(settings.problem.bounds)
    return (np.array(found) - low) / (high - low)


def spacing(points):
    """The mean distance from a start to the nearest other start of its run."""
    distances = np.linalg.norm(points[:, :, None] - points[:, None], axis=-1)
    return np.sort(distances)[..., 1].mean()


def near_walls(points, within=0.05):
    """For each start, how many walls it is near."""
    return (abs(points - 0.5) > 0.5 - within).sum(axis=-1)


@pytest.mark.parametrize("settings", [BRANIN, WAVES])
def test_one_candidate_clumps_ten_give_most_of_the_gain_and_hundreds_go_to_the_walls(settings):
    one, ten, many = (starts(settings, n_candidates=count) for count in (1, 10, 1000))
    assert spacing(one) < spacing(ten) < spacing(many)
    assert spacing(ten) - spacing(one) > (spacing(many) - spacing(one)) / 2
    by_a_wall = [(near_walls(each) > 0).mean() for each in (one, ten, many)]
    assert by_a_wall[0] < by_a_wall[1] < by_a_wall[2]
    assert by_a_wall[2] > max(0.5, 2 * by_a_wall[0])


def test_candidates_cost_no_evaluations():
    for run in runs(BRANIN, n_candidates=1000, small_tol=0.03, max_evals=80):
        steps = run.tables["steps"]
        spent = np.diff(steps["nfev"])[steps["kind"][1:] == "probabilistic_restart"]
        assert set(spent) == {3}  # the vertices of the new simplex


@pytest.mark.parametrize("settings", [BRANIN, WAVES])
def test_a_small_alpha_does_no_harm_and_a_wide_one_sends_most_starts_towards_corners(settings):
    tiny, wide = (starts(settings, alpha=alpha) for alpha in (1e-6, 10))
    usual = starts(settings, n_candidates=10)
    assert spacing(tiny) == pytest.approx(spacing(usual), rel=0.05)
    assert spacing(wide) < 0.8 * spacing(usual)
    in_corners = [(near_walls(each, 0.25) == 2).mean() for each in (usual, wide)]
    assert in_corners[1] > max(0.5, 1.3 * in_corners[0])


def test_at_a_tiny_alpha_only_the_nearest_point_counts():
    for run in runs(HIMMELBLAU, alpha=1e-6, small_tol=0.03, max_evals=100):
        candidates = run.tables["candidates"]
        last = candidates["step"] == candidates["step"][-1]
        memory = run.tables["memory"]["x"][
            : run.tables["steps"]["memory"][candidates["step"][-1] - 1]
        ]
        offsets = in_unit_box(candidates["x"][last], run)[:, None] - in_unit_box(memory, run)
        assert candidates["winner"][last][np.linalg.norm(offsets, axis=2).min(axis=1).argmax()]


# εs1 and εs2


def misses(found, minima):
    """For each run, how far its answer is from the nearest minimum, as a share of the box."""
    offsets = [in_unit_box(np.array(minima), run) - in_unit_box(run.result.x, run) for run in found]
    return np.linalg.norm(offsets, axis=2).min(axis=1)


SMOOTH = [(HIMMELBLAU, HIMMELBLAU.problem.minima), (BOWL, (BOWL_MINIMUM,))]


@pytest.mark.parametrize(("settings", "minima"), SMOOTH)
def test_the_small_tolerance_is_the_precision_and_each_digit_costs_evaluations(settings, minima):
    spent = []
    for tolerance in (1e-2, 1e-4, 1e-6):
        found = runs(settings, restarts=False, small_tol=tolerance, flat_tol=0)
        assert tolerance / 10 < np.median(misses(found, minima)) < tolerance
        assert np.mean(misses(found, minima) < 2 * tolerance) >= 0.8
        spent.append(costs(found).mean())
    assert np.diff(spent).min() > 15


def test_a_tight_small_tolerance_leaves_few_restarts():
    tight, loose = (runs(BRANIN, small_tol=each, max_evals=300) for each in (1e-14, 1e-3))
    counts = [np.mean([len(searches(run)) for run in each]) for each in (tight, loose)]
    assert counts[0] < 0.6 * counts[1]


@pytest.mark.parametrize(("settings", "minima"), SMOOTH)
@pytest.mark.parametrize("loose", [{"small_tol": 0.1}, {"flat_tol": 10}])
def test_a_loose_tolerance_stops_on_a_slope(settings, minima, loose):
    assert np.mean(misses(runs(settings, restarts=False, **loose), minima) > 0.01) >= 0.8


@pytest.mark.parametrize("settings", [HIMMELBLAU, VALLEY])  # both have the least value 0
@pytest.mark.parametrize("gain", [1e-1, 1e-4])
def test_a_flat_tolerance_far_below_a_gain_does_not_miss_that_gain(settings, gain):
    assert np.mean(values(runs(settings, restarts=False, flat_tol=gain / 1000)) < gain) >= 0.9


@pytest.mark.parametrize("settings", [Settings.of("plateau"), typed("floor(x/3)^2 + floor(y/3)^2")])
def test_without_the_flat_test_a_plateau_wastes_evaluations(settings):
    usual, without = (runs(settings, restarts=False, flat_tol=each) for each in (1e-12, 0))
    assert np.median(costs(without)) > 3 * np.median(costs(usual))
    assert values(without).mean() == pytest.approx(values(usual).mean(), rel=0.1)


# εs3 and εs4


@pytest.mark.parametrize("option", ["edge_ratio_tol", "shape_tol"])
@pytest.mark.parametrize("settings", [VALLEY, HIMMELBLAU])
def test_a_thinness_near_a_half_cuts_off_sound_searches_and_the_usual_one_does_not(
    settings, option
):
    def cut_off(found):
        endings = [searches(run)[0].ending for run in found]
        return np.mean([bool(each) and each.cause == "degenerate" for each in endings])

    usual, strict = runs(settings, max_evals=150), runs(settings, max_evals=150, **{option: 0.5})
    assert cut_off(usual) == 0 and cut_off(strict) >= 0.8
    if settings == VALLEY:  # a round basin is cheap to search again
        assert np.median(values(strict)) > 1000 * np.median(values(usual))


def test_needles_are_left_to_the_shape_test_and_stall_without_it():
    kinks = typed("max(abs(x1), abs(x2 - 1), abs(x3), abs(x4 + 1), abs(x5), abs(x6))")
    by_shape, by_edges = (
        values(runs(kinks, max_evals=900, **{unused: 0}))
        for unused in ("edge_ratio_tol", "shape_tol")
    )
    assert np.median(by_edges) > 5 * np.median(by_shape)


# The penalty step


@pytest.mark.parametrize(
    ("settings", "enough"),  # the least λ that holds the minimum on the boundary
    [(typed("x^2 + 2y^2", "x + y >= 3"), 4), (typed("(x - 3)^2 + y^2", "x^2 + y^2 <= 1"), 2)],
)
def test_a_small_step_ends_outside_and_a_large_one_overshoots_for_good(settings, enough):
    def ends(step):
        found = runs(settings, restarts=False, penalty_step=step, max_evals=300)
        tables = [run.tables for run in found]
        g = [
            each["evaluations"]["constraints"][each["steps"]["vertices"][-1, 0], 0]
            for each in tables
        ]
        penalties = [each["steps"]["penalties"][:, 0] for each in tables]
        assert all((np.diff(each) >= 0).all() for each in penalties)
        return np.array(g), np.array([each[-1] for each in penalties]) / enough

    (outside, low), (reached, fair), (_, high) = map(ends, (1e-5, 1, 100))
    assert (outside > 1).all() and (low < 0.1).all()
    assert np.mean(abs(reached) < 0.01) >= 0.9
    assert np.median(high) > 10 * np.median(fair) > 9
