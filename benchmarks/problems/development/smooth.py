"""Standard smooth problems, the development half. A name's number is the one in its source."""

import numpy as np
from numpy import exp, log, pi, sin, sqrt
from scipy.spatial.distance import pdist

from ..problem import HS, MGH, Array, Collection, Outcome, squares

PROBLEMS = Collection(__file__)
add = PROBLEMS.add


@add([(-5, 5), (-1.5, 5)], HS, 0, [-2, 1], scale=1)
def hs1(x: Array) -> Outcome:
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


@add([(-1.5, 4), (-3, 3)], HS, -1.913223, [0, 0])
def hs5(x: Array) -> Outcome:
    a, b = x
    return sin(a + b) + (a - b) ** 2 - 1.5 * a + 2.5 * b + 1


@add([(-10, 10)] * 2, HS, -8.498464, [4.9, 0.1])
def hs11(x: Array) -> Outcome:
    a, b = x
    return (a - 5) ** 2 + b**2 - 25, [a**2 - b]


@add([(-5, 0.5), (-5, 5)], HS, 306.5, [-2, 1])
def hs15(x: Array) -> Outcome:
    a, b = x
    return hs1(x), [1 - a * b, -a - b**2]


@add([(13, 100), (0, 100)], HS, -6961.814, [20.1, 5.84])
def hs19(x: Array) -> Outcome:
    a, b = x
    return (a - 10) ** 3 + (b - 20) ** 3, [
        100 - (a - 5) ** 2 - (b - 5) ** 2,
        (b - 5) ** 2 + (a - 6) ** 2 - 82.81,
    ]


@add([(2, 50), (-50, 50)], HS, -99.96, [-1, -1])
def hs21(x: Array) -> Outcome:
    a, b = x
    return 0.01 * a**2 + b**2 - 100, [10 - 10 * a + b]


@add([(-50, 50)] * 2, HS, 2, [3, 1])
def hs23(x: Array) -> Outcome:
    a, b = x
    return x @ x, [1 - a - b, 1 - x @ x, 9 - 9 * a**2 - b**2, b - a**2, a - b**2]


@add([(0.1, 100), (0, 25.6), (0, 5)], HS, 0, [100, 12.5, 3], scale=1)
def hs25(x: Array) -> Outcome:
    share = np.arange(1, 100) / 100
    u = 25 + (-50 * log(share)) ** (2 / 3)
    return squares(exp(-((u - x[1]) ** x[2]) / x[0]) - share)


@add([(-10, 10)] * 3, HS, -22.627417, [1, 1, 1])
def hs29(x: Array) -> Outcome:
    return -x.prod(), [x**2 @ [1, 2, 4] - 48]


@add([(-10, 10), (1, 10), (-10, 1)], HS, 6, [1, 1, 1])
def hs31(x: Array) -> Outcome:
    return x**2 @ [9, 1, 9], [1 - x[0] * x[1]]


@add([(0, 5)] * 3, HS, -4.585786, [0, 0, 3])
def hs33(x: Array) -> Outcome:
    a, b, c = x
    return (a - 1) * (a - 2) * (a - 3) + c, [a**2 + b**2 - c**2, 4 - x @ x]


@add([(0, 100), (0, 100), (0, 10)], HS, -0.834032, [0, 1.05, 2.9])
def hs34(x: Array) -> Outcome:
    return -x[0], exp(x[:2]) - x[1:]


@add([(0, 3)] * 3, HS, 1 / 9, [0.5] * 3)
def hs35(x: Array) -> Outcome:
    a, b, c = x
    return 9 - 8 * a - 6 * b - 4 * c + 2 * a**2 + 2 * b**2 + c**2 + 2 * a * (b + c), [
        a + b + 2 * c - 3
    ]


@add([(0, 42)] * 3, HS, -3456, [10] * 3)
def hs37(x: Array) -> Outcome:
    girth = x @ [1, 2, 2]
    return -x.prod(), [girth - 72, -girth]


@add([(-5, 5)] * 4, HS, -44, [0] * 4)
def hs43(x: Array) -> Outcome:
    return x**2 @ [1, 1, 2, 1] + x @ [-5, -5, -21, 7], [
        x @ x + x @ [1, -1, 1, -1] - 8,
        x**2 @ [1, 2, 1, 2] - x[0] - x[3] - 10,
        x**2 @ [2, 1, 1, 0] + x @ [2, -1, 0, -1] - 5,
    ]


