"""Lamination theory and the laminate problems, against the papers' numbers."""

import numpy as np
import pytest

import gbnm
from gbnm.problems import lamination
from gbnm.problems.laminates import (
    BUCKLING_32,
    BUCKLING_48,
    CARBON,
    CONSTRAINED_EX,
    EX,
    GLASS,
    OBLONG,
)
from gbnm.settings.settings import Settings


def test_the_published_48_ply_design_gives_all_four_published_numbers():
    angles = np.array(BUCKLING_48.published)
    assert lamination.buckling_factor(CARBON, angles, OBLONG) == pytest.approx(1.5002, abs=5e-5)
    assert lamination.hoffman_factor(CARBON, angles, OBLONG) == pytest.approx(1.286, abs=5e-4)
    expansion = lamination.thermal_expansion(CARBON, angles)
    assert expansion == pytest.approx((3.04e-7, 1.00e-6), rel=2e-3)


def test_the_published_constrained_design_is_the_optimum_rounded():
    ex, _, gxy, nu = lamination.moduli(GLASS, np.array(CONSTRAINED_EX.published))
    assert (round(ex / 1000, 2), round(gxy / 1000, 2), round(nu, 4)) == (14.54, 12, 0.5004)
    result = gbnm.minimize(**Settings.of("constrained_ex", seed=0).arguments())
    assert -45 * result.fun == pytest.approx(14.5311, abs=1e-4)


def test_a_unidirectional_stack_has_the_properties_of_its_ply():
    assert lamination.moduli(GLASS, np.zeros(4)) == pytest.approx((45e3, 10e3, 4.5e3, 0.31))
    assert lamination.thermal_expansion(CARBON, np.full(3, 90)) == pytest.approx((20e-6, -0.5e-6))


def test_a_quasi_isotropic_stack_is_as_stiff_in_every_direction():
    moduli = lamination.modulus_by_direction(GLASS, np.array([0, 45, 45, 90]), np.arange(0, 90, 7))
    np.testing.assert_allclose(moduli, moduli[0])


@pytest.mark.parametrize("design", [BUCKLING_32, EX])
def test_every_listed_optimum_is_a_local_optimum(design):
    rng = np.random.default_rng(0)
    for optimum in np.array(design.problem.minima, dtype=float):
        nearby = np.clip(optimum + rng.normal(size=(200, len(optimum))), 0, 90)
        assert design.problem.fun(nearby.T).min() >= design.problem.fun(optimum) - 1e-12
