"""Gradient steps finish what a simplex would crawl through, and give way where f is not smooth."""

from collections import Counter

import numpy as np
import pytest
from scipy import optimize
from scipy.spatial.distance import pdist

import gbnm
from gbnm.engine.extensions.coordinates import Coordinates, LogCoordinates
from gbnm.engine.extensions.gradient.quasi_newton import QuasiNewton
from gbnm.engine.space.box import Box
from gbnm.engine.space.point import Point
from gbnm.problems import PROBLEMS

TUNED = gbnm.Options.tuned()
SEEDS = pytest.mark.parametrize("seed", range(3))


def solve(fun, bounds, seed, max_evals, options=TUNED, **more):
    return gbnm.minimize(fun, bounds, seed=seed, max_evals=max_evals, options=options, **more)


@SEEDS
def test_a_linear_f_between_two_curved_constraints(seed):
    result = solve(
        lambda x: 0.2 * x[2] - 0.8 * x[0],
        [(0, 100), (0, 100), (0, 10)],
        seed,
        400,
        constraints=lambda x: np.exp(x[:2]) - x[1:],
        x0=[0, 1.05, 2.9],
    )
    assert result.fun == pytest.approx(0.5181633, abs=1e-6)
    assert result.optima[0].confirmed and result.optima[0].feasible


@SEEDS
def test_five_atoms_find_their_lowest_energy(seed):
    def energy(x):
        atoms = np.concatenate([[0, 0, 0, x[0], 0, 0, x[1], x[2], 0], x[3:]]).reshape(-1, 3)
        attraction = pdist(atoms) ** -6.0
        return 4 * np.sum(attraction**2 - attraction)

    with np.errstate(all="ignore"):
        assert solve(energy, [(-2, 2)] * 9, seed, 3000).fun == pytest.approx(-9.103852, abs=1e-5)


@SEEDS
def test_a_compressor_whose_cost_hardly_changes_along_its_constraint(seed):
    def cost(x):
        a, b, c, d = x
        power = 8.61e5 * b * np.sqrt(a / d) / c ** (2 / 3)
        return power + 3.69e4 * c + (7.72e8 * b**0.219 - 765.43e6) / a

    bounds = [(20, 50), (1, 10), (20, 50), (0.1, 60)]
    result = solve(cost, bounds, seed, 500, constraints=lambda x: (x[3] + 1) / x[1] ** 2 - 1)
    assert result.success
    assert result.fun == pytest.approx(2_964_895, rel=1e-6)


@SEEDS
def test_a_constrained_minimum_is_listed_once_feasible_and_confirmed(seed):
    (optimum,) = gbnm.minimize(**PROBLEMS["test2"].arguments(), seed=seed, options=TUNED).optima
    assert optimum.confirmed and optimum.feasible
    assert optimum.fun == pytest.approx(680.630057, abs=1e-4)


def test_the_home_pages_point_on_a_bound_is_never_a_star():
    for seed in range(20):
        result = gbnm.minimize(
            **PROBLEMS["f1"].arguments(), seed=seed, max_evals=300, options=TUNED
        )
        assert not any(each.confirmed and each.x[0] < 0.01 for each in result.optima)


def test_they_work_without_the_other_ingredients_and_end_a_single_search():
    options = gbnm.Options(gradient_steps=True, restarts=False)
    steps = list(gbnm.steps(optimize.rosen, [(-5, 5)] * 2, x0=[-1.2, 1], seed=0, options=options))
    assert steps[-1].decision[:3] == ("settled", "confirmed", None)
    assert steps[-1].simplex[0] == pytest.approx([1, 1], abs=1e-3)


def test_a_stencil_costs_one_evaluation_a_variable_and_a_gradient_step_one():
    steps = gbnm.steps(optimize.rosen, [(-5, 5), (2, 2), *[(-5, 5)] * 3], seed=0, options=TUNED)
    costs = {
        (step.kind, len(step.trials)) for step in steps if step.kind in ("stencil", "gradient")
    }
    assert costs == {("stencil", 4), ("gradient", 1)}


@SEEDS
def test_at_a_kink_they_give_way_to_the_simplex(seed):
    def steep_cone(x):
        return 5 + abs(x - 1).max() + 20 * abs(x[0] - x[1])

    options = gbnm.Options.tuned(cloud_steps=False)
    steps = list(gbnm.steps(steep_cone, [(-4, 5)] * 3, seed=seed, options=options))
    assert Counter(step.kind for step in steps)["rebuild"]
    assert min(step.values[0] for step in steps) == pytest.approx(5, abs=1e-6)


@pytest.mark.parametrize("kind", [Coordinates, LogCoordinates])
def test_coordinates_and_their_slopes_agree(kind):
    box, x = Box([(0, 1e3), (1, 1), (-5, 5)]), np.array([0.02, 1, -3])
    coordinates, shift = kind(box, abs(x)), np.array([1e-6, -2e-6])
    moved = coordinates.moved(x, shift)
    assert coordinates.offsets(moved, x) == pytest.approx(shift)
    assert box.scale(moved - x) * coordinates.slopes(x) == pytest.approx(shift, rel=1e-4)


def test_the_update_meets_the_secant_equation():
    hessian, box = np.array([[4.0, 1, 0], [1, 3, -1], [0, -1, 9]]), Box([(0, 1)] * 3)

    def point(x):
        return Point(0, x, x @ hessian @ x / 2, ())

    def measure():
        newton.learn_gradients(list(map(point, newton.places(newton.stencil(1e-13, 1.0)[0]))))

    start, step = np.array([0.5, 0.4, 0.7]), np.array([-0.2, 0.1, -0.3])
    newton = QuasiNewton(box, Coordinates(box), point(start), np.eye(3))
    measure()
    newton.move_to(point(start + step))
    measure()
    assert newton.Z @ newton.Z.T @ hessian @ step == pytest.approx(step, rel=1e-4)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(25))
def test_hostile_problems_raise_nothing_and_stay_in_the_box(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 5)
    width, scale = 10.0 ** rng.choice([0, -9, 14, 100], n), 10.0 ** rng.choice([0, -200, 200, 300])
    low, centre = width * rng.choice([0, -0.5, 3], n), rng.uniform(-0.3, 1.3, n)

    def fun(x):
        assert ((low <= x) & (x <= low + width)).all()
        with np.errstate(all="ignore"):
            u = (x - low) / width - centre
            shapes = [u @ u, u.sum(), np.nan if u[0] > 0 else u @ u, np.exp(700 * u @ u), -u @ u]
            return scale * shapes[seed % 5]

    def pinch(x):
        share = (x[0] - low[0]) / width[0]
        return [share - 0.5, 0.5 - share, 0.0]

    bounds = np.column_stack([low, low + width])
    assert solve(fun, bounds, seed, 200, constraints=pinch if seed % 2 else None).nfev == 200
