"""A scene carries small grids that are true to f around each shot, and names active constraints."""

import numpy as np
import pytest

import gbnm
from gbnm.player.jumps import split_at_jumps
from gbnm.player.packing import to_json
from gbnm.player.scene import Scene
from gbnm.problems.typed import Typed, typed_problem
from gbnm.runs.estimate import estimated_problem
from gbnm.settings.settings import Settings

X, Y = np.meshgrid(*[np.linspace(0, 1, 9)] * 2)


def scene_of(key, **options):
    settings = Settings.of(key, **options)
    return Scene(settings.run(), settings.problem)


def unpacked(scene, record):
    """Yield each close-up's row, its points on the first two axes, and its quantities."""
    close_ups, bounds = record.close_ups, scene.run.bounds[:2]
    bases, start = iter(close_ups.base), 0
    for row, size in enumerate(close_ups.size):
        quantities = []
        for _ in range(1 + len(record.constraint_names) + 2 * close_ups.has_jump[row]):
            quantities.append(
                next(bases) + close_ups.offsets[start : start + size**2].astype(float)
            )
            start += size**2
        edges = close_ups.window[row].reshape(2, 2)
        shares = np.reshape(np.meshgrid(*np.linspace(*edges.T, size).T), (2, -1))
        yield row, bounds[:, :1] + shares * np.diff(bounds), quantities
    assert start == len(close_ups.offsets)


@pytest.mark.parametrize("key", ["f1", "test1", "rosenbrock", "mckinnon2"])
def test_every_close_shot_has_true_samples_all_over_it_and_they_take_little_room(key):
    scene = scene_of(key)
    record = scene.record()
    shots, close_ups = record.shots, record.close_ups
    assert set(np.flatnonzero(shots.side < 0.05)) <= set(close_ups.shot)
    centre, half = shots.centre[close_ups.shot], shots.side[close_ups.shot, None] / 2
    assert (close_ups.window[:, ::2] <= (centre - half).clip(0, 1)).all()
    assert (close_ups.window[:, 1::2] >= (centre + half).clip(0, 1)).all()
    for _, points, quantities in unpacked(scene, record):
        for sent, true in zip(quantities, np.vstack(scene.problem.sample(points)), strict=True):
            assert sent == pytest.approx(true, rel=1e-14, abs=1e-6 * np.ptp(true))
    assert len(to_json(close_ups)) < 0.15 * len(scene.json)


def test_a_quadratic_needs_three_samples_a_side():
    close_ups = scene_of("corner").record().close_ups
    assert set(close_ups.size) == {3} and not close_ups.is_rough.any()


def test_above_two_variables_each_shot_is_sliced_through_its_last_best_vertex():
    scene = scene_of("ex", max_evals=200)
    record, tables = scene.record(), scene.run.tables
    lasts = np.append(record.shots.first[1:], scene.run.step_count) - 1
    assert len(record.close_ups.shot) == len(lasts)
    for row, points, (f,) in unpacked(scene, record):
        best = tables["evaluations"]["x"][tables["steps"]["vertices"][lasts[row], 0]]
        others = np.repeat(best[2:, None], len(f), axis=1)
        assert f == pytest.approx(scene.problem.sample(np.vstack([points, others]))[0])


def test_a_recorded_run_has_close_ups_that_are_blank_where_nothing_is_known():
    run = scene_of("f1", max_evals=150).run
    offsets = Scene(run, estimated_problem(run)).record().close_ups.offsets
    assert np.isnan(offsets).any() and np.isfinite(offsets).any()


def test_a_cliff_keeps_its_straight_edge_and_its_height():
    scene = scene_of("cliff")
    record = scene.record()
    assert record.close_ups.has_jump.any() and not record.close_ups.is_rough.any()
    for row, (x, y), (low, *beyond) in unpacked(scene, record):
        if record.close_ups.has_jump[row]:
            high, side = beyond
            assert side == pytest.approx((x + y) * np.ptp(side) / np.ptp(x + y), abs=0.004)
            assert high - low == pytest.approx(4, abs=0.01)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("formula", "bounds"),
    [
        ("x^2", [(-3, 3)]),
        ("x^2 + y", [(-3, 3), (1, 1)]),
        ("sqrt(-1 - x^2 - y^2)", [(-3, 3)] * 2),
        ("exp(100 x y)", [(-3, 3)] * 2),
        ("-exp(100 x y)", [(-3, 3)] * 2),
        ("log(x + y)", [(-3, 3)] * 2),
        ("1 / (x + y)", [(-3, 3)] * 2),
    ],
)
def test_an_awkward_function_gets_close_ups_without_a_warning(formula, bounds):
    problem = typed_problem(Typed(formula, "", tuple(bounds)))
    scene = Scene(gbnm.record(problem.fun, problem.bounds, seed=1, max_evals=200), problem)
    record = scene.record()
    assert len(record.close_ups.shot) > 0
    assert np.isfinite(record.close_ups.base).all()


def split(f):
    return split_at_jumps(f(X, Y)[None], lambda _, shares: f(*shares.T))


def test_the_edge_of_an_undefined_region_is_found_between_the_samples():
    low, high, side = split(lambda x, y: np.where(x > 0.3, np.nan, x + y * y))[0]
    assert low == pytest.approx(X + Y * Y)
    assert np.isnan(high).all()
    assert side == pytest.approx(X - 0.3, abs=0.001)


@pytest.mark.parametrize(
    "f",
    [
        lambda x, y: np.tanh(60 * (x - 0.3)),
        lambda x, y: abs(x - y),
        lambda x, y: 1.0 * ((x > 0.3) & (y > 0.3)),
        lambda x, y: 0 * x,
        lambda x, y: np.nan * x,
    ],
    ids=["steep slope", "kink", "edge with a corner", "constant", "undefined"],
)
def test_nothing_else_is_taken_for_one_smooth_edge(f):
    assert split(f) == {}


def test_an_optimum_names_the_constraints_on_whose_boundaries_it_lies():
    active = {round(float(o.value[1:]), 4): o.active for o in scene_of("test1").record().optima}
    assert active == {0.0958: "", 0.0258: "g1 active"}
    assert {each.active for each in scene_of("constrained_ex").record().optima} == {"g1, g2 active"}