@add([(0, high) for high in range(1, 6)], HS, 1, [2] * 5)
def hs45(x: Array) -> Outcome:
    return 2 - x.prod() / 120


@add([(-4.5, 4.5), (-4.5, 4.5), (-5, 5)], HS, 0.9535289, [-5, 5, 0])
def hs65(x: Array) -> Outcome:
    a, b, c = x
    return (a - b) ** 2 + (a + b - 10) ** 2 / 9 + (c - 5) ** 2, [x @ x - 48]


@add([(0, 100), (0, 100), (0, 10)], HS, 0.5181633, [0, 1.05, 2.9])
def hs66(x: Array) -> Outcome:
    return 0.2 * x[2] - 0.8 * x[0], exp(x[:2]) - x[1:]


@add([(78, 102), (33, 45), (27, 45), (27, 45), (27, 45)], HS, -30665.539, [78, 33, 27, 27, 27])
def hs83(x: Array) -> Outcome:
    a, b, c, d, e = x
    u = 85.334407 + 0.0056858 * b * e + 0.0006262 * a * d - 0.0022053 * c * e
    v = 80.51249 + 0.0071317 * b * e + 0.0029955 * a * b + 0.0021813 * c**2
    w = 9.300961 + 0.0047026 * c * e + 0.0012547 * a * c + 0.0019085 * c * d
    f = 5.3578547 * c**2 + 0.8356891 * a * e + 37.293239 * a - 40792.141
    return f, [-u, u - 92, 90 - v, v - 110, 20 - w, w - 25]


@add([(0, 20)] * 4 + [(0, 2)] * 2, HS, 135.075961, [5.54, 4.4, 12.02, 11.82, 0.702, 0.852])
def hs93(x: Array) -> Outcome:
    a, b, c, d, e, h = x
    u, v = a * d * (a + b + c), b * c * (a + 1.57 * b + d)
    f = (0.0204 + 0.0607 * e**2) * u + (0.0187 + 0.0437 * h**2) * v
    return f, [2.07 - 0.001 * x.prod(), 0.00062 * e**2 * u + 0.00058 * h**2 * v - 1]


@add([(-10, 10)] * 10, HS, 24.306209, [2, 3, 5, 5, 1, 2, 7, 3, 6, 10])
def hs113(x: Array) -> Outcome:
    a, b, c, d, e, p, q, r, s, t = x
    f = a**2 + b**2 + a * b - 14 * a - 16 * b + 45
    f += (x[2:] - [10, 5, 3, 1, 0, 11, 10, 7]) ** 2 @ [1, 4, 1, 2, 5, 7, 2, 1]
    return f, [
        4 * a + 5 * b - 3 * q + 9 * r - 105,
        10 * a - 8 * b - 17 * q + 2 * r,
        -8 * a + 2 * b + 5 * s - 2 * t - 12,
        3 * (a - 2) ** 2 + 4 * (b - 3) ** 2 + 2 * c**2 - 7 * d - 120,
        5 * a**2 + 8 * b + (c - 6) ** 2 - 2 * d - 40,
        0.5 * (a - 8) ** 2 + 2 * (b - 4) ** 2 + 3 * e**2 - p - 30,
        a**2 + 2 * (b - 2) ** 2 - 2 * a * b + 14 * e - 6 * p,
        -3 * a + 6 * b + 12 * (s - 8) ** 2 - 7 * t,
    ]


@add([(0, 1), (0, 10)], MGH, 0, [0, 1], scale=1e-3)
def mgh3_powell_badly_scaled(x: Array) -> Outcome:
    return squares([1e4 * x.prod() - 1, exp(-x).sum() - 1.0001])


@add([(-4.5, 4.5)] * 2, MGH, 0, [1, 1], scale=1)
def mgh5_beale(x: Array) -> Outcome:
    return squares([1.5, 2.25, 2.625] - x[0] * (1 - x[1] ** np.arange(1, 4)))


@add([(-5, 5)] * 3, MGH, 0, [-1, 0, 0], scale=1)
def mgh7_helical_valley(x: Array) -> Outcome:
    turn = (np.arctan2(x[1], x[0]) / (2 * pi) + 0.25) % 1 - 0.25
    return squares([10 * (x[2] - 10 * turn), 10 * (np.hypot(x[0], x[1]) - 1), x[2]])


