"""Classical lamination theory for balanced, symmetric stacks [±θ1/±θ2/...]s.

Units are N, mm and MPa. Angles are in degrees, outermost first, along the first axis; any further
axes hold many designs at once.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from math import pi
from typing import NamedTuple

import numpy as np

from ..engine.types import Array

PLY_THICKNESS = 0.125
# Buckling modes are tried with up to this many half-waves along each side. The plates here buckle
# with 6 at most.
_HALF_WAVES = 12
_NEGLIGIBLE = 1e-12  # a load or a failure index below this is not divided by


@dataclass(frozen=True)
class Material:
    """The elastic, thermal and strength properties of one unidirectional ply."""

    e1: float  # Young's modulus along the fibres
    e2: float  # Young's modulus across them
    g12: float  # shear modulus
    nu12: float  # Poisson's ratio
    expansion: tuple[float, float] = (0.0, 0.0)  # thermal: α1 and α2, per °C
    strengths: tuple[float, ...] = ()  # Xt, Xc, Yt, Yc and S

    @cached_property
    def stiffness(self) -> tuple[float, float, float, float]:
        """Q11, Q22, Q12 and Q66 of one ply, in its own axes."""
        scale = 1 / (1 - self.nu12**2 * self.e2 / self.e1)
        return self.e1 * scale, self.e2 * scale, self.nu12 * self.e2 * scale, self.g12

    def averaged(self, cos2: Array, cos4: Array) -> tuple[Array, Array, Array, Array]:
        """Q11, Q22, Q12 and Q66 averaged over a stack, from its weighted means of cos 2θ and cos
        4θ.

        The 16 and 26 terms are left out. They cancel in the in-plane stiffness A, since the stack
        is balanced, and are ignored in the bending stiffness D.
        """
        q11, q22, q12, q66 = self.stiffness
        mean = (3 * q11 + 3 * q22 + 2 * q12 + 4 * q66) / 8
        second = (q11 - q22) / 2 * cos2
        fourth = (q11 + q22 - 2 * q12 - 4 * q66) / 8 * cos4
        return (
            mean + second + fourth,
            mean - second + fourth,
            (q11 + q22 + 6 * q12 - 4 * q66) / 8 - fourth,
            (q11 + q22 - 2 * q12 + 4 * q66) / 8 - fourth,
        )


class Plate(NamedTuple):
    """A rectangular plate, simply supported on all four sides. Negative loads compress it."""

    length: float  # along x
    width: float
    load_x: float  # N/mm
    load_y: float


class Moduli(NamedTuple):
    """A stack's in-plane Young's moduli, shear modulus and Poisson's ratio."""

    ex: Array
    ey: Array
    gxy: Array
    nu_xy: Array


def _thickness(angles: Array) -> float:
    """The stack's thickness. Each angle stands for four plies: ±θ on both sides of the middle."""
    return 4 * len(angles) * PLY_THICKNESS


def _in_plane(material: Material, angles: Array) -> tuple[Array, Array, Array, Array]:
    """A11, A22, A12 and A66 of the in-plane stiffness matrix, divided by the thickness."""
    cos2 = np.cos(angles * (pi / 90))
    count = len(angles)
    return material.averaged(cos2.sum(axis=0) / count, 2 * (cos2**2).sum(axis=0) / count - 1)


def _strains(
    material: Material, angles: Array, sx: Array | float, sy: Array | float
) -> tuple[Array, Array]:
    """εx and εy under mean stresses σx and σy."""
    a11, a22, a12, _ = _in_plane(material, angles)
    determinant = a11 * a22 - a12**2
    return (a22 * sx - a12 * sy) / determinant, (a11 * sy - a12 * sx) / determinant


def moduli(material: Material, angles: Array) -> Moduli:
    """The stack's effective in-plane elastic constants."""
    a11, a22, a12, a66 = _in_plane(material, angles)
    return Moduli(a11 - a12**2 / a22, a22 - a12**2 / a11, a66, a12 / a22)


def modulus_by_direction(material: Material, angles: Array, directions: Array) -> Array:
    """Young's modulus for a pull at each direction, in degrees from x."""
    ex, ey, gxy, nu_xy = moduli(material, angles)
    c2, s2 = np.cos(np.radians(directions)) ** 2, np.sin(np.radians(directions)) ** 2
    return 1 / (c2**2 / ex + s2**2 / ey + (1 / gxy - 2 * nu_xy / ex) * c2 * s2)


def thermal_expansion(material: Material, angles: Array) -> tuple[Array, Array]:
    """The stack's coefficients of thermal expansion αx and αy, per °C."""
    (q11, q22, q12, _), (alpha1, alpha2) = material.stiffness, material.expansion
    along, across = q11 * alpha1 + q12 * alpha2, q12 * alpha1 + q22 * alpha2
    swing = (along - across) / 2 * np.cos(angles * (pi / 90)).sum(axis=0) / len(angles)
    return _strains(material, angles, (along + across) / 2 + swing, (along + across) / 2 - swing)


def hoffman_factor(material: Material, angles: Array, plate: Plate) -> Array:
    """The safety factor of the worst ply, (Hoffman index)^(-1/2). The ply fails below 1."""
    thickness = _thickness(angles)
    ex, ey = _strains(material, angles, plate.load_x / thickness, plate.load_y / thickness)
    swing = (ex - ey) / 2 * np.cos(angles * (pi / 90))
    e1, e2 = (ex + ey) / 2 + swing, (ex + ey) / 2 - swing
    q11, q22, q12, q66 = material.stiffness
    s1, s2 = q11 * e1 + q12 * e2, q12 * e1 + q22 * e2
    shear = q66 * (ey - ex) * np.sin(angles * (pi / 90))
    xt, xc, yt, yc, s = material.strengths
    quadratic = s1 * (s1 - s2) / (xt * xc) + s2**2 / (yt * yc) + (shear / s) ** 2
    index = quadratic + (1 / xt - 1 / xc) * s1 + (1 / yt - 1 / yc) * s2
    return np.maximum(index.max(axis=0), _NEGLIGIBLE) ** -0.5


def buckling_factor(material: Material, angles: Array, plate: Plate) -> Array:
    """The multiple of the load at which the weakest mode buckles."""
    cos2, weights = np.cos(angles.T * (pi / 90)), _bending_weights(len(angles))
    d11, d22, d12, d66 = material.averaged(cos2 @ weights, 2 * cos2**2 @ weights - 1)
    factors = _modes(plate) @ np.array([d11, 2 * (d12 + 2 * d66), d22])
    return _thickness(angles) ** 3 / 12 * factors.min(axis=0)


@cache
def _bending_weights(pairs: int) -> Array:
    """Each pair's share of the bending stiffness D: the difference of z³ across its thickness."""
    return -np.diff(np.linspace(1, 0, pairs + 1) ** 3)


@cache
def _modes(plate: Plate) -> Array:
    """A row for each buckling mode that the load compresses.

    The row times (D11, 2(D12 + 2 D66), D22) is the mode's buckling factor.
    """
    m, n = np.mgrid[1 : _HALF_WAVES + 1, 1 : _HALF_WAVES + 1].reshape(2, -1)
    along, across = (m / plate.length) ** 2, (n / plate.width) ** 2
    load = -(plate.load_x * along + plate.load_y * across)
    terms = np.column_stack([along**2, along * across, across**2])
    return pi**2 * terms[load > _NEGLIGIBLE] / load[load > _NEGLIGIBLE, None]
