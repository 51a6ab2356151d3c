"""A star needs evidence for every feasible direction."""

import numpy as np
import pytest

import gbnm
from benchmarks.problems import BY_NAME
from benchmarks.stars import better_neighbour
from gbnm.engine.optimality.local_fit import MOST_VARIABLES, estimate_minimum
from gbnm.engine.optimality.precision import Precision
from gbnm.engine.space.box import Box
from gbnm.engine.space.point import Point
from gbnm.problems import PROBLEMS

PRESETS = pytest.mark.parametrize(
    "options", [gbnm.Options(), gbnm.Options.tuned()], ids=["papers", "tuned"]
)
BOX = Box([(0, 1)] * 2)


def is_confirmed(fun, x, *, spread=(1e-4, 1e-4), limits=lambda x: ()):
    """Whether 60 evaluations, scattered around `x` and projected into the box, confirm it."""
    places = BOX.project(x + np.random.default_rng(0).normal(size=(60, 2)) * spread)
    best, *trail = (
        Point(index, place, float(fun(place)), tuple(limits(place)))
        for index, place in enumerate([np.array(x, float), *places])
    )
    with np.errstate(all="ignore"):
        return Precision(BOX, 1e-3, 1.0).confirms(estimate_minimum(best, trail, BOX), best)


def bowl_at(*centre):
    return lambda x: 1 + ((x - centre) ** 2).sum()


def stars(result):
    return [each for each in result.optima if each.confirmed]


def test_the_bottom_of_a_bowl_is_confirmed_and_its_side_is_not():
    assert is_confirmed(bowl_at(0.5, 0.5), (0.5, 0.5))
    assert not is_confirmed(bowl_at(0.5, 0.5), (0.5, 0.52))


def test_a_saddle_is_not_confirmed():
    assert not is_confirmed(lambda x: 1 + (x[0] - 0.5) ** 2 - (x[1] - 0.5) ** 2, (0.5, 0.5))


def test_a_direction_that_was_never_explored_confirms_nothing():
    assert not is_confirmed(bowl_at(0.5, 0.5), (0.5, 0.5), spread=(1e-4, 0))


def test_a_bound_confirms_only_if_f_is_seen_to_rise_away_from_it():
    assert is_confirmed(bowl_at(-0.2, 0.5), (0, 0.5))
    assert not is_confirmed(bowl_at(0.2, 0.5), (0, 0.5))
    assert not is_confirmed(bowl_at(-0.2, 0.5), (0, 0.5), spread=(0, 1e-4))


def test_a_point_outside_a_constraint_is_confirmed_only_if_it_is_just_outside():
    def is_confirmed_at(x):
        return is_confirmed(bowl_at(1, 1), (x, x), limits=lambda x: [x.sum() - 1])

    assert is_confirmed_at(0.5)
    assert is_confirmed_at(0.5 + 1e-6)
    assert not is_confirmed_at(0.51)


@pytest.mark.parametrize("violation", [0, 1e-3])
def test_a_corner_is_not_confirmed_if_f_falls_along_one_of_its_sides(violation):
    def limits(x):
        return [0.5 - x.sum() + violation * 1e-2]

    assert is_confirmed(lambda x: 1 + 2 * x[0] + x[1], (0, 0.5), limits=limits)
    assert not is_confirmed(lambda x: 1 + 0.9 * x[0] + x[1], (0, 0.5), limits=limits)


def test_the_tip_of_a_cone_needs_a_second_search():
    def cone(x):
        return 1 + abs(x - 1).sum()

    alone = gbnm.minimize(cone, [(-5, 5)] * 2, seed=0, options=gbnm.Options(restarts=False))
    assert alone.fun < 1.001 and not stars(alone)
    assert gbnm.minimize(cone, [(-5, 5)] * 2, seed=0).optima[0].confirmed


def test_gradient_steps_confirm_a_minimum_at_the_end_of_a_line():
    for seed in range(4):
        options = gbnm.Options.tuned()
        result = gbnm.minimize(lambda x: (x[0] - 3) ** 2, [(1, 2.5)], seed=seed, options=options)
        assert [each.x[0] for each in stars(result)] == [2.5]


def test_the_end_of_a_line_has_no_star_if_a_kink_hides_just_inside_it():
    for seed in range(4):
        result = gbnm.minimize(lambda x: abs(x[0] - 0.3), [(0, 1000)], seed=seed)
        assert all(each.x[0] > 0 for each in stars(result))


def test_with_too_many_variables_no_model_is_fitted():
    n = MOST_VARIABLES + 1
    best = Point(0, np.zeros(n), 0.0, ())
    assert estimate_minimum(best, [best], Box([(-1, 1)] * n)) is None


def test_a_star_is_lost_when_a_clearly_lower_point_takes_its_place():
    lowered = False

    def lower_after_a_star(step):
        nonlocal lowered
        lowered = lowered or any(each.confirmed for each in step.optima)

    def f(x):
        return abs(x).sum() - 1 if lowered else 1 + x @ x

    steps = gbnm.steps(f, [(-5, 5)] * 2, seed=0, callback=lower_after_a_star)
    history = [(round(s.optima[0].fun), s.optima[0].confirmed) for s in steps if s.decision]
    assert history[:2] == [(1, True), (-1, False)]


@PRESETS
def test_the_point_on_the_bound_of_f1_from_which_f_falls_inwards_has_no_star(options):
    f1 = PROBLEMS["f1"]
    for seed in range(8):
        result = gbnm.minimize(f1.fun, f1.bounds, seed=seed, options=options)
        assert stars(result)
        assert all(each.x[0] > 0.01 for each in stars(result))


@PRESETS
@pytest.mark.parametrize(
    "name",
    [
        "three_bar_truss",  # f falls along a constraint from a corner of the box
        "spring",  # the same, from where a bound meets two constraints
        "hs66",  # the constraints grow exponentially
        "rates_over_nine_decades",  # the variables are far smaller than their ranges
        "mgh3_powell_badly_scaled",
        "minimax_cubic",  # creases
    ],
)
def test_an_independent_solver_finds_no_way_down_from_any_star(options, name):
    problem = BY_NAME[name]
    for seed in range(2):
        result = gbnm.minimize(
            problem.fun, problem.bounds, constraints=problem.constraints, seed=seed, options=options
        )
        feasible = [each.x for each in stars(result) if each.feasible]
        assert [x for x in feasible if better_neighbour(problem, x) is not None] == []