@add([(0, 2), (0, 5), (-2, 2)], MGH, 1.12793e-8, [0.4, 1, 0], scale=1e-4)
def mgh9_gaussian(x: Array) -> Outcome:
    rise = [0.0009, 0.0044, 0.0175, 0.054, 0.1295, 0.242, 0.3521]
    t = (8 - np.arange(1, 16)) / 2
    return squares(x[0] * exp(-x[1] * (t - x[2]) ** 2 / 2) - [*rise, 0.3989, *rise[::-1]])


@add([(-4, 5)] * 4, MGH, 0, [3, -1, 0, 1], scale=1)
def mgh13_powell_singular(x: Array) -> Outcome:
    a, b, c, d = x
    return (a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4


@add([(0, 2)] * 4, MGH, 3.07505e-4, [0.25, 0.39, 0.415, 0.39])
def mgh15_kowalik_osborne(x: Array) -> Outcome:
    y = np.array([1957, 1947, 1735, 1600, 844, 627, 456, 342, 323, 235, 246]) / 1e4
    u = np.array([4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625])
    return squares(y - x[0] * (u**2 + u * x[1]) / (u**2 + u * x[2] + x[3]))


@add([(0, 1), (0, 3), (-3, 0), (0, 0.1), (0, 0.1)], MGH, 5.46489e-5, [0.5, 1.5, -1, 0.01, 0.02])
def mgh17_osborne(x: Array) -> Outcome:
    y = [844, 908, 932, 936, 925, 908, 881, 850, 818, 784, 751, 718, 685, 658, 628, 603, 580]
    y += [558, 538, 522, 506, 490, 478, 467, 457, 448, 438, 431, 424, 420, 414, 411, 406]
    t = 10 * np.arange(33)
    return squares(np.array(y) / 1000 - x[0] - x[1] * exp(-t * x[3]) - x[2] * exp(-t * x[4]))


@add([(-3, 3)] * 8, MGH, 0, [-1.2, 1] * 4, scale=1)
def mgh21_extended_rosenbrock(x: Array) -> Outcome:
    return 100 * squares(x[1::2] - x[::2] ** 2) + squares(1 - x[::2])


@add([(-5, 5)] * 4, MGH, 2.24997e-5, [1, 2, 3, 4])
def mgh23_penalty(x: Array) -> Outcome:
    return 1e-5 * squares(x - 1) + (x @ x - 0.25) ** 2


@add([(-2, 3)] * 10, MGH, 0, 1 - np.arange(1, 11) / 10, scale=1)
def mgh25_variably_dimensioned(x: Array) -> Outcome:
    moment = np.arange(1, 11) @ (x - 1)
    return squares(x - 1) + moment**2 + moment**4


@add([(-2, 3)] * 7, MGH, 0, [0.5] * 7, scale=1)
def mgh27_brown_almost_linear(x: Array) -> Outcome:
    return squares(x[:-1] + x.sum() - 8) + (x.prod() - 1) ** 2


@add([(-2, 1)] * 12, MGH, 0, [-1] * 12, scale=1)
def mgh31_broyden_banded(x: Array) -> Outcome:
    band = np.tri(12, k=1) - np.tri(12, k=-6) - np.eye(12)
    return squares(x * (2 + 5 * x**2) + 1 - band @ (x * (1 + x)))


@add([(0, 1)] * 8, MGH, 3.51687e-3, np.arange(1, 9) / 9)
def mgh35_chebyquad(x: Array) -> Outcome:
    means = np.polynomial.chebyshev.chebvander(2 * x - 1, 8).mean(axis=0)[1:]
    return squares(means + np.array([0, 1 / 3, 0, 1 / 15, 0, 1 / 35, 0, 1 / 63]))


@add([(0.05, 2), (0.25, 1.3), (2, 15)], "Arora (1989), Introduction to Optimum Design", 0.0126652)
def spring(x: Array) -> Outcome:
    d, c, n = x
    shear = (4 * c**2 - d * c) / (12566 * (c * d**3 - d**4)) + 1 / (5108 * d**2)
    return (n + 2) * c * d**2, [
        1 - c**3 * n / (71785 * d**4),
        shear - 1,
        1 - 140.45 * d / (c**2 * n),
        (c + d) / 1.5 - 1,
    ]


@add([(20, 50), (1, 10), (20, 50), (0.1, 60)], "Beightler and Phillips (1976)", 2964895.4)
def gas_compressor(x: Array) -> Outcome:
    a, b, c, d = x
    power = 8.61e5 * a**0.5 * b / (c ** (2 / 3) * d**0.5)
    return power + 3.69e4 * c + (7.72e8 * b**0.219 - 765.43e6) / a, [(d + 1) / b**2 - 1]


@add([(0, 1)] * 2, "Nowacki (1974)", 263.89584)
def three_bar_truss(x: Array) -> Outcome:
    a, b = x
    stiffness = sqrt(2) * a**2 + 2 * a * b
    return 100 * (sqrt(8) * a + b), [
        2 * (sqrt(2) * a + b) / stiffness - 2,
        2 * b / stiffness - 2,
        2 / (a + sqrt(2) * b) - 2,
    ]


@add([(-2, 2)] * 6, "Wales and Doye (1997)", -6)
def four_atoms(x: Array) -> Outcome:
    """The Lennard-Jones energy. The first three atoms are held so that the cluster cannot turn."""
    atoms = np.concatenate([[0, 0, 0, x[0], 0, 0, x[1], x[2], 0], x[3:]]).reshape(-1, 3)
    inverse = pdist(atoms) ** -6.0
    return 4 * np.sum(inverse**2 - inverse)


@add([(-2, 2)] * 9, "Wales and Doye (1997)", -9.103852)
def five_atoms(x: Array) -> Outcome:
    return four_atoms(x)


@add([(0, 100)] * 3 + [(0, 5)], "Kvalie (1967)", 6.842958)
def corrugated_bulkhead(x: Array) -> Outcome:
    width, depth, length, t = x
    span = width + sqrt(abs(length**2 - depth**2))
    return 5.885 * t * (width + length) / span, [
        8.94 * span - t * depth * (0.4 * width + length / 6),
        2.2 * (8.94 * span) ** (4 / 3) - t * depth**2 * (0.2 * width + length / 12),
        0.0156 * width + 0.15 - t,
        0.0156 * length + 0.15 - t,
        1.05 - t,
        depth - length,
    ]


@add([(0.0625, 6.1875)] * 2 + [(10, 200)] * 2, "Sandgren (1990), with continuous plates", 5885.3328)
def pressure_vessel(x: Array) -> Outcome:
    shell, head, r, length = x
    cost = (
        0.6224 * shell * r * length
        + 1.7781 * head * r**2
        + shell**2 * (3.1661 * length + 19.84 * r)
    )
    return cost, [
        0.0193 * r - shell,
        0.00954 * r - head,
        1296000 - pi * r**2 * (length + 4 * r / 3),
    ]


@add([(2, 14), (0.2, 0.8)], "Rao (1996), Engineering Optimization", 26.5313)
def tubular_column(x: Array) -> Outcome:
    d, t = x
    buckling = 8 * 2500 * 250**2 / (pi**3 * 0.85e6 * d * t * (d**2 + t**2))
    return 9.82 * d * t + 2 * d, [2500 / (pi * d * t * 500) - 1, buckling - 1]


@add([(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)], "Coello (2000)", 1.724852)
def welded_beam(x: Array) -> Outcome:
    h, length, t, b = x
    radius = np.hypot(length, h + t) / 2
    direct = 6000 / (sqrt(2) * h * length)
    inertia = sqrt(8) * h * length * (length**2 / 12 + (h + t) ** 2 / 4)
    torsion = 6000 * (14 + length / 2) * radius / inertia
    shear = sqrt(direct**2 + direct * torsion * length / radius + torsion**2)
    buckling = 4.013 * 30e6 * t * b**3 / 6 / 196 * (1 - t / 28 * sqrt(30 / 48))
    return 1.10471 * h**2 * length + 0.04811 * t * b * (14 + length), [
        shear - 13600,
        504000 / (b * t**2) - 30000,
        h - b,
        0.10471 * h**2 + 0.04811 * t * b * (14 + length) - 5,
        0.125 - h,
        2.1952 / (t**3 * b) - 0.25,
        6000 - buckling,
    ]
